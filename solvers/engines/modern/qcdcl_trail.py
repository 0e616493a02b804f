"""The trail of `qcdcl`, and propagation under the dependencies learned so far.

A constraint with no true literal is lost when all its primary literals are false. It forces its last open one
unless that is known to depend on an open secondary one. So it needs no look while two literals that show
otherwise are open: two primary ones, or a primary one and a secondary one on which that depends. Those two are
watched. If one of them is false, some literal has been true since that level or an earlier one.

`solvers.formula.trail` does not serve here: it knows neither cubes nor dependencies, and counts in every clause at
each move. With the runs on seven public files replayed on it, that counting alone took 1 to 2 times as long as all
of this propagation (median 1.6).
"""

from collections import defaultdict
from collections.abc import Iterable
from itertools import filterfalse
from operator import neg

from solvers.engines.modern.qcdcl_constraints import Constraint
from solvers.formula import Prefix
from solvers.runs.events import mention
from solvers.runs.run import Run


class WatchedTrail:
    """The literals set so far, with their levels and reasons, and unit propagation by watched literals."""

    def __init__(self, prefix: Prefix, run: Run, depends_on_all: bool) -> None:
        self.prefix = prefix
        self.depends_on_all = depends_on_all
        """Whether each variable depends on all earlier ones of the opponent, rather than on those learned."""
        self.run = run
        self.literals: list[int] = []
        self.true: set[int] = set()
        self.false: set[int] = set()
        self.places: dict[int, int] = {}
        """For each false literal, where on the trail it became so. Like the next two, it is stale for the others."""
        self.levels: dict[int, int] = {}
        self.reasons: dict[int, Constraint | None] = {}
        self.level_starts: list[int] = []
        self.dependencies: defaultdict[int, set[int]] = defaultdict(set)
        """For each variable, both literals of the opponent's variables on which it is known to depend."""
        self._watches: defaultdict[int, dict[Constraint, None]] = defaultdict(dict)
        self._unwatched: list[Constraint] = []
        """Those that have no two literals to watch, and so take effect before any decision."""
        self._unwatched_seen = 0
        self._propagated = 0

    def depended_on(self, literal: int, opponents: Iterable[int]) -> set[int]:
        """Return those of the opponent's literals on which a literal depends."""
        if self.depends_on_all:
            depths = self.prefix.depths
            return {each for each in opponents if depths[each] < depths[literal]}
        return self.dependencies[abs(literal)].intersection(opponents)

    def assign(self, literal: int, reason: Constraint | None) -> None:
        """Make a literal true. With no reason it is a decision, and starts a new level."""
        if reason is None:
            self.level_starts.append(len(self.literals))
        self.true.add(literal)
        self.false.add(-literal)
        self.places[-literal] = len(self.literals)
        self.levels[-literal] = len(self.level_starts)
        self.reasons[-literal] = reason
        self.literals.append(literal)
        if self.run.trace and reason:
            self.run.trace.force(literal, reason.index, self._assumption(literal, reason))
        elif self.run.trace:
            self.run.trace.decide(literal)

    def _assumption(self, literal: int, reason: Constraint) -> str:
        """Return the note for a literal that is forced while earlier variables of its reason are still open."""
        depth = self.prefix.depth
        passed = {abs(each) for each in reason.secondary if each not in self.false and depth(each) < depth(literal)}
        return f"assuming that it does not depend on {mention(sorted(passed))}" if passed else ""

    def undo_from(self, level: int) -> list[int]:
        """Take back a level and all later ones, and return their literals. Level 0 is what no decision caused."""
        if level > len(self.level_starts):
            return []
        size = self.level_starts[level - 1] if level else 0
        undone = self.literals[size:]
        self.true.difference_update(undone)
        self.false.difference_update(map(neg, undone))
        del self.literals[size:], self.level_starts[max(level - 1, 0) :]
        self._propagated = min(self._propagated, size)
        if not level:
            self._unwatched_seen = 0
        return undone

    def add(self, constraint: Constraint, watched: int = 0, also_watched: int = 0) -> None:
        """Start to propagate a constraint, watching the two given literals if it has two."""
        if also_watched:
            self._watch(constraint, watched, also_watched)
        else:
            self._unwatched.append(constraint)

    def forget(self, constraints: Iterable[Constraint]) -> None:
        """Stop propagating these constraints."""
        for constraint in constraints:
            if constraint.watched:
                self._unwatch(constraint)

    def _watch(self, constraint: Constraint, one: int, other: int) -> None:
        constraint.watched, constraint.also_watched = one, other
        self._watches[one][constraint] = self._watches[other][constraint] = None

    def _unwatch(self, constraint: Constraint) -> None:
        del self._watches[constraint.watched][constraint], self._watches[constraint.also_watched][constraint]

    def propagate(self) -> Constraint | None:
        """Set forced literals. Returns a constraint that its owner can no longer satisfy, if one turns up."""
        while self._unwatched_seen < len(self._unwatched):
            self.run.tick()
            constraint = self._unwatched[self._unwatched_seen]
            self._unwatched_seen += 1
            if not constraint.watched and self._is_lost(constraint):
                return constraint
        while self._propagated < len(self.literals):
            self._propagated += 1
            if lost := self._visit_watchers(-self.literals[self._propagated - 1]):
                return lost
        return None

    def _visit_watchers(self, falsified: int) -> Constraint | None:
        """Update the constraints that watch a literal which became false. Return one that is lost, if any.

        This is the hot loop. Most often the other watch is open and primary, and any other primary literal can join it.
        """
        true, false, watches = self.true, self.false, self._watches
        watchers = watches[falsified]
        for constraint in list(watchers):
            other = constraint.watched
            if other == falsified:
                other = constraint.also_watched
            if other in true:
                continue
            if other not in false and (other == constraint.watched or other not in constraint.secondary):
                for literal in constraint.primary:
                    if literal not in false and literal != other:
                        constraint.watched, constraint.also_watched = other, literal
                        del watchers[constraint]
                        watches[literal][constraint] = None
                        break
                else:
                    self._look_at_last(constraint, other)
            elif self._is_lost(constraint):
                return constraint
        return None

    def _is_lost(self, constraint: Constraint) -> bool:
        """Return whether a constraint is lost. If it is not, move its watches or force its last literal."""
        left = list(filterfalse(self.false.__contains__, constraint.primary))
        if len(left) > 1:
            self._rewatch(constraint, left[0], left[1])
        elif left and left[0] not in self.true:
            self._look_at_last(constraint, left[0])
        return not left and self.true.isdisjoint(constraint.secondary)

    def _look_at_last(self, constraint: Constraint, last: int) -> None:
        """Force a constraint's only open primary literal, unless it is satisfied or depends on an open literal."""
        if constraint.secondary:
            if not self.true.isdisjoint(constraint.secondary):
                return
            if awaited := self.depended_on(last, constraint.secondary) - self.false:
                self._rewatch(constraint, last, awaited.pop())
                return
        self.run.counters["propagations"] += 1
        self.assign(last, constraint)

    def _rewatch(self, constraint: Constraint, one: int, other: int) -> None:
        if constraint.watched:
            self._unwatch(constraint)
        self._watch(constraint, one, other)
