"""The worker's own side: it runs jobs in order, and drops those of a position that is gone."""

from collections import deque
from collections.abc import Mapping
from time import monotonic
from typing import Any, NamedTuple

from qbftui.analysis.jobs import Job
from qbftui.game.position import Literals
from qbftui.game.setup import Setup
from solvers.errors import QbfError
from solvers.processes.child import Parent

_SECONDS_BETWEEN_REPORTS = 0.1


class JobRequest(NamedTuple):
    """A job, for the position after `literals`. Each message about it goes back with its `number`."""

    number: int
    job: Job[Any]
    literals: Literals


class Progress(NamedTuple):
    counters: dict[str, int]


class Failed(NamedTuple):
    message: str


class Finished:
    """The last message about an order."""


class _CalledOff(Exception):
    """The job at hand is no longer the one to do."""


def serve(parent: Parent, setup: Setup) -> None:
    _AnalysisServer(parent, setup).run()


class _AnalysisServer:
    def __init__(self, parent: Parent, setup: Setup) -> None:
        from qbftui.analysis.analyser import Analyser  # Only the child needs the engines.

        self.parent = parent
        self.analyser = Analyser(setup, self.on_progress)
        self.queue: deque[JobRequest] = deque()
        self.next_report = 0.0

    def run(self) -> None:
        while True:
            self.take_orders(wait=not self.queue)
            number, job, literals = self.queue[0]
            try:
                for answer in job.run(self.analyser.at(literals)):
                    self.parent.send((number, answer))
            except _CalledOff:
                continue
            except QbfError as error:
                self.parent.send((number, Failed(str(error))))
            self.queue.popleft()
            self.parent.send((number, Finished()))

    def take_orders(self, wait: bool = False) -> None:
        while wait or self.parent.has_message:
            wait = False
            newest: JobRequest = self.parent.receive()
            current = [order for order in self.queue if order.literals == newest.literals]
            self.queue = deque(sorted([*current, newest], key=lambda order: order.job.is_background))

    def on_progress(self, counters: Mapping[str, int]) -> None:
        order = self.queue[0]
        self.take_orders()
        if self.queue[0] is not order:
            raise _CalledOff
        if monotonic() > self.next_report:
            self.next_report = monotonic() + _SECONDS_BETWEEN_REPORTS
            self.parent.send((order.number, Progress(dict(counters))))
