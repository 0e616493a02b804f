"""Guessing that a number is played as a sum of the opponent's moves."""

from collections import defaultdict
from collections.abc import Sequence

from solvers.notation.choices import is_number
from solvers.notation.expression import Expression, apply, constant, name
from solvers.strategy_text.rows import Rows, Table, TableMove


def linear_guess(rows: Rows, places: Sequence[int], table: Table) -> tuple[Expression, Table] | None:
    """Return the sum of multiples of the moves that agrees with the first row and with its neighbours."""

    def played(row: int) -> int:
        return next(int(label) for label, chosen in table.items() if chosen >> row & 1)

    offset, terms = played(0), []
    sums: Table = {"0": rows.full}
    for place in places:
        move, theirs = rows.moves[place], rows.table(place)
        if len(theirs) < 2 or not all(map(is_number, theirs)):
            return None
        first, second = map(int, list(theirs)[:2])
        factor = (played(rows.strides[place]) - played(0)) // (second - first)
        offset -= factor * first
        terms.append((factor, move))
        sums = _add_multiple(sums, factor, theirs)
    return _sum(terms, offset), plus(sums, offset)


def plus(table: Table, step: int) -> Table:
    """Return a table with `step` added to each of its numbers."""
    return {str(int(label) + step): rows for label, rows in table.items()}


def _add_multiple(sums: Table, factor: int, table: Table) -> Table:
    """Return the table of `sums + factor * table`, row by row."""
    added: defaultdict[str, int] = defaultdict(int)
    for total, rows in sums.items():
        for label, chosen in table.items():
            added[str(int(total) + factor * int(label))] |= rows & chosen
    return added


def _sum(terms: Sequence[tuple[int, TableMove]], offset: int) -> Expression:
    """Return a sum as an expression, with what is added first. Bits of one factor share a `count`."""
    parts = [(factor, name(move.word)) for factor, move in terms if not move.is_bit]
    for factor in dict.fromkeys(factor for factor, move in terms if move.is_bit):
        parts.append((factor, apply("count", *(name(m.word) for each, m in terms if m.is_bit and each == factor))))
    signed = [(k > 0, part if abs(k) == 1 else apply("*", constant(abs(k)), part)) for k, part in parts if k]
    signed += [(offset >= 0, constant(abs(offset)))] if offset or not signed else []
    (is_added, total), *rest = sorted(signed, key=lambda each: not each[0])
    total = total if is_added else apply("negate", total)
    for is_added, part in rest:
        total = apply("+" if is_added else "-", total, part)
    return total
