"""The Predict pane: what does the algorithm do next?"""

from qbftui.course.quiz import Quiz
from qbftui.ui.styled_text import BAD, BOLD, CHOSEN, DIM, GOOD, KEY, Line, Piece, wrapped
from qbftui.ui.widgets.pane import LinesPane

_MARGINS = 4


class QuizPane(LinesPane):
    """Shows the open question. A choice is taken by a click, or by ↑ ↓ and Enter, which run the screen's `predict`."""

    heading = "Predict"
    placeholder = "The questions come before the game. Press R to start again with them."

    def __init__(self, quiz: Quiz) -> None:
        super().__init__()
        self.quiz = quiz
        self.is_asking = True
        """Whether the open question is shown. It is not while a game is under way, which it would contradict."""
        self._choice = 0
        """The number of the selected choice, or 0 if none is selected."""

    def show(self, choice: int = 0) -> None:
        """Draw the verdict on the latest answer, and the open question with one choice selected."""
        self._choice = choice
        lines = _lines(self.quiz, choice, self.size.width + 2) if self.is_asking or not self.quiz.question else []
        count = f"{len(self.quiz.answers)} of {len(self.quiz.predictions)} answered"
        self.show_lines(lines, count if self.quiz.answers else "the ★ needs every answer right")
        self.reveal(next((row for row, line in enumerate(lines) if line[-1].style == CHOSEN), 0))

    def preferred_height(self, width: int) -> int:
        """Return the height, border included, that the longest question needs after the verdict before it."""
        quiz, heights = Quiz(self.quiz.predictions), []
        while question := quiz.question:
            heights.append(len(_lines(quiz, 0, width)))
            quiz.answer(question.answer)
        return max(heights) + 2

    def on_resize(self) -> None:
        self.show(self._choice)

    def shows_cursor(self) -> bool:
        return False

    def action_move(self, rows: int) -> None:
        if question := self.quiz.question:
            self.show(max(1, min(self._choice + rows, len(question.choices))))
            self.pick(self.cursor)
        else:
            self.scroll_relative(y=rows, animate=False)

    async def action_open(self) -> None:  # type: ignore[override]
        if self._choice:
            await self.screen.run_action(f"predict({self._choice})")


def _lines(quiz: Quiz, selected: int, width: int) -> list[Line]:
    """Return the rows for the verdict on the last answer, and for the open question with its choices."""
    paragraphs: list[Line] = []
    if quiz.answers:
        is_right = quiz.answers[-1] == quiz.predictions[len(quiz.answers) - 1].answer
        paragraphs.append([Piece("✓ ", GOOD) if is_right else Piece("✗ ", BAD), Piece(quiz.verdict(), DIM)])
    if question := quiz.question:
        paragraphs.append([Piece(question.ask, BOLD)])
        for number, choice in enumerate(question.choices, 1):
            action = f"predict({number})"
            paragraphs.append([Piece(f" {number} ", KEY, action), Piece(choice, CHOSEN * (number == selected), action)])
    else:
        paragraphs.append([Piece("That was the last question. Now play the game yourself.", BOLD)])
    return [[Piece(" "), *line] for paragraph in paragraphs for line in wrapped(paragraph, width - _MARGINS)]
