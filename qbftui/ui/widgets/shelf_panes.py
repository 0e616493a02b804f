"""The browser's panes."""

from collections.abc import Callable

from puzzles.board import Board
from qbftui.game.position import Position
from qbftui.ui.styled_text import BOLD, DIM, PLAYER, Line, Piece, joined, wrapped
from qbftui.ui.widgets.pane import LinesPane, Pane
from qbftui.ui.widgets.prefix_line import prefix_line
from solvers.formula import Formula
from solvers.text import counted

_MOST_CLAUSES = 60


class ListPane(Pane):
    keeps_cursor = True

    def __init__(self, heading: str, count: Callable[[], int], row: Callable[[int, int], Line]) -> None:
        """`row` takes an index and the width."""
        super().__init__()
        self.heading = heading
        self._count, self._row = count, row

    def count(self) -> int:
        return self._count()

    def row(self, index: int) -> Line:
        return self._row(index, self.scrollable_content_region.width - 1)


class PreviewPane(LinesPane):
    heading = "Preview"

    def __init__(self) -> None:
        super().__init__()
        self._shown: tuple[str, str, tuple[Formula, Board | None] | None, str] = "", "", None, ""

    def show(self, title: str, story: str, content: tuple[Formula, Board | None] | None, footnote: str = "") -> None:
        self._shown = title, story, content, footnote
        width = self.size.width - 3
        lines = [[Piece(title, BOLD)], *wrapped([Piece(story)], width), []]
        lines += _sketch(*content, width) if content else []
        self.show_lines([[Piece(" "), *(piece._replace(action="") for piece in line)] for line in lines], footnote)
        self.reveal(0)

    def on_resize(self) -> None:
        self.show(*self._shown)

    def shows_cursor(self) -> bool:
        return False

    def action_move(self, rows: int) -> None:
        self.scroll_relative(y=rows, animate=False)


def _sketch(formula: Formula, board: Board | None, width: int) -> list[Line]:
    size = f"{counted(len(formula.prefix.variables), 'variable')}, {counted(len(formula.clauses), 'clause')}"
    if board:
        return [*([Piece(row)] for row in board.drawn(())), [], [Piece(size, DIM)]]
    lines = [prefix_line(Position.start(formula), (), width)]
    for clause in formula.clauses[:_MOST_CLAUSES]:
        literals = ([Piece(formula.show_literal(literal), PLAYER[formula.prefix.owner(literal)])] for literal in clause)
        lines.append([Piece("  "), *joined(literals, Piece(" ∨ ", DIM))])
    return [*lines, [], [Piece(size, DIM)]]
