"""Solving, as the public API offers it."""

from solvers.engines.registry import find_engine
from solvers.engines.result import Result
from solvers.engines.run import Limits
from solvers.formula import Formula


def solve(formula: Formula, engine: str = "auto", timeout: float | None = None, *, jobs: int | None = None) -> Result:
    """Decide a formula. The result's `truth` is None if `timeout` seconds were not enough."""
    return find_engine(engine).solve(formula, Limits(timeout, jobs=jobs))
