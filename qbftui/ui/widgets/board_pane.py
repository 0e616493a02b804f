"""The Board pane. It knows only what the board's data says."""

from puzzles.board import EMPTY, Board, BoardState
from qbftui.game.position import Position
from qbftui.ui.styled_text import BOLD, CHOSEN, DIM, FAINT, PLAYER, Line, Piece, symbol, width_of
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
        self._spots = {}
        lines = self._picture(state, by_cell)
        margin = Piece(" " * max(0, (self.size.width - max(map(width_of, lines), default=0)) // 2))
        lines = [[margin, *line] for line in lines]
        for place, option in enumerate(options):
            if place not in self._spots:
                self._spots[place] = 0, len(lines)
                lines.append([margin, Piece(option.label, CHOSEN if place == chosen else "", f"take_option({place})")])
        history = [
            [margin, symbol(prefix.owner(turn.variables[0])), Piece(f" {turn.mark}: {move.label}", DIM)]
            for turn, move in state.history
        ]
        spare = self.size.height - len(lines) - len(history) - 1
        top: list[Line] = [[]] if spare > 0 else []
        below = [[], *history] if spare >= 0 else []
        self.show_lines([*top, *lines, *below], f"{len(history)} of {len(board.turns)} moves")
        if chosen in self._spots:
            self.reveal(self._spots[chosen][1] + len(top))

    def _picture(self, state: BoardState, options_by_cell: dict[str | None, int]) -> list[Line]:
        owner = self.position.prefix.owner
        styles = {EMPTY: DIM} | {turn.mark: f"bold {PLAYER[owner(turn.variables[0])]}" for turn in self.board.turns}
        latest = state.history[-1][1].cell if state.history else None
        lines: list[Line] = []
        for row in self.board.cells(state.marks):
            line: Line = []
            for text, cell in row:
                if cell is None:
                    line.append(Piece(text, DIM if any(map(str.isalnum, text)) else FAINT))
                elif (place := options_by_cell.get(cell)) is not None:
                    self._spots[place] = width_of(line), len(lines)
                    line.append(Piece(text, CHOSEN if place == self._chosen else BOLD, f"take_option({place})"))
                else:
                    style = styles.get(state.marks[cell], BOLD)
                    line.append(Piece(text, f"{style} underline" if cell == latest else style))
            lines.append(line)
        return lines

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
