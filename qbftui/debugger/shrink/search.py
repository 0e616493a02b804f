"""Search for a formula on which a solver fails, on all cores."""

from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from enum import Enum
from functools import partial
from itertools import count
from time import monotonic
from typing import NamedTuple

from qbftui.debugger.shrink.failures import SolverUnderTest
from qbftui.debugger.shrink.samples import Sample, sample
from solvers.errors import EngineFailure, LimitReached
from solvers.processes.portfolio import usable_cores
from solvers.processes.worker import WorkerProcess
from solvers.runs.run import Run
from solvers.text import counted, listed

_MOST_SECONDS_A_CALL = 2
"""The samples are tiny. A solver that needs longer for one would use up the search."""
_MOST_SILENT_AT_FIRST = 20


class TrialResult(Enum):
    TRUE = "true"
    FALSE = "false"
    SILENT = "without a verdict"
    SLOW = "out of time"
    FAILED = "failed"


class _SearchTrial(NamedTuple):
    number: int
    traits: tuple[str, ...]
    result: TrialResult


class FailureSearch:
    """Tries the samples of a seed in order. The first that fails is found, however many cores share the work."""

    def __init__(self, solver: SolverUnderTest, seed: int) -> None:
        self.results = Counter[TrialResult]()
        self.traits = Counter[str]()
        self._solver = solver if solver.hangs else replace(solver, seconds=min(solver.seconds, _MOST_SECONDS_A_CALL))
        self._seed = seed

    def run(self, seconds: float, show_progress: Callable[[], None]) -> Sample | None:
        """Return the first sample on which the solver fails, or None if there is none within `seconds`."""
        deadline, numbers, failed = monotonic() + seconds, count(), list[int]()
        workers = [WorkerProcess(partial(_solver_of, self._solver)) for _ in range(usable_cores())]
        try:
            while monotonic() < deadline and not (failed and all(worker.is_idle for worker in workers)):
                for worker in workers:
                    if worker.is_idle and not failed:
                        worker.submit(partial(_try_sample, self._seed, next(numbers)))
                    if reply := worker.poll(0.002):
                        self._count(trial := reply.value)
                        failed += [trial.number] if trial.result is TrialResult.FAILED else []
                        show_progress()
        finally:
            for worker in workers:
                worker.close()
        return sample(self._seed, min(failed)) if failed else None

    def _count(self, trial: _SearchTrial) -> None:
        """Count a trial's result and traits. Raise `EngineFailure` if the first trials all lack a verdict."""
        self.results[trial.result] += 1
        self.traits.update(trial.traits)
        is_silent = self.results[TrialResult.SILENT] == self.results.total() == _MOST_SILENT_AT_FIRST
        if is_silent and not (self._solver.pattern or self._solver.hangs):
            raise EngineFailure("the solver gives no verdict, such as exit status 10 or 20. Check the command.")

    def tally(self) -> str:
        """Return how many formulas were tried and what the solver said, such as `9 formulas (5 true, 4 false)`."""
        parts = [f"{self.results[result]:,} {result.value}" for result in TrialResult if self.results[result]]
        return counted(self.results.total(), "formula") + (f" ({', '.join(parts)})" if parts else "")

    def coverage(self) -> str:
        """Return how often each family and edge case was tried."""
        return listed([f"{trait} {times:,}" for trait, times in self.traits.most_common()], 40)


def _solver_of(solver: SolverUnderTest, run: Run) -> SolverUnderTest:
    return solver


def _try_sample(seed: int, number: int, solver: SolverUnderTest, run: Run) -> _SearchTrial:
    """Run the solver on the sample with this number, and return how that went."""
    formula, layout, traits = sample(seed, number)
    try:
        truth, failure = replace(solver, layout=layout).test(formula)
    except LimitReached:
        return _SearchTrial(number, traits, TrialResult.SLOW)
    results = {True: TrialResult.TRUE, False: TrialResult.FALSE, None: TrialResult.SILENT}
    return _SearchTrial(number, traits, TrialResult.FAILED if failure else results[truth])
