"""A portfolio scheduler: several workers race for an answer, and only as many run at once as there are cores.

Each short turn goes to the contenders that have had the least time relative to their share.
"""

import math
import os
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from time import monotonic
from typing import Any, Self

from solvers.errors import EngineFailure, LimitReached
from solvers.processes.worker import WorkerProcess
from solvers.processes.worker_server import WorkerReply
from solvers.runs.run import Run

_TURN_SECONDS = 0.05
_POLL_SECONDS = 0.015


def steady(counters: Mapping[str, int]) -> float:
    """Return 1, as the `promise` of a contender whose share does not depend on its progress."""
    return 1


@dataclass(eq=False)
class Contender:
    """One entry in a race: a worker, and the request that it is to answer.

    `promise` returns a factor for its `share` of the time, given its counters. It does not start until the others have
    had `delay` seconds for each unit of their share.
    """

    name: str
    worker: WorkerProcess[Any]
    request: Callable[[Any, Run], Any]
    share: float = 1
    delay: float = 0
    promise: Callable[[Mapping[str, int]], float] = steady
    seconds: float = 0
    has_started: bool = False

    @property
    def weight(self) -> float:
        """Its share of the time, scaled by how promising its progress looks."""
        return self.share * self.promise(self.worker.counters)

    @property
    def place(self) -> float:
        """Its place in the queue for a core, lowest first. A weight that grows also makes up for past turns."""
        return self.delay + self.seconds / self.weight


def usable_cores() -> int:
    """Return how many cores this process may use, given its affinity and a container's CPU quota."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return min([cores, *map(math.ceil, cpu_quotas())])


def cpu_quotas(root: str = "/") -> Iterator[float]:
    """Yield the CPU quota, in cores, of each Linux control group that holds this process and has one."""
    try:
        groups = Path(root, "proc/self/cgroup").read_text(errors="replace").splitlines()
    except OSError:
        return
    for _, controllers, group in (line.split(":", 2) for line in groups):
        if controllers and "cpu" not in controllers.split(","):
            continue
        files = ("cpu.cfs_quota_us", "cpu.cfs_period_us") if controllers else ("cpu.max",)  # Version 1, or 2.
        path = Path(group.lstrip("/"))
        for folder in (path, *path.parents):
            with suppress(OSError, ValueError):  # No quota is written as "max", or as -1.
                texts = (Path(root, "sys/fs/cgroup", controllers, folder, name).read_text() for name in files)
                quota, period = map(int, " ".join(texts).split())
                if quota > 0:
                    yield quota / period


class Race:
    """Shares the cores among contenders. Leaving its `with` block stops all that have not answered."""

    def __init__(self, run: Run) -> None:
        self.contenders: list[Contender] = []
        self._run = run
        self._jobs = run.limits.jobs or usable_cores()
        self._running: list[Contender] = []
        self._clock = monotonic()
        self._failures: list[Exception] = []

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        for contender in self.contenders:
            contender.worker.abandon()

    def enter(self, *contenders: Contender) -> None:
        """Add contenders, also during the race. Their delays count from now."""
        now = min((each.place for each in self.contenders), default=0)
        for contender in contenders:
            contender.delay += now
        self.contenders += contenders

    def answers(self) -> Iterator[tuple[Contender, Any]]:
        """Yield each answer as it comes. When no contender is left, raise the reason, preferring a `LimitReached`."""
        while self.contenders:
            self._assign_turns()
            turn_ends, field = monotonic() + _TURN_SECONDS, len(self.contenders)
            while monotonic() < turn_ends and len(self.contenders) == field:
                self._run.tick()
                for contender in [*self._running]:
                    if answer := self._poll(contender):
                        yield contender, answer.value
                        turn_ends = 0
        self._run.tick()
        limits = [failure for failure in self._failures if isinstance(failure, LimitReached)]
        raise (limits or self._failures or [LimitReached("no engine is left")])[-1]

    def _assign_turns(self) -> None:
        """Give the cores to the contenders that are first in the queue, and pause the others."""
        elapsed, self._clock = monotonic() - self._clock, monotonic()
        for contender in self._running:
            contender.seconds += elapsed
        self._report_leader()
        chosen = sorted(self.contenders, key=lambda each: each.place)[: self._jobs]
        for contender in self._running:
            if contender not in chosen:
                contender.worker.pause()
        before, self._running = self._running, chosen
        for contender in [*chosen]:
            if not contender.has_started:
                self._start(contender)
            elif contender not in before:
                contender.worker.resume()

    def _start(self, contender: Contender) -> None:
        """Submit a contender's request, or drop the contender if its process cannot be started."""
        contender.has_started = True
        try:
            contender.worker.submit(contender.request, self._run)
        except EngineFailure as failure:
            self._drop(contender, failure)

    def _poll(self, contender: Contender) -> WorkerReply | None:
        """Wait briefly for a contender's answer, and return it or None. One that answers or fails leaves the race."""
        try:
            answer = contender.worker.poll(_POLL_SECONDS / len(self._running))
        except (EngineFailure, LimitReached) as failure:
            self._drop(contender, failure)
            return None
        if answer:
            self._remove(contender)
        return answer

    def _drop(self, contender: Contender, failure: Exception) -> None:
        """Remove a contender that has failed, and remember why."""
        contender.worker.abandon()
        self._remove(contender)
        self._failures.append(failure)

    def _remove(self, contender: Contender) -> None:
        self.contenders.remove(contender)
        self._running.remove(contender)

    def _report_leader(self) -> None:
        """Copy the counters and the candidate move of the leading contender to the run."""
        ranked = sorted(self.contenders, key=lambda each: each.weight, reverse=True)
        self._run.counters.clear()
        self._run.counters.update(next((each.worker.counters for each in ranked if each.worker.counters), {}))
        if candidates := [each.worker.candidate for each in ranked if each.worker.candidate]:
            self._run.candidate = candidates[0]
