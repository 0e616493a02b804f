"""A short list of cases, "if this, play that", for a move that is given as a table over values.

The search is greedy. Each case is grown one test at a time by information gain, as in Quinlan's FOIL, until it is
right in all the rows that are left to it. What it returns is always exact, but not always the shortest.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import reduce
from itertools import accumulate, combinations, permutations
from math import log2
from operator import and_, eq, gt, lt, or_
from typing import NamedTuple

from solvers.notation.choices import is_number
from solvers.notation.expression import Expression, apply, constant, name
from solvers.strategy_text.rows import Rows, Table, TableMove
from solvers.strategy_text.sums import linear_guess, plus

_MOST_OPTIONS_TESTED = 32
_NO_ACCIDENT = 0.7
"""A sum that is right in a smaller share of the rows would only puzzle the reader."""
_OPPOSITES = {"==": "!=", "<": ">=", ">": "<="}


class Claim(NamedTuple):
    """A test and the rows that pass it, or what to play and the rows in which that is right."""

    expression: Expression
    rows: int


class Case(NamedTuple):
    tests: tuple[Claim, ...]
    outcome: Expression

    @property
    def condition(self) -> Expression:
        return apply("&", *(test.expression for test in self.tests))


class CaseFinder:
    """Finds cases that test the moves at these `places`. `spend` is told of the work done."""

    def __init__(self, rows: Rows, places: Sequence[int], spend: Callable[[int], None]) -> None:
        self.rows = rows
        self.spend = spend
        self.tables = [(rows.moves[place], rows.table(place)) for place in places]
        self.places = places
        self.tests = list(self._tests())

    def shortest(self, table: Table, is_numeric: bool, most: int) -> list[Case] | None:
        """Return the shortest list of cases found for a table. The first that applies counts; the last has no test."""
        found = [self._greedy(self._outcomes(table, is_numeric), most)]
        for label, other in permutations(table, 2) if len(table) == 2 else ():
            if cover := self.cover(table[label], most):
                cases = [Case(case.tests, option(label, is_numeric)) for case in cover]
                found.append([*cases, Case((), option(other, is_numeric))])
        return min(filter(None, found), key=_size, default=None)

    def _greedy(self, outcomes: Sequence[Claim], most: int) -> list[Case] | None:
        """Build a decision list by adding the best case for the rows left. Return None if `most` are too few."""
        cases: list[Case] = []
        left = self.rows.full
        while not (last := next((each for each in outcomes if not left & ~each.rows), None)):
            grown = [Case(tests, each.expression) for each in outcomes if (tests := self._grow(left, each.rows))]
            if len(cases) == most or not grown:
                return None
            cases.append(max(grown, key=lambda case: _worth(case, left)))
            left &= ~passing(cases[-1].tests, left)
        return [*cases, Case((), last.expression)]

    def cover(self, table: int, most: int) -> list[Case] | None:
        """Return at most `most` cases that together hold in exactly these rows, or None."""
        cases: list[Case] = []
        left = self.rows.full
        while left & table:
            if len(cases) == most or not (tests := self._grow(left, table)):
                return None
            cases.append(Case(tests, constant(1)))
            left &= ~passing(tests, left)
        return cases

    def _outcomes(self, table: Table, is_numeric: bool) -> list[Claim]:
        """Return what a case might play: an option, what the opponent played, or a sum."""
        claims = [Claim(option(label, is_numeric), rows) for label, rows in table.items()]
        claims = claims if len(claims) <= _MOST_OPTIONS_TESTED else []
        copies = [(name(move.word), theirs) for move, theirs in self.tables if _is_numeric(move, theirs) == is_numeric]
        claims += (Claim(word, _rows_where(eq, table, theirs)) for word, theirs in copies)
        if not is_numeric:
            return claims
        steps = [(word, sign, plus(theirs, int(f"{sign}1"))) for word, theirs in copies for sign in "+-"]
        sums = [(apply(sign, word, constant(1)), moved) for word, sign, moved in steps]
        sums += filter(None, [linear_guess(self.rows, self.places, table)])
        right = [Claim(total, _rows_where(eq, table, values)) for total, values in sums]
        return claims + [each for each in right if each.rows.bit_count() > _NO_ACCIDENT * self.rows.full.bit_count()]

    def _grow(self, left: int, right: int) -> tuple[Claim, ...]:
        """Return tests that some of the rows `left` pass, all of them in `right`. The tuple is empty on failure."""
        tests: list[Claim] = []
        rows = left
        while rows & ~right:
            self.spend(len(self.tests))
            useful = [test for test in self.tests if rows & right & test.rows and rows & ~right & ~test.rows]
            if not useful:
                return ()
            tests.append(max(useful, key=lambda test: _gain(rows, rows & test.rows, right)))
            rows &= tests[-1].rows
        for test in list(tests):
            if not passing([other for other in tests if other is not test], left) & ~right:
                tests.remove(test)
        return tuple(sorted(tests, key=self.tests.index))

    def _tests(self) -> Iterator[Claim]:
        """Yield the tests that a case might make. Of two that pass the same rows, the plainer comes first."""
        for move, table in self.tables:
            if move.is_bit:
                yield from (Claim(name(move.word), table["1"]), Claim(apply("!", name(move.word)), table["0"]))
        plain = list(self._comparisons())
        yield from plain
        for expression, rows in plain:
            yield Claim(apply(_OPPOSITES[expression.operator], *expression.operands), self.rows.full ^ rows)

    def _comparisons(self) -> Iterator[Claim]:
        """Yield the tests that compare a value with a constant or with another value."""
        values = [(name(move.word), table, _is_numeric(move, table)) for move, table in self.tables if not move.is_bit]
        few = [each for each in values if len(each[1]) <= _MOST_OPTIONS_TESTED]
        for word, table, is_numeric in few:
            yield from (Claim(apply("==", word, option(label, is_numeric)), rows) for label, rows in table.items())
        for word, table, _ in (each for each in few if each[2]):
            labels = sorted(table, key=int)
            below = accumulate((table[label] for label in labels), or_)
            for label, rows in zip(labels[1:], below, strict=False):
                yield Claim(apply("<", word, constant(int(label))), rows)
        for (one, table, is_numeric), (other, theirs, kind) in combinations(values, 2):
            if is_numeric == kind and not table.keys().isdisjoint(theirs):
                yield Claim(apply("==", one, other), _rows_where(eq, table, theirs))
            if is_numeric and kind:
                yield from (
                    Claim(apply(s, one, other), _rows_where(f, table, theirs)) for s, f in (("<", lt), (">", gt))
                )


def option(label: str, is_numeric: bool | None) -> Expression:
    """Return an option's label as a constant: a number or a word."""
    return constant(int(label) if is_numeric else label)


def passing(tests: Sequence[Claim], rows: int) -> int:
    """Return those of these rows that pass every test."""
    return reduce(and_, (test.rows for test in tests), rows)


def _is_numeric(move: TableMove, table: Table) -> bool | None:
    """Return whether a value is a number, or None for a bit."""
    return None if move.is_bit else all(map(is_number, table))


def _size(cases: Sequence[Case]) -> int:
    """Return the number of symbols in a list of cases."""
    return sum(case.outcome.size + (case.condition.size + 1 if case.tests else 0) for case in cases)


def _gain(before: int, after: int, right: int) -> float:
    """Return FOIL's information gain for a test that narrows the rows `before` to `after`."""

    def purity(rows: int) -> float:
        return log2((rows & right).bit_count() / rows.bit_count())

    return (after & right).bit_count() * (purity(after) - purity(before))


def _worth(case: Case, left: int) -> tuple[float, bool]:
    """Return a sort key for a case: the rows that it settles, discounted for more tests and for negations."""
    is_plain = all(test.expression.operator not in ("!", "!=") for test in case.tests)
    settled = passing(case.tests, left).bit_count()
    return settled / len(case.tests) ** 2 / (1 if is_plain else 4), is_plain


def _rows_where(holds: Callable[[int, int], bool], one: Table, other: Table) -> int:
    if holds is eq:
        return reduce(or_, (rows & other.get(label, 0) for label, rows in one.items()), 0)
    return reduce(or_, (one[a] & other[b] for a in one for b in other if holds(int(a), int(b))), 0)
