"""Splitting statements of one shape by how their indices relate, so that each part is one line of a generator."""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterator, Sequence
from itertools import combinations, product
from operator import add, eq, sub
from typing import Any

Column = Sequence[Any]

ANY = "·"
"""Stands for an index that varies within one statement."""

_MOST_AMOUNTS = 6
_MOST_COLUMNS = 24
_SAMPLE = 200


def split_rows(columns: Sequence[Column], rows: Sequence[int], tick: Callable[[], None]) -> Iterator[Sequence[int]]:
    """Split rows into parts, within which no two columns are related in more than one way."""
    columns = list(dict.fromkeys(map(tuple, columns)))[:_MOST_COLUMNS]
    waiting = [rows]
    while waiting:
        tick()
        rows = waiting.pop()
        marks = _telling_marks([tuple(map(column.__getitem__, rows)) for column in columns]) if len(rows) > 1 else None
        if marks is None:
            yield rows
            continue
        parts: defaultdict[Hashable, list[int]] = defaultdict(list)
        for mark, row in zip(marks, rows, strict=True):
            parts[mark].append(row)
        waiting += parts.values()


def offset(column: Column, other: Column) -> int | None:
    """Return the amount by which the first column always exceeds the second, if any. For words, that can only be 0."""
    if column == other:
        return 0
    if not isinstance(column[0], int) or not isinstance(other[0], int):
        return None
    amount = column[0] - other[0]
    return amount if all(map(amount.__eq__, map(sub, column, other, strict=True))) else None


def _telling_marks(columns: list[tuple[Any, ...]]) -> Sequence[Hashable] | None:
    """Return a mark for each row, by the relation that tells the rows apart most clearly."""
    variety = {column: set(column) for column in columns}
    for column, seen in variety.items():
        if ANY in seen and len(seen) > 1:
            return [each == ANY for each in column]
    best: tuple[float, Sequence[Hashable]] | None = None
    for (a, seen_a), (b, seen_b) in combinations(variety.items(), 2):
        if isinstance(a[0], int) != isinstance(b[0], int) or max(len(seen_a), len(seen_b)) == 1:
            continue
        found = _relation(a, b, min(len(seen_a), len(seen_b)))
        if found and isinstance(found[1][0], int) and len(set(found[1])) > 2:
            found = _less_a_third(found, [each for each in variety if isinstance(each[0], int) and each not in (a, b)])
        if found and (not best or found[0] > best[0]):
            best = found
    return best[1] if best else None


def _less_a_third(found: tuple[float, Column], others: Sequence[Column]) -> tuple[float, Sequence[Hashable]] | None:
    """Refine a relation between two columns by a third that explains their difference, as in `n - k`.

    Return None if it explains every row. If it explains most, the rows are marked by whether it does.
    """
    share, amounts = found
    for column, combine in product(others, (add, sub)):
        rests = list(map(combine, amounts, column, strict=True))
        commonest, count = Counter(rests).most_common(1)[0]
        if count == len(rests):
            return None
        if count > max(share, 2 / 3) * len(rests):
            return count / len(rests), [rest == commonest for rest in rests]
    return found


def _relation(a: Column, b: Column, variety: int) -> tuple[float, Sequence[Hashable]] | None:
    """Return the share of the rows that relate in the commonest way, and each row's way."""
    compare = sub if isinstance(a[0], int) else eq
    if len(a) > 2 * _SAMPLE:
        step = len(a) // _SAMPLE
        sample = Counter(map(compare, a[::step], b[::step], strict=True))
        if len(sample) > _MOST_AMOUNTS and 3 * max(sample.values()) < _SAMPLE:
            return None
    marks = list(map(compare, a, b, strict=True))
    counts = Counter(marks)
    if len(counts) == 1:
        return None
    commonest, count = counts.most_common(1)[0]
    share = count / len(marks)
    if compare is eq:
        mostly_equal = counts[True] + (variety > 2) > counts[False]
        return (share, marks) if mostly_equal else None
    in_step = variety == len(counts) == len(set(zip(a, b, strict=True))) == 2 and len(marks) > 3
    if in_step or (len(counts) < variety and len(counts) <= _MOST_AMOUNTS and 2 * len(counts) <= len(marks)):
        return share, marks
    if share > 2 / 3 or (share > 1 / 2 and variety > 3):
        return share, [mark == commonest for mark in marks]
    return None
