"""auto: the engine that suits the formula's class; else a short probe, and then a race (`auto_race`)."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from time import thread_time

from solvers.engines.engine import Engine
from solvers.engines.papers.classes import outside_2cnf
from solvers.engines.registry import find_engine
from solvers.engines.result import Verdict
from solvers.formula import Formula
from solvers.runs.run import Run
lazy from solvers.engines.modern.auto_race import race

_MOST_VARIABLES_FOR_PLAIN_SEARCH = 10  # Done before python-sat would be imported.
_MOST_CLAUSES_PROBED = 10_000  # Loading more takes the probe's whole time.
_PROBE_SECONDS = 0.05


class _ProbeIsOver(Exception):
    pass


def contenders(formula: Formula) -> list[str]:
    """Return the names of the engines that suit a formula as it is given, the one to try first in front."""
    if not outside_2cnf(formula):
        return ["scc"]
    if formula.circuit:
        return ["circuit", "bdd"]
    if len(formula.game_prefix.variables) <= _MOST_VARIABLES_FOR_PLAIN_SEARCH:
        return ["qdpll"]
    return ["cegar", "expansion", "bdd", "circuit"]


def decide(formula: Formula, run: Run) -> Verdict:
    """Decide a formula with the one engine that suits it, or else with a short probe and then a race."""
    first, *others = contenders(formula)
    if not others or run.trace:  # A race cannot be watched.
        return find_engine(first).algorithm(formula, run)._replace(engine=first)
    if len(formula.clauses) <= _MOST_CLAUSES_PROBED:
        with suppress(_ProbeIsOver, MemoryError):
            return _probe(find_engine(first), formula, run)
    return race(formula, run)


def _probe(engine: Engine, formula: Formula, run: Run) -> Verdict:
    """Run an engine briefly in this process, and raise `_ProbeIsOver` if it does not finish.

    Most formulas that people write are solved before another process would have started.
    """
    ends = thread_time() + _PROBE_SECONDS

    def look_up(counters: Mapping[str, int]) -> None:
        run.tick()
        if thread_time() > ends:
            raise _ProbeIsOver

    probe = run.aside()
    probe.counters = run.counters
    probe.limits = replace(run.limits, progress=look_up)
    try:
        return engine.algorithm(formula, probe)._replace(engine=engine.name)
    finally:
        run.candidate = probe.candidate


ENGINE = Engine(
    name="auto",
    algorithm=decide,
    idea="picks by the formula's class, else races the strongest engines",
    source="",
)
