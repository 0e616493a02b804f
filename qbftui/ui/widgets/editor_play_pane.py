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
    width_of,
)
from qbftui.ui.widgets.editor_panes import SteeredPane, apart, hanging
from qbftui.ui.widgets.picture_frames import fitted_lines


class PlayPane(SteeredPane):
    """A play as a picture, above its moves block by block. A move that is not made yet shows as `?`."""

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
        """Draw the picture above the moves, and scroll to the chosen or the latest move."""
        rows, latest = self._move_rows(is_tight=False)
        if self._scene_fits_above(0) and not self._scene_fits_above(len(rows)):
            rows, latest = self._move_rows(is_tight=True)
        is_crowded = not self._chosen and self._scene_fits_above(0) and not self._scene_fits_above(len(rows))
        # Where only one of them fits, the scene comes before the moves, which can be scrolled to.
        taken = max(n for n in range(len(rows)) if self._scene_fits_above(n)) if is_crowded else len(rows)
        drawn = self._drawn(self.size.height - taken)
        self.show_lines([*drawn, *rows], self.footnote)
        if is_crowded:
            self.reveal(0)
        elif len(self.lines) > self.size.height:
            self.reveal(len(drawn) + latest)

    def _move_rows(self, is_tight: bool) -> tuple[list[Line], int]:
        """Return the rows of moves, and the index of the chosen or latest one. Tight rows have fewer blanks."""
        rows: list[Line] = []
        latest = 0
        shares_rows = self._picture is not None and self._picture.scene is not None
        for block in blocks_of(self._model.moves):
            settings = [self._setting(move, "=" if is_tight else " = ") for move in block]
            own = hanging(
                [Piece(" "), symbol(block[0].player)], settings if is_tight else apart(settings), self.size.width - 1
            )
            if shares_rows and rows and width_of([*rows[-1], *own[0]]) + 1 < self.size.width and len(own) == 1:
                rows[-1] += [Piece(" "), *own[0]]
            else:
                rows += own
            if self._chosen in block if self._chosen else block[0].value.option(self._play):
                latest = len(rows) - 1
        return rows, latest

    def _scene_fits_above(self, rows_taken: int) -> bool:
        """Return whether the picture has a scene that fits above so many rows."""
        scene = self._picture.scene if self._picture else None
        return bool(scene and scene.fitted(self.size.width - 1, self.size.height - rows_taken))

    def _setting(self, move: TaskMove, equals: str) -> Line:
        """Return a move as `name = option`, highlighted if it is the chosen one."""
        label = move.label(self._play)
        action = f"point_at({self._model.moves.index(move)})" if self._chosen else ""
        is_made = move.value.option(self._play) is not None
        name = Piece(f"{move.name}{equals}", PLAYER[move.player] if is_made else DIM, action)
        pieces = [name, Piece(label, BOLD if is_made else DIM, action)]
        return [piece._replace(style=f"{piece.style} {CHOSEN}") for piece in pieces] if move == self._chosen else pieces

    def _drawn(self, height: int) -> list[Line]:
        """Return the picture, as large as this height allows. A scene is centred in it, and text stands at the top."""
        if not self._picture:
            return []
        lines = fitted_lines(self._picture, Size(self.size.width - 1, height), self._play)
        indent = Piece(" " * ((self.size.width - max(map(width_of, lines), default=0)) // 2))
        spare = max(0, height - len(lines)) if lines else 0
        spare = spare if self._picture.scene else min(spare, 2)
        return [*[[]] * (spare // 2), *([indent, *line] for line in lines), *[[]] * (spare - spare // 2)]
