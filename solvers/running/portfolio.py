"""A race between engines. The first runs here; if it is not soon done, the others join it.

They get a process each while there are cores for them, and otherwise take turns with the first.
"""

import os
import threading
from collections.abc import Mapping, Sequence
from contextlib import ExitStack, closing
from dataclasses import replace
from time import monotonic
from typing import Protocol

from solvers.engines.engine import Engine
from solvers.engines.result import Result
from solvers.engines.run import Limits, Run
from solvers.errors import EngineFailure, LimitReached
from solvers.formula import Formula
from solvers.running.child import Child, Parent

_HEAD_START = 0.2
_TURN = 0.1


class _Rival(Protocol):
    def advance(self) -> Result | None:
        """Let it work a little, and return its result once it has one."""

    def close(self) -> None: ...


class _RivalWon(Exception):
    def __init__(self, result: Result) -> None:
        self.result = result


def race(engines: Sequence[Engine], formula: Formula, run: Run) -> Result:
    """The first result with a verdict. One from another process cannot build its strategy."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    jobs = run.limits.jobs or cores
    limits = replace(run.limits, seconds=None, progress=None)
    rivals: list[_Rival] = []
    next_turn = monotonic() + _HEAD_START

    with ExitStack() as stack:

        def look_around(counters: Mapping[str, int]) -> None:
            nonlocal next_turn
            dict.update(run.counters, counters)
            run.tick()
            if monotonic() < next_turn:
                return
            for place, engine in list(enumerate(engines))[1 + len(rivals) :]:
                rival = (_InProcess if place < jobs else _InTurns)(engine, formula, limits)
                rivals.append(stack.enter_context(closing(rival)))
            for each in rivals:
                if (result := each.advance()) and result.truth is not None:
                    raise _RivalWon(result)
            next_turn = monotonic() + (_TURN if jobs < len(engines) else 0)

        try:
            return engines[0].solve(formula, replace(limits, progress=look_around))
        except _RivalWon as won:
            return won.result


def _solve_for(parent: Parent, engine: Engine, formula: Formula, limits: Limits) -> None:
    parent.send(replace(engine.solve(formula, limits), _maker=None))


class _InProcess:
    def __init__(self, engine: Engine, formula: Formula, limits: Limits) -> None:
        self._child = Child(_solve_for, engine, replace(formula), limits)  # The copy leaves the caches behind.

    def advance(self) -> Result | None:
        try:
            result: Result | None = self._child.receive(timeout=0)
        except EngineFailure:  # The race goes on without it.
            return None
        return result

    def close(self) -> None:
        self._child.close()


class _InTurns:
    """A thread that runs only while the caller waits in `advance`, so that the two use one core."""

    def __init__(self, engine: Engine, formula: Formula, limits: Limits) -> None:
        self._go, self._paused = threading.Semaphore(0), threading.Semaphore(0)
        self._turn_ends = 0.0
        self._result: Result | None = None
        self._is_over = False
        threading.Thread(target=self._run, args=(engine, formula, limits), daemon=True).start()

    def _run(self, engine: Engine, formula: Formula, limits: Limits) -> None:
        self._go.acquire()
        try:
            self._result = engine.solve(formula, replace(limits, progress=self._yield_turn))
        finally:
            self._is_over = True
            self._paused.release()

    def _yield_turn(self, counters: Mapping[str, int]) -> None:
        if not self._is_over and monotonic() > self._turn_ends:
            self._paused.release()
            self._go.acquire()
        if self._is_over:
            raise LimitReached("the race is over")

    def advance(self) -> Result | None:
        if not self._is_over:
            self._turn_ends = monotonic() + _TURN
            self._go.release()
            self._paused.acquire()
        return self._result

    def close(self) -> None:
        self._is_over = True
        self._go.release()
