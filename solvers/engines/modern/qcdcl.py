"""qcdcl and qcdcl-textbook: search that learns clauses and cubes.

Decide and propagate. A conflict is resolved into a clause, and a solution into a cube, that forces its owner to
play differently at an earlier level; the search jumps back there. The empty clause refutes the formula and the
empty cube proves it.

`qcdcl` also learns dependencies. It starts out as if no variable depended on any other, so it may decide and force
out of prefix order. Resolution heeds the prefix all the same. It is long-distance: a variable of the opponent's may
come in with both signs, if it is played after the pivot. If it is played before, nothing is derived. The search has
then learned that the pivot depends on that variable, and from now on waits for it.

`qcdcl-textbook` takes every variable to depend on all of the opponent's earlier ones. It decides in prefix order,
false first, never restarts, and derives by plain Q-resolution: where a resolvent would be a tautology, it first
resolves on the literals that keep the clashing variable from being reduced.

Sources: Zhang and Malik, "Conflict driven learning in a quantified Boolean satisfiability solver" (2002); Giunchiglia,
Narizzano and Tacchella, "Clause/term resolution and learning in the evaluation of quantified Boolean formulas" (2006);
Peitl, Slivovsky and Szeider, "Dependency learning for QBF" (2019), the solver Qute.
"""

from collections.abc import Iterable
from functools import partial
from heapq import heapify, heappop, heappush
from itertools import count
from operator import neg

from solvers.engines.engine import Engine
from solvers.engines.modern.qcdcl_constraints import Constraint, Resolvent
from solvers.engines.modern.qcdcl_cover import Covers
from solvers.engines.modern.qcdcl_order import DecisionOrder
from solvers.engines.modern.qcdcl_strategy import extract_strategy
from solvers.engines.modern.qcdcl_trail import WatchedTrail
from solvers.engines.result import Verdict
from solvers.formula import EXISTS, FORALL, Clause, Formula, Player, Prefix
from solvers.runs.events import EventKind, Tracer, mention
from solvers.runs.run import Run

_FIRST_RESTART = 64
_RESTART_GROWTH = 1.1
_LEARNED_KEPT = 1_000
_LEARNED_KEPT_GROWTH = 100


def decide(formula: Formula, run: Run, textbook: bool = False) -> Verdict:
    """Decide the formula by deriving the empty clause or the empty cube."""
    empty = _QcdclSolver(formula, run, textbook).derive_empty()
    move = map(neg, empty.dropped)  # Only the last reduction can take an outermost variable.
    return Verdict(empty.owner is FORALL, list(move), partial(extract_strategy, empty, formula.prefix))


class _QcdclSolver:
    def __init__(self, formula: Formula, run: Run, textbook: bool) -> None:
        self.prefix = formula.prefix
        self.run = run
        self.textbook = textbook
        self.trail = WatchedTrail(self.prefix, run, depends_on_all=textbook)
        self.indices = count(len(formula.clauses))
        self.learned: dict[Player, list[Constraint]] = {EXISTS: [], FORALL: []}
        self.most_learned = _LEARNED_KEPT
        self.covers = Covers(self.prefix)
        run.counters.update(decisions=0, propagations=0, conflicts=0, solutions=0, dependencies=0, restarts=0)
        used: set[int] = set()
        for index, literals in formula.normal_clauses.items():
            run.tick()
            clause = Constraint.reduced(EXISTS, literals, index, self.prefix)
            self.trail.add(clause, *clause.primary[:2])
            self.covers.add(clause)
            used.update(map(abs, clause.primary + clause.secondary))
        self.order = DecisionOrder(filter(used.__contains__, self.prefix.variables), self.trail, is_fixed=textbook)

    def derive_empty(self) -> Constraint:
        """Search and learn until a learned clause or cube is empty, and return it."""
        until_restart = interval = float(_FIRST_RESTART)
        while True:
            self.run.tick()
            if lost := self.trail.propagate() or self.decide_or_cover():
                learned = self.analyse(lost)
                if learned and not learned.primary:
                    return learned
                if learned:
                    self.assert_at_earlier_level(learned)
                until_restart -= 1
            elif until_restart <= 0 and not self.textbook:
                until_restart = interval = interval * _RESTART_GROWTH
                self.restart()

    def decide_or_cover(self) -> Constraint | None:
        """Make a decision. With all variables set, return a cube that satisfies every clause instead."""
        if (literal := self.order.next()) is not None:
            self.run.counters["decisions"] += 1
            self.trail.assign(literal, None)
            return None
        cover = self.covers.cover(self.trail.true)
        cube = Constraint.reduced(FORALL, list(map(neg, cover)), next(self.indices), self.prefix)
        if self.run.trace:
            self.run.trace.learn(cube.index, _in_prefix_order(cover, self.prefix), True, ())
        return cube

    def analyse(self, lost: Constraint) -> Constraint | None:
        """Resolve on the latest primary literal until the result is empty or asserting, or a dependency shows."""
        trail, resolvent = self.trail, Resolvent(lost, self.prefix)
        latest_first = [-trail.places[literal] for literal in lost.primary]
        heapify(latest_first)
        while latest_first:
            self.run.tick()
            pivot = trail.literals[-heappop(latest_first)]
            runner_up = -latest_first[0] if latest_first else -1
            if self.is_asserting(resolvent, -pivot, runner_up):
                break
            reason = trail.reasons[-pivot]
            assert reason, "a decision comes after all that it depends on, so it is asserting"
            if self.textbook and resolvent.clashes(reason):
                self.resolve_without_merging(resolvent, pivot)
                latest_first = sorted(-trail.places[literal] for literal in resolvent.primary)
                continue
            if reason.secondary and (illegal := resolvent.illegal_merges(reason, pivot)):
                self.learn_dependencies(pivot, illegal, [*resolvent.parents, reason])
                return None
            for literal in reason.primary:
                if literal not in resolvent.primary and literal != pivot:
                    heappush(latest_first, -trail.places[literal])
            resolvent.resolve(reason, pivot)
        self.run.counters["conflicts" if lost.owner is EXISTS else "solutions"] += 1
        learned = resolvent.finish(next(self.indices))
        self.order.move_to_front(learned.primary + learned.secondary)
        if self.run.trace:
            _trace_learned(self.run.trace, learned, self.prefix)
        return learned

    def resolve_without_merging(self, resolvent: Resolvent, pivot: int) -> None:
        """Resolve on the pivot by Q-resolution, after removing the secondary literals that clash with its reason.

        A clashing literal is reduced once the primary literals inside it are gone. Those were set while it was
        open, so none is a decision, and each can be resolved away in the same manner.
        """
        trail, depths = self.trail, self.prefix.depths
        waiting = [pivot]
        while waiting:
            self.run.tick()
            reason = trail.reasons[-waiting[-1]]
            assert reason, "decisions follow the prefix, so none lies inside an open variable"
            if clashes := resolvent.clashes(reason):
                outermost = min(map(depths.__getitem__, clashes))
                inside = [literal for literal in resolvent.primary if depths[literal] > outermost]
                waiting.append(-max(inside, key=trail.places.__getitem__))
            else:
                resolvent.resolve(reason, waiting.pop())

    def is_asserting(self, resolvent: Resolvent, latest: int, runner_up: int) -> bool:
        """Return whether the resolvent would force its latest primary literal at an earlier level.

        That literal must be alone on a level that its owner began, and depend on nothing that is set there or
        later. `runner_up` is the trail position of the next latest primary literal.
        """
        trail = self.trail
        level = trail.levels[latest]
        if level == 0 or runner_up >= trail.level_starts[level - 1]:
            return False
        decision = trail.literals[trail.level_starts[level - 1]]
        if self.prefix.owner(decision) is not self.prefix.owner(latest):
            return False
        awaited = trail.depended_on(latest, resolvent.secondary)
        return all(literal in trail.false and trail.levels[literal] < level for literal in awaited)

    def learn_dependencies(self, pivot: int, literals: list[int], parents: list[Constraint]) -> None:
        """Record that the pivot depends on these literals, and take back the level at which it was forced."""
        variables = sorted(set(map(abs, literals)))
        self.run.counters["dependencies"] += len(variables)
        self.trail.dependencies[abs(pivot)].update(variables, map(neg, variables))
        if self.run.trace:
            note = f"{mention([abs(pivot)])} was forced too early: it depends on {mention(variables)}"
            indices = [parent.index for parent in parents]
            self.run.trace.remark(EventKind.DEPENDENCY, note, [pivot, *variables], indices[0], parents=indices)
        self.undo_from(self.trail.levels[-pivot], f"back to before {mention([abs(pivot)])} was forced")

    def assert_at_earlier_level(self, learned: Constraint) -> None:
        """Backjump to the level at which the learned constraint forces a literal, and set that literal."""
        trail = self.trail
        latest = max(learned.primary, key=trail.places.__getitem__)
        rest = trail.depended_on(latest, learned.secondary).union(learned.primary) - {latest}
        second = max(rest, key=trail.places.__getitem__, default=0)
        level = trail.levels[second] if second else 0
        self.undo_from(level + 1, f"backjump to level {level}")
        self.learned[learned.owner].append(learned)
        trail.add(learned, latest, second)
        trail.assign(latest, learned)

    def restart(self) -> None:
        """Undo all decisions. If too many constraints have been learned, forget the longer half."""
        self.run.counters["restarts"] += 1
        if self.run.trace:
            self.run.trace.remark(EventKind.RESTART, "restart, keeping what was learned")
        self.undo_from(1, "")
        for learned in self.learned.values():
            if len(learned) > self.most_learned:
                self.most_learned += _LEARNED_KEPT_GROWTH
                learned.sort(key=lambda constraint: len(constraint.primary) + len(constraint.secondary))
                self.trail.forget(learned[len(learned) // 2 :])
                del learned[len(learned) // 2 :]

    def undo_from(self, level: int, note: str) -> None:
        """Take back a decision level and all later ones."""
        self.order.put_back(self.trail.undo_from(level))
        if self.run.trace:
            self.run.trace.backtrack(len(self.trail.literals), note=note)


def _trace_learned(trace: Tracer, learned: Constraint, prefix: Prefix) -> None:
    """Report the conflict or solution, the learned constraint, its new merges, and the rule of each reduction."""
    is_cube, opponent = learned.owner is FORALL, learned.owner.opponent
    (trace.solution if is_cube else trace.conflict)(learned.parents[0].index)
    kept = _in_prefix_order(learned.primary + learned.secondary, prefix)
    trace.learn(learned.index, map(neg, kept) if is_cube else kept, is_cube, [each.index for each in learned.parents])

    merged = _merged_variables(learned.secondary + learned.dropped)
    if new := sorted(merged.difference(*(_merged_variables(each.secondary) for each in learned.parents))):
        note = f"both signs of {mention(new)} are merged: {opponent.symbol} can pick one after seeing the pivot"
        trace.remark(EventKind.MERGE, note, new, learned.index)
    start, *reasons = learned.parents
    resolvent = Resolvent(start, prefix)
    for reason, pivot in zip(reasons, learned.pivots, strict=True):
        resolvent.resolve(reason, pivot)
        _trace_rule(trace, opponent, [*resolvent.primary, *resolvent.secondary], resolvent.dropped, prefix)
    if not reasons:
        _trace_rule(trace, opponent, kept, learned.dropped, prefix)


def _trace_rule(trace: Tracer, player: Player, kept: list[int], dropped: Clause, prefix: Prefix) -> None:
    """Report a reduction as a rule. With a merge the rule is a function, which only the strategy spells out."""
    if dropped and not _merged_variables((*kept, *dropped)):
        condition = mention(map(neg, _in_prefix_order(kept, prefix)), " ∧ ") or "no earlier reduction applies"
        trace.rule(player, map(neg, dropped), condition)


def _in_prefix_order(literals: Iterable[int], prefix: Prefix) -> list[int]:
    return sorted(literals, key=lambda literal: (prefix.depth(literal), abs(literal)))


def _merged_variables(literals: tuple[int, ...]) -> set[int]:
    return set(map(abs, set(literals).intersection(map(neg, literals))))


ENGINE = Engine(
    name="qcdcl",
    algorithm=decide,
    idea="search that learns clauses, cubes and dependencies, by long-distance resolution",
    source="Zhang and Malik 2002; Peitl, Slivovsky and Szeider 2019",
)

TEXTBOOK = Engine(
    name="qcdcl-textbook",
    algorithm=partial(decide, textbook=True),
    idea="search in prefix order that learns clauses and cubes, by Q-resolution",
    source="Giunchiglia, Narizzano and Tacchella 2006",
)
