"""Running an algorithm in a worker process, which stays alive to supply its strategy and to answer for later play."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from functools import partial

from solvers.engines.engine import Engine
from solvers.engines.queries import completed
from solvers.engines.result import Algorithm, Verdict
from solvers.engines.solution import Literals, WinningMoves
from solvers.formula import Clause, Formula
from solvers.processes.fork import can_fork
from solvers.processes.worker import WorkerProcess
from solvers.runs.run import Run
from solvers.strategy.strategy import Strategy

_FEWEST_CLAUSES_ISOLATED = 20_000

Summary = tuple[bool, Literals | None, str, bool, str]
"""The truth, the move, the engine, whether there is a solution to ask, and the warning."""


def solver_process(algorithm: Algorithm, formula: Formula) -> WorkerProcess[Verdict]:
    """Return a worker, not yet started, whose state is the algorithm's verdict."""
    return WorkerProcess(partial(completed, algorithm, formula), runs_engine=True)


def decide_in_process(algorithm: Algorithm, formula: Formula, run: Run, runs_engine: bool = True) -> Verdict:
    """Run the algorithm in a worker process, and wait for its verdict."""
    worker = WorkerProcess(partial(completed, algorithm, formula), runs_engine=runs_engine)
    return remote_verdict(worker, worker.call(summary, run))


def isolated_if_large(engine: Engine, formula: Formula) -> Engine:
    """Return the engine, moved to a fork if the formula is so large that freeing its memory would overrun a timeout."""
    if len(formula.clauses) < _FEWEST_CLAUSES_ISOLATED or not can_fork():
        return engine
    return replace(engine, algorithm=partial(decide_in_process, engine.algorithm))


def summary(verdict: Verdict, run: Run) -> Summary:
    """Return the parts of a verdict that can be sent to another process."""
    move = None if verdict.move is None else tuple(verdict.move)
    return verdict.truth, move, verdict.engine, bool(verdict.solution), verdict.warning


def remote_verdict(worker: WorkerProcess[Verdict], answer: Summary) -> Verdict:
    """Rebuild a verdict from its summary. Its strategy and solution are fetched from the worker on demand."""
    truth, move, engine, has_solution, warning = answer
    solution = _RemoteSolution(worker) if has_solution else None
    return Verdict(truth, move, partial(worker.call, strategy_of), engine, solution, warning)


def strategy_of(verdict: Verdict, run: Run) -> Strategy:
    assert verdict.strategy
    return verdict.strategy(run)


class _RemoteSolution:
    """A `Solution` that forwards each call to the worker that holds the real one."""

    def __init__(self, worker: WorkerProcess[Verdict]) -> None:
        self._worker = worker

    def verdict(self, played: Collection[int], run: Run) -> Verdict:
        truth, move, engine, *_ = self._worker.call(partial(_summary_after, [*played]), run)
        return Verdict(truth, move, partial(self._worker.call, partial(_strategy_after, [*played])), engine)

    def winning_moves(self, played: Collection[int], legal: Sequence[Clause], most: int, run: Run) -> WinningMoves:
        return self._worker.call(partial(_winning_moves, [*played], legal, most), run)

    def stubborn_moves(self, played: Collection[int], run: Run) -> list[Literals]:
        return self._worker.call(partial(_stubborn_moves, [*played]), run)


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
