"""The Predict pane: what does the algorithm do next?"""

from qbftui.course.quiz import Quiz
from qbftui.ui.styled_text import BAD, BOLD, DIM, GOOD, KEY, Line, Piece, wrapped
from qbftui.ui.widgets.pane import LinesPane


class QuizPane(LinesPane):
    """A click on a choice runs the screen's `predict` with its number."""

    heading = "Predict"

    def __init__(self, quiz: Quiz) -> None:
        super().__init__()
        self.quiz = quiz

    def show(self) -> None:
        quiz = self.quiz
        paragraphs: list[Line] = []
        if quiz.answers:
            is_right = quiz.answers[-1] == quiz.predictions[len(quiz.answers) - 1].answer
            paragraphs.append([Piece("✓ ", GOOD) if is_right else Piece("✗ ", BAD), Piece(quiz.verdict(), DIM)])
        if question := quiz.question:
            paragraphs.append([Piece(question.ask, BOLD)])
            for number, choice in enumerate(question.choices, 1):
                paragraphs.append(
                    [Piece(f" {number} ", KEY, f"predict({number})"), Piece(choice, "", f"predict({number})")]
                )
        lines = [[Piece(" "), *line] for paragraph in paragraphs for line in wrapped(paragraph, self.size.width - 2)]
        self.show_lines(lines, f"{len(quiz.answers)} of {len(quiz.predictions)} answered")
        self.reveal(0)

    def on_resize(self) -> None:
        self.show()

    def shows_cursor(self) -> bool:
        return False

    def action_move(self, rows: int) -> None:
        self.scroll_relative(y=rows, animate=False)
