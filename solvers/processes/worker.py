"""A child process that builds some state once, and then runs functions on it at its parent's request.

The parent can stop it at any point, even inside a library that cannot be interrupted, and its memory is then freed
at once. The races between engines and the background work of the screens all use this one class.
"""

import math
import threading
import weakref
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from time import monotonic
from typing import Any

from solvers.errors import EngineFailure, QbfError
from solvers.processes.child import Child, Parent
from solvers.processes.fork import Channel, Fork, can_fork
from solvers.processes.worker_server import Control, ProgressReport, WorkerReply, WorkerRequest, WorkerRun, serve
from solvers.runs.run import Run

_POLL_SECONDS = 0.01
_MOST_KEPT = 4


def get_state[T](state: T, run: Run) -> T:
    """Return the worker's state itself. This is the simplest request."""
    return state


class WorkerProcess[State]:
    """Runs `setup(run)` in a child process, and then each submitted `function(state, run)`, one at a time.

    The process starts with the first request, and again with the next one after it was closed or has died. It ends
    when this object is closed or dropped. `setup`, the functions and their results must all pickle.

    With `runs_engine`, the work gets the deep stack that decision diagrams need. That takes a second thread, so such
    a worker cannot fork workers of its own.
    """

    def __init__(self, setup: Callable[[Run], State], *, runs_engine: bool = False) -> None:
        self.child: Fork | Child | None = None
        self.counters: Mapping[str, int] = {}
        """The counters of the request in progress, as last reported."""
        self.candidate: Sequence[int] = ()
        self._setup = setup
        self._runs_engine = runs_engine
        self._last_number = 0
        self._pending: dict[int, Run] = {}
        self._is_kept = False

    @property
    def is_idle(self) -> bool:
        """Whether every request has been answered or cancelled."""
        return not self._pending

    def submit(
        self,
        function: Callable[[State, WorkerRun], object] = get_state,
        run: Run | None = None,
        *,
        background: bool = False,
    ) -> int:
        """Queue a request, and return the number that its replies will carry.

        The request has the limits of `run`, and sends its events to that run's observer. A `background` request
        gives way to any other, and starts again afterwards.
        """
        if self._is_kept:
            self._take_from_kept()
        child = self.child or self._start()
        run = run or Run()
        seconds = None if math.isinf(run.seconds_left) else run.seconds_left
        limits = replace(run.limits, seconds=seconds, progress=None)
        self._last_number += 1
        self._pending[self._last_number] = run
        self.counters = {}
        child.send(WorkerRequest(self._last_number, function, limits, run.trace is not None, background))
        return self._last_number

    def _start(self) -> Fork | Child:
        """Start the child process, by forking if that is safe, and return it."""
        try:
            self.child = (Fork if can_fork() else Child)(_serve, self._setup, self._runs_engine)
        except OSError as error:
            raise EngineFailure(f"no process can be started: {error.strerror}") from None
        self._close_child = weakref.finalize(self, self.child.close)
        return self.child

    def poll(self, timeout: float | None = 0) -> WorkerReply | None:
        """Return the next reply, or None if there is none within `timeout` seconds or nothing is pending.

        Raises the `QbfError` that a request raised, or `EngineFailure` if the process has died.
        """
        ends = monotonic() + (timeout or 0)
        while self._pending and (received := self._receive(timeout and max(0, ends - monotonic()))):
            number, message = received
            if (run := self._pending.get(number)) is None:
                continue
            if isinstance(message, QbfError):
                del self._pending[number]
                raise message
            if isinstance(message, WorkerReply):
                if message.is_final:
                    del self._pending[number]
                return message
            if isinstance(message, ProgressReport):
                self.counters, self.candidate = message
            elif run.trace:
                run.trace.relay(message)
                run.tick()
        return None

    def _receive(self, timeout: float | None) -> Any:
        """Return the child's next message, or None on timeout. If it has died, close it and raise `EngineFailure`."""
        assert self.child
        try:
            return self.child.receive(timeout)
        except EngineFailure:
            self.close()
            raise

    def call[T](self, function: Callable[[State, WorkerRun], T], run: Run) -> T:
        """Submit a request, wait for its result, and keep the process for later ones.

        `run` sees the request's counters and events, and its limits stop the wait.
        """
        if self._is_kept:
            with suppress(EngineFailure):  # The process may have died while it was idle.
                return self._call_once(function, run)
            self.close()
        return self._call_once(function, run)

    def _call_once[T](self, function: Callable[[State, WorkerRun], T], run: Run) -> T:
        """Submit a request and wait for its final result, copying its progress to `run`."""
        self.submit(function, run)
        try:
            while not (reply := self.poll(_POLL_SECONDS)) or not reply.is_final:
                self._copy_progress_to(run)
                run.tick()
        except BaseException:
            self.abandon()
            raise
        self._copy_progress_to(run)
        self.keep()
        result: T = reply.value
        return result

    def _copy_progress_to(self, run: Run) -> None:
        dict.update(run.counters, self.counters)
        run.candidate = self.candidate

    def cancel(self) -> None:
        """Drop all pending requests. The one in progress stops at its next `Run.tick`."""
        if self.child and self._pending:
            self._pending.clear()
            self.child.send(Control.CANCEL)

    def abandon(self) -> None:
        """Drop all pending requests, and end the process too unless it holds state that was kept."""
        if self._is_kept:
            self.resume()
            self.cancel()
            self.keep()
        else:
            self.close()

    def pause(self) -> None:
        """Stop using the CPU until `resume`: at once in a fork, and otherwise at the next `Run.tick`."""
        if isinstance(self.child, Fork):
            self.child.pause()
        elif self.child:
            self.child.send(Control.PAUSE)

    def resume(self) -> None:
        if isinstance(self.child, Fork):
            self.child.resume()
        elif self.child:
            self.child.send(Control.RESUME)

    def keep(self) -> None:
        """Leave the idle process waiting for more requests.

        Only the latest few are kept. An older one is closed, and repeats its setup if it is needed again.
        """
        with _kept_lock:
            self._is_kept = True
            others = [worker for reference in _kept if (worker := reference()) and worker is not self]
            for oldest in others[: 1 - _MOST_KEPT]:
                oldest.close()
            _kept[:] = map(weakref.ref, [*others[1 - _MOST_KEPT :], self])

    def _take_from_kept(self) -> None:
        """Make sure that no other thread closes the process while it is in use, and forget it if it has died."""
        with _kept_lock:
            _kept[:] = [reference for reference in _kept if reference() is not self]
        with suppress(EngineFailure):
            while self.child and self.is_idle and self._receive(0):
                pass

    def close(self) -> None:
        """End the process at once, and drop its requests."""
        self._pending.clear()
        if self.child:
            self.child, self._is_kept = None, False
            self._close_child()


_kept: list[weakref.ref[WorkerProcess[Any]]] = []
"""The idle workers that hold finished work, oldest first."""
_kept_lock = threading.Lock()


def _serve(parent: Channel | Parent, setup: Callable[[Run], Any], runs_engine: bool) -> None:
    _kept.clear()  # A fork has inherited its parent's.
    serve(parent, setup, runs_engine)
