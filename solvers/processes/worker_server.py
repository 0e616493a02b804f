"""The far side of an `Apart`: it does the task once, and then answers one question after another."""

import threading
from collections import deque
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from time import monotonic
from typing import Any, NamedTuple

from solvers.errors import EngineFailure, LimitReached, QbfError
from solvers.memory import collector_paused
from solvers.processes.child import Parent
from solvers.processes.fork import Channel
from solvers.runs.events import Event
from solvers.runs.run import Limits, Run

_SECONDS_BETWEEN_REPORTS = 0.05
_STACK_BYTES = 100 << 20  # OxiDD recurses once for each variable.

PAUSE, RESUME, CALL_OFF = "pause", "resume", "call off"


class Question(NamedTuple):
    number: int
    function: Callable[[Any, Run], Any]
    limits: Limits
    is_watched: bool


class WorkerReport(NamedTuple):
    counters: dict[str, int]
    candidate: Sequence[int]


class Answer(NamedTuple):
    value: Any


def serve(parent: Channel | Parent, task: Callable[[Run], Any]) -> None:
    threading.stack_size(_STACK_BYTES)
    thread = threading.Thread(target=_Server(parent, task).serve)
    thread.start()
    thread.join()


class _Server:
    def __init__(self, parent: Channel | Parent, task: Callable[[Run], Any]) -> None:
        self._parent = parent
        self._task = task
        self._work: list[Any] = []
        self._inbox: deque[Any] = deque()
        self._next_report = 0.0

    def serve(self) -> None:
        while True:
            message = self._inbox.popleft() if self._inbox else self._parent.receive()
            if isinstance(message, Question):
                self._answer(message)

    def _answer(self, question: Question) -> None:
        def send(message: Event | WorkerReport | Answer | QbfError) -> None:
            self._parent.send((question.number, message))

        def report(counters: Mapping[str, int]) -> None:
            self._listen()
            if monotonic() > self._next_report:
                self._next_report = monotonic() + _SECONDS_BETWEEN_REPORTS
                send(WorkerReport(dict(counters), run.candidate))

        def tell(event: Event) -> None:
            send(event._replace(data=dict(event.data)))

        run = Run(replace(question.limits, progress=report), tell if question.is_watched else None)
        run.is_apart = True
        outcome: Answer | QbfError
        try:
            with collector_paused():
                self._work = self._work or [self._task(run)]
                outcome = Answer(question.function(self._work[0], run))
        except QbfError as error:
            outcome = error
        except MemoryError:
            outcome = LimitReached("out of memory")
        except Exception as error:
            outcome = EngineFailure(f"the engine failed with {error!r}")
        send(WorkerReport(dict(run.counters), run.candidate))
        send(outcome)

    def _listen(self) -> None:
        is_paused = False
        while is_paused or self._parent.has_message:
            message = self._parent.receive()
            if message not in (PAUSE, RESUME):
                self._inbox.append(message)
                raise LimitReached("called off")
            is_paused = message == PAUSE
