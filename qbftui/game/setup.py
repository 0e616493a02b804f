"""What is fixed for a whole game, and all that a child process needs to think about it."""

from dataclasses import dataclass

from puzzles.board import Board
from solvers.errors import QbfError
from solvers.formula import Formula, Outline
from solvers.strategy.strategy import Strategy
lazy from solvers.engines.registry import find_engine

SIDES = ("exists", "forall", "both", "none")
OPPONENTS = ("perfect", "greedy", "random")
DEFAULT_THINK = 10.0


@dataclass(frozen=True)
class Setup:
    """The formula, the opponent and the limits of a game."""

    formula: Formula
    opponent: str | Strategy = "perfect"
    seed: int = 0
    think: float = DEFAULT_THINK
    board: Board | None = None
    outline: Outline | None = None

    @property
    def engine(self) -> str | None:
        """The engine that the user chose as the opponent, if any."""
        return self.opponent if isinstance(self.opponent, str) and self.opponent not in OPPONENTS else None

    @property
    def opponent_name(self) -> str:
        if self.engine:
            return find_engine(self.engine).name
        return self.opponent if isinstance(self.opponent, str) else "the given strategy"

    def check(self) -> None:
        """Raise unless the opponent exists and can play this formula."""
        if not isinstance(self.opponent, str | Strategy):
            raise QbfError(
                f"an opponent is a name or a Strategy, not a {type(self.opponent).__name__}."
                " To choose its moves in Python, use side='both' and call play for each side."
            )
        if self.engine:
            find_engine(self.engine).require(self.formula)
