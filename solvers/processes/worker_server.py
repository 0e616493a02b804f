"""The child's side of a `WorkerProcess`, and the messages that pass between the two."""

import threading
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from enum import Enum, auto
from time import monotonic
from typing import Any, NamedTuple

from solvers.errors import EngineFailure, LimitReached, QbfError
from solvers.memory import collector_paused
from solvers.processes.child import Parent
from solvers.processes.fork import Channel
from solvers.runs.events import Event
from solvers.runs.run import Limits, Run

_SECONDS_BETWEEN_REPORTS = 0.05
_ENGINE_STACK_BYTES = 100 << 20  # OxiDD recurses once for each variable.


class Control(Enum):
    PAUSE = auto()
    RESUME = auto()
    CANCEL = auto()


class WorkerRequest(NamedTuple):
    number: int
    function: Callable[[Any, WorkerRun], Any]
    limits: Limits
    wants_events: bool
    is_background: bool


class ProgressReport(NamedTuple):
    counters: dict[str, int]
    candidate: Sequence[int]


class WorkerReply(NamedTuple):
    """A result of the request with this `number`: its return value if `is_final`, and otherwise an interim one."""

    number: int
    value: Any
    is_final: bool = True


class WorkerRun(Run):
    """The run of one request inside a worker."""

    def __init__(self, parent: Channel | Parent, request: WorkerRequest, limits: Limits) -> None:
        super().__init__(limits, self._send_event if request.wants_events else None)
        self._parent = parent
        self._number = request.number

    def send_interim(self, value: object) -> None:
        """Send the parent a result while the request goes on."""
        self.send(WorkerReply(self._number, value, is_final=False))

    def send(self, message: WorkerReply | ProgressReport | Event | QbfError) -> None:
        self._parent.send((self._number, message))

    def _send_event(self, event: Event) -> None:
        self.send(event._replace(data=dict(event.data)))


class _Interrupted(BaseException):
    """The request in progress was cancelled, or must give way to another."""


def serve(parent: Channel | Parent, setup: Callable[[Run], Any], runs_engine: bool) -> None:
    """Answer the parent's requests until the process is ended."""
    server = _Server(parent, setup, runs_engine)
    if runs_engine:
        threading.stack_size(_ENGINE_STACK_BYTES)
        with suppress(RuntimeError):  # `ulimit -v` may leave no room for that stack.
            thread = threading.Thread(target=server.serve)
            thread.start()
            thread.join()
            return
    server.serve()


class _Server:
    """The request loop of a worker process, with its state and its queue."""

    def __init__(self, parent: Channel | Parent, setup: Callable[[Run], Any], runs_engine: bool) -> None:
        self._parent = parent
        self._setup = setup
        self._runs_engine = runs_engine
        self._has_state = False
        self._state: Any = None
        self._queue: list[WorkerRequest] = []
        self._is_paused = False
        self._next_report = 0.0

    def serve(self) -> None:
        """Answer requests in the order of their urgency, for ever."""
        while True:
            self._read_messages()
            while not self._queue:
                self._handle(self._parent.receive())
                self._read_messages()
            with suppress(_Interrupted):
                self._answer(self._queue[0])
                del self._queue[0]

    def _read_messages(self) -> None:
        """Handle the messages that have arrived. While paused, wait for more."""
        while self._is_paused or self._parent.has_message:
            self._handle(self._parent.receive())

    def _handle(self, message: WorkerRequest | Control) -> None:
        """Queue a request, with background ones last, or obey a cancel, pause or resume."""
        if isinstance(message, WorkerRequest):
            self._queue.append(message)
            self._queue.sort(key=lambda request: request.is_background)
        elif message is Control.CANCEL:
            self._queue.clear()
        else:
            self._is_paused = message is Control.PAUSE

    def _answer(self, request: WorkerRequest) -> None:
        """Run one request, after the setup if that is still due, and send the parent its result or its error."""
        self._request = request
        self._run = run = WorkerRun(self._parent, request, replace(request.limits, progress=self._on_progress))
        run.is_apart = self._runs_engine
        outcome: WorkerReply | QbfError
        try:
            with collector_paused():
                if not self._has_state:
                    self._state, self._has_state = self._setup(run), True
                outcome = WorkerReply(request.number, request.function(self._state, run))
        except QbfError as error:
            outcome = error
        except MemoryError:
            outcome = LimitReached("out of memory")
        except Exception as error:
            outcome = EngineFailure(f"the engine failed with {error!r}")
        if run.counters or run.candidate:
            run.send(ProgressReport(dict(run.counters), run.candidate))
        run.send(outcome)

    def _on_progress(self, counters: Mapping[str, int]) -> None:
        """Read the parent's messages and report the counters. Raise `_Interrupted` if the request must stop.

        It is the `progress` callback of every request, so state may keep the one that its setup was given.
        """
        self._read_messages()
        if not self._queue or self._queue[0] is not self._request:
            raise _Interrupted
        if counters and monotonic() > self._next_report:
            self._next_report = monotonic() + _SECONDS_BETWEEN_REPORTS
            self._run.send(ProgressReport(dict(counters), self._run.candidate))
