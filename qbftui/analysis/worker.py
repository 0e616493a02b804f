"""A game's `Analyser` in a child process, as the parent sees it: jobs go in, and `poll` hands their answers out."""

from collections.abc import Callable
from itertools import count
from time import monotonic
from typing import Any, NamedTuple

from qbftui.analysis.jobs import Answer, Job
from qbftui.analysis.worker_process import Failed, Finished, JobRequest, Progress, serve
from qbftui.game.position import Literals
from qbftui.game.setup import Setup
from solvers.errors import EngineFailure
from solvers.processes.child import Child


class _Pending(NamedTuple):
    order: JobRequest
    receive: Callable[[Any], object]
    fall_back: Callable[[str], object] | None


class Worker:
    """The child starts with the first job, and again after it was stopped or has died."""

    def __init__(self, setup: Setup) -> None:
        self.setup = setup
        self.child: Child | None = None
        self.counters: dict[str, int] = {}
        self.trouble = ""
        """What last went wrong, until someone clears it."""
        self._numbers = count()
        self._pending: dict[int, _Pending] = {}
        self._busy_since = monotonic()
        self._was_restarted = False

    @property
    def is_idle(self) -> bool:
        return not self._pending

    @property
    def activity(self) -> str | None:
        """What the user is waiting for, if anything."""
        jobs = (each.order.job for each in self._pending.values())
        return next((job.activity for job in jobs if not job.is_background), None)

    @property
    def seconds_busy(self) -> float:
        return monotonic() - self._busy_since

    def ask(
        self,
        job: Job[Answer],
        literals: Literals,
        receive: Callable[[Answer], object],
        fall_back: Callable[[str], object] | None = None,
    ) -> None:
        """Run a job in the position after `literals`. If it fails or is stopped, `fall_back` is told why."""
        if any(type(each.order.job) is type(job) for each in self._pending.values()):
            return
        if not self.activity:
            self._busy_since, self.counters = monotonic(), {}
        order = JobRequest(next(self._numbers), job, literals)
        self._pending[order.number] = _Pending(order, receive, fall_back)
        self._send(order)

    def _send(self, order: JobRequest) -> None:
        self.child = self.child or Child(serve, self.setup)
        self.child.send(order)

    def forget_jobs(self) -> None:
        """The child drops them too, when it hears of another position."""
        self._pending.clear()

    def poll(self, timeout: float = 0) -> bool:
        """Take in what has come, waiting this long for the first. Says whether it was more than progress."""
        has_news = False
        try:
            while self.child and self._pending and (message := self.child.receive(timeout)):
                timeout = 0
                has_news |= self._take(*message)
        except EngineFailure as failure:
            self._recover(str(failure))
            return True
        return has_news

    def wait(self) -> None:
        while self._pending:
            self.poll(timeout=1)

    def _take(self, number: int, message: object) -> bool:
        pending = self._pending.get(number)
        if pending is None:
            return False
        if isinstance(message, Progress):
            self.counters = message.counters or self.counters
            return False
        if isinstance(message, Finished):
            del self._pending[number]
        elif isinstance(message, Failed):
            self.trouble = message.message
            if pending.fall_back:
                pending.fall_back(message.message)
        else:
            pending.receive(message)
        if number not in self._pending:
            self._was_restarted = False
        return True

    def _recover(self, failure: str) -> None:
        """After a death the jobs get one new process. If that dies too, the game goes on without them."""
        if self._was_restarted:
            self._was_restarted = False
            self.trouble = f"{failure}; the game goes on without it"
            self.give_up(failure)
            return
        self._was_restarted = True
        self.trouble = f"{failure}; it was started again"
        self._end_child()
        for pending in self._pending.values():
            self._send(pending.order)

    def give_up(self, why: str) -> None:
        """Stop all jobs at once, and let them fall back."""
        fallbacks = [each.fall_back for each in self._pending.values() if each.fall_back]
        self.close()
        for fall_back in fallbacks[:1]:  # It makes a move, after which the others are out of date.
            fall_back(why)

    def close(self) -> None:
        self.forget_jobs()
        self._end_child()

    def _end_child(self) -> None:
        if self.child:
            self.child.close()
            self.child = None
