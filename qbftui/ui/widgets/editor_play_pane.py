"""One play of the formula, above the editor."""

from collections.abc import Collection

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
    width_of,
)
from qbftui.ui.widgets.editor_panes import SteeredPane, apart, hanging
from qbftui.ui.widgets.picture_lines import picture_lines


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
        """With a `chosen` move, a click on any runs the screen's `point_at`."""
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
        """The largest view that fits, or else the smallest, in the middle of the width."""
        lines: list[Line] = []
        for view in self._picture.views if self._picture else ():
            assert self._picture
            lines = picture_lines(self._picture.draw(view, self._play))
            if len(lines) <= height and max(map(width_of, lines), default=0) <= self.size.width:
                break
        indent = Piece(" " * max(0, (self.size.width - max(map(width_of, lines), default=0)) // 2))
        gap: list[Line] = [[]] * (0 < len(lines) < height)
        return [*gap[: height - len(lines) - 1], *([indent, *line] for line in lines), *gap]
