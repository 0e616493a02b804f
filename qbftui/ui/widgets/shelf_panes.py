"""The browser's panes."""

from collections.abc import Callable
from itertools import dropwhile

from puzzles.board import Board
from puzzles.pictures.lookup import find_picture
from puzzles.pictures.picture import Picture
from puzzles.puzzle import Puzzle
from qbftui.game.position import Position
from qbftui.ui.styled_text import BOLD, DIM, PLAYER, Line, Piece, joined, plain, width_of, wrapped
from qbftui.ui.widgets.pane import LinesPane, Pane
from qbftui.ui.widgets.picture_lines import picture_lines
from qbftui.ui.widgets.prefix_line import prefix_line
from solvers.formula import Formula
from solvers.text import counted

Content = tuple[Formula, Board | None]

_MOST_ROWS = 60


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
        self._shown: tuple[str, str, Content | None, str, Puzzle | None] = "", "", None, "", None

    def show(
        self, title: str, story: str, content: Content | None, footnote: str = "", puzzle: Puzzle | None = None
    ) -> None:
        """With the `puzzle`, its picture and its rules are shown too."""
        self._shown = title, story, content, footnote, puzzle
        width = self.size.width - 3
        lines = [[Piece(title, BOLD)], *wrapped([Piece(story)], width), []]
        if content and (picture := find_picture(*content, puzzle)):
            lines += _drawn(picture, width, self.size.height - len(lines))
        elif content:
            lines += _sketch(content[0], width)
        if puzzle and puzzle.rules:
            lines += [[], *wrapped([Piece(puzzle.rules, DIM)], width)]
        self.show_lines([[Piece(" "), *(piece._replace(action="") for piece in line)] for line in lines], footnote)
        self.reveal(0)

    def on_resize(self) -> None:
        self.show(*self._shown)

    def shows_cursor(self) -> bool:
        return False

    def action_move(self, rows: int) -> None:
        self.scroll_relative(y=rows, animate=False)


def _drawn(picture: Picture, width: int, height: int) -> list[Line]:
    """The largest view that fits, or else the smallest."""
    for view in picture.views:
        lines = list(dropwhile(lambda line: plain(line).isspace(), picture_lines(picture.draw(view, ()))))
        if len(lines) <= height and all(width_of(line) <= width for line in lines):
            break
    return lines


def _sketch(formula: Formula, width: int) -> list[Line]:
    """The order of play, and the rules by name or else the clauses."""
    lines = [prefix_line(Position.start(formula), (), width)]
    lines += ([Piece("  "), Piece(rule.name)] for rule in formula.stated.rules[:_MOST_ROWS])
    for clause in () if formula.stated.rules else formula.clauses[:_MOST_ROWS]:
        literals = ([Piece(formula.show_literal(literal), PLAYER[formula.prefix.owner(literal)])] for literal in clause)
        lines.append([Piece("  "), *joined(literals, Piece(" ∨ ", DIM))])
    size = f"{counted(len(formula.game_prefix.variables), 'variable')}, {counted(len(formula.clauses), 'clause')}"
    return [*lines, [], [Piece(size, DIM)]]
