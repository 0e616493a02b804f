"""qcdcl: search with clause and cube learning.

Decide in prefix order and propagate. A conflict is resolved into a clause, and a solution into a cube, that
forces its owner to play differently at an earlier level; the search jumps back there. The empty clause refutes
the formula and the empty cube proves it. Each reduction in that derivation is a rule of the winner's strategy:
when what was kept is false, falsify what was dropped.

Sources: Zhang and Malik, "Conflict driven learning in a quantified Boolean satisfiability solver" (2002);
Balabanov and Jiang, "Unified QBF certification and its applications" (2012), for the strategy.
"""

from functools import partial
from heapq import heapify, heappop, heappush
from operator import neg

from solvers.engines.engine import Engine
from solvers.engines.events import mention
from solvers.engines.modern.qcdcl_constraints import Constraint, WatchedTrail
from solvers.engines.result import Verdict
from solvers.engines.run import Run
from solvers.formula import EXISTS, FORALL, Formula, Prefix
from solvers.strategy.rules import falsify_dropped
from solvers.strategy.strategy import Strategy

_FIRST_RESTART = 64
_RESTART_GROWTH = 1.3
_ACTIVITY_GROWTH = 1.05
_LEARNED_KEPT = 2_000


def decide(formula: Formula, run: Run) -> Verdict:
    empty = _Solver(formula, run).derive_empty()
    last_steps = empty.reductions or empty.parents[0].reductions  # A clause of the formula may reduce to nothing.
    move = [-literal for kept, dropped in last_steps if not kept for literal in dropped]
    return Verdict(empty.owner is FORALL, move, partial(_strategy, empty, formula.prefix))


def _strategy(empty: Constraint, prefix: Prefix, run: Run) -> Strategy:
    strategy = Strategy(empty.owner.opponent)
    reductions = [reduction for constraint in empty.derivation() for reduction in constraint.reductions]
    falsify_dropped(strategy, prefix, reductions, run.tick)
    return strategy


class _Order:
    """Which literal to decide: outermost first, then the most active, with the value that it last had."""

    def __init__(self, prefix: Prefix, variables: set[int]) -> None:
        self.depths = prefix.depths
        self.activity = dict.fromkeys(variables, 0.0)
        self.saved = {variable: -variable for variable in variables}
        self.bump_size = 1.0
        self.rebuild()

    def rebuild(self) -> None:
        self.heap = [(self.depths[v], -activity, v) for v, activity in self.activity.items()]
        heapify(self.heap)

    def bump(self, literals: set[int]) -> None:
        for variable in map(abs, literals):
            self.activity[variable] += self.bump_size
        self.bump_size *= _ACTIVITY_GROWTH
        if self.bump_size > 1e100:
            self.activity = {variable: activity / self.bump_size for variable, activity in self.activity.items()}
            self.bump_size = 1.0
            self.rebuild()

    def put_back(self, literals: list[int]) -> None:
        for literal in literals:
            self.saved[abs(literal)] = literal
            heappush(self.heap, (self.depths[literal], -self.activity[abs(literal)], abs(literal)))
        if len(self.heap) > 4 * len(self.activity):
            self.rebuild()

    def next(self, true: dict[int, int]) -> int | None:
        while self.heap:
            variable = heappop(self.heap)[2]
            if variable not in true and -variable not in true:
                return self.saved[variable]
        return None


class _Solver:
    def __init__(self, formula: Formula, run: Run) -> None:
        self.prefix = formula.prefix
        self.clauses = formula.normal_clauses
        self.run = run
        self.trail = WatchedTrail(self.prefix, run)
        self.order = _Order(self.prefix, {abs(literal) for clause in self.clauses.values() for literal in clause})
        self.next_index = len(formula.clauses)
        self.learned: list[Constraint] = []
        run.counters.update(decisions=0, propagations=0, conflicts=0, solutions=0, restarts=0)

    def derive_empty(self) -> Constraint:
        counters, trail = self.run.counters, self.trail
        until_restart = interval = float(_FIRST_RESTART)
        lost = self.enter_clauses()
        while True:
            self.run.tick()
            if lost := lost or trail.propagate() or self.decide_or_cover():
                counters["conflicts" if lost.owner is EXISTS else "solutions"] += 1
                if trace := self.run.trace:
                    (trace.conflict if lost.owner is EXISTS else trace.solution)(lost.index)
                learned, lost = self.analyse(lost), None
                if not learned.literals:
                    return learned
                self.assert_at_earlier_level(learned)
                until_restart -= 1
            elif until_restart <= 0:
                until_restart = interval = interval * _RESTART_GROWTH
                self.restart()

    def enter_clauses(self) -> Constraint | None:
        for index, clause in self.clauses.items():
            self.run.tick()
            constraint = Constraint(EXISTS, list(clause), index)
            constraint.reduce(self.prefix)
            self.trail.watch(constraint)
            if len(constraint.literals) <= 1:
                if all(-literal in self.trail.levels for literal in constraint.literals):
                    return constraint
                if constraint.literals[0] not in self.trail.levels:
                    self.trail.assign(constraint.literals[0], constraint)
        return None

    def decide_or_cover(self) -> Constraint | None:
        """Make a decision. With all variables set, return a cube that satisfies every clause instead."""
        true = self.trail.levels
        if (literal := self.order.next(true)) is not None:
            self.run.counters["decisions"] += 1
            self.trail.assign(literal, None)
            return None
        depths, universals = self.prefix.depths, self.prefix.universals
        innermost = len(self.prefix.blocks) - 1
        cover = {literal for literal in true if depths[literal] == innermost and literal not in universals}
        for clause in self.clauses.values():
            if cover.isdisjoint(clause):
                cover.add(min((x for x in clause if x in true), key=lambda x: (x in universals, -depths[x])))
        return self.number(Constraint(FORALL, [-literal for literal in cover], 0))

    def number(self, constraint: Constraint) -> Constraint:
        constraint.index = self.next_index
        self.next_index += 1
        if trace := self.run.trace:
            is_cube = constraint.owner is FORALL
            literals = sorted((-x if is_cube else x for x in constraint.literals), key=self.prefix.depth)
            trace.learn(constraint.index, literals, is_cube, (parent.index for parent in constraint.parents))
        return constraint

    def analyse(self, lost: Constraint) -> Constraint:
        """Resolve and reduce until the result is empty or asserting."""
        learned = Constraint(lost.owner, list(lost.literals), 0, [lost])
        learned.reduce(self.prefix)
        involved = set(learned.literals)
        while learned.literals and (pivot := self.pivot(learned)):
            self.run.tick()
            reason = self.trail.reasons[-pivot]
            assert reason
            involved.update(reason.literals)
            learned.parents.append(reason)
            learned.literals = list({*learned.literals, *reason.literals} - {pivot, -pivot})
            learned.reduce(self.prefix)
        self.order.bump(involved)
        self.number(learned)
        if trace := self.run.trace:
            for kept, dropped in learned.reductions[-1:]:
                trace.rule(lost.owner.opponent, map(neg, dropped), mention(map(neg, kept), " ∧ "))
        return learned

    def pivot(self, constraint: Constraint) -> int | None:
        """The literal to resolve on next, or None if one of the owner's is later than all the rest."""
        levels, places, prefix = self.trail.levels, self.trail.places, self.prefix
        own = [literal for literal in constraint.literals if prefix.owner(literal) is constraint.owner]
        latest = max(own, key=lambda literal: places[-literal])
        top = levels[-latest]
        rivals = [x for x in constraint.literals if x != latest and levels.get(-x, top) >= top]
        if top == 0 or any(prefix.owner(literal) is constraint.owner for literal in rivals):
            return latest
        if not rivals:
            return None
        # The opponent's late literals go by reduction, once the owner's forced ones behind them are resolved away.
        outermost = min(map(prefix.depth, rivals))
        return max((x for x in own if prefix.depth(x) > outermost), key=lambda literal: places[-literal])

    def assert_at_earlier_level(self, learned: Constraint) -> None:
        trail = self.trail
        learned.literals.sort(key=lambda literal: -trail.levels[-literal])
        level = trail.levels[-learned.literals[1]] if len(learned.literals) > 1 else 0
        self.backjump(level, f"backjump to level {level}")
        self.learned.append(learned)
        trail.watch(learned)
        trail.assign(learned.literals[0], learned)

    def restart(self) -> None:
        """Start over with what was learned, less the longer half if that has grown too much."""
        self.run.counters["restarts"] += 1
        if self.run.trace:
            self.run.trace.remark("restart", "restart, keeping what was learned")
        self.backjump(0, "")
        if len(self.learned) > _LEARNED_KEPT:
            self.learned.sort(key=lambda constraint: len(constraint.literals))
            self.trail.unwatch(set(self.learned[len(self.learned) // 2 :]))
            del self.learned[len(self.learned) // 2 :]

    def backjump(self, level: int, note: str) -> None:
        self.order.put_back(self.trail.backjump(level))
        if self.run.trace:
            self.run.trace.backtrack(len(self.trail.literals), note=note)


ENGINE = Engine(
    name="qcdcl",
    algorithm=decide,
    idea="search with clause and cube learning, backjumping and restarts",
    source="Zhang and Malik 2002",
)
