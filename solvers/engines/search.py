"""What the backtracking engines share: a trail that reports its steps, and the tree that proves the verdict."""

from dataclasses import dataclass, field
from functools import partial

from solvers.engines.result import Verdict
from solvers.engines.run import Run
from solvers.formula import EXISTS, FORALL, Formula, Player
from solvers.formula.trail import PureTrail
from solvers.strategy.logic import TRUE, Node
from solvers.strategy.rules import Rule, overrule
from solvers.strategy.strategy import Strategy

_MOST_RECORDED_STEPS = 3_000_000


@dataclass(slots=True)
class Proof:
    """Why `winner` wins a node of the search tree.

    `branches` holds the winning choice where the winner branched, and both where the loser did. `plays` is
    what the winner sets at the node. `punishments` pairs each forced literal with the universals that
    falsify its reason, should ∃ refuse it.
    """

    winner: Player
    plays: list[int] = field(default_factory=list)
    punishments: list[tuple[int, tuple[int, ...]]] = field(default_factory=list)
    branches: list[tuple[int, "Proof"]] = field(default_factory=list)


class Search:
    """A search in prefix order. It counts assignments and nodes, and tells the observer of each."""

    def __init__(self, formula: Formula, run: Run) -> None:
        self.formula = formula
        self.run = run
        self.trail = PureTrail(formula)
        run.counters.update(assignments=0, nodes=0, leaves=0)

    @property
    def is_decided(self) -> bool:
        return bool(self.trail.conflicts) or not self.trail.open_count

    def decide(self, literal: int, note: str = "") -> None:
        self._assign(literal)
        if self.run.trace:
            self.run.trace.decide(literal, note=note)

    def propagate(self, pure_literals: bool = True) -> None:
        """Apply the unit and single-existential rules, and if asked the pure-literal rule, while any applies."""
        trail, trace = self.trail, self.run.trace
        while not self.is_decided:
            if unit := trail.next_unit():
                self._assign(*unit)
                if trace and unit.reason is not None:
                    trace.force(unit.literal, unit.reason)
            elif pure_literals and (literal := trail.next_pure()):
                self._assign(literal)
                if trace:
                    trace.infer(literal, "pure literal")
            else:
                return

    def _assign(self, literal: int, reason: int | None = None) -> None:
        self.run.tick()
        self.run.counters["assignments"] += 1
        self.trail.assign(literal, reason)

    def backtrack(self, size: int, winner: Player | None, note: str = "") -> None:
        self.trail.undo_to(size)
        if self.run.trace:
            self.run.trace.backtrack(size, winner, note)

    def outermost(self, start: int = 0) -> int:
        """The place in the prefix of the first variable that still matters, looking from `start` on."""
        variables = self.formula.prefix.variables
        return next(place for place in range(start, len(variables)) if self.trail.matters(variables[place]))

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
        """Add to a node's proof the steps that propagation made there: those on the trail from `since` on."""
        if self._tree_is_dropped:
            proof.branches.clear()
        prefix, true = self.formula.prefix, self.trail.true
        for place, (literal, reason) in enumerate(self.trail.steps[since:], since):
            if prefix.owner(literal) is proof.winner:
                proof.plays.append(literal)
            elif reason is not None:
                reduced = [lit for lit in self.trail.clauses[reason] if true.get(-lit, place + 1) > place]
                if punishment := tuple(-lit for lit in reduced if lit != literal):
                    proof.punishments.append((literal, punishment))
        return proof

    @property
    def _tree_is_dropped(self) -> bool:
        return self.run.counters["assignments"] > _MOST_RECORDED_STEPS

    def verdict(self, proof: Proof) -> Verdict:
        if self._tree_is_dropped:
            return Verdict(proof.winner is EXISTS)
        return Verdict(proof.winner is EXISTS, self._first_move(proof), partial(self._strategy, proof))

    def _first_move(self, proof: Proof) -> list[int]:
        """What the winner plays before the loser's first choice."""
        move = [*proof.plays]
        while len(proof.branches) == 1:
            literal, proof = proof.branches[0]
            move += [literal, *proof.plays]
        return move

    def _strategy(self, root: Proof, run: Run) -> Strategy:
        """A node's plays apply when the loser's choices lead there. An earlier refusal is punished first."""
        strategy = Strategy(root.winner)
        logic = strategy.logic
        rules: list[Rule] = []
        waiting: list[tuple[Node, list[int], Proof]] = [(TRUE, [], root)]
        while waiting:
            run.tick()
            reached, choice, proof = waiting.pop()
            rules.append(Rule(reached, choice))
            for forced, punishment in proof.punishments:
                rules.append(Rule(logic.all_of((reached, logic.read(-forced))), punishment))
            rules.append(Rule(reached, proof.plays))
            for literal, child in proof.branches:
                if self.formula.prefix.owner(literal) is root.winner:
                    waiting.append((reached, [literal], child))
                else:
                    waiting.append((logic.all_of((reached, logic.read(literal))), [], child))
        overrule(strategy, rules)
        return strategy
