"""A game's `Analyser` in a child process: jobs go in, answers come out, and a change of position calls them off."""

from collections import deque
from collections.abc import Iterator, Mapping
from time import monotonic
from typing import Any, NamedTuple

from qbftui.game.setup import Setup
from solvers.errors import QbfError
from solvers.running.child import Child, Parent

STUDY = "study"
_SECONDS_BETWEEN_REPORTS = 0.1


class Job(NamedTuple):
    """A call of the `Analyser` method `name`, in the position after `literals`."""

    number: int
    name: str
    literals: tuple[int, ...]
    arguments: tuple[Any, ...]


class Progress(NamedTuple):
    counters: dict[str, int]


class Failed(NamedTuple):
    message: str


class Finished:
    """A job's last answer."""


class Worker:
    """The parent's side. The child starts with the first job, and again after a `stop`."""

    def __init__(self, setup: Setup) -> None:
        self._setup = setup
        self._count = 0
        self.child: Child | None = None
        self.jobs: dict[int, Job] = {}
        """The jobs whose answers are still wanted, oldest first."""

    def ask(self, name: str, literals: tuple[int, ...], *arguments: Any) -> None:
        self.child = self.child or Child(serve, self._setup)
        self._count += 1
        self.jobs[self._count] = job = Job(self._count, name, literals, arguments)
        self.child.send(job)

    def answers(self, timeout: float = 0) -> Iterator[tuple[Job, Any]]:
        """What has come in, waiting this long for the first. Raises `EngineFailure` if the child has died."""
        while self.child and self.jobs and (message := self.child.receive(timeout)):
            timeout = 0
            number, answer = message
            if job := self.jobs.get(number):
                if isinstance(answer, Finished):
                    del self.jobs[number]
                yield job, answer

    def stop(self) -> None:
        self.jobs.clear()
        if self.child:
            self.child.close()
            self.child = None


class _CalledOff(Exception):
    """The job at hand is no longer the one to do."""


def serve(parent: Parent, setup: Setup) -> None:
    _Server(parent, setup).run()


class _Server:
    def __init__(self, parent: Parent, setup: Setup) -> None:
        from qbftui.analysis.analyser import Analyser  # Only the child needs the engines.

        self.parent = parent
        self.analyser = Analyser(setup, self.on_progress)
        self.queue: deque[Job] = deque()
        self.next_report = 0.0

    def run(self) -> None:
        while True:
            self.take_jobs(wait=not self.queue)
            job = self.queue[0]
            try:
                outcome = getattr(self.analyser.at(job.literals), job.name)(*job.arguments)
                for answer in outcome if isinstance(outcome, Iterator) else [outcome]:
                    self.parent.send((job.number, answer))
            except _CalledOff:
                continue
            except QbfError as error:
                self.parent.send((job.number, Failed(str(error))))
            self.queue.popleft()
            self.parent.send((job.number, Finished()))

    def take_jobs(self, wait: bool = False) -> None:
        """Keep the jobs of the newest position only. Studying can wait for all others, and starts over then."""
        while wait or self.parent.has_message:
            job, wait = self.parent.receive(), False
            current = [*(other for other in self.queue if other.literals == job.literals), job]
            self.queue = deque(sorted(current, key=lambda each: each.name == STUDY))

    def on_progress(self, counters: Mapping[str, int]) -> None:
        job = self.queue[0]
        self.take_jobs()
        if self.queue[0] is not job:
            raise _CalledOff
        if monotonic() > self.next_report:
            self.next_report = monotonic() + _SECONDS_BETWEEN_REPORTS
            self.parent.send((job.number, Progress(dict(counters))))
