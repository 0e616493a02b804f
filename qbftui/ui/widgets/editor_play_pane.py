"""One play of the formula, above the editor."""

from collections.abc import Collection

from textual.geometry import Size

from puzzles.pictures.picture import Picture
from qbftui.course.task import TaskFormula
from qbftui.course.task_moves import TaskMove, blocks_of
from qbftui.ui.styled_text import (
    BOLD,
    CHOSEN,
    DIM,
    PLAYER,
    Line,
    Piece,
    symbol,
)
from qbftui.ui.widgets.editor_panes import SteeredPane, apart, hanging
from qbftui.ui.widgets.shelf_panes import centred_lines


class PlayPane(SteeredPane):
    """A play as a picture, and as a line for each block. A move that is not made yet shows as `?`."""

    heading = "Play"

    def __init__(self, model: TaskFormula) -> None:
        super().__init__()
        self._model = model
        self._picture: Picture | None = None
        self._play: Collection[int] = ()
        self._chosen: TaskMove | None = None

    def show(
        self, model: TaskFormula, picture: Picture | None, play: Collection[int], chosen: TaskMove | None, note: str
    ) -> None:
        """Show a play and its picture. With a `chosen` move, a click on any move runs the screen's `point_at`."""
        self._model, self._picture, self._play, self._chosen = model, picture, set(play), chosen
        self.footnote = note
        self.lay_out()

    def lay_out(self) -> None:
        rows: list[Line] = []
        latest = 0
        for block in blocks_of(self._model.moves):
            settings = apart([*map(self._setting, block)])
            rows += hanging([Piece(" "), symbol(block[0].player)], settings, self.size.width - 1)
            if self._chosen in block if self._chosen else block[0].value.option(self._play):
                latest = len(rows) - 1
        drawn = self._drawn(self.size.height - len(rows))
        self.show_lines([*drawn, *rows], self.footnote)
        if len(self.lines) > self.size.height:
            self.reveal(len(drawn) + latest)

    def _setting(self, move: TaskMove) -> Line:
        label = move.label(self._play)
        action = f"point_at({self._model.moves.index(move)})" if self._chosen else ""
        is_made = move.value.option(self._play) is not None
        name = Piece(f"{move.name} = ", PLAYER[move.player] if is_made else DIM, action)
        pieces = [name, Piece(label, BOLD if is_made else DIM, action)]
        return [piece._replace(style=f"{piece.style} {CHOSEN}") for piece in pieces] if move == self._chosen else pieces

    def _drawn(self, height: int) -> list[Line]:
        """Return the picture, as large as this height allows, with an empty row around it if there is room."""
        if not self._picture:
            return []
        lines = centred_lines(self._picture, Size(self.size.width, height), self._play)
        gap: list[Line] = [[]] * (0 < len(lines) < height)
        return [*gap[: height - len(lines) - 1], *lines, *gap]
