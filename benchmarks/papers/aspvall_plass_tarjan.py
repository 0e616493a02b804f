"""Aspvall, Plass and Tarjan: linear time."""

from collections.abc import Iterator
from pathlib import Path
from time import process_time

from benchmarks.measuring import in_fresh_process
from benchmarks.papers.runs import Claim
from puzzles.families import random_models
from solvers.engines.registry import find_engine
from solvers.formula import EXISTS, FORALL, Formula, Prefix


def claims(_: Path) -> Iterator[Claim]:
    """Measure the paper's claim of linear time."""
    sentences = []
    for shape in ("random", "one chain"):
        small = in_fresh_process(_seconds, shape, 100_000)
        large = in_fresh_process(_seconds, shape, 1_000_000)
        sentences.append(f"{small:.2f} s and {large:.1f} s ({shape})")
    here = f"100,000 and a million clauses take {', or '.join(sentences)}"
    yield Claim("Aspvall et al.", "O(n + m) time", here)


def _seconds(shape: str, clauses: int) -> float:
    """Return the best of three times for `scc` on a true 2-CNF of this shape and size."""
    if shape == "one chain":
        prefix = Prefix([(FORALL, [1]), (EXISTS, range(2, clauses + 2))])
        formula = Formula(prefix, [(-variable, variable + 1) for variable in range(1, clauses + 1)])
    else:
        formula = random_models.two_cnf(f"e{2 * clauses}", clauses).formula
    engine = find_engine("scc")
    times = []
    for _ in range(3):
        started = process_time()
        truth = engine.solve(formula).truth
        times.append(process_time() - started)
        assert truth
    return min(times)
