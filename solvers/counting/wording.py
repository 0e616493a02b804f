"""Sets of moves in the outline's terms: `coat ∈ {light, heavy}, rain = 0`."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from itertools import product
from typing import NamedTuple

from solvers.engines.solution import Literals
from solvers.formula import Formula, Outline, Value

_MOST_OPEN_BITS = 8
_MOST_TERMS_COMPARED = 2_000_000

_Labels = tuple[tuple[int, str], ...]
"""Each after a number that puts it in its place among the options."""


class _MoveSet(NamedTuple):
    """A value or a variable, known by its first variable, is one of `labels`, of `choices` in all."""

    variable: int
    name: str
    labels: _Labels
    choices: int

    def __str__(self) -> str:
        labels = ", ".join(label for _, label in self.labels)
        return f"{self.name} = {labels}" if len(self.labels) == 1 else f"{self.name} ∈ {{{labels}}}"


_Row = tuple[_MoveSet, ...]


def shown_variables(formula: Formula, outline: Outline) -> list[int]:
    """Return the first block without its helpers, unless it has nothing else."""
    block = formula.game_prefix.blocks[0].variables
    return [variable for variable in block if variable not in outline.helpers] or list(block)


def show_cubes(formula: Formula, outline: Outline, cubes: Sequence[Literals]) -> list[str]:
    """Return a line for each cube, or for several that differ in one value. What a line leaves out may be anything."""
    shown = set(shown_variables(formula, outline)) if cubes else set()
    kept = dict.fromkeys(frozenset(literal for literal in cube if abs(literal) in shown) for cube in cubes)
    rows = [_row(formula, outline, cube) for cube in kept]
    names = sorted({(term.variable, term.name) for row in rows for term in row})
    if len(names) * sum(map(len, rows)) <= _MOST_TERMS_COMPARED:
        for _, name in names:
            rows = _merged(rows, name)
    return [", ".join(map(str, row)) or "any move" for row in sorted(rows)]


def _row(formula: Formula, outline: Outline, cube: frozenset[int]) -> _Row:
    """Return a cube as terms: one for each value whose options it restricts, and one for each other literal."""
    terms: list[_MoveSet] = []
    told: set[int] = set()
    for literal in sorted(cube, key=abs):
        if abs(literal) in told:
            continue
        value = outline.value_of.get(abs(literal))
        if value and (labels := _labels(value, cube)):
            terms.append(_MoveSet(min(value.variables), value.name, labels, len(value.options)))
            told.update(value.variables)
        else:
            bit = int(literal > 0)
            terms.append(_MoveSet(abs(literal), formula.name(literal), ((bit, str(bit)),), 2))
    return tuple(terms)


def _labels(value: Value, cube: Collection[int]) -> _Labels:
    """Return the options that a cube allows, or () if it also allows a code that is no option, or very many."""
    fixed = [literal for variable in value.variables for literal in (variable, -variable) if literal in cube]
    unset = [variable for variable in value.variables if variable not in cube and -variable not in cube]
    if len(unset) > _MOST_OPEN_BITS:
        return ()
    labels = set()
    for rest in product(*((-variable, variable) for variable in unset)):
        if not (option := value.option({*fixed, *rest})):
            return ()
        code = sum(1 << place for place, variable in enumerate(value.variables) if variable in option.literals)
        labels.add((code, option.label))
    return tuple(sorted(labels))


def _merged(rows: list[_Row], name: str) -> list[_Row]:
    """Join the rows that differ only in their term for `name`."""
    groups: defaultdict[_Row, list[_MoveSet | None]] = defaultdict(list)
    for row in rows:
        rest = tuple(term for term in row if term.name != name)
        groups[rest].append(next((term for term in row if term.name == name), None))
    merged = []
    for rest, terms in groups.items():
        labels = sorted({label for term in terms if term for label in term.labels})
        first = terms[0]
        if first is None or None in terms or len(labels) == first.choices:
            merged.append(rest)
        else:
            merged.append(tuple(sorted((*rest, first._replace(labels=tuple(labels))))))
    return merged
