"""What the backtracking engines share: a trail that counts and reports its steps, and branching on it."""

from collections.abc import Callable, Iterable

from solvers.engines.backtracking.proof import Literals, Proof
from solvers.engines.result import Verdict
from solvers.engines.run import Run
from solvers.formula import EXISTS, FORALL, Formula, Player
from solvers.formula.trail import PureTrail
from solvers.recursion import Recursion

_MOST_RECORDED_STEPS = 3_000_000


def branch(
    owner: Player, choices: Iterable[Literals], explore: Callable[[Literals], Recursion[Proof]], run: Run
) -> Recursion[Proof]:
    """A node of the search: its owner wins by one winning choice, and loses if there is none."""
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
    def __init__(self, formula: Formula, run: Run) -> None:
        self.formula = formula
        self.prefix = formula.prefix
        self.run = run
        self.trail = PureTrail(formula)
        run.counters.update(assignments=0, nodes=0, leaves=0)

    @property
    def is_decided(self) -> bool:
        return bool(self.trail.conflicts) or not self.trail.open_count

    def open_clauses(self) -> dict[int, Literals]:
        """What is left of the formula."""
        trail = self.trail
        return {index: trail.remainder(index) for index in trail.clauses if not trail.satisfied[index]}

    def outermost(self, start: int = 0) -> int:
        """The place in the prefix of the first variable that still matters, looking from `start` on."""
        variables = self.prefix.variables
        return next(place for place in range(start, len(variables)) if self.trail.matters(variables[place]))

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
            if (unit := self.trail.next_unit()) and unit.reason is not None:
                self.force(unit.literal, unit.reason)
            elif pure_literals and (literal := self.trail.next_pure()):
                self.infer(literal, "pure literal")
            else:
                return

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

        return branch(self.prefix.owner(choices[0][0]), choices, explore, self.run)

    def leaf(self) -> Proof:
        """The proof of a decided position."""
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
        true = self.trail.true
        punishments = []
        for place, (literal, reason) in enumerate(self.trail.steps[since:], since):
            if self.prefix.owner(literal) is proof.winner:
                proof.plays.append(literal)
            elif reason is not None:
                unset = (lit for lit in self.trail.clauses[reason] if true.get(-lit, place + 1) > place)
                if punishment := tuple(-lit for lit in unset if lit != literal):
                    punishments.append((-literal, punishment))
        proof.responses[:0] = punishments
        return proof

    @property
    def _tree_is_dropped(self) -> bool:
        return self.run.counters["assignments"] > _MOST_RECORDED_STEPS

    def verdict(self, proof: Proof) -> Verdict:
        return Verdict(proof.winner is EXISTS) if self._tree_is_dropped else proof.verdict(self.prefix)
