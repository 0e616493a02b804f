"""A race for the cores. Each contender has a process of its own, and only as many run at once as there are cores.

Turns are short, and go to whoever has had the least time for its share. A share can follow what the contender reports.
"""

import os
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from time import monotonic
from typing import Any, Self

from solvers.errors import EngineFailure, LimitReached
from solvers.processes.worker import Apart
from solvers.processes.worker_server import Answer
from solvers.runs.run import Run

_TURN = 0.05
_SECONDS_A_LOOK_AROUND = 0.015


def steady(counters: Mapping[str, int]) -> float:
    return 1


@dataclass(eq=False)
class Contender:
    """It is to answer `question` about the work of `apart`.

    `promise` scales its share by what its counters show. It waits until those ahead of it have had `delay` seconds
    for each unit of their share.
    """

    name: str
    apart: Apart[Any]
    question: Callable[[Any, Run], Any]
    share: float = 1
    delay: float = 0
    promise: Callable[[Mapping[str, int]], float] = steady
    seconds: float = 0
    has_started: bool = False

    @property
    def weight(self) -> float:
        return self.share * self.promise(self.apart.counters)

    @property
    def place(self) -> float:
        """The lowest goes next. When a weight grows, time that was held back is given after all."""
        return self.delay + self.seconds / self.weight


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class Race:
    """Leaving the `with` block calls off all contenders that have not answered."""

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
            contender.apart.call_off()

    def enter(self, *contenders: Contender) -> None:
        """Those who come late count their delay from now."""
        now = min((each.place for each in self.contenders), default=0)
        for contender in contenders:
            contender.delay += now
        self.contenders += contenders

    def answers(self) -> Iterator[tuple[Contender, Any]]:
        """Each answer as it comes. When none is left to come, it raises why: a limit, if any was reached."""
        while self.contenders:
            self._deal_turns()
            turn_ends, field = monotonic() + _TURN, len(self.contenders)
            while monotonic() < turn_ends and len(self.contenders) == field:
                self._run.tick()
                for contender in [*self._running]:
                    if answer := self._poll(contender):
                        yield contender, answer.value
                        turn_ends = 0
        self._run.tick()
        limits = [failure for failure in self._failures if isinstance(failure, LimitReached)]
        raise (limits or self._failures or [LimitReached("no engine is left")])[-1]

    def _deal_turns(self) -> None:
        elapsed, self._clock = monotonic() - self._clock, monotonic()
        for contender in self._running:
            contender.seconds += elapsed
        self._show_the_leader()
        chosen = sorted(self.contenders, key=lambda each: each.place)[: self._jobs]
        for contender in self._running:
            if contender not in chosen:
                contender.apart.pause()
        before, self._running = self._running, chosen
        for contender in [*chosen]:
            if not contender.has_started:
                self._start(contender)
            elif contender not in before:
                contender.apart.resume()

    def _start(self, contender: Contender) -> None:
        contender.has_started = True
        try:
            contender.apart.put(contender.question, self._run)
        except EngineFailure as failure:
            self._drop(contender, failure)

    def _poll(self, contender: Contender) -> Answer | None:
        try:
            answer = contender.apart.poll(self._run, _SECONDS_A_LOOK_AROUND / len(self._running))
        except (EngineFailure, LimitReached) as failure:
            self._drop(contender, failure)
            return None
        if answer:
            self._remove(contender)
        return answer

    def _drop(self, contender: Contender, failure: Exception) -> None:
        """The race goes on without it."""
        contender.apart.call_off()
        self._remove(contender)
        self._failures.append(failure)

    def _remove(self, contender: Contender) -> None:
        self.contenders.remove(contender)
        self._running.remove(contender)

    def _show_the_leader(self) -> None:
        """The run takes its counters and its candidate from the contenders of most weight that have them."""
        ranked = sorted(self.contenders, key=lambda each: each.weight, reverse=True)
        self._run.counters.clear()
        self._run.counters.update(next((each.apart.counters for each in ranked if each.apart.counters), {}))
        if candidates := [each.apart.candidate for each in ranked if each.apart.candidate]:
            self._run.candidate = candidates[0]
