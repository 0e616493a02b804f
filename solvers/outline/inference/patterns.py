"""Rules from names: statements that differ only in their names' indices came from one line of a generator."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from typing import Literal, NamedTuple

from solvers.formula import BinaryOptions, Family, Value
from solvers.outline.inference.pattern_split import ANY, Column, split_rows
from solvers.outline.names import Names
from solvers.outline.statements import GATE_KINDS, Kind, Statement

_MANY = 4


class Term(NamedTuple):
    """A literal of a pattern, or `many` of one family, or the bits of one `code` of a value."""

    family: Family | None
    positive: bool
    form: Literal["one", "many", "code"]
    columns: Sequence[Column]
    """For each of its indices, what that is in each statement."""


class Pattern(NamedTuple):
    """Statements that differ only in their indices, with a column of those for each term."""

    kind: Kind
    terms: Sequence[Term]
    statements: Sequence[Statement]

    def part(self, rows: Sequence[int]) -> Pattern:
        """Return the pattern of the statements at these places."""
        if len(rows) == len(self.statements):
            return self
        terms = [
            term._replace(columns=[tuple(map(column.__getitem__, rows)) for column in term.columns])
            for term in self.terms
        ]
        return Pattern(self.kind, terms, [self.statements[row] for row in rows])

    def split(self, tick: Callable[[], None]) -> list[Pattern]:
        columns = [column for term in self.terms for column in term.columns]
        return [self.part(rows) for rows in split_rows(columns, range(len(self.statements)), tick)]


class _Group(NamedTuple):
    """The places in a statement that make up one term."""

    family: int
    positive: bool
    form: Literal["one", "many", "code"]
    places: list[int]

    @property
    def build(self) -> tuple[int, bool, str, int]:
        return self.family, self.positive, self.form, len(self.places)


def find_patterns(
    statements: Iterable[Statement], names: Names, values: Sequence[Value], tick: Callable[[], None]
) -> Iterator[Pattern]:
    """Group statements by the families that they read, and yield a pattern for each line of the generator."""
    families: list[Family | None] = [None, None, *names.families]
    numbers = {family: number for number, family in enumerate(families)}
    signed: defaultdict[int, int] = defaultdict(int)  # For a literal, its family's number with its own sign.
    for variable, family in names.family.items():
        signed[variable], signed[-variable] = numbers[family], -numbers[family]
    binary = (value for value in values if isinstance(value.options, BinaryOptions) and len(value.variables) > 1)
    widths = {(signed[value.variables[0]], len(value.variables)) for value in binary}

    as_written: defaultdict[tuple[Kind, int, tuple[int, ...]], list[Statement]] = defaultdict(list)
    for statement in statements:
        tick()
        build = tuple([signed[literal] or (1 if literal > 0 else -1) for literal in statement.literals])
        as_written[statement.kind, statement.direction, build].append(statement)

    alike: defaultdict[Hashable, list[tuple[list[_Group], list[Statement]]]] = defaultdict(list)
    for (kind, direction, build), members in as_written.items():
        tick()
        groups = _groups(kind, build, widths)
        alike[kind, direction, *(group.build for group in _in_fixed_order(kind, groups))].append((groups, members))
    for variants in alike.values():
        yield from _pattern(variants, families, names).split(tick)


def _groups(kind: Kind, build: Sequence[int], widths: set[tuple[int, int]]) -> list[_Group]:
    """Return the terms of a statement with these signed families, in the order in which they are written."""
    fixed = len(build) if kind in ("xor", "ite") else int(kind in GATE_KINDS)
    groups = [_Group(abs(each), each > 0, "one", [place]) for place, each in enumerate(build[:fixed])]
    by_family: defaultdict[int, list[int]] = defaultdict(list)
    for place in range(fixed, len(build)):
        by_family[abs(build[place])].append(place)
    for family, places in by_family.items():
        if (family, len(places)) in widths and kind != "at most one":
            groups.append(_Group(family, kind == "and", "code", places))
            continue
        for positive in (True, False):
            same = [place for place in places if (build[place] > 0) == positive]
            if len(same) >= _MANY or (len(same) > 1 and kind == "at most one"):
                groups.append(_Group(family, positive, "many", same))
            else:
                groups += (_Group(family, positive, "one", [place]) for place in same)
    return sorted(groups, key=lambda group: group.places[0])


def _in_fixed_order(kind: Kind, groups: list[_Group]) -> list[_Group]:
    fixed = len(groups) if kind in ("xor", "ite") else int(kind in GATE_KINDS)
    return groups[:fixed] + sorted(groups[fixed:], key=lambda group: group.build)


def _pattern(
    variants: list[tuple[list[_Group], list[Statement]]], families: Sequence[Family | None], names: Names
) -> Pattern:
    """Return one pattern for statements that have the same terms in any order. It keeps the first one's order."""
    kind = variants[0][1][0].kind
    model = _in_fixed_order(kind, variants[0][0])
    rows: list[list[Sequence[object]]] = [[] for _ in model]
    for groups, members in variants:
        for indices, group in zip(rows, _in_fixed_order(kind, groups), strict=True):
            if families[group.family]:
                indices += _indices(group.places, members, names)
    terms = {
        group.places[0]: Term(families[group.family], group.positive, group.form, list(zip(*indices, strict=True)))
        for group, indices in zip(model, rows, strict=True)
    }
    statements = [statement for _, members in variants for statement in members]
    return Pattern(kind, [terms[place] for place in sorted(terms)], statements)


def _indices(places: list[int], statements: list[Statement], names: Names) -> list[Sequence[object]]:
    """Return, for each statement, the indices that its literals at these places share."""
    indices = names.indices
    if len(places) == 1:
        return [indices[abs(statement.literals[places[0]])] for statement in statements]
    shared: list[Sequence[object]] = []
    for statement in statements:
        columns = zip(*(indices[abs(statement.literals[place])] for place in places), strict=True)
        shared.append([column[0] if len(set(column)) == 1 else ANY for column in columns])
    return shared
