"""Universal expansion in one incremental SAT solver, so that each play is one call under assumptions.

The universal variables that a play leaves open are expanded: a *branch* gives each a value, and has its own copy of
every later existential variable. ∃ wins exactly if all branches can be satisfied together. If only some branches
are present and those cannot be satisfied, that still proves that ∀ wins.
"""

from bisect import bisect_left
from collections.abc import Callable, Collection, Iterable, Sequence
from itertools import product

from solvers.checking.constraints import ConstraintSystem, Demand, IsTrue
from solvers.formula import Clause
from solvers.sat import Sat

Branch = tuple[int, ...]
"""A literal for each open universal variable, in the order of the prefix."""

Wires = dict[int, int]
"""The SAT solver's literal for each literal of the formula, in one branch."""


class Expansion:
    """Some or all branches of a formula. It asserts nothing itself: each question is a list of assumptions."""

    def __init__(self, system: ConstraintSystem, open_universals: tuple[int, ...], tick: Callable[[], None]) -> None:
        self.system = system
        self.open_universals = open_universals
        self.branches: dict[Branch, Wires] = {}
        self._tick = tick
        self._sat = Sat(tick)
        self._true = self._sat.fresh()
        self._sat.add([self._true])
        self._copies: dict[tuple[int, Branch], int] = {}
        self._conjunctions: dict[frozenset[int], int] = {frozenset(): self._true}
        self._everywhere: dict[Clause, int] = {}
        self._constraints: list[int] = []
        self._matrix = 0

    @property
    def is_complete(self) -> bool:
        """Whether every branch is present."""
        return len(self.branches) == 1 << len(self.open_universals)

    def add_all_branches(self) -> None:
        """Make the expansion complete."""
        for branch in product(*((-variable, variable) for variable in self.open_universals)):
            if branch not in self.branches:
                self.add_branch(branch)

    def add_branch(self, branch: Branch) -> None:
        """Add a copy of the formula's variables and gates. Equal gates are shared with other branches."""
        self._tick()
        wires = self.branches[branch] = {}
        prefix, seen = self.system.formula.prefix, 0
        for variable in (each for each in prefix.variables if each not in self.system.demands):
            if seen < len(branch) and variable == abs(branch[seen]):
                wires[branch[seen]], wires[-branch[seen]] = self._open_wires
                seen += 1
            else:
                key = variable, branch[:seen] if prefix.is_existential(variable) else ()
                wire = self._copies.get(key) or self._copies.setdefault(key, self._sat.fresh())
                wires[variable], wires[-variable] = wire, -wire
        for output in self.system.gates:
            self._connect(output, wires)
        self._everywhere, self._constraints, self._matrix = {}, [], 0

    @property
    def _open_wires(self) -> tuple[int, int]:
        """The solver's literals for a literal of a branch, and for its negation."""
        return self._true, -self._true

    def _connect(self, gate: int, wires: Wires) -> None:
        """Encode a gate in one branch, and add its two literals to `wires`."""
        wire = self._all_of([self._any_of(demand.literals, wires) for demand in self.system.demands[gate]])
        wires[gate], wires[-gate] = wire, -wire

    def _any_of(self, literals: Clause, wires: Wires) -> int:
        return wires[literals[0]] if len(literals) == 1 else -self._all_of([-wires[literal] for literal in literals])

    def _all_of(self, wires: Iterable[int]) -> int:
        """Return a wire that is true exactly when all of these are."""
        inputs = frozenset(wires) - {self._true}
        if -self._true in inputs:
            return -self._true
        if len(inputs) == 1:
            return next(iter(inputs))
        if (gate := self._conjunctions.get(inputs)) is None:
            gate = self._conjunctions[inputs] = self._sat.fresh()
            for wire in inputs:
                self._sat.add([-gate, wire])
            self._sat.add([gate, *(-wire for wire in inputs)])
        return gate

    def everywhere(self, literals: Clause) -> int:
        """Return the assumption that one of these literals is true in every branch."""
        if (wire := self._everywhere.get(literals)) is None:
            self._tick()
            for gate in self.system.assertion_gates_under(literals):
                for wires in self.branches.values():
                    if gate not in wires:
                        self._connect(gate, wires)
            wire = self._all_of([self._any_of(literals, wires) for wires in self.branches.values()])
            self._everywhere[literals] = wire
        return wire

    def stating(self, literals: Iterable[int]) -> list[int]:
        """Return the assumptions that each of these literals is true in every branch."""
        return [self.everywhere((literal,)) for literal in literals]

    @property
    def constraints(self) -> list[int]:
        """For each constraint, the assumption that it holds in every branch."""
        if not self._constraints:
            self._constraints = [self.everywhere(constraint.literals) for constraint in self.system.constraints]
        return self._constraints

    @property
    def matrix(self) -> int:
        """The assumption that all constraints hold in every branch."""
        self._matrix = self._matrix or self._all_of(self.constraints)
        return self._matrix

    def allows(self, literals: Iterable[int]) -> bool:
        """Return whether these literals and all constraints can hold in every branch."""
        return self._sat.solve([self.matrix, *self.stating(literals)])

    def broken_constraints(self, literals: Iterable[int]) -> list[Demand]:
        """For literals that are not allowed, return the earliest minimal set of constraints that forbids them."""
        return self._minimal_core(self.stating(literals), self.constraints, self.system.constraints)

    def needed_literals(self, constraints: Iterable[Demand], literals: Sequence[int]) -> list[int]:
        """For literals that these constraints forbid, return the earliest minimal set that they still forbid."""
        return self._minimal_core(self._holding(constraints), self.stating(literals), literals)

    def _holding(self, constraints: Iterable[Demand]) -> list[int]:
        """Return the assumptions that each of these constraints holds in every branch."""
        return [self.everywhere(constraint.literals) for constraint in constraints]

    def _minimal_core[Item](self, hard: list[int], soft: Sequence[int], items: Sequence[Item]) -> list[Item]:
        """Return the items of a minimal set of `soft` assumptions that cannot hold with the `hard` ones."""
        item_of = dict(zip(reversed(soft), reversed(items), strict=True))
        candidates = list(dict.fromkeys(soft))
        candidates = candidates[: self._shortest_conflict(hard, candidates)]
        needed: list[int] = []
        while candidates:
            last = candidates.pop()
            if self._sat.solve([*hard, *needed, *candidates]):
                needed.insert(0, last)
                self._sat.solve([*hard, *needed, *candidates])
            core = set(self._sat.core())
            candidates = [wire for wire in candidates if wire in core]
        return [item_of[wire] for wire in needed]

    def _shortest_conflict(self, hard: list[int], soft: list[int]) -> int:
        """Return how many of the `soft` assumptions, from the first on, it takes to contradict the `hard` ones."""
        return bisect_left(range(len(soft)), True, key=lambda count: not self._sat.solve([*hard, *soft[:count]]))

    def most_kept(self, allowed: list[int], wanted: Sequence[int]) -> list[int]:
        """Return the `allowed` literals and many of the `wanted` ones that are allowed with them, early ones first."""
        kept = list(wanted)
        while not self.allows([*allowed, *kept]):
            core = set(self._sat.core())
            kept.remove(next(literal for literal in reversed(kept) if self.everywhere((literal,)) in core))
        return [*allowed, *kept]

    def assignment(
        self, literals: Iterable[int], constraints: Iterable[Demand] | None = None, falsifying: Collection[int] = ()
    ) -> IsTrue:
        """Satisfy these literals and constraints, by default all. Return the values in one branch.

        It is the first in which the `falsifying` literals are all false. The caller knows that there is one.
        """
        holding = [self.matrix] if constraints is None else self._holding(constraints)
        is_satisfiable = self._sat.solve([*self.stating(literals), *holding])
        assert is_satisfiable
        model = self._sat.model()

        def in_branch(wires: Wires) -> IsTrue:
            return lambda literal: model[abs(wire := wires[literal]) - 1] == wire

        branches = map(in_branch, self.branches.values())
        return next(is_true for is_true in branches if not any(map(is_true, falsifying)))

    def branch_against(self, reply: Callable[[list[int], list[int]], Iterable[int]]) -> Branch:
        """After a satisfiable call, return the branch that is reached when ∀ plays against the values found.

        `reply` takes the open variables of a block and ∃'s literals so far, and returns ∀'s literals.
        """
        model, prefix = self._sat.model(), self.system.formula.game_prefix
        is_open = set(self.open_universals).__contains__
        branch: Branch = ()
        played: list[int] = []
        for _, variables in prefix:
            copies = (self._copies.get((variable, branch)) for variable in variables)
            played += (
                variable for variable, wire in zip(variables, copies, strict=True) if wire and model[wire - 1] > 0
            )
            if due := list(filter(is_open, variables)):
                branch += tuple(reply(due, played))
        return branch


class WorstCase(Expansion):
    """One branch in which both literals of each open variable are false. If it can be satisfied, ∃ wins.

    ∃ then wins without looking at those variables, which is usual for the moves that are left when a game has ended.
    """

    @property
    def _open_wires(self) -> tuple[int, int]:
        return -self._true, -self._true

    def _connect(self, gate: int, wires: Wires) -> None:
        """Encode the two literals of a gate separately, since both may be false here."""
        for literal in (gate, -gate):
            wires[literal] = self._all_of([self._any_of(each.literals, wires) for each in self.system.demands[literal]])
