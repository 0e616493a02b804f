"""A short formula or list of cases for a move that is true or false."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import reduce

from solvers.notation.expression import Expression, apply, constant, name
from solvers.strategy_text.cases import Case, CaseFinder, Claim
from solvers.strategy_text.rows import Rows, TableMove
from solvers.strategy_text.truth_tables import Cube, Tables

MOST_TESTS_ON_A_LINE = 4


def cases_of_bit(
    rows: Rows, places: list[int], table: int, most: int, spend: Callable[[int], None]
) -> list[Case] | None:
    """Return short cases for a bit that is true in the rows of `table`, and reads the moves at `places`."""
    moves = [rows.moves[place] for place in places]
    if not moves:
        return [Case((), constant(int(table != 0)))]
    if all(move.is_bit for move in moves) and (parity := _parity(rows, moves, table)):
        return [Case((), parity)]
    if all(move.is_bit for move in rows.moves):
        spend(10 * len(moves))
        when_true, when_false = (_cover(rows, each, most) for each in (table, table ^ rows.full))
    else:
        finder = CaseFinder(rows, places, spend)
        when_true, when_false = (finder.cover(each, most) for each in (table, table ^ rows.full))
    if when_true and (count_tests(when_true) <= MOST_TESTS_ON_A_LINE or len(when_true) in (1, count_tests(when_true))):
        return [Case((), apply("|", *(case.condition for case in when_true)))]
    if when_false and (not when_true or len(when_false) < len(when_true)):
        return [*(Case(case.tests, constant(0)) for case in when_false), Case((), constant(1))]
    return [*when_true, Case((), constant(0))] if when_true else None


def count_tests(cases: Iterable[Case]) -> int:
    return sum(len(case.tests) for case in cases)


def _parity(rows: Rows, moves: Sequence[TableMove], table: int) -> Expression | None:
    """Return the table as the xor of these moves or its negation, or None if it is neither."""
    difference = reduce(int.__xor__, (rows.columns[move.value.variables[0]] for move in moves), table)
    if difference not in (0, rows.full):
        return None
    first, *others = (name(move.word) for move in moves)
    return reduce(lambda one, other: apply("^", one, other), others, apply("!", first) if difference else first)


def _cover(rows: Rows, table: int, most: int) -> list[Case] | None:
    """Return a table over bits as an irredundant sum of products, or None if it needs over `most` cases."""
    words = {move.value.variables[0]: name(move.word) for move in rows.moves}

    def tests(cube: Cube) -> Iterator[Claim]:
        for literal in cube:
            word, column = words[abs(literal)], rows.columns[abs(literal)]
            yield Claim(word, column) if literal > 0 else Claim(apply("!", word), column ^ rows.full)

    cubes = Tables(list(words)).cover(table, most)
    return None if cubes is None else [Case(tuple(tests(cube)), constant(1)) for cube in cubes]
