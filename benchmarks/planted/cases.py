"""Planted mistakes that turn a true formula false, and whether an explanation leads to them."""

from collections.abc import Callable, Iterator
from random import Random
from typing import NamedTuple

from benchmarks.planted.encoding import Encoding
from benchmarks.planted.mistakes import KINDS, Mistake, mistakes_in
from benchmarks.planted.writing import write
from solvers.engines.registry import find_engine
from solvers.formats.formulas import parse_formula
from solvers.formula import Formula


class Case(NamedTuple):
    """`lines` are those of the faulty clauses or gates, and `moved` the variables that are in a wrong block."""

    mistake: Mistake
    text: str
    formula: Formula
    lines: set[int]
    moved: set[int]


def cases_of(generator: Callable[[], Encoding], count: int, seed: int) -> Iterator[Case]:
    """Of each kind of mistake, up to `count` at one step and as many at all steps, drawn from those that do harm."""
    right = generator()
    if not _is_true(parse_formula(write(right, right).text)):
        raise ValueError(f"{generator.__name__} is false without any mistake")
    mistakes = list(mistakes_in(right))
    Random(seed).shuffle(mistakes)
    for kind in KINDS:
        for is_everywhere in (False, True):
            texts: set[str] = set()
            for mistake in mistakes:
                if len(texts) < count and mistake.kind == kind and (mistake.step is None) == is_everywhere:
                    case = case_of(right, mistake)
                    if case and case.text not in texts and not _is_true(case.formula):
                        texts.add(case.text)
                        yield case


def _is_true(formula: Formula) -> bool:
    return bool(find_engine("circuit" if formula.circuit else "cegar").solve(formula).truth)


def case_of(right: Encoding, mistake: Mistake) -> Case | None:
    """None if the mistake changes nothing."""
    faulty = mistake.plant()
    if faulty == right:
        return None
    text, lines, words = write(faulty, right)
    formula = parse_formula(text)
    changed = {line for line, one, other in zip(lines, right.matrix, faulty.matrix, strict=True) if one != other}
    early = [line for line in right.prefix if line[:2] == ("exists", mistake.statement)]
    early = [line for line in early if mistake.step in (None, line.step)]
    moved = {formula.find_literal(words[variable]) or 0 for line in early for variable in line.variables}
    return Case(mistake, text, formula, changed, set() if changed else moved)
