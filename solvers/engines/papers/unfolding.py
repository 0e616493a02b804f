"""Rintanen's propagation by partial unfolding, in its complete and its polynomial form.

Expanding every universal gives a propositional formula, in which unit propagation finds much that it misses
in the QBF. Here one conjunct of that expansion is visited at a time, by setting universals ahead of their turn,
and only what follows for the existentials outside them is kept.

Source: Rintanen, "Partial implicit unfolding in the Davis-Putnam procedure for quantified Boolean formulae",
Fig. 2 and section 6; section 6.1.

Departures:
- Fig. 2 loses conflicts. An empty clause under any valuation is a conflict of the whole call.
- A call returns as soon as it has a literal that its caller can keep, and the caller goes to `again` with the
  other value of the universal first. The paper leaves the order open. The same literals are found, but on a chain
  of implications each level doubles the valuations, where running every call to its end nearly quadruples them.
"""

from collections.abc import Collection
from typing import NamedTuple

from solvers.formula.trail import PureTrail
from solvers.recursion import Recursion
from solvers.runs.events import mention
from solvers.runs.run import Run


class UnfoldingResult(NamedTuple):
    """Literals of outer existentials, or a conflict, and a valuation of universals under which it came up."""

    literals: list[int]
    conflict: bool
    valuation: list[int]


class Unfolding:
    """Propagation by unfolding over the open ones among `clauses`. It leaves the trail as it found it.

    With `strict`, a unit clause is worth a valuation only if it would shorten a clause of fewer than three literals.
    """

    def __init__(self, trail: PureTrail, clauses: Collection[int], run: Run, strict: bool = False) -> None:
        self.trail = trail
        self.run = run
        self.strict = strict
        self.prefix = trail.formula.prefix
        self.start = len(trail)
        self.with_universals: list[int] = []
        depths: set[int] = set()
        for index in clauses:
            if universals := self._universals_in(index):
                self.with_universals.append(index)
                depths.update(map(self.prefix.depth, universals))
        self.depths = sorted(depths)
        """Those of the universal blocks that still occur. A block's place in here is its level."""

    def complete(self, just_used: Collection[int] = ()) -> UnfoldingResult | None:
        """Return the first thing that Fig. 2 finds.

        The caller keeps it and asks again, with its valuation as `just_used`.
        """
        if not self.depths:
            return None
        return self.run.recurse(self._valuations(0, None, set(), just_used))

    def _valuations(
        self, level: int, value: int | None, wanted: set[int], just_used: Collection[int]
    ) -> Recursion[UnfoldingResult | None]:
        """Fig. 2's loop over the valuations of one block: add `value`, and go on until something is found.

        Section 6: a variable gets values only if a clause was seen to wait for it. `wanted` collects such literals.
        """
        size, depth = len(self.trail), self.depths[level]
        if value:
            self._assume([value])
            self._count_valuation()
        waiting: set[int] = set()
        finding: UnfoldingResult | None = yield self._propagate(level + 1, size, waiting)
        if not finding:
            waiting |= self._awaited()
            wanted |= waiting
            for choice in self._next_values(depth, waiting, just_used):
                finding = yield self._valuations(level, choice, wanted, just_used)
                if finding:
                    break
        self.trail.undo_to(size)
        return finding

    def _propagate(self, level: int, since: int, wanted: set[int]) -> Recursion[UnfoldingResult | None]:
        """Fig. 2 for the blocks from `level` in, until the steps from `since` on hold something for the level above."""
        outer_depth = self.depths[level - 1]
        just_used: Collection[int] = ()
        while not (for_caller := self._found(since, outer_depth)) and level < len(self.depths):  # The label `again`
            finding: UnfoldingResult | None = yield self._valuations(level, None, wanted, just_used)
            if finding is None or finding.conflict:
                return finding
            self._assume(finding.literals)
            just_used = finding.valuation
        return for_caller

    def _next_values(self, depth: int, waiting: set[int], just_used: Collection[int]) -> list[int]:
        """Return the values worth trying for the next variable of a block, if a clause waits for any."""
        here = [literal for literal in waiting if self.prefix.depth(literal) == depth]
        if not here:
            return []
        literal = min(here, key=abs)
        if not self.trail.live[-literal]:
            return [-literal]
        return [literal, -literal] if -literal in just_used else [-literal, literal]

    def polynomial(self) -> UnfoldingResult | None:
        """Section 6.1: only as many valuations as it takes to make each clause unit once."""
        labelled: set[int] = set()
        while True:
            self.run.tick()
            self._make_unlabelled_clauses_unit(labelled)
            if len(self.trail) == self.start:
                return None
            self._count_valuation()
            finding = self._found(self.start, self.depths[0])
            self.trail.undo_to(self.start)
            if finding:
                return finding

    def _make_unlabelled_clauses_unit(self, labelled: set[int]) -> None:
        """Set universals so as to make as many unlabelled clauses unit as one valuation can."""
        trail = self.trail
        while unlabelled := [index for index in self._useful_clauses() if index not in labelled]:
            for index in unlabelled:
                if trail.conflicts:
                    return
                if not trail.satisfied[index]:
                    labelled.add(index)
                    self._assume([-literal for literal in self._universals_in(index)])

    def _universals_in(self, index: int) -> list[int]:
        universals, true = self.prefix.universals, self.trail.true
        return [literal for literal in self.trail.clauses[index] if literal in universals and -literal not in true]

    def _useful_clauses(self) -> list[int]:
        """Section 6: the clauses that some valuation would make unit."""
        left, satisfied = self.trail.existentials_left, self.trail.satisfied
        nearly_unit = [index for index in self.with_universals if left[index] == 1 and not satisfied[index]]
        return list(filter(self._leads_on, nearly_unit)) if self.strict else nearly_unit

    def _leads_on(self, index: int) -> bool:
        """Return whether the clause's unit literal would be negated in a clause of fewer than three literals."""
        trail = self.trail
        false = set(self._universals_in(index))
        (unit,) = set(trail.remainder(index)) - false
        for other in trail.open_clauses_with(-unit):
            rest = [literal for literal in trail.remainder(other) if literal not in false]
            is_satisfied = any(-literal in false for literal in rest)
            if len(rest) < 3 and not is_satisfied:
                return True
        return False

    def _awaited(self) -> set[int]:
        """Return the universal literals that keep a useful clause from being unit."""
        return {literal for index in self._useful_clauses() for literal in self._universals_in(index)}

    def _assume(self, literals: list[int]) -> None:
        """Set those of these literals that are unset, and propagate units until a conflict or a fixpoint."""
        trail, since = self.trail, len(self.trail)
        for literal in literals:
            if not trail.is_set(literal):
                trail.assign(literal)
        for literal, clause in trail.plain_units(since):
            if trail.conflicts:
                return
            trail.assign(literal, clause)

    def _found(self, since: int, depth: int) -> UnfoldingResult | None:
        """Return the conflict on the trail, or else what it holds from `since` on of existentials outside `depth`."""
        outer = [literal for literal in self._existentials(since) if self.prefix.depth(literal) < depth]
        if not outer and not self.trail.conflicts:
            return None
        return UnfoldingResult(outer, bool(self.trail.conflicts), self._valuation())

    def _existentials(self, since: int) -> list[int]:
        return [literal for literal, _ in self.trail.steps[since:] if literal not in self.prefix.universals]

    def _valuation(self) -> list[int]:
        return [literal for literal, _ in self.trail.steps[self.start :] if literal in self.prefix.universals]

    def _count_valuation(self) -> None:
        """Count the current valuation of the universals, and report what it gives."""
        self.run.counters["valuations"] += 1
        if self.run.trace:
            valuation = self._valuation()
            units = mention(self._existentials(self.start)) or "nothing"
            outcome = "a conflict" if self.trail.conflicts else units
            self.run.trace.remark("valuation", f"unfolding {mention(valuation)} gives {outcome}", valuation)
