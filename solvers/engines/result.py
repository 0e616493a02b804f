"""The types in which algorithms and engines return their results."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

from solvers.engines.solution import Solution
from solvers.errors import LimitReached
from solvers.formula import Formula, Player, Prefix
from solvers.memory import collector_paused
from solvers.runs.run import Limits, Run
from solvers.strategy.strategy import Strategy

StrategyMaker = Callable[[Run], Strategy]


class Verdict(NamedTuple):
    """What an algorithm returns: the truth, and whatever its own work shows of how to win.

    `move` counts only if the outermost player wins. It may hold inner literals, and may leave out a variable
    only if false will do. With no `move` or `strategy`, the algorithm is asked position by position.
    """

    truth: bool
    move: Iterable[int] | None = None
    strategy: StrategyMaker | None = None
    engine: str = ""
    """The engine that did the work, if the one that was called only chose it."""
    solution: Solution | None = None
    warning: str = ""
    """A fault of an outside solver that was worked around."""


Algorithm = Callable[[Formula, Run], Verdict]


@dataclass(frozen=True)
class Result:
    """The outcome of running an engine on a formula.

    `truth` is None if the run was stopped, and `stopped` then says why.

    `move` sets the whole outermost block if its owner wins, and is None otherwise. A stopped run may have a `candidate`
    for that move, which is a guess. `solution` answers for later positions, where the engine can.
    """

    truth: bool | None
    engine: str
    seconds: float
    stats: Mapping[str, int]
    move: tuple[int, ...] | None = None
    stopped: str = ""
    candidate: tuple[int, ...] = field(default=(), repr=False, compare=False)
    solution: Solution | None = field(default=None, repr=False, compare=False)
    _maker: StrategyMaker | None = field(default=None, repr=False, compare=False)
    _limits: Limits = field(default_factory=Limits, repr=False, compare=False)
    _prefix: Prefix | None = field(default=None, repr=False, compare=False)
    warning: str = field(default="", repr=False, compare=False)
    """Says so if an outside solver printed a losing move. `move` is then another one."""

    @property
    def winner(self) -> Player | None:
        return None if self.truth is None else Player.winning(self.truth)

    @cached_property
    def strategy(self) -> Strategy | None:
        """The winner's strategy, built on first use under the run's limits. None if they do not allow it."""
        try:
            return replace(self.build_strategy(replace(self._limits, progress=None)), prefix=self._prefix)
        except LimitReached:
            return None

    def build_strategy(self, limits: Limits) -> Strategy:
        """Build the winner's strategy, or raise `LimitReached` to say why there is none."""
        if self._maker is None:
            raise LimitReached(self.stopped)
        with collector_paused():
            return self._maker(Run(limits))
