"""Yin: at most √2^m leaves for (1,2)-QSAT."""

from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path

from benchmarks.papers.runs import Claim, growth, measure, most_leaves, print_lines
from benchmarks.plotting import draw_lines, panels
from puzzles.families import crafted, random_models
from solvers.formula import Formula


def claims(folder: Path) -> Iterator[Claim]:
    """Measure the paper's bound on tight and on random formulas."""
    sizes = range(4, 21, 4)
    tight = [measure("one-two", crafted.one_two_tight(m // 2).formula).counts["leaves"] for m in sizes]
    found = [most_leaves("one-two", partial(_random, m)) for m in sizes]
    lines: dict[str, Sequence[float]] = {
        "tight family": tight,
        "√2^m bound": [2 ** (m / 2) for m in sizes],
        "hardest formula found": found,
    }
    with panels(folder / "yin.svg", 1) as (axes,):
        draw_lines(axes, sizes, lines, title="one-two", xlabel="clauses, m", ylabel="leaves", yscale="log")
    print_lines("one-two", sizes, lines)
    here = (
        f"`one-two-tight` has {growth(sizes, tight):.5f}^m leaves, {tight[-1]:,} at m = {sizes[-1]}. "
        f"The hardest formula found there has {found[-1]:,}"
    )
    yield Claim("Yin, Theorem 2", "1.4142^m, which is √2^m rounded down", here)


def _random(clauses: int, seed: int) -> Formula:
    return random_models.one_two(clauses // 2, max(2, clauses // 4), clauses, seed).formula
