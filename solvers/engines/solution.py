"""What an engine has left once it has solved every position of a game, and not only the first."""

from collections.abc import Collection, Sequence
from typing import NamedTuple, Protocol

from solvers.formula import Clause
from solvers.runs.run import Run
lazy from solvers.engines.result import Verdict

Literals = tuple[int, ...]


class WinningMoves(NamedTuple):
    """The winning moves of one block, counted and listed as cubes.

    `total` settings of a block's open variables are proved to win. Unless the count was `stopped`, no others do.

    Each of `cubes` wins however the variables that it leaves out are set, and no two share a move. They hold all the
    moves counted if `is_listed`.
    """

    total: int
    cubes: list[Literals]
    is_listed: bool = True
    stopped: str = ""


class Solution(Protocol):
    """A solved game, which answers questions about any of its positions.

    `played` holds whole blocks, part of the next one, and inner literals that those force.

    Each method may raise `LimitReached`, also for a position that the solution does not cover.
    """

    def verdict(self, played: Collection[int], run: Run) -> Verdict:
        """Return the verdict on the formula that is left after these literals."""

    def winning_moves(self, played: Collection[int], legal: Sequence[Clause], most: int, run: Run) -> WinningMoves:
        """Count the winning moves that satisfy the clauses `legal`, and list at most `most` cubes.

        If the time runs out, return those found so far.
        """

    def stubborn_moves(self, played: Collection[int], run: Run) -> list[Literals]:
        """Return a few moves for a lost position that are hard to refute, the best first."""
