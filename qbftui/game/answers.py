"""What the engine's process tells the front ends. Plain data, so that they need import no engine."""

from typing import Literal, NamedTuple

from solvers.formula import Player
from solvers.strategy.reading import Reading
from solvers.strategy.tables import Cube

Literals = tuple[int, ...]
Check = Literal["checked", "not checked", "rejected", "too large to write out"]


class Judgement(NamedTuple):
    """`winner` is proved to win, or None, and then `doubt` says why. `move` wins, if the winner is to move."""

    winner: Player | None
    engine: str
    move: tuple[int, ...] | None = None
    doubt: str = ""


class StrategyReport(NamedTuple):
    """A strategy for the screen. `because` gives, for recent and coming moves, the opponent's moves behind them."""

    player: Player
    engine: str
    check: Check
    readings: list[Reading]
    because: dict[int, Cube]


class Reply(NamedTuple):
    """A move from an engine. If it is only a guess, `note` says so and why."""

    literals: Literals
    note: str = ""


class Hint(NamedTuple):
    """`move` is proved to win only if `proven`. `variable` is the one that the second stage points at."""

    stages: tuple[str, ...]
    move: Literals
    proven: bool
    variable: int | None = None
