"""Rintanen's propagation by partial unfolding, in its complete and its polynomial form.

Expanding every universal gives a propositional formula, in which unit propagation finds much that it misses
in the QBF. Here one conjunct of that expansion is visited at a time, by setting universals ahead of their turn,
and only what follows for the existentials outside them is kept.

Source: Rintanen, "Partial implicit unfolding in the Davis-Putnam procedure for quantified Boolean formulae",
Fig. 2 and section 6; section 6.1.

Departure: Fig. 2 loses conflicts. An empty clause under any valuation is a conflict of the whole call.
"""

from collections.abc import Collection
from typing import NamedTuple

from solvers.engines.events import mention
from solvers.engines.run import Run
from solvers.formula.trail import PureTrail
from solvers.recursion import Recursion


class Finding(NamedTuple):
    """Literals of outer existentials, or a conflict, and a valuation of universals under which it came up."""

    literals: list[int]
    conflict: bool
    valuation: list[int]


class Unfolding:
    """Looks at the open ones among `clauses`, and leaves the trail as it found it."""

    def __init__(self, trail: PureTrail, clauses: Collection[int], run: Run) -> None:
        self.trail = trail
        self.run = run
        self.prefix = trail.formula.prefix
        self.with_universals = [i for i in clauses if not self.prefix.universals.isdisjoint(trail.remainder(i))]
        self.depths = sorted({self.prefix.depth(u) for i in self.with_universals for u in self._universals_in(i)})
        self.start = len(trail)

    def _universals_in(self, index: int) -> list[int]:
        return [literal for literal in self.trail.remainder(index) if literal in self.prefix.universals]

    def _nearly_unit(self) -> list[int]:
        """The clauses that some valuation would make unit: the only ones worth a value (section 6)."""
        trail = self.trail
        return [i for i in self.with_universals if trail.existentials_left[i] == 1 and not trail.satisfied[i]]

    def _assume(self, literals: list[int]) -> None:
        trail, since = self.trail, len(self.trail)
        for literal in literals:
            if not trail.is_set(literal):
                trail.assign(literal)
        for literal, clause in trail.plain_units(since):
            if trail.conflicts:
                return
            trail.assign(literal, clause)

    def _found(self, since: int, depth: int) -> Finding | None:
        """The conflict on the trail, or else what it holds from `since` on of existentials outside `depth`."""
        prefix, steps = self.prefix, self.trail.steps
        kept = [lit for lit, _ in steps[since:] if prefix.depth(lit) < depth and prefix.is_existential(lit)]
        if not kept and not self.trail.conflicts:
            return None
        return Finding(kept, bool(self.trail.conflicts), self._valuation())

    def _valuation(self) -> list[int]:
        return [literal for literal, _ in self.trail.steps[self.start :] if literal in self.prefix.universals]

    def _count_valuation(self) -> None:
        self.run.counters["valuations"] += 1
        if self.run.trace:
            valuation = self._valuation()
            units = [lit for lit, _ in self.trail.steps[self.start :] if self.prefix.is_existential(lit)]
            outcome = "a conflict" if self.trail.conflicts else mention(units) or "nothing"
            self.run.trace.remark("valuation", f"unfolding {mention(valuation)} gives {outcome}", valuation)

    def complete(self) -> Finding | None:
        """The first thing that Fig. 2 finds. The caller keeps it and asks again, as at the label `again`."""
        return self.run.recurse(self._valuations(0, [], set())) if self.depths else None

    def _propagate(self, level: int, wanted: set[int]) -> Recursion[Finding | None]:
        """Fig. 2 for the universal blocks from `level` in. Its inferences stay on the trail; a conflict is returned."""
        while level < len(self.depths) and not self.trail.conflicts:
            finding: Finding | None = yield self._valuations(level, [], wanted)
            if finding is None or finding.conflict:
                return finding
            self._assume(finding.literals)
        return None

    def _valuations(self, level: int, values: list[int], wanted: set[int]) -> Recursion[Finding | None]:
        """Extend `values` to the valuations of one block, a variable at a time, until one of them finds something.

        A variable gets values only if a clause was seen to wait for it: `wanted` collects such literals.
        """
        trail, depth, size = self.trail, self.depths[level], len(self.trail)
        self._assume(values)
        if values:
            self._count_valuation()
        waiting = {literal for index in self._nearly_unit() for literal in self._universals_in(index)}
        finding: Finding | None = self._found(size, depth) or (yield self._propagate(level + 1, waiting))
        finding = finding or self._found(size, depth)
        waiting.update(literal for index in self._nearly_unit() for literal in self._universals_in(index))
        wanted.update(waiting)
        here = [literal for literal in waiting if self.prefix.depth(literal) == depth]
        if here and not finding:
            literal = min(here, key=abs)
            for value in (-literal, literal) if trail.live[-literal] else (-literal,):
                finding = finding or (yield self._valuations(level, [value], wanted))
        trail.undo_to(size)
        return finding

    def polynomial(self) -> Finding | None:
        """Section 6.1: only as many valuations as it takes to make each clause unit once."""
        trail = self.trail
        labelled: set[int] = set()
        while True:
            self.run.tick()
            while not trail.conflicts and (fresh := [i for i in self._nearly_unit() if i not in labelled]):
                for index in fresh:
                    if not trail.satisfied[index] and not trail.conflicts:
                        labelled.add(index)
                        self._assume([-literal for literal in self._universals_in(index)])
            if len(trail) == self.start:
                return None
            self._count_valuation()
            finding = self._found(self.start, self.depths[0])
            trail.undo_to(self.start)
            if finding:
                return finding
