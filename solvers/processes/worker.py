"""Work that is done in a process of its own and stays there, to be asked about afterwards.

Such work ends the moment that its time is up, whatever it is in the middle of, and its memory is freed at once.
"""

import math
import threading
import weakref
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any, Generic, TypeVar

from solvers.errors import EngineFailure, QbfError
from solvers.processes.child import Child, Parent
from solvers.processes.fork import Channel, Fork, can_fork
from solvers.processes.worker_server import CALL_OFF, PAUSE, RESUME, Answer, Question, WorkerReport, serve
from solvers.runs.run import Run

Work = TypeVar("Work")
T = TypeVar("T")

_SECONDS_WAITED = 0.01
_MOST_KEPT = 4


class Apart(Generic[Work]):
    """`task` is done when the first question is put. Questions and answers must pickle, and outside Linux `task` too.

    The process ends when this object is closed or dropped. Only the latest few are kept waiting: an older one does
    its task again if it is asked again.
    """

    def __init__(self, task: Callable[[Run], Work]) -> None:
        self._task = task
        self._process: Fork | Child | None = None
        self._number = 0
        self._is_kept = False
        self.counters: Mapping[str, int] = {}
        self.candidate: Sequence[int] = ()

    def put(self, question: Callable[[Work, Run], object], run: Run) -> None:
        """Ask without waiting. `poll` gets the answer."""
        self._forget_if_dead()
        if not self._process:
            try:
                self._process = (Fork if can_fork() else Child)(_serve, self._task)
            except OSError as error:
                raise EngineFailure(f"no process can be started: {error.strerror}") from None
            self._end_process = weakref.finalize(self, self._process.close)
        self._number += 1
        seconds = None if math.isinf(run.seconds_left) else run.seconds_left
        limits = replace(run.limits, seconds=seconds, progress=None)
        self._process.send(Question(self._number, question, limits, run.trace is not None))

    def _forget_if_dead(self) -> None:
        """Whatever a live process still has to say is about earlier questions."""
        try:
            while self._process and self._process.receive(0):
                pass
        except EngineFailure:
            self.close()

    def poll(self, run: Run, seconds: float = 0) -> Answer | None:
        """The answer, if it comes in time. Raises what the work raised, and `EngineFailure` if its process died."""
        assert self._process
        while received := self._process.receive(seconds):
            number, message = received
            seconds = 0
            if number != self._number:
                continue
            if isinstance(message, Answer):
                return message
            if isinstance(message, QbfError):
                raise message
            if isinstance(message, WorkerReport):
                self.counters, self.candidate = message
            elif run.trace:
                run.trace.relay(message)
                run.tick()
        return None

    def ask(self, question: Callable[[Work, Run], T], run: Run) -> T:
        """Wait for `question(work, run)`. The run sees its counters and events, and may stop it as usual."""
        if self._is_kept:
            try:
                return self._wait_for(question, run)
            except EngineFailure:  # It may only have ended while it waited.
                self.close()
        return self._wait_for(question, run)

    def _wait_for(self, question: Callable[[Work, Run], T], run: Run) -> T:
        self.put(question, run)
        try:
            while True:
                answer = self.poll(run, _SECONDS_WAITED)
                dict.update(run.counters, self.counters)
                run.candidate = self.candidate
                if answer:
                    self.keep()
                    return answer.value  # type: ignore[no-any-return]
                run.tick()
        except BaseException:
            self.call_off()
            raise

    def call_off(self) -> None:
        """Drop the latest question. The process ends too, unless it holds finished work."""
        if self._process and self._is_kept:
            self.resume()
            self._process.send(CALL_OFF)
        else:
            self.close()

    def pause(self) -> None:
        """A fork stops where it is, and a `Child` when it next looks at the clock."""
        if isinstance(self._process, Fork):
            self._process.pause()
        elif self._process:
            self._process.send(PAUSE)

    def resume(self) -> None:
        if isinstance(self._process, Fork):
            self._process.resume()
        elif self._process:
            self._process.send(RESUME)

    def keep(self) -> None:
        """Let the process wait for more questions, in place of the one that has waited longest."""
        self._is_kept = True
        with _keeping:
            others = [each for each in _kept if each() not in (None, self)]
            _kept[:] = [*others[1 - _MOST_KEPT :], weakref.ref(self)]
        for reference in others[: 1 - _MOST_KEPT]:
            if oldest := reference():
                oldest.close()

    def close(self) -> None:
        if self._process:
            self._process, self._is_kept = None, False
            self._end_process()


_kept: list["weakref.ref[Apart[Any]]"] = []
_keeping = threading.Lock()


def the_work_itself(work: T, run: Run) -> T:
    return work


def _serve(parent: Channel | Parent, task: Callable[[Run], Any]) -> None:
    global _kept, _keeping
    _kept, _keeping = [], threading.Lock()  # A fork has inherited its parent's.
    serve(parent, task)
