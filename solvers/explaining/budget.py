"""Solving many variants of one formula within a budget of work.

The budget counts the engines' steps and not seconds, so a busy machine gives the same answer, only later.
"""

import math
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from time import monotonic, thread_time
from typing import NamedTuple

from solvers.engines.queries import completed
from solvers.engines.registry import find_engine
from solvers.engines.result import StrategyMaker
from solvers.errors import LimitReached
from solvers.formula import Formula
from solvers.runs.run import Limits, Run

_TICKS_PER_UNIT = 40_000  # A unit of work is about a second on an idle machine.
_MOST_CPU_SECONDS_PER_UNIT = 2  # A hard SAT call ticks rarely, and must not run for hours.
_FIRST_TURN = 0.25
_WORK_BEFORE_A_RACE = 1.5
_MOST_CLAUSES_BEFORE_A_RACE = 30_000
_LONGEST_RACE = 30.0


class Budget(Run):
    """A run that also stops when it has done `allowed` units of work."""

    def __init__(self, limits: Limits, allowed: float) -> None:
        super().__init__(limits)
        self.allowed = allowed
        self._ticks = 0.0
        self.counts_steps = True
        self._cpu_at_start = thread_time()
        self._cpu_seconds = 0.0

    @property
    def spent(self) -> float:
        """The units of work done so far."""
        return max(self._ticks / _TICKS_PER_UNIT, self._cpu_seconds / _MOST_CPU_SECONDS_PER_UNIT)

    def tick(self) -> None:
        """Count one step of an engine, and raise `LimitReached` if the work or the time is used up."""
        self.charge(1)

    def charge(self, steps: float = 0) -> None:
        """Count some work, or none, and raise `LimitReached` if the work or the time is used up."""
        if monotonic() >= self._next_check:
            self._cpu_seconds = thread_time() - self._cpu_at_start
        if self.spent > self.allowed:
            raise LimitReached("out of time")
        self._ticks += steps * self.counts_steps
        super().tick()

    @contextmanager
    def share(self, fraction: float = 1, most: float = math.inf) -> Iterator[None]:
        """Limit a block to a fraction of the work and time that are left, and to `most` units of work."""
        allowed, limits = self.allowed, self.limits
        self.allowed = self.spent + min(most, fraction * (allowed - self.spent))
        if limits.seconds is not None:
            self.limits = replace(limits, seconds=self.seconds + fraction * self.seconds_left)
        try:
            yield
        finally:
            self.allowed, self.limits = allowed, limits


class Solved(NamedTuple):
    """A verdict. `effort` is the number of candidate moves that the engine tried."""

    truth: bool
    move: tuple[int, ...]
    make_strategy: StrategyMaker
    effort: int


class VariantSolver:
    """Decides formulas that are much alike. The engines take turns, and the last to succeed goes first.

    They run in this process, since starting a race between processes costs more than most of these questions.
    """

    def __init__(self, budget: Budget) -> None:
        self.budget = budget
        self.has_given_up = False
        """Whether some question was left undecided."""
        self._engines: list[str] = []
        self._turn = _FIRST_TURN

    def first_verdict(self, formula: Formula) -> Solved:
        """Decide the formula that the later ones are variants of, or raise `LimitReached`.

        If it is hard, it and all later questions go to `auto`. The work of its processes cannot be counted, so from
        then on the budget is also one of time.
        """
        budget = self.budget
        if budget.limits.seconds is not None and budget.seconds_left <= 0:
            raise LimitReached("out of time")
        self._engines = ["circuit", "cegar", "expansion"] if formula.circuit else ["cegar", "circuit", "expansion"]
        if len(formula.clauses) <= _MOST_CLAUSES_BEFORE_A_RACE:
            with suppress(LimitReached), budget.share(0.25, _WORK_BEFORE_A_RACE):
                return self.solve(formula)
        self._engines, budget.counts_steps = ["auto"], False
        has_timeout = budget.limits.seconds is not None
        race = Run(replace(budget.limits, seconds=budget.seconds_left if has_timeout else _LONGEST_RACE))
        solved = _solve("auto", formula, race)
        if not has_timeout:
            seconds = min(_LONGEST_RACE, max(budget.allowed, 3 * race.seconds))
            budget.limits, budget.allowed = replace(budget.limits, seconds=max(seconds, budget.seconds)), seconds
        return solved

    def prefer(self, engine: str) -> None:
        """Let this engine have the first turn, if it is among those in use."""
        self._engines.sort(key=engine.__ne__)

    def solve(self, formula: Formula) -> Solved:
        """Decide a formula, or raise `LimitReached` when the budget is used up."""
        turn = self._turn if len(self._engines) > 1 else math.inf
        while self._engines:
            for place, name in enumerate(list(self._engines)):
                self.budget.tick()
                started = self.budget.spent
                try:
                    with self.budget.share(most=turn if place else 3 * turn):
                        solved = _solve(name, formula, self.budget)
                except LimitReached:
                    if len(self._engines) == 1:
                        raise
                except MemoryError:
                    self._engines.remove(name)
                else:
                    self.prefer(name)
                    self._turn = max(self._turn, self.budget.spent - started)
                    return solved
            turn *= 3
        raise LimitReached("out of memory")

    def attempt(self, formula: Formula, fraction: float = 0.35) -> Solved | None:
        """Decide a formula with a fraction of the budget that is left. Return None if that is not enough."""
        self.budget.tick()
        with suppress(LimitReached), self.budget.share(fraction):
            return self.solve(formula)
        self.has_given_up = True
        return None

    def proves(self, formula: Formula, truth: bool, fraction: float = 0.35) -> bool:
        """Return whether an `attempt` shows that the formula has this truth value."""
        solved = self.attempt(formula, fraction)
        return solved is not None and solved.truth == truth


def _solve(engine: str, formula: Formula, run: Run) -> Solved:
    """Decide a formula with the named engine, in this run."""
    run.counters.clear()
    verdict = completed(find_engine(engine).algorithm, formula, run)
    assert verdict.strategy
    return Solved(verdict.truth, tuple(verdict.move or ()), verdict.strategy, run.counters["candidates"])
