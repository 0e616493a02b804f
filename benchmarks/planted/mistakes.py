"""Every slip of the pen that one statement of a generator could hold, at one step or at all of them."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from benchmarks.planted.encoding import Emitted, Encoding, Wire

KINDS = ("wrong sign", "dropped literal", "shifted index", "misplaced block")
Change = Callable[[tuple[Wire, ...]], tuple[Wire, ...]]


class Mistake(NamedTuple):
    """`step` is None for all steps. `plant` gives the faulty encoding."""

    kind: str
    statement: str
    step: int | None
    plant: Callable[[], Encoding]


def mistakes_in(right: Encoding) -> Iterator[Mistake]:
    steps: defaultdict[tuple[str, int], set[int]] = defaultdict(set)
    for row in right.matrix:
        for place in range(len(row.terms)):
            steps[row.statement, place].add(row.step)
    for (statement, place), its_steps in steps.items():
        for kind, change in _changes():
            for step in _scopes(its_steps):
                plant = partial(_with_term_changed, right, statement, place, step, change)
                yield Mistake(kind, f"{statement}, term {place + 1}", step, plant)
    for statement in dict.fromkeys(line.statement for line in right.prefix if line.quantifier == "exists"):
        for step in _scopes({line.step for line in right.prefix if line[:2] == ("exists", statement)}):
            yield Mistake("misplaced block", statement, step, partial(_with_block_early, right, statement, step))


def _scopes(steps: set[int]) -> list[int | None]:
    return [None, *sorted(steps)] if len(steps) > 1 else [None]


def _changes() -> Iterator[tuple[str, Change]]:
    yield "wrong sign", lambda term: tuple(-literal for literal in term)
    yield "dropped literal", lambda term: term[:-1]
    for place in (0, -1):
        for amount in (-1, 1):
            yield "shifted index", partial(_shifted, place=place, amount=amount)


def _shifted(term: tuple[Wire, ...], place: int, amount: int) -> tuple[Wire, ...]:
    def shift(literal: Wire) -> Wire:
        indices = list(literal.indices)
        if len(indices) > abs(place):
            indices[place] += amount
        return literal._replace(indices=tuple(indices))

    return tuple(map(shift, term))


def _with_term_changed(right: Encoding, statement: str, place: int, step: int | None, change: Change) -> Encoding:
    """Make the mistake. A row is kept if the change would empty it, or have it read what does not exist."""
    known = {variable for line in right.prefix for variable in line.variables}
    matrix: list[Emitted] = []
    for row in right.matrix:
        if row.statement == statement and step in (None, row.step) and place < len(row.terms):
            faulty = row._replace(terms=(*row.terms[:place], change(row.terms[place]), *row.terms[place + 1 :]))
            keeps_arity = row.operator not in ("xor", "ite") or len(faulty.literals) == len(row.literals)
            if faulty.literals and keeps_arity and known.issuperset(map(abs, faulty.literals)):
                row = faulty
        if row.output:
            known.add(row.output)
        matrix.append(row)
    return replace(right, matrix=matrix)


def _with_block_early(right: Encoding, statement: str, step: int | None) -> Encoding:
    """Move a line of ∃'s above the line of ∀'s that it should follow."""
    prefix = list(right.prefix)
    for line in right.prefix:
        if line[:2] == ("exists", statement) and step in (None, line.step):
            place = prefix.index(line)
            universal = [each for each in range(place) if prefix[each].quantifier == "forall"]
            if universal:
                prefix.insert(universal[-1], prefix.pop(place))
    return replace(right, prefix=prefix)
