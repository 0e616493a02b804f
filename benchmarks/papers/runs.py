"""Runs that are measured by their counts and their CPU time, neither of which depends on the machine's load."""

import math
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from random import Random
from time import process_time
from typing import NamedTuple

import click

from benchmarks.measuring import print_table
from solvers.engines.registry import find_engine
from solvers.engines.result import Algorithm
from solvers.errors import LimitReached
from solvers.formula import Formula
from solvers.memory import collector_paused
from solvers.runs.run import Run

_FIRST_DRAWS = 50
_STEPS = 400


class Claim(NamedTuple):
    where: str
    paper: str
    here: str


class Outcome(NamedTuple):
    """An engine's verdict, CPU time and counters. `truth` is None if the run was cut off."""

    truth: bool | None
    seconds: float
    counts: Counter[str]


class _CappedRun(Run):
    def __init__(self, most_nodes: float) -> None:
        super().__init__()
        self.most_nodes = most_nodes

    def tick(self) -> None:
        if self.counters["nodes"] > self.most_nodes:
            raise LimitReached("too many nodes")


def measure(engine: str | Algorithm, formula: Formula, most_nodes: float = math.inf) -> Outcome:
    """Run an engine for the verdict alone, and return its time and counters."""
    algorithm = find_engine(engine).algorithm if isinstance(engine, str) else engine
    run = _CappedRun(most_nodes)
    started = process_time()
    try:
        with collector_paused():
            truth = algorithm(formula, run).truth
    except LimitReached:
        truth = None
    return Outcome(truth, process_time() - started, run.counters)


def side_by_side(
    engines: Sequence[str | Algorithm], formulas: Iterable[Formula], most_nodes: float = math.inf
) -> list[list[Outcome]]:
    """Run the engines in turn on each formula, check that they agree, and return each engine's outcomes."""
    columns: list[list[Outcome]] = [[] for _ in engines]
    for formula in formulas:
        _ = formula.normal_clauses, formula.prefix.depths  # Cached, so the first engine would pay for all.
        for column, engine in zip(columns, engines, strict=True):
            column.append(measure(engine, formula, most_nodes))
        if {True, False} <= {column[-1].truth for column in columns}:
            raise click.ClickException("the engines disagree.")
    return columns


def total(outcomes: Iterable[Outcome], counter: str) -> int:
    return sum(outcome.counts[counter] for outcome in outcomes)


def seconds(outcomes: Iterable[Outcome]) -> float:
    return sum(outcome.seconds for outcome in outcomes)


def hardest(engine: str, draw: Callable[[int], Formula]) -> Formula:
    """Search by hill climbing for a formula on which the engine's tree has many leaves."""

    def leaves(formula: Formula) -> int:
        return measure(engine, formula).counts["leaves"]

    best = max(map(draw, range(_FIRST_DRAWS)), key=leaves)
    best_leaves = leaves(best)
    rng = Random(0)
    for step in range(_STEPS):
        clauses = list(best.clauses)
        place = rng.randrange(len(clauses))
        clauses[place] = draw(_FIRST_DRAWS + step).clauses[place]
        changed = Formula(best.prefix, clauses)
        if (changed_leaves := leaves(changed)) >= best_leaves:
            best, best_leaves = changed, changed_leaves
    return best


def most_leaves(engine: str, draw: Callable[[int], Formula]) -> int:
    return measure(engine, hardest(engine, draw)).counts["leaves"]


def growth(xs: Sequence[float], ys: Sequence[float]) -> float:
    """Return the factor by which y grows for each unit of x, from the first point to the last."""
    return math.pow(ys[-1] / ys[0], 1 / (xs[-1] - xs[0]))


def span(values: Iterable[float], style: str = ".2f") -> str:
    ordered = sorted(values)
    low, high = format(ordered[0], style), format(ordered[-1], style)
    return low if low == high else f"{low} to {high}"


def print_lines(title: str, xs: Sequence[float], lines: Mapping[str, Sequence[float]]) -> None:
    rows = ([name, *(f"{y:,.0f}" if y >= 100 else f"{y:.3g}" for y in ys)] for name, ys in lines.items())
    print_table([title, *map(str, xs)], rows)
