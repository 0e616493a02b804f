"""One run of an engine: its limits, its counters and who is watching."""

import math
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from time import monotonic

from solvers.errors import LimitReached
from solvers.memory import resident_bytes
from solvers.recursion import Recursion, recurse
from solvers.runs.events import Observer, Tracer

_SECONDS_BETWEEN_CHECKS = 0.02
_SECONDS_TO_REPORT = 0.6


@dataclass(frozen=True)
class Limits:
    """What a run may use. `memory` is in bytes beyond the start; `jobs` is None for all cores.

    `progress` sees the counters many times a second, and may raise `LimitReached` to stop the run.
    """

    seconds: float | None = None
    memory: int | None = None
    jobs: int | None = None
    seed: int = 0
    progress: Callable[[Mapping[str, int]], None] | None = None


class Run:
    """One run of an algorithm. Its `tick` enforces the limits, and its `trace` reports steps to an observer."""

    def __init__(self, limits: Limits | None = None, observer: Observer | None = None) -> None:
        self.limits = limits or Limits()
        self.trace = Tracer(observer) if observer else None
        self.counters: Counter[str] = Counter()
        self.candidate: Sequence[int] = ()
        """The move for the outermost block that the engine thinks best so far. It is not proved to win."""
        self.is_apart = False
        """Whether the run has a process of its own, which can be ended in the middle of a step."""
        self._started = self._next_check = monotonic()
        self._memory_at_start = resident_bytes() if self.limits.memory else 0

    @property
    def seconds(self) -> float:
        return monotonic() - self._started

    @property
    def seconds_left(self) -> float:
        return math.inf if self.limits.seconds is None else self.limits.seconds - self.seconds

    def aside(self) -> Run:
        """Return a run under the same limits, for work that is neither shown nor counted."""
        run = Run(self.limits)
        run._started, run._memory_at_start = self._started, self._memory_at_start
        run.is_apart = self.is_apart
        return run

    def keep_time_to_report(self) -> None:
        """Shorten the time limit a little, so that a partial result reaches the parent before it stops waiting."""
        if (seconds := self.limits.seconds) is not None:
            self.limits = replace(self.limits, seconds=seconds - min(_SECONDS_TO_REPORT, seconds / 4))

    def tick(self) -> None:
        """Raise `LimitReached` if the run must stop. It is cheap: call it in every loop that may be long."""
        if (now := monotonic()) < self._next_check:
            return
        self._next_check = now + _SECONDS_BETWEEN_CHECKS
        if self.seconds_left <= 0:
            raise LimitReached("out of time")
        if self.limits.memory and resident_bytes() - self._memory_at_start > self.limits.memory:
            raise LimitReached("out of memory")
        if self.limits.progress:
            self.limits.progress(self.counters)

    def recurse[T](self, call: Recursion[T]) -> T:
        """Run a generator-based recursion under this run's limits, and return its result."""
        return recurse(call, self.tick)
