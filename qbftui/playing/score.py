"""Scoring a puzzle's game: ✓ for a win, and ★ for a win against `perfect` with no help."""

from dataclasses import dataclass, field

from puzzles.puzzle import Puzzle
from qbftui.course.quiz import Quiz
from qbftui.game.game import GameState, Reserve
from qbftui.playing.store import Medal


@dataclass
class Score:
    """What the user has done that bears on the medal. The reasons complete the sentence "No ★: …"."""

    puzzle: Puzzle | None
    quiz: Quiz = field(default_factory=Quiz)
    lost_for_good: str = ""
    """Why the star is lost for good: the user was shown how to win, now or in an earlier game."""
    lost_until_restart: str = ""
    """Why this attempt cannot earn the star."""

    @property
    def is_helped(self) -> bool:
        return bool(self.lost_for_good or self.lost_until_restart)

    @property
    def has_wrong_prediction(self) -> bool:
        pairs = zip(self.quiz.answers, self.quiz.predictions, strict=False)
        return any(answer != prediction.answer for answer, prediction in pairs)

    def note_help(self, reason: str) -> None:
        """Record that the user was shown how to win. In a lesson that only counts against this attempt."""
        if self.puzzle and self.puzzle.is_lesson:
            self.note_slip(reason)
        else:
            self.lost_for_good = self.lost_for_good or reason

    def note_slip(self, reason: str) -> None:
        """Record something that costs the star of this attempt, such as an undo."""
        self.lost_until_restart = self.lost_until_restart or reason

    def restart(self) -> None:
        """Begin a new attempt. The predictions are asked again if one was wrong."""
        self.lost_until_restart = ""
        if self.has_wrong_prediction:
            self.quiz.answers.clear()

    def is_puzzles_side(self, game: GameState) -> bool:
        """Return whether the user plays the side that the puzzle is set for."""
        puzzle = self.puzzle
        return bool(puzzle and puzzle.kind == "play" and game.user and puzzle.side in (None, game.user))

    def medal(self, game: GameState) -> Medal:
        """Return what the game has earned so far. Only a script can earn a medal without making a move."""
        has_played = game.has_user_moved or game.reserve is Reserve.NOTHING
        if not (self.is_puzzles_side(game) and game.winner is game.user and has_played):
            return Medal.NONE
        return Medal.WON if self.why_no_star(game) or self.quiz.question else Medal.CLEAN

    def why_no_star(self, game: GameState) -> str:
        """Return why this attempt cannot earn the star, or an empty string if it still can."""
        if self.lost_for_good:
            return self.lost_for_good
        if game.setup.opponent != "perfect":
            return "the opponent was not perfect"
        if self.lost_until_restart:
            reason = self.lost_until_restart
        elif self.has_wrong_prediction:
            reason = "a prediction was wrong"
        elif any(move.note for move in game.moves):
            reason = "the engine had to guess a move"
        else:
            return ""
        return f"{reason}. Start again to earn it"
