"""The statements of a generator, found again: rows that are alike in their signs, kinds of variable and steps."""

from collections import Counter, defaultdict
from collections.abc import Hashable
from functools import cached_property
from itertools import groupby
from typing import NamedTuple

from solvers.explaining.axis import Axis
from solvers.explaining.matrix import Row, RowMatrix
from solvers.formula import BinaryOptions


class RowGroup(NamedTuple):
    """For each key, the row's terms: the places of its literals, with those of one kind in a run together."""

    terms: dict[int, list[range]]

    @property
    def keys(self) -> list[int]:
        return list(self.terms)


class Statements:
    def __init__(self, matrix: RowMatrix, time: Axis) -> None:
        self.matrix = matrix
        self.time = time
        self.kinds = self._find_kinds()
        values = matrix.outline.values
        self._bits = {bit for value in values if isinstance(value.options, BinaryOptions) for bit in value.variables}
        self._bits.update(matrix.formula.prefix.universals)
        is_bare = len(matrix.sections) < 2 and not time.places
        found: defaultdict[Hashable, dict[int, list[range]]] = defaultdict(dict)
        for key, row in matrix.rows.items():
            matrix.tick()
            shape, terms = self._shape(row)
            found[self.matrix.headings[key], matrix.rule_of.get(key) if is_bare else None, shape][key] = terms
        self.all = [RowGroup(terms) for terms in found.values()]
        self.of = {key: place for place, statement in enumerate(self.all) for key in statement.terms}

    @cached_property
    def unused_gates(self) -> dict[int, list[int]]:
        """By statement, the gates that nothing reads."""
        circuit, unused = self.matrix.formula.circuit, defaultdict(list)
        for gate in circuit.gates if circuit else ():
            if circuit and len(self.matrix.mentions[gate]) == 1 and gate != abs(circuit.output):
                unused[self.of[gate]].append(gate)
        return unused

    def _find_kinds(self) -> dict[int, Hashable]:
        """A variable's kind is the stem of its name, or else how its track is used under each heading."""
        tracks = defaultdict(list)
        for variable in self.matrix.formula.prefix.variables:
            tracks[self.time.places.get(variable, (-variable,))[0]].append(variable)
        kinds: dict[int, Hashable] = {}
        families = self.matrix.names.family
        for track in tracks.values():
            self.matrix.tick()
            uses = Counter(use for variable in track for use in self._uses(variable))
            usual = frozenset(use for use, count in uses.items() if count > 1) or frozenset(uses)
            kinds.update((each, families[each].stem if each in families else usual) for each in track)
        return kinds

    def _uses(self, variable: int) -> set[Hashable]:
        matrix = self.matrix
        if matrix.formula.circuit:
            gate = matrix.rows.get(variable)
            return {(self.matrix.headings[variable], gate.operator) if gate else matrix.formula.prefix.owner(variable)}
        return {
            (self.matrix.headings[key], variable in matrix.rows[key].literals)
            for key in matrix.mentions.get(variable, ())
        }

    def _shape(self, row: Row) -> tuple[Hashable, list[range]]:
        step, places = self.time.step(row) or 0, self.time.places
        is_decoder = (
            bool(row.output) and len(row.literals) > 2 and self.matrix.rows.keys().isdisjoint(row.variables[1:])
        )

        def describe(literal: int) -> Hashable:
            """The sign of a bit is data, not part of the statement."""
            sign = None if is_decoder or abs(literal) in self._bits else literal > 0
            return sign, self.kinds[abs(literal)], places[abs(literal)][1] - step if abs(literal) in places else None

        shape: list[Hashable] = [row.operator, self.kinds.get(row.output)]
        terms: list[range] = []
        for description, run in groupby(row.literals, describe):
            start = terms[-1].stop if terms else 0
            shape.append(description)
            terms.append(range(start, start + len([*run])))
        return tuple(shape), terms
