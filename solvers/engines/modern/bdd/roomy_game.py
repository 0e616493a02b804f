"""A solved game that starts with as few nodes as will do, and solves again with more if a question needs them."""

from collections.abc import Callable, Collection, Sequence

from solvers.engines.modern.bdd.solved_game import SolvedGame
from solvers.engines.result import Verdict
from solvers.engines.solution import Literals, WinningMoves
from solvers.errors import LimitReached
from solvers.formula import Clause
from solvers.runs.run import Run
from solvers.strategy.strategy import Strategy


class RoomyGame:
    """A `Solution`. `rebuild` solves the game again in all the room that there is."""

    def __init__(self, game: SolvedGame, rebuild: Callable[[Run], SolvedGame] | None) -> None:
        self._game = game
        self._rebuild = rebuild

    def _ask[T](self, question: Callable[[SolvedGame], T], run: Run) -> T:
        """Answer a question from the solved game. If the nodes run out, solve again with more and retry once."""
        try:
            return question(self._game)
        except MemoryError:
            if not self._rebuild:
                raise LimitReached("out of memory") from None
        self._game, self._rebuild = self._rebuild(run.aside()), None
        return self._ask(question, run)

    def verdict(self, played: Collection[int], run: Run) -> Verdict:
        """Return the verdict on the position after these literals."""
        truth, move = self._ask(lambda game: game.judge(played, run), run)

        def strategy(later: Run) -> Strategy:
            return self._ask(lambda game: game.strategy(played, truth, move, later), later)

        return Verdict(truth, move, strategy, solution=None if played else self)

    def winning_moves(self, played: Collection[int], legal: Sequence[Clause], most: int, run: Run) -> WinningMoves:
        return self._ask(lambda game: game.winning_moves(played, legal, most, run), run)

    def stubborn_moves(self, played: Collection[int], run: Run) -> list[Literals]:
        return self._ask(lambda game: game.stubborn_moves(played, run), run)
