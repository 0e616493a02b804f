"""The Board pane. It knows only what the board's data says."""

from puzzles.board import EMPTY, Board
from qbftui.game.position import Position
from qbftui.ui.ink import BOLD, CHOSEN, DIM, FAINT, PLAYER, Line, Piece, symbol, width_of
from qbftui.ui.widgets.pane import LinesPane
from solvers.formula import Option


class BoardPane(LinesPane):
    heading = "Board"

    def __init__(self, position: Position, board: Board) -> None:
        super().__init__()
        self.position = position
        self.board = board
        self._spots: dict[int, tuple[int, int]] = {}
        """Where each open move is drawn, by its place among the options."""
        self._chosen = 0
        self._options: list[Option] = []

    def show(self, options: list[Option], chosen: int) -> None:
        self._options, self._chosen = options, chosen
        board, prefix = self.board, self.position.prefix
        state = board.state(self.position.true)
        places = {option.label: place for place, option in enumerate(options)}
        by_cell = {move.cell: places[move.label] for move in state.legal if move.label in places}
        inks = {turn.mark: f"bold {PLAYER[prefix.owner(turn.variables[0])]}" for turn in board.turns}
        latest = state.history[-1][1].cell if state.history else None
        lines: list[Line] = []
        self._spots = {}
        for row in board.cells(state.marks):
            line: Line = []
            for text, cell in row:
                ink = FAINT if cell is None and not any(map(str.isalnum, text)) else DIM if cell is None else BOLD
                if cell is not None:
                    ink = inks.get(state.marks[cell], DIM if state.marks[cell] == EMPTY else BOLD) + " underline" * (
                        cell == latest
                    )
                if cell is not None and (place := by_cell.get(cell)) is not None:
                    self._spots[place] = width_of(line), len(lines)
                    line.append(Piece(text, CHOSEN if place == chosen else BOLD, f"take_option({place})"))
                else:
                    line.append(Piece(text, ink))
            lines.append(line)
        margin = Piece(" " * max(0, (self.size.width - max(map(width_of, lines), default=0)) // 2))
        lines = [[margin, *line] for line in lines]
        for place, option in enumerate(options):
            if place not in self._spots:
                self._spots[place] = 0, len(lines)
                lines.append([margin, Piece(option.label, CHOSEN if place == chosen else "", f"take_option({place})")])
        history = [
            [symbol(prefix.owner(t.variables[0])), Piece(f" {t.mark}: {m.label}", DIM)] for t, m in state.history
        ]
        spare = self.size.height - len(lines) - len(history) - 1
        top: list[Line] = [[]] * min(1, max(0, spare))
        self.show_lines(
            [*top, *lines, *([[], *([margin, *h] for h in history)] if spare >= 0 else [])],
            f"{len(state.history)} of {len(board.turns)} moves",
        )
        if chosen in self._spots:
            self.reveal(self._spots[chosen][1] + len(top))

    def on_resize(self) -> None:
        self.show(self._options, self._chosen)

    def shows_cursor(self) -> bool:
        return False

    async def action_move(self, rows: int) -> None:  # type: ignore[override]
        """To the nearest open move above or below."""
        x, y = self._spots.get(self._chosen, (0, 0))
        ahead = {place: (abs(at[1] - y), abs(at[0] - x)) for place, at in self._spots.items() if (at[1] - y) * rows > 0}
        if ahead:
            await self.screen.run_action(f"choose_option({min(ahead, key=ahead.__getitem__)})")
