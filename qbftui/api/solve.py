"""Solving, as the public API offers it."""

import warnings

from qbftui.api.arguments import Given, as_formula
from solvers.engines.registry import find_engine
from solvers.engines.result import Result
from solvers.runs.run import Limits
lazy from solvers.engines.remote import isolated_if_large


def solve(formula: Given, engine: str = "auto", timeout: float | None = None, *, jobs: int | None = None) -> Result:
    """Decide a formula. The result's `truth` is None if `timeout` seconds were not enough."""
    formula = as_formula(formula)
    chosen = find_engine(engine)
    if timeout is not None and engine != "auto":  # `auto` starts its own processes.
        chosen = isolated_if_large(chosen, formula)
    result = chosen.solve(formula, Limits(timeout, jobs=jobs))
    if result.warning:
        warnings.warn(result.warning, stacklevel=2)
    return result
