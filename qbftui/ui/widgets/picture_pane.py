"""The Picture pane, which draws the position as the thing that it is about. It knows no particular game."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from math import hypot
from typing import NamedTuple

from textual import events
from textual.geometry import Size
from textual.message import Message

from puzzles.pictures.picture import Picture
from qbftui.game.position import Position
from qbftui.ui.styled_text import BOLD, CHOSEN, DIM, Line, Piece, width_of
from qbftui.ui.widgets.pane import LinesPane
from qbftui.ui.widgets.picture_frames import fitted_frame, fitted_size
from qbftui.ui.widgets.picture_lines import Highlights
from solvers.formula import Option

_BORDER = Size(2, 2)
_MARGINS = Size(2, 0)
_NARROWEST = 20
_MOST_LISTED = 4
_AROUND_CAPTION = 4


class Neighbour(NamedTuple):
    """What an arrow key leads to: an option, by its index, or else a variable."""

    option: int | None = None
    variable: int | None = None


class PicturePane(LinesPane):
    """Shows a position with a preview of the selected move.

    A click on the cell of an open move runs the screen's `take_option`. A click on another cell sends `CellPicked`.
    """

    heading = "Picture"

    @dataclass
    class CellPicked(Message):
        """The user clicked a cell. `variables` holds the one that it selects, or else all that it depends on."""

        variables: Collection[int]

    def __init__(self, position: Position, picture: Picture) -> None:
        super().__init__("Board" if picture.board else "")
        self.position = position
        self.picture = picture
        self.threats: Collection[str] = ()
        """The labels of a board's moves to mark as the opponent's threats."""
        self._options: Sequence[Option] = ()
        self._chosen = 0
        self._lit: Collection[int] = ()
        self._instead: Collection[int] | None = None
        self._frame = fitted_frame(picture, Size(0, 0), ())
        self._origin = 0, 0
        self._variables: dict[str, set[int]] = {}

    def preferred_size(self, room: Size) -> Size:
        """Return the size, border included, of the largest picture that fits into the room."""
        around = _BORDER + _MARGINS + self._list_size
        size = fitted_size(self.picture, room - around)
        return Size(max(size.width, *map(len, self.picture.words.values()), _NARROWEST), size.height) + around

    def show(
        self, options: Sequence[Option], chosen: int, lit: Collection[int] = (), true: Collection[int] | None = None
    ) -> None:
        """Draw the position and preview the chosen option. With no options, highlight the cells of the variables `lit`.

        `true` holds literals to draw in place of the position, as for a draft or a replay.
        """
        self._options, self._chosen, self._lit, self._instead = options, chosen, lit, true
        after = {*self._true, *options[chosen].literals} if options else None
        frame = fitted_frame(self.picture, self.size - _MARGINS - self._list_size, self._true, after)
        if frame.view is not self._frame.view:
            self._variables.clear()
        self._frame = frame
        options_by_cell = self._options_by_cell()
        lines = frame.lines(self._marking(options_by_cell))
        listed = [] if options_by_cell else self._listed(len(lines))
        top = max(0, (self.size.height - len(lines) - max(len(listed), self._list_size.height)) // 2)
        self._origin = self._indent(lines), top
        rows = [[Piece(" " * self._indent(part)), *line] for part in (lines, listed) for line in part]
        self.show_lines([[]] * top + rows, self._caption())
        self.reveal(next((top + frame.places[cell][1] for cell, at in options_by_cell.items() if at == chosen), 0))

    def places_selection(self) -> bool:
        """Return whether the selected move has a cell, so that arrow keys can move from it by direction."""
        return bool(self._chosen_cells(self._options_by_cell()))

    def neighbour(self, dx: int, dy: int, variables: Collection[int] = ()) -> Neighbour | None:
        """Return the nearest open move in a direction from the selected one, or None if there is none.

        The open moves are the options on show, and those of `variables` that have a cell of their own. Left and right
        stay in the row while it has one that way.
        """
        options_by_cell, places = self._options_by_cell(), self._frame.places
        if not (chosen := self._chosen_cells(options_by_cell)):
            return None
        moves = {cell: Neighbour(variable=each) for cell in places if (each := self._variable_of(cell)) in variables}
        moves |= {cell: Neighbour(option=index) for cell, index in options_by_cell.items()}
        x, y = places[min(chosen)]
        distances = {}
        for cell in moves.keys() - chosen:
            right, down = places[cell][0] - x, 2 * (places[cell][1] - y)  # A row is as high as two columns are wide.
            ahead, aside = right * dx + down * dy, right * dy + down * dx
            if ahead > 0:
                # In line beats near. Of two equals, as on a hexagonal board, opposite keys take opposite ones.
                leaves_row = bool(dx and down)
                distances[cell] = leaves_row, ahead + 3 * abs(aside), -aside
        return moves[min(distances, key=distances.__getitem__)] if distances else None

    def option_near_last_move(self, options: Sequence[Option]) -> int | None:
        """Return the index of the option nearest to the previous move of the player to move, if that is on a board."""
        if not self.picture.board:
            return None
        state = self.picture.board.state(self.position.true)
        places = {self._frame.view.pick_of(cell): place for cell, place in self._frame.places.items()}
        own = [move.cell for turn, move in state.history if state.turn and turn.mark == state.turn.mark]
        if not own or not (last := places.get(own[-1] or "")):
            return None
        open_places = {move.label: places[move.cell] for move in state.legal if move.cell in places}
        distances = {
            index: hypot(place[0] - last[0], 2 * (place[1] - last[1]))
            for index, option in enumerate(options)
            if (place := open_places.get(option.label.rpartition(" = ")[2]))
        }
        return min(distances, key=distances.__getitem__, default=None)

    def variables_of_choice(self) -> set[int]:
        """Return the variables behind the chosen move's cell, or else behind the cells that the move changes."""
        if not self._options:
            return set()
        cells = self._chosen_cells(self._options_by_cell()) or self._frame.changed
        return {variable for cell in cells for variable in self._variables_behind(cell)}

    @property
    def _true(self) -> Collection[int]:
        return self.position.true if self._instead is None else self._instead

    @property
    def _list_size(self) -> Size:
        """The room kept under the picture for listing moves. A picture that spells out its moves has such a list."""
        return Size(0, _MOST_LISTED + 1 if self.picture.words else 0)

    def _indent(self, lines: Sequence[Line]) -> int:
        return max(0, (self.size.width - max(map(width_of, lines), default=0)) // 2)

    def _variables_behind(self, cell: str) -> set[int]:
        if cell not in self._variables:
            self._variables[cell] = self.picture.variables_of(self._frame.view, cell)
        return self._variables[cell]

    def _variable_of(self, cell: str) -> int | None:
        """Return the variable that a click on the cell selects, if it selects one."""
        literal = None if self.picture.board else self.picture.formula.find_literal(self._frame.view.pick_of(cell))
        return abs(literal) if literal else None

    def _options_by_cell(self) -> dict[str, int]:
        """Map each cell that selects an open option to that option's index.

        Where each option makes just one variable true, that variable's name selects it too.
        """
        board = self.picture.board
        indices = {option.label.rpartition(" = ")[2]: index for index, option in enumerate(self._options)}
        if board:
            legal = board.state(self._true).legal
            indices |= {move.cell: indices[move.label] for move in legal if move.cell and move.label in indices}
        else:
            name = self.picture.formula.name
            true = [(name(lit), index) for index, each in enumerate(self._options) for lit in each.literals if lit > 0]
            indices |= dict(true) if len(true) == len(self._options) else {}
        return {
            cell: indices[pick] for cell in self._frame.places if (pick := self._frame.view.pick_of(cell)) in indices
        }

    def _chosen_cells(self, options_by_cell: Mapping[str, int]) -> set[str]:
        if self._options:
            return {cell for cell, index in options_by_cell.items() if index == self._chosen}
        return {cell for cell in self._frame.places if self._variable_of(cell) in self._lit}

    def _marking(self, options_by_cell: Mapping[str, int]) -> Highlights:
        """Return the cells to highlight: the chosen ones, the selected variables', the last move's and threats."""
        board, cells = self.picture.board, self._frame.places
        last_moves = [move.cell for _, move in board.state(self._true).history[-1:]] if board else []
        latest = {cell for cell in cells if self._frame.view.pick_of(cell) in last_moves}
        lit = () if self._options else self._lit
        related = {cell for cell in cells if lit and not self._variables_behind(cell).isdisjoint(lit)}
        targets = {move.cell for move in board.moves if move.label in self.threats} if board else set()
        threatened = {cell for cell in cells if self._frame.view.pick_of(cell) in targets}
        return Highlights(self._chosen_cells(options_by_cell), related | threatened, latest, threatened)

    def _listed(self, rows_taken: int) -> list[Line]:
        """List a board's moves that have no cell: as many around the chosen one as there is room for."""
        room = min(self.size.height - rows_taken - 1, _MOST_LISTED)
        if not (self.picture.board and self._options) or room < 1:
            return []
        first = max(0, min(self._chosen - room // 2, len(self._options) - room))
        lines: list[Line] = [[]]
        for index, option in list(enumerate(self._options))[first : first + room]:
            label = option.label.rpartition(" = ")[2]
            style = f"{BOLD} {CHOSEN}" if index == self._chosen else DIM
            lines.append([Piece(self.picture.words.get(label, label), style, f"take_option({index})")])
        return lines + [[]] * (room + 1 - len(lines))

    def _caption(self) -> str:
        """Return the legend of the preview and a board's count of moves, or only the legend if both do not fit."""
        board, legend = self.picture.board, "! marks a threat" if self.threats else self._frame.legend
        progress = f"{len(board.state(self._true).history)} of {len(board.turns)} moves" if board else ""
        both = " │ ".join(filter(None, (legend, progress)))
        return both if len(both) + _AROUND_CAPTION <= self.size.width else legend or progress

    def on_resize(self) -> None:
        self.show(self._options, self._chosen, self._lit, self._instead)

    def shows_cursor(self) -> bool:
        return False

    async def on_click(self, event: events.Click) -> None:
        if not (at := event.get_content_offset(self)):
            return
        if not (cell := self._frame.cell_at(at.x - self._origin[0], at.y + self.scroll_offset.y - self._origin[1])):
            return
        event.prevent_default()
        if (index := self._options_by_cell().get(cell)) is not None:
            await self.screen.run_action(f"take_option({index})")
        elif variable := self._variable_of(cell):
            self.post_message(self.CellPicked([variable]))
        elif variables := self._variables_behind(cell):
            self.post_message(self.CellPicked(variables))
