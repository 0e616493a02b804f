"""What an engine has left once it has solved every position of a game, and not only the first."""

from collections.abc import Collection, Sequence
from typing import TYPE_CHECKING, NamedTuple, Protocol

from solvers.formula import Clause
from solvers.runs.run import Run

if TYPE_CHECKING:
    from solvers.engines.result import Verdict

Literals = tuple[int, ...]


class WinningMoves(NamedTuple):
    """`total` settings of a block's open variables are proved to win. Unless the count was `stopped`, no others do.

    Each of `cubes` wins however the variables that it leaves out are set, and no two share a move. They hold all
    the moves counted if `is_listed`.
    """

    total: int
    cubes: list[Literals]
    is_listed: bool = True
    stopped: str = ""


class Solution(Protocol):
    """`played` holds whole blocks, part of the next one, and inner literals that those force.

    Each method may raise `LimitReached`, also for a position that the solution does not cover.
    """

    def verdict(self, played: Collection[int], run: Run) -> "Verdict":
        """The verdict on the formula that is left."""

    def winning_moves(self, played: Collection[int], legal: Sequence[Clause], most: int, run: Run) -> WinningMoves:
        """Those that satisfy the clauses `legal`, with at most `most` cubes. Out of time, those found so far."""

    def stubborn_moves(self, played: Collection[int], run: Run) -> list[Literals]:
        """In a lost position, a few moves that put up a fight, the best first."""
