"""All the ways to make a few moves, as the rows of a table. A set of rows is an integer with a bit for each."""

from collections.abc import Container, Mapping, Sequence
from math import prod
from typing import NamedTuple

from solvers.formula import Option, Value

Table = Mapping[str, int]
"""By label, the rows in which that option is played."""


class TableMove(NamedTuple):
    """A value, or a lone variable as a value with the options 0 and 1. `word` is its name in an expression."""

    word: str
    value: Value
    is_bit: bool = False

    @staticmethod
    def of_variable(word: str, variable: int) -> TableMove:
        return TableMove(word, Value(word, (variable,), (Option("0", (-variable,)), Option("1", (variable,)))), True)


class Rows:
    """All combinations of the options of some moves, as the rows of a table.

    The first move changes from row to row, and each later one more slowly. For bits, that is as in `Tables`.
    """

    def __init__(self, moves: Sequence[TableMove]) -> None:
        self.moves = moves
        self.full = (1 << prod(len(move.value.options) for move in moves)) - 1
        self.strides: list[int] = []
        self.choosing: list[list[int]] = []
        """By the place of a move and of its option, the rows in which that is chosen."""
        self.columns: dict[int, int] = {}
        """By variable, the rows in which it is true."""
        stride = 1
        for _, value, _ in moves:
            count = len(value.options)
            first = self.full // ((1 << stride * count) - 1) * ((1 << stride) - 1)
            self.strides.append(stride)
            self.choosing.append([first << stride * code for code in range(count)])
            self.columns.update(dict.fromkeys(value.variables, 0))
            for option, rows in zip(value.options, self.choosing[-1], strict=True):
                self.columns.update({each: self.columns[each] | rows for each in option.literals if each > 0})
            stride *= count

    def table(self, place: int) -> Table:
        """Return, for each option of the move at `place`, the rows in which it is played."""
        table: dict[str, int] = {}
        for option, rows in zip(self.moves[place].value.options, self.choosing[place], strict=True):
            table[option.label] = table.get(option.label, 0) | rows
        return table

    def matters(self, place: int, table: int) -> bool:
        """Return whether a set of rows depends on a move."""
        choosing, stride = self.choosing[place], self.strides[place]
        return len({(table & rows) >> stride * code for code, rows in enumerate(choosing)}) > 1

    def agreeing(self, true: Container[int]) -> int:
        """Return the rows that are still possible once these literals are true."""
        rows = self.full
        for (_, value, _), choosing in zip(self.moves, self.choosing, strict=True):
            if option := value.option(true):
                rows &= choosing[value.options.index(option)]
        return rows
