"""Rows that differ from their siblings: the rows that the same statement made at other steps."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations
from typing import NamedTuple

from solvers.explaining.axis import Axis
from solvers.explaining.matrix import Row, RowMatrix

_LEAST_LIKENESS = 0.2
_REACH = 10
_LEAST_FOUND = 0.6
_MOST_STEPS = 64


class Gap(NamedTuple):
    """A row that the formula lacks at `step`, though it has `siblings`, by their steps."""

    row: Row
    step: int
    siblings: dict[int, int]

    @property
    def is_inside(self) -> bool:
        return min(self.siblings) < self.step < max(self.siblings)


class Oddity(NamedTuple):
    """The row `key` stands where the gap's row should, and is much like it."""

    key: int
    gap: Gap


class Siblings:
    def __init__(self, matrix: RowMatrix, axis: Axis) -> None:
        self.matrix = matrix
        self.axis = axis
        templates: defaultdict[object, dict[int, int]] = defaultdict(dict)
        for key, row in matrix.rows.items():
            matrix.tick()
            if (step := axis.step(row)) is not None:
                templates[self._template(row, step)].setdefault(step, key)
        self.broods = list(templates.values())
        """For each set of siblings, the key at each step."""
        self.gaps = [gap for brood in self.broods for gap in self._gaps_in(brood)]

    def _template(self, row: Row, step: int) -> object:
        def relative(literal: int) -> object:
            place = self.axis.places.get(abs(literal))
            return (literal > 0, place[0], place[1] - step) if place else literal

        inputs = map(relative, row.literals)
        return row.operator, relative(row.output), tuple(inputs) if row.operator == "ite" else frozenset(inputs)

    def _gaps_in(self, brood: dict[int, int]) -> Iterator[Gap]:
        """Only at a step that makes the siblings evenly spaced."""
        self.matrix.tick()
        first = min(brood)
        for step in self.axis.steps[:_MOST_STEPS]:
            steps = sorted([*brood, step])
            if step not in brood and steps == list(range(steps[0], steps[-1] + 1, steps[1] - steps[0])):
                row = self.axis.shift_row(self.matrix.rows[brood[first]], step - first)
                if row and self.matrix.allows(row) and (len(brood) > 1 or abs(step - first) <= 2):
                    yield Gap(row, step, brood)

    def oddities(self) -> Iterator[Oddity]:
        keys = list(self.matrix.rows)
        near: defaultdict[int, list[Gap]] = defaultdict(list)
        placed: defaultdict[int, list[Gap]] = defaultdict(list)
        for gap in self.gaps:
            self.matrix.tick()
            for variable in [gap.row.output] if gap.row.output else gap.row.variables:
                near[variable].append(gap)
            for place in self._places_of(gap).intersection(range(len(keys))):
                placed[keys[place]].append(gap)
        company = {key: len(brood) - 1 for brood in self.broods for key in brood.values()}
        for key, row in self.matrix.rows.items():
            self.matrix.tick()
            gaps = [
                gap for gap in placed[key] if len(gap.siblings) > 2 * company.get(key, 0) and self._may_be(key, gap)
            ]
            if not gaps and not company.get(key):
                gaps = [gap for each in row.variables for gap in near[each] if self._may_be(key, gap)]
                gaps = [gap for gap in gaps if self._has_like_neighbours(keys, key, gap)]
            if gaps:
                yield Oddity(key, max(gaps, key=lambda gap: (len(gap.siblings) > 1, self._likeness(row, gap.row))))

    def omissions(self) -> Iterator[Gap]:
        """The gaps that no row stands in, unless they may just be where a loop ends, or a step of another kind."""
        rows = list(self.matrix.rows.values())
        present = {frozenset(row.literals) for row in rows}
        filled = {oddity.gap.row for oddity in self.oddities()}
        for gap in (gap for gap in self.gaps if not gap.row.output and gap.row not in filled):
            self.matrix.tick()
            step = min(gap.siblings, key=lambda each: abs(each - gap.step))
            there = self.matrix.places[gap.siblings[step]]
            around = (*rows[max(0, there - _REACH) : there], *rows[there + 1 : there + 1 + _REACH])
            shifted = [self.axis.shift_row(row, gap.step - step) for row in around]
            found = sum(bool(row and frozenset(row.literals) in present) for row in shifted)
            has_company = all(shifted) and found >= _LEAST_FOUND * len(around) and len(gap.row.literals) > 1
            is_at_an_end = len(gap.siblings) == 1 and step in (self.axis.steps[0], self.axis.steps[-1])
            if (gap.is_inside and len(gap.siblings) > 2) or (has_company and not is_at_an_end):
                yield gap

    def _places_of(self, gap: Gap) -> set[int]:
        """Where the row would stand in the file, if it and two of its siblings lay as evenly as their steps do."""
        nearest = sorted(gap.siblings, key=lambda step: abs(step - gap.step))[:4]
        places = set()
        for one, other in combinations(nearest, 2):
            start, end = (self.matrix.places[gap.siblings[step]] for step in (one, other))
            distance, rest = divmod((end - start) * (gap.step - one), other - one)
            if not rest:
                places.add(start + distance)
        return places

    def _has_like_neighbours(self, keys: list[int], key: int, gap: Gap) -> bool:
        """Whether the rows around this one are those around the gap's nearest sibling, moved to the gap's step."""
        rows, places = self.matrix.rows, self.matrix.places
        step = min(gap.siblings, key=lambda each: abs(each - gap.step))
        here, there = places[key], places[gap.siblings[step]]
        reach = range(max(-_REACH, -min(here, there)), min(_REACH + 1, len(keys) - max(here, there)))
        shifted = (self.axis.shift_row(rows[keys[there + each]], gap.step - step) for each in reach)
        return sum(row == rows[keys[here + each]] for each, row in zip(reach, shifted, strict=True)) >= _REACH // 2

    def _may_be(self, key: int, gap: Gap) -> bool:
        row, headings = self.matrix.rows[key], self.matrix.headings
        if row.output != gap.row.output or key in gap.siblings.values():
            return False
        has_its_heading = any(headings[key] == headings[sibling] for sibling in gap.siblings.values())
        return has_its_heading and (bool(row.output) or self._likeness(row, gap.row) >= _LEAST_LIKENESS)

    def _likeness(self, row: Row, other: Row) -> float:
        """The share of literals that are the same. One with another sign, or at another step, counts in part."""
        literals, places = set(other.literals), self.axis.places
        tracks = {places[abs(literal)][0] for literal in literals if abs(literal) in places}
        total = 0.0
        for literal in row.literals:
            is_on_track = abs(literal) in places and places[abs(literal)][0] in tracks
            total += 1 if literal in literals else 0.8 if -literal in literals else 0.6 * is_on_track
        return total / max(len(row.literals), len(literals), 1)
