"""Finding the one time step at which a statement wrote something else than at the others, or nothing.

The rows that are equal once their steps are made relative are siblings. A gap is a step that has no such row.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from itertools import combinations
from typing import NamedTuple

from solvers.explaining.budget import VariantSolver
from solvers.explaining.diagnosis import Diagnosis, StrongEvidence
from solvers.explaining.matrix import Changes, Row, RowMatrix
from solvers.explaining.repairs import Repair
from solvers.formula import Loop
from solvers.outline.names import split_numbers

_MOST_TRIED = 8
_MOST_STEPS = 64
_LEAST_LIKENESS = 0.2
_NEIGHBOURS = 10  # This many rows on each side show whether two places of the file correspond.
_LEAST_NEIGHBOURS_FOUND = 0.6
_SCORE_OF_A_SINGLE_SIBLING = 10.0  # Above that of the repairs that are only guessed.


@dataclass(frozen=True)
class OddRows(StrongEvidence):
    """Rows that differ from their `siblings`. `is_proved` says that `changes`, which follow those, turn the verdict."""

    changes: Changes
    siblings: tuple[int, ...]
    is_proved: bool


@dataclass(frozen=True)
class MissingRows(StrongEvidence):
    """Clauses that one step lacks. `keys` are their siblings. `is_proved` says that they make the formula false."""

    rows: list[Row]
    is_proved: bool


class Gap(NamedTuple):
    """A row that the formula lacks at `step`. `siblings` gives the key of that row at each other step."""

    row: Row
    step: int
    siblings: dict[int, int]

    @property
    def is_inside(self) -> bool:
        """Whether siblings lie on both sides. The first and the last step often differ for good reason."""
        return min(self.siblings) < self.step < max(self.siblings)

    @property
    def certainty(self) -> int:
        """From 0 to 3, how sure it is that the row was intended. A unit clause is often a start or a goal."""
        return 3 if self.is_inside else 0 if len(self.row.variables) == 1 else min(2, len(self.siblings))


def find_odd_rows(diagnosis: Diagnosis, solver: VariantSolver) -> Iterator[OddRows | Repair]:
    """Yield the rows that differ from their siblings, in the middle of the game or so as to decide the verdict."""
    matrix = diagnosis.matrix
    odd = dict(Gaps(matrix).odd_rows())
    groups: defaultdict[Hashable, list[int]] = defaultdict(list)
    for key, gap in odd.items():
        for group in (matrix.statement_of.get(key), gap.step), gap.step, None:  # One mistake can reach many rows.
            groups[group].append(key)

    def certainty(keys: tuple[int, ...]) -> float:
        return sum(odd[key].certainty for key in keys) / len(keys)

    candidates = sorted(dict.fromkeys(map(tuple, groups.values())), key=certainty, reverse=True)
    for keys in filter(certainty, candidates[:_MOST_TRIED]):
        changes = {key: odd[key].row for key in keys}
        siblings, is_inside = tuple(odd[keys[0]].siblings.values()), all(odd[key].is_inside for key in keys)
        is_proved = solver.proves(matrix.changed(changes), not diagnosis.truth)
        is_one_slip = len(keys) > 2 and all({*matrix.rows[key].variables} <= {*odd[key].row.variables} for key in keys)
        if is_proved and (len(siblings) > 1 or is_one_slip):
            yield OddRows(keys, certainty(keys), changes, siblings, True)
            return
        if is_inside and diagnosis.truth:
            yield OddRows(keys, 0, changes, siblings, False)
        elif is_proved and not diagnosis.truth:
            yield Repair(keys, _SCORE_OF_A_SINGLE_SIBLING, changes)


def find_missing_rows(diagnosis: Diagnosis, solver: VariantSolver) -> Iterator[MissingRows]:
    """Yield the clauses that other time steps have and one lacks.

    Almost any added clause makes a formula false, so that alone is no evidence.
    """
    matrix = diagnosis.matrix
    groups: defaultdict[Hashable, list[Gap]] = defaultdict(list)
    for gap in Gaps(matrix).omissions():
        groups[matrix.statement_of.get(min(gap.siblings.values())), gap.step].append(gap)
    for gaps in sorted(groups.values(), key=lambda gaps: -len(gaps[0].siblings))[:_MOST_TRIED]:
        first, rows = gaps[0], [gap.row for gap in gaps]
        is_proved = solver.proves(matrix.changed(dict(enumerate(rows, len(matrix.rows)))), False)
        is_frame_axiom = _is_frame_axiom(first.row, matrix.outline.time)
        if first.is_inside or (is_proved and (is_frame_axiom or len(first.siblings) > 1)):
            yield MissingRows(tuple(first.siblings.values()), first.certainty * is_proved, rows, is_proved)


def _is_frame_axiom(row: Row, time: Loop) -> bool:
    """Return whether a clause keeps some variable at the value that it had a step before."""
    earlier = (time.shift(literal, -1) for literal in row.literals if abs(literal) in time.places)
    return any(literal and -literal in row.literals for literal in earlier)


class Gaps:
    """Finds the time steps at which a repeated row is missing, and the rows that were written in its place."""

    def __init__(self, matrix: RowMatrix) -> None:
        self.matrix = matrix
        self.time = matrix.outline.time
        self._keys = list(matrix.rows)
        by_template: defaultdict[Hashable, dict[int, int]] = defaultdict(dict)
        for key, row in matrix.rows.items():
            matrix.tick()
            if (step := matrix.step(row)) is not None:
                by_template[self._template(row, step)].setdefault(step, key)
        self._sibling_counts = {key: len(keys) - 1 for keys in by_template.values() for key in keys.values()}
        self.gaps = [gap for siblings in by_template.values() for gap in self._gaps_among(siblings)]

    def _template(self, row: Row, step: int) -> Hashable:
        """Return a row with the steps of its variables made relative to its own."""

        def relative(literal: int) -> Hashable:
            place = self.time.places.get(abs(literal))
            return (literal > 0, place[0], place[1] - step) if place else literal

        inputs = map(relative, row.literals)
        return row.operator, relative(row.output), tuple(inputs) if row.operator == "ite" else frozenset(inputs)

    def _shifted(self, key: int, steps: int) -> Row | None:
        """Return a row as it would be so many steps later, or None if some variable does not exist there."""
        row = self.matrix.rows[key]
        literals = tuple(shifted for literal in row.literals if (shifted := self.time.shift(literal, steps)))
        output = self.time.shift(row.output, steps)
        return None if output is None or len(literals) < len(row.literals) else Row(literals, row.operator, output)

    def _gaps_among(self, siblings: dict[int, int]) -> Iterator[Gap]:
        """Yield a gap for each step that would make the siblings evenly spaced."""
        self.matrix.tick()
        first = min(siblings)
        for step in self.time.steps[:_MOST_STEPS]:
            steps = sorted([*siblings, step])
            if step not in siblings and steps == list(range(steps[0], steps[-1] + 1, steps[1] - steps[0])):
                row = self._shifted(siblings[first], step - first)
                if row and self.matrix.allows(row) and (len(siblings) > 1 or abs(step - first) <= 2):
                    yield Gap(row, step, siblings)

    def odd_rows(self) -> Iterator[tuple[int, Gap]]:
        """Yield the key of each row that looks like a faulty copy of a missing row, with the gap that it stands in."""
        by_variable: defaultdict[int, list[Gap]] = defaultdict(list)
        by_place: defaultdict[int, list[Gap]] = defaultdict(list)
        for gap in self.gaps:
            self.matrix.tick()
            for variable in [gap.row.output] if gap.row.output else gap.row.variables:
                by_variable[variable].append(gap)
            for place in self._expected_places(gap):
                by_place[place].append(gap)
        for place, (key, row) in enumerate(self.matrix.rows.items()):
            self.matrix.tick()
            own_count = self._sibling_counts.get(key, 0)
            gaps = [gap for gap in by_place[place] if len(gap.siblings) > 2 * own_count and self._resembles(key, gap)]
            if not gaps and not own_count:
                gaps = [gap for each in row.variables for gap in by_variable[each] if self._resembles(key, gap)]
                gaps = [gap for gap in gaps if self._has_like_neighbours(place, gap)]
            if gaps:
                yield key, max(gaps, key=lambda gap: (len(gap.siblings) > 1, self._likeness(row, gap.row)))

    def omissions(self) -> Iterator[Gap]:
        """Yield the clauses that other time steps have and one lacks. Skip likely loop boundaries."""
        present = {frozenset(row.literals) for row in self.matrix.rows.values()}
        filled = {gap.row for _, gap in self.odd_rows()}
        for gap in (gap for gap in self.gaps if not gap.row.output and gap.row not in filled):
            self.matrix.tick()
            step, there = self._nearest_sibling(gap)
            around = self._keys[max(0, there - _NEIGHBOURS) : there] + self._keys[there + 1 : there + 1 + _NEIGHBOURS]
            shifted = [self._shifted(key, gap.step - step) for key in around]
            found = sum(bool(row and frozenset(row.literals) in present) for row in shifted)
            has_neighbours = all(shifted) and found >= _LEAST_NEIGHBOURS_FOUND * len(around)
            is_boundary = len(gap.siblings) == 1 and step in (self.time.steps[0], self.time.steps[-1])
            if (gap.is_inside and len(gap.siblings) > 2) or (has_neighbours and gap.certainty and not is_boundary):
                yield gap

    def _nearest_sibling(self, gap: Gap) -> tuple[int, int]:
        """Return the step of the sibling that is nearest to a gap, and its place in the file."""
        step = min(gap.siblings, key=lambda each: abs(each - gap.step))
        return step, self.matrix.places[gap.siblings[step]]

    def _expected_places(self, gap: Gap) -> Iterator[int]:
        """Yield where in the file a gap's row would stand, extrapolated from each pair of its nearest siblings."""
        nearest = sorted(gap.siblings, key=lambda step: abs(step - gap.step))[:4]
        for one, other in combinations(nearest, 2):
            start, end = (self.matrix.places[gap.siblings[step]] for step in (one, other))
            distance, rest = divmod((end - start) * (gap.step - one), other - one)
            if not rest:
                yield start + distance

    def _has_like_neighbours(self, here: int, gap: Gap) -> bool:
        """Return whether the rows around a place match those around the gap's nearest sibling."""
        keys, (step, there) = self._keys, self._nearest_sibling(gap)
        offsets = range(max(-_NEIGHBOURS, -min(here, there)), min(_NEIGHBOURS + 1, len(keys) - max(here, there)))
        pairs = ((self._shifted(keys[there + each], gap.step - step), keys[here + each]) for each in offsets)
        return sum(row == self.matrix.rows[key] for row, key in pairs) >= _NEIGHBOURS // 2

    def _resembles(self, key: int, gap: Gap) -> bool:
        """Return whether a row could be a faulty copy of a gap's row, by its heading and its literals."""
        row = self.matrix.rows[key]
        if row.output != gap.row.output or key in gap.siblings.values():
            return False
        is_similar = bool(row.output) or self._likeness(row, gap.row) >= _LEAST_LIKENESS
        return is_similar and self._heading(key) in map(self._heading, gap.siblings.values())

    def _heading(self, key: int) -> Hashable:
        rule = self.matrix.rule_of.get(key)
        return None if rule is None else split_numbers(self.matrix.outline.rules[rule].section)[0]

    def _likeness(self, row: Row, other: Row) -> float:
        """Return the share of literals that two rows have in common. Another sign or step counts in part."""
        literals, places = set(other.literals), self.time.places
        series = {places[abs(literal)][0] for literal in literals if abs(literal) in places}
        total = 0.0
        for literal in row.literals:
            is_in_series = abs(literal) in places and places[abs(literal)][0] in series
            total += 1 if literal in literals else 0.8 if -literal in literals else 0.6 * is_in_series
        return total / max(len(row.literals), len(literals), 1)
