"""What a game of a puzzle earns: ✓ for a win, and ★ for one against `perfect` with no help."""

from dataclasses import dataclass, field

from puzzles.puzzle import Puzzle
from qbftui.course.quiz import Quiz
from qbftui.game.game import GameState
from qbftui.playing.store import Medal


@dataclass
class Score:
    puzzle: Puzzle | None
    quiz: Quiz = field(default_factory=Quiz)
    took_back: bool = False
    """A move was undone in this attempt. Starting again clears it."""
    saw_answer: bool = False
    """The user was shown how to win, now or in an earlier game. Nothing clears it."""

    @property
    def is_helped(self) -> bool:
        return self.took_back or self.saw_answer

    def is_puzzles_side(self, game: GameState) -> bool:
        puzzle = self.puzzle
        return bool(puzzle and puzzle.kind == "play" and game.user and puzzle.side in (None, game.user))

    def medal(self, game: GameState) -> Medal:
        if not self.is_puzzles_side(game) or game.winner is not game.user:
            return Medal.NONE
        was_perfect = game.setup.opponent == "perfect" and not any(move.note for move in game.moves)
        is_clean = was_perfect and not self.is_helped and self.quiz.is_all_right
        return Medal.CLEAN if is_clean else Medal.WON

    def why_no_star(self, game: GameState) -> str:
        if self.saw_answer:
            return "you have had help with this puzzle, in this game or an earlier one"
        if self.took_back:
            return "you took a move back. R starts again"
        return "the opponent had to guess" if game.setup.opponent == "perfect" else "the opponent was not perfect"
