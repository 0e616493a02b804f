"""An algorithm's verdict from another process, which stays to hand over its strategy and to answer for later play."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from functools import partial

from solvers.engines.engine import Engine
from solvers.engines.queries import completed
from solvers.engines.result import Algorithm, Verdict
from solvers.engines.solution import Literals, WinningMoves
from solvers.formula import Clause, Formula
from solvers.processes.fork import can_fork
from solvers.processes.worker import Apart
from solvers.runs.run import Run
from solvers.strategy.strategy import Strategy

_FEWEST_CLAUSES_KEPT_APART = 20_000

Summary = tuple[bool, Literals | None, str, bool]
"""The truth, the move, the engine, and whether there is a solution to ask."""


def solver_apart(algorithm: Algorithm, formula: Formula) -> Apart[Verdict]:
    return Apart(partial(completed, algorithm, formula))


def decide_apart(algorithm: Algorithm, formula: Formula, run: Run) -> Verdict:
    apart = solver_apart(algorithm, formula)
    return remote_verdict(apart, apart.ask(summary, run))


def kept_apart(engine: Engine, formula: Formula) -> Engine:
    """The engine, in a process of its own if the formula is so large that freeing its memory would take long."""
    if len(formula.clauses) < _FEWEST_CLAUSES_KEPT_APART or not can_fork():
        return engine
    return replace(engine, algorithm=partial(decide_apart, engine.algorithm))


def summary(verdict: Verdict, run: Run) -> Summary:
    return verdict.truth, None if verdict.move is None else tuple(verdict.move), verdict.engine, bool(verdict.solution)


def remote_verdict(apart: Apart[Verdict], answer: Summary) -> Verdict:
    truth, move, engine, has_solution = answer
    return Verdict(
        truth, move, partial(apart.ask, strategy_of), engine, _RemoteSolution(apart) if has_solution else None
    )


def strategy_of(verdict: Verdict, run: Run) -> Strategy:
    assert verdict.strategy
    return verdict.strategy(run)


class _RemoteSolution:
    def __init__(self, apart: Apart[Verdict]) -> None:
        self._apart = apart

    def verdict(self, played: Collection[int], run: Run) -> Verdict:
        truth, move, engine, _ = self._apart.ask(partial(_summary_after, [*played]), run)
        return Verdict(truth, move, partial(self._apart.ask, partial(_strategy_after, [*played])), engine)

    def winning_moves(self, played: Collection[int], legal: Sequence[Clause], most: int, run: Run) -> WinningMoves:
        return self._apart.ask(partial(_winning_moves, [*played], legal, most), run)

    def stubborn_moves(self, played: Collection[int], run: Run) -> list[Literals]:
        return self._apart.ask(partial(_stubborn_moves, [*played]), run)


def _summary_after(played: list[int], verdict: Verdict, run: Run) -> Summary:
    assert verdict.solution
    return summary(verdict.solution.verdict(played, run), run)


def _strategy_after(played: list[int], verdict: Verdict, run: Run) -> Strategy:
    assert verdict.solution
    return strategy_of(verdict.solution.verdict(played, run), run)


def _winning_moves(played: list[int], legal: Sequence[Clause], most: int, verdict: Verdict, run: Run) -> WinningMoves:
    assert verdict.solution
    run.keep_time_to_report()
    return verdict.solution.winning_moves(played, legal, most, run)


def _stubborn_moves(played: list[int], verdict: Verdict, run: Run) -> list[Literals]:
    assert verdict.solution
    return verdict.solution.stubborn_moves(played, run)
