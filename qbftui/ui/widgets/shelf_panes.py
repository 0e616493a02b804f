"""The browser's panes: lists of puzzles under headings, and a preview of the selected one."""

import time
from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from textual.geometry import Size

from puzzles.pictures.picture import Picture
from puzzles.puzzle import Puzzle
from qbftui.playing.attempts import ANSWERED_KINDS
from qbftui.playing.store import MEDAL_GLYPHS, Medal, SavedGame
from qbftui.ui.styled_text import (
    BOLD,
    DIM,
    FAINT,
    GOOD,
    PLAYER,
    WARN,
    Line,
    Piece,
    joined,
    spread,
    width_of,
    wrapped,
)
from qbftui.ui.widgets.pane import LinesPane, Pane
from qbftui.ui.widgets.picture_frames import fitted_lines
from solvers.formula import Formula
from solvers.text import printable
lazy from qbftui.game.position import Position
lazy from qbftui.ui.widgets.prefix_line import prefix_line

Item = Puzzle | SavedGame

_MEDAL_STYLES = {Medal.NONE: FAINT, Medal.WON: GOOD, Medal.CLEAN: f"bold {WARN}"}
_MOST_ROWS = 60
_LARGEST_PICTURE = Size(72, 22)


def medal_piece(medal: Medal) -> Piece:
    """Return a medal's symbol in its colour, with a blank after it."""
    return Piece(f"{MEDAL_GLYPHS[medal]} ", _MEDAL_STYLES[medal])


class Shelf(NamedTuple):
    """A chapter, a set, or any other group of puzzles under one heading."""

    title: str
    description: str
    items: Sequence[Item]
    has_tally: bool = True


class ShelfPane(Pane):
    """Shelves, one below the other. The cursor passes over headings, and a page is a shelf."""

    keeps_cursor = True

    def __init__(self, heading: str, placeholder: str = "") -> None:
        super().__init__()
        self.heading, self.placeholder = heading, placeholder
        self._rows: list[tuple[Shelf, Item | None] | None] = []
        """A shelf with one of its items, or alone as a heading. None is an empty row."""
        self._medals: Mapping[str, Medal] = {}

    def show(self, shelves: Sequence[Shelf], medals: Mapping[str, Medal]) -> None:
        """Replace the list, and keep the cursor at its height."""
        self._rows, self._medals = [], medals
        for shelf in (shelf for shelf in shelves if shelf.items):
            self._rows += [None] * bool(self._rows)
            self._rows += [(shelf, item) for item in (None, *shelf.items)]
        self.redraw()
        self.reveal(self.cursor)

    @property
    def shelf(self) -> Shelf | None:
        """The shelf that the cursor is on."""
        return row[0] if self._rows and (row := self._rows[self.cursor]) else None

    @property
    def item(self) -> Item | None:
        """The puzzle or game that the cursor is on."""
        return self._item_at(self.cursor) if self._rows else None

    def _item_at(self, index: int) -> Item | None:
        return row[1] if (row := self._rows[index]) else None

    def point_at(self, puzzle: Puzzle) -> bool:
        """Put the cursor on a puzzle, and return whether it is listed here."""
        for index in range(self.count()):
            if self._item_at(index) == puzzle:
                self.reveal(index)
                return True
        return False

    def reveal(self, index: int) -> None:
        """Put the cursor on the first item from this row on, or else on the last item."""
        later = (row for row in range(max(0, index), self.count()) if self._item_at(row))
        super().reveal(next(later, self.count() - 1))

    def action_move(self, rows: int) -> None:
        beyond = range(self.cursor + rows, self.count() if rows > 0 else -1, rows)
        self.pick(next((row for row in beyond if self._item_at(row)), self.cursor))

    def action_page(self, pages: int) -> None:
        """Go to the start of another shelf, and scroll its heading to the top."""
        headings = [index for index, row in enumerate(self._rows) if row and not row[1]]
        place = sum(heading < self.cursor for heading in headings) - 1 + pages
        if place >= len(headings):
            self.pick(self.count() - 1)
        elif headings:
            heading = headings[max(0, place)]
            self.pick(heading)
            self.scroll_y = self.scroll_target_y = min(heading, self.max_scroll_y)

    def find(self, text: str, start: int, most: int) -> int | None:
        """Return the row of the next puzzle whose id, title or story has all these words."""
        rows = (index % self.count() for index in range(start, start + min(most, self.count())))
        return next(
            (row for row in rows if isinstance(item := self._item_at(row), Puzzle) and item.mentions(text)), None
        )

    def count(self) -> int:
        return len(self._rows)

    def row(self, index: int) -> Line:
        if not (row := self._rows[index]):
            return []
        shelf, item = row
        width = self.scrollable_content_region.width - 1
        if not item:
            return spread([Piece(f" {shelf.title}", "bold $text-primary")], [self._tally(shelf)], width)
        pointer = Piece("▸" if index == self.cursor else " ", BOLD)
        if isinstance(item, SavedGame):
            when = time.strftime("%d %b %H:%M", time.localtime(item.saved))
            return spread([pointer, Piece(printable(item.title))], [Piece(when, DIM)], width)
        left = [pointer, medal_piece(self._medals.get(item.address, Medal.NONE)), Piece(item.title)]
        glyph = f"{ANSWERED_KINDS[item.kind].glyph} " if item.kind in ANSWERED_KINDS else ""
        return spread(left, [Piece(glyph + item.dots, DIM)], width)

    def _tally(self, shelf: Shelf) -> Piece:
        won = sum(isinstance(item, Puzzle) and item.address in self._medals for item in shelf.items)
        return Piece(f"{won}/{len(shelf.items)}" * shelf.has_tally, GOOD if won == len(shelf.items) else DIM)


class Preview(NamedTuple):
    """What the preview shows: text above and below a picture, or a sketch of a formula that has none."""

    title: str = ""
    above: Sequence[Line] = ()
    drawn: Picture | Formula | None = None
    below: Sequence[Line] = ()
    footnote: str = ""


class PreviewPane(LinesPane):
    """The selected puzzle. Its picture takes the room that the text leaves."""

    can_focus = False

    def __init__(self) -> None:
        super().__init__()
        self._preview = Preview()

    def show(self, preview: Preview) -> None:
        """Lay out a preview for the pane's current size."""
        self._preview, self.heading = preview, preview.title
        self.set_tabs([self])
        width = self.size.width - 2
        above, below = (
            [row for line in text for row in wrapped(line, width)] for text in (preview.above, preview.below)
        )
        room = Size(width, self.size.height - len(above) - len(below) - 2)
        if isinstance(preview.drawn, Picture):
            drawn = centred_lines(preview.drawn, room)
        else:
            drawn = _sketch(preview.drawn, width) if preview.drawn else []
        lines = [*above, [], *drawn, [], *below] if drawn else [*above, [], *below]
        self.show_lines(
            [[Piece(" "), *(piece._replace(action="") for piece in line)] for line in lines], preview.footnote
        )
        self.reveal(0)

    def on_resize(self) -> None:
        self.show(self._preview)

    def shows_cursor(self) -> bool:
        return False


def centred_lines(picture: Picture, room: Size, true: Collection[int] = ()) -> list[Line]:
    """Draw the position `true` in the middle of the room's width."""
    lines = fitted_lines(picture, Size(*map(min, room, _LARGEST_PICTURE, strict=True)), true)
    indent = Piece(" " * ((room.width - max(map(width_of, lines), default=0)) // 2))
    return [[indent, *line] for line in lines]


def _sketch(formula: Formula, width: int) -> list[Line]:
    """Return the order of play, and the rules by name or else the clauses."""
    lines = [prefix_line(Position.start(formula), (), width)]
    lines += ([Piece("  "), Piece(rule.name)] for rule in formula.stated.rules[:_MOST_ROWS])
    for clause in () if formula.stated.rules else formula.clauses[:_MOST_ROWS]:
        literals = ([Piece(formula.show_literal(literal), PLAYER[formula.prefix.owner(literal)])] for literal in clause)
        lines.append([Piece("  "), *joined(literals, Piece(" ∨ ", DIM))])
    return lines
