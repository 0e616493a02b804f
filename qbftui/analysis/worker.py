"""Runs a game's analysis jobs in a child process, and passes their answers to callbacks."""

from collections.abc import Callable, Mapping
from functools import partial
from time import monotonic
from typing import Any, NamedTuple

from qbftui.analysis.jobs import Job
from qbftui.game.position import Literals
from qbftui.game.setup import Setup
from solvers.errors import QbfError
from solvers.processes.child import Child
from solvers.processes.fork import Fork
from solvers.processes.worker import WorkerProcess
from solvers.processes.worker_server import WorkerReply, WorkerRun
from solvers.runs.run import Run
lazy from qbftui.analysis.analyser import Analyser


class _PendingJob(NamedTuple):
    job: Job[Any]
    literals: Literals
    receive: Callable[[Any], object]
    fall_back: Callable[[str], object] | None


class Worker:
    """A game's `Analyser` in a child process, which is restarted once if it dies."""

    def __init__(self, setup: Setup) -> None:
        self.setup = setup
        self.trouble = ""
        """What last went wrong, until someone clears it."""
        self._process = WorkerProcess(partial(_make_analyser, setup))
        self._pending: dict[int, _PendingJob] = {}
        self._busy_since = monotonic()
        self._was_restarted = False

    @property
    def child(self) -> Child | Fork | None:
        return self._process.child

    @property
    def counters(self) -> Mapping[str, int]:
        return self._process.counters

    @property
    def is_idle(self) -> bool:
        return not self._pending

    @property
    def activity(self) -> str | None:
        """What the user is waiting for, if anything."""
        jobs = (each.job for each in self._pending.values())
        return next((job.activity for job in jobs if not job.is_background), None)

    @property
    def seconds_busy(self) -> float:
        return monotonic() - self._busy_since

    def ask[Answer](
        self,
        job: Job[Answer],
        literals: Literals,
        receive: Callable[[Answer], object],
        fall_back: Callable[[str], object] | None = None,
    ) -> None:
        """Run a job in the position after `literals`, unless one of its type is pending.

        `poll` passes each answer to `receive`. If the job fails or is stopped, `fall_back` is called with the reason.
        """
        if any(type(each.job) is type(job) for each in self._pending.values()):
            return
        if not self.activity:
            self._busy_since = monotonic()
        self._submit(_PendingJob(job, literals, receive, fall_back))

    def _submit(self, pending: _PendingJob) -> None:
        request = partial(_run_job, pending.job, pending.literals)
        self._pending[self._process.submit(request, background=pending.job.is_background)] = pending

    def forget_jobs(self) -> None:
        """Cancel all pending jobs, without calling their callbacks."""
        self._pending.clear()
        self._process.cancel()

    def poll(self, timeout: float = 0) -> bool:
        """Deliver the answers that have arrived, waiting up to `timeout` for the first. Return whether any did."""
        has_news = False
        while True:
            try:
                reply = self._process.poll(0 if has_news else timeout)
            except QbfError as failure:
                self._recover(str(failure))
                return True
            if not reply:
                return has_news
            has_news = True
            self._deliver(reply)

    def wait(self) -> None:
        """Deliver answers until no job is pending."""
        while self._pending:
            self.poll(timeout=1)

    def _deliver(self, reply: WorkerReply) -> None:
        """Pass an interim answer to its job's callback, or finish the job and fall back if it failed."""
        pending = self._pending[reply.number]
        if not reply.is_final:
            pending.receive(reply.value)
        else:
            del self._pending[reply.number]
            if failure := reply.value:
                self.trouble = failure
                if pending.fall_back:
                    pending.fall_back(failure)
        if reply.number not in self._pending:
            self._was_restarted = False

    def _recover(self, failure: str) -> None:
        """Run the pending jobs in a new process. If that fails too, the game goes on without them."""
        if self._was_restarted:
            self._was_restarted = False
            self.trouble = f"{failure}; the game goes on without it"
            self.give_up(failure)
            return
        self._was_restarted = True
        self.trouble = f"{failure}; it was started again"
        jobs = [*self._pending.values()]
        self.close()
        for pending in jobs:
            self._submit(pending)

    def give_up(self, why: str) -> None:
        """Stop all jobs at once, and call the first one's `fall_back`."""
        fallbacks = [each.fall_back for each in self._pending.values() if each.fall_back]
        self.close()
        for fall_back in fallbacks[:1]:  # It makes a move, after which the others are out of date.
            fall_back(why)

    def close(self) -> None:
        self._pending.clear()
        self._process.close()


def _make_analyser(setup: Setup, run: Run) -> Analyser:
    assert run.limits.progress
    return Analyser(setup, run.limits.progress)


def _run_job(job: Job[Any], literals: Literals, analyser: Analyser, run: WorkerRun) -> str | None:
    """Send the job's answers as they come. Return why it failed, if it did."""
    try:
        for answer in job.run(analyser.at(literals)):
            run.send_interim(answer)
    except QbfError as error:
        return str(error)
    return None
