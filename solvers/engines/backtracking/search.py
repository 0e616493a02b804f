"""What the backtracking engines share: a trail that counts and reports its steps, and branching on it."""

from collections.abc import Callable, Iterable

from solvers.engines.backtracking.proof import Literals, Proof
from solvers.engines.result import Verdict
from solvers.formula import EXISTS, FORALL, Formula, Player
from solvers.formula.trail import PureTrail
from solvers.recursion import Recursion
from solvers.runs.run import Run

_MOST_RECORDED_STEPS = 3_000_000


def branch(
    owner: Player, choices: Iterable[Literals], explore: Callable[[Literals], Recursion[Proof]], run: Run
) -> Recursion[Proof]:
    """Explore each choice at a node of the search. Its owner wins by one winning choice, and else loses."""
    run.counters["nodes"] += 1
    refutations = []
    for choice in choices:
        size = run.trace.size if run.trace else 0
        proof = yield explore(choice)
        if run.trace:
            run.trace.backtrack(size, proof.winner)
        if proof.winner is owner:
            if run.trace:
                run.trace.rule(owner, choice, run.trace.decisions_so_far())
            return Proof(owner, branches=[(choice, proof)])
        refutations.append((choice, proof))
    return Proof(owner.opponent, branches=refutations)


def both_values(literal: int) -> tuple[Literals, Literals]:
    return (literal,), (-literal,)


class Search:
    """The state of a backtracking search: a formula, its trail, and the run that counts and reports the steps."""

    def __init__(self, formula: Formula, run: Run, trail: PureTrail | None = None) -> None:
        self.formula = formula
        self.prefix = formula.prefix
        self.run = run
        self.trail = PureTrail(formula) if trail is None else trail
        run.counters.update(assignments=0, nodes=0, leaves=0)

    @property
    def is_decided(self) -> bool:
        return bool(self.trail.conflicts) or not self.trail.open_count

    def open_clauses(self) -> dict[int, Literals]:
        """Return the unset literals of each clause that is not yet satisfied, by the clause's index."""
        trail = self.trail
        return {index: trail.remainder(index) for index in trail.clauses if not trail.satisfied[index]}

    def outermost(self, start: int = 0) -> int:
        """Return the place in the prefix of the first variable, from `start` on, that is in an open clause."""
        variables = self.prefix.variables
        place = start
        while not self.trail.matters(variables[place]):
            place += 1
        return place

    def _assign(self, literal: int, reason: int | None = None) -> None:
        self.run.tick()
        self.run.counters["assignments"] += 1
        self.trail.assign(literal, reason)

    def decide(self, *literals: int) -> None:
        for literal in literals:
            self._assign(literal)
        if self.run.trace:
            self.run.trace.decide(*literals)

    def force(self, literal: int, clause: int) -> None:
        self._assign(literal, clause)
        if self.run.trace:
            self.run.trace.force(literal, clause)

    def infer(self, literal: int, rule: str) -> None:
        self._assign(literal)
        if self.run.trace:
            self.run.trace.infer(literal, rule)

    def simplify(self, pure_literals: bool = True) -> None:
        """Apply the unit and single-existential rules, and if asked the pure-literal rule, while any applies."""
        while not self.is_decided:
            if self.set_unit():
                continue
            literal = self.trail.next_pure() if pure_literals else None
            if literal is None:
                return
            self.infer(literal, "pure literal")

    def set_unit(self) -> bool:
        """Apply the unit or single-existential rule once. Says whether it applied."""
        unit = self.trail.next_unit()
        if unit is None or unit.reason is None:
            return False
        self.force(unit.literal, unit.reason)
        return True

    def propagate_units(self, since: int) -> None:
        """Unit propagation as in SAT, without universal reduction, from the steps after `since`."""
        for literal, clause in self.trail.plain_units(since):
            if self.trail.conflicts:
                return
            self.force(literal, clause)

    def branch(self, choices: tuple[Literals, ...], below: Callable[[], Recursion[Proof]]) -> Recursion[Proof]:
        """Make each choice in turn, and evaluate what is `below` it."""
        size = len(self.trail)

        def explore(choice: Literals) -> Recursion[Proof]:
            self.decide(*choice)
            proof: Proof = yield below()
            self.trail.undo_to(size)
            return proof

        first_literal = choices[0][0]
        return branch(self.prefix.owner(first_literal), choices, explore, self.run)

    def leaf(self) -> Proof:
        """Report a decided position, and return its proof."""
        self.run.counters["leaves"] += 1
        trace = self.run.trace
        if not self.trail.conflicts:
            if trace:
                trace.solution()
            return Proof(EXISTS)
        clause = min(self.trail.conflicts)
        if trace:
            trace.conflict(clause)
        return Proof(FORALL, [-literal for literal in self.trail.remainder(clause)])

    def record(self, proof: Proof, since: int) -> Proof:
        """Add to a node's proof the steps made there without branching: those on the trail from `since` on.

        Should ∃ refuse a forced literal, ∀ responds by falsifying the rest of its reason.
        """
        if self._tree_is_dropped:
            proof.branches.clear()
        punishments = []
        for literal, reason in self.trail.steps[since:]:
            if self.prefix.owner(literal) is proof.winner:
                proof.plays.append(literal)
            elif reason is not None and (punishment := self._punishment(literal, reason)):
                punishments.append((-literal, punishment))
        proof.responses[:0] = punishments
        return proof

    def _punishment(self, forced: int, reason: int) -> Literals:
        """Return what ∀ plays if ∃ defies a forced literal: the negation of each open literal of its reason."""
        places = self.trail.true
        punishment = []
        for literal in self.trail.clauses[reason]:
            was_false = -literal in places and places[-literal] < places[forced]
            if literal != forced and not was_false:
                punishment.append(-literal)
        return tuple(punishment)

    @property
    def _tree_is_dropped(self) -> bool:
        return self.run.counters["assignments"] > _MOST_RECORDED_STEPS

    def verdict(self, proof: Proof) -> Verdict:
        if self._tree_is_dropped:
            return Verdict(proof.winner is EXISTS)
        return proof.verdict(self.prefix)
