"""What a game of a puzzle earns: ✓ for a win, and ★ for one against `perfect` with no help."""

from dataclasses import dataclass

from puzzles.puzzle import Puzzle
from qbftui.game.game import Game
from qbftui.playing.store import Medal


@dataclass
class Score:
    puzzle: Puzzle | None
    took_back: bool = False
    """A move was undone in this attempt. Starting again clears it."""
    saw_answer: bool = False
    """The user was shown how to win, now or in an earlier game. Nothing clears it."""

    @property
    def is_helped(self) -> bool:
        return self.took_back or self.saw_answer

    def is_puzzles_side(self, game: Game) -> bool:
        return bool(self.puzzle and game.user and self.puzzle.side in (None, game.user))

    def medal(self, game: Game) -> Medal:
        if not self.is_puzzles_side(game) or game.winner is not game.user:
            return Medal.NONE
        is_unbeaten_opponent = game.setup.opponent == "perfect" and not any(move.note for move in game.moves)
        return Medal.CLEAN if is_unbeaten_opponent and not self.is_helped else Medal.WON
