"""A strategy over domains as tables: which value it picks after which values of the opponent."""

from collections import Counter
from collections.abc import Sequence
from itertools import chain, product
from math import prod
from typing import NamedTuple

from solvers.formula import Option, Value
from solvers.strategy.strategy import Strategy
from solvers.strategy.tables import Cube

_MOST_ROWS_TRIED = 256

Rows = dict[tuple[Option, ...], str]


class ValueTable(NamedTuple):
    """The value `usual` is picked, unless one of the `exceptions` holds. Only the domains `read` matter."""

    read: list[Value]
    exceptions: dict[Cube, str]
    usual: str


def value_table(strategy: Strategy, domain: Value, wired: Sequence[Value]) -> ValueTable | None:
    """How a domain is played from those that it is wired to, or None if they have too many values together."""
    if prod(len(each.options) for each in wired) > _MOST_ROWS_TRIED:
        return None
    rows: Rows = {}
    for values in product(*(each.options for each in wired)):
        picked = domain.option(strategy.play(domain.variables, chain(*map(Value.move, wired, values))))
        assert picked
        rows[values] = picked.label
    read = list(wired)
    for column in reversed(range(len(read))):
        if (narrower := _without(rows, column)) is not None:
            rows = narrower
            del read[column]
    ((usual, _),) = Counter(rows.values()).most_common(1)
    unusual = ((values, label) for values, label in rows.items() if label != usual)
    return ValueTable(read, {tuple(chain(*(v.literals for v in values))): label for values, label in unusual}, usual)


def _without(rows: Rows, column: int) -> Rows | None:
    """The rows less one column, if that makes no difference."""
    narrower: Rows = {}
    for values, label in rows.items():
        if narrower.setdefault(values[:column] + values[column + 1 :], label) != label:
            return None
    return narrower
