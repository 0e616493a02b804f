"""The Picture pane: the position as the thing that it is about. It knows only what the picture's data says."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import cache, partial

from textual import events
from textual.geometry import Size
from textual.message import Message

from puzzles.pictures.canvas import BLANK, Canvas
from puzzles.pictures.picture import Picture
from qbftui.game.position import Position
from qbftui.ui.styled_text import BOLD, CHOSEN, DIM, Line, Piece, width_of
from qbftui.ui.widgets.pane import LinesPane
from qbftui.ui.widgets.picture_lines import Marking, picture_lines, size_of
from solvers.formula import Option

_FRAME = Size(4, 2)
"""The border, and a blank at each side."""
_MOST_LISTED = 4


class PicturePane(LinesPane):
    """A click on a cell runs the screen's `take_option` if it picks an open move, and else sends `CellPicked`."""

    heading = "Picture"

    @dataclass
    class CellPicked(Message):
        """`variables` are the one that the cell picks, or else all that it stands for."""

        variables: Collection[int]

    def __init__(self, position: Position, picture: Picture) -> None:
        super().__init__("Board" if picture.board else "")
        self.position = position
        self.picture = picture
        self._options: Sequence[Option] = ()
        self._chosen = 0
        self._lit: Collection[int] = ()
        self._sizes = [size_of(picture.draw(view, ())) for view in picture.views]
        self._view = picture.views[-1]
        self._canvas = Canvas()
        self._origin = 0, 0
        self._spots: dict[int, tuple[int, int]] = {}
        """Where each open move is drawn, by its place among the options."""
        self._variables_of = cache(partial(picture.variables_of, self._view))

    def preferred_size(self, room: Size) -> Size:
        """With its border: that of the largest view that fits into the room, or else of the smallest."""
        size = self._sizes[self._fitting(room - _FRAME)]
        return Size(max(size.width, *map(len, self.picture.words.values()), 20), size.height) + _FRAME

    def _fitting(self, room: Size) -> int:
        fits = (size.width <= room.width and size.height <= room.height for size in self._sizes)
        return next((place for place, does in enumerate(fits) if does), len(self._sizes) - 1)

    def show(self, options: Sequence[Option], chosen: int, lit: Collection[int] = ()) -> None:
        """The position, with what the chosen option would change. With no options, the cells of `lit` stand out."""
        self._options, self._chosen, self._lit = options, chosen, lit
        picture, true = self.picture, self.position.true
        if (view := picture.views[self._fitting(self.size)]) is not self._view:
            self._view, self._variables_of = view, cache(partial(picture.variables_of, view))
        self._canvas = now = picture.draw(view, true)
        after = picture.draw(view, {*true, *options[chosen].literals}) if options else now
        places = self._places_by_cell()
        lines = picture_lines(now, after, self._marking(places))
        listed = self._listed(len(lines)) if not places else []
        left = max(0, (self.size.width - max(map(width_of, lines))) // 2)
        top = max(0, (self.size.height - len(lines) - len(listed)) // 2)
        xs, ys = Canvas(after | now).spans
        self._origin = left - xs.start, top - ys.start
        self._spots = {places[glyph.cell]: at for at, glyph in reversed(now.items()) if glyph.cell in places}
        indent = Piece(" " * max(0, (self.size.width - max(map(width_of, listed), default=0)) // 2))
        rows = [*([Piece(" " * left), *line] for line in lines), *([indent, *line] for line in listed)]
        self.show_lines([[]] * top + rows, self._progress())
        self.reveal(self._spots[chosen][1] + self._origin[1] if chosen in self._spots else 0)

    def variables_of_choice(self) -> set[int]:
        """What the cells of the chosen move stand for: its own cell, or else those that it changes."""
        if not self._options:
            return set()
        cells = {cell for cell, place in self._places_by_cell().items() if place == self._chosen}
        after = self.picture.draw(self._view, {*self.position.true, *self._options[self._chosen].literals})
        cells = cells or {glyph.cell for at, glyph in after.items() if glyph != self._canvas.get(at)}
        return {variable for cell in cells if cell for variable in self._variables_of(cell)}

    def _pick_of(self, cell: str) -> str:
        return self._view.cells[cell].pick if cell in self._view.cells else cell

    def _places_by_cell(self) -> dict[str, int]:
        """For each cell that picks an open move, that move's place among the options.

        Where each option makes just one variable true, that variable's name picks it too.
        """
        board = self.picture.board
        places = {option.label.rpartition(" = ")[2]: place for place, option in enumerate(self._options)}
        if board:
            legal = board.state(self.position.true).legal
            places |= {move.cell: places[move.label] for move in legal if move.cell and move.label in places}
        else:
            name = self.picture.formula.name
            true = [
                (name(lit), place) for place, option in enumerate(self._options) for lit in option.literals if lit > 0
            ]
            places |= dict(true) if len(true) == len(self._options) else {}
        cells = {glyph.cell for glyph in self._canvas.values() if glyph.cell}
        return {cell: places[pick] for cell in cells if (pick := self._pick_of(cell)) in places}

    def _marking(self, places: dict[str, int]) -> Marking:
        board, find = self.picture.board, self.picture.formula.find_literal
        cells = {glyph.cell for glyph in self._canvas.values() if glyph.cell}
        history = board.state(self.position.true).history if board else []
        latest = {cell for cell in cells for _, move in history[-1:] if self._pick_of(cell) == move.cell}
        if self._options or not self._lit:
            return Marking({cell for cell, place in places.items() if place == self._chosen}, (), latest)
        chosen = {cell for cell in cells if find(self._pick_of(cell)) in self._lit}
        return Marking(chosen, {cell for cell in cells if not self._variables_of(cell).isdisjoint(self._lit)}, latest)

    def _listed(self, rows_taken: int) -> list[Line]:
        """A board's moves that no cell picks, or as many around the chosen one as there is room for."""
        room = min(self.size.height - rows_taken - 1, _MOST_LISTED)
        if not (self.picture.board and self._options) or room < 1:
            return []
        first = max(0, min(self._chosen - room // 2, len(self._options) - room))
        lines: list[Line] = [[]]
        for place, option in list(enumerate(self._options))[first : first + room]:
            label = option.label.rpartition(" = ")[2]
            style = f"{BOLD} {CHOSEN}" if place == self._chosen else DIM
            lines.append([Piece(self.picture.words.get(label, label), style, f"take_option({place})")])
        return lines + [[]] * (room + 1 - len(lines))

    def _progress(self) -> str:
        board = self.picture.board
        return f"{len(board.state(self.position.true).history)} of {len(board.turns)} moves" if board else ""

    def on_resize(self) -> None:
        self.show(self._options, self._chosen, self._lit)

    def shows_cursor(self) -> bool:
        return False

    async def on_click(self, event: events.Click) -> None:
        if not (at := event.get_content_offset(self)):
            return
        cell = self._canvas.get((at.x - self._origin[0], at.y + self.scroll_offset.y - self._origin[1]), BLANK).cell
        if not cell:
            return
        event.prevent_default()
        if (place := self._places_by_cell().get(cell)) is not None:
            await self.screen.run_action(f"take_option({place})")
        elif not self.picture.board and (literal := self.picture.formula.find_literal(self._pick_of(cell))):
            self.post_message(self.CellPicked([abs(literal)]))
        elif variables := self._variables_of(cell):
            self.post_message(self.CellPicked(variables))

    async def action_move(self, rows: int) -> None:  # type: ignore[override]
        """To the nearest open move above or below, or to the next one where moves have no place."""
        if self._chosen not in self._spots:
            await self.screen.run_action(f"choose({rows})")
            return
        x, y = self._spots[self._chosen]
        ahead = {place: (abs(at[1] - y), abs(at[0] - x)) for place, at in self._spots.items() if (at[1] - y) * rows > 0}
        if ahead:
            await self.screen.run_action(f"choose_option({min(ahead, key=ahead.__getitem__)})")
