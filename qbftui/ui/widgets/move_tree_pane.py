"""The Strategy pane of a game with a board: a tree of its moves, in place of the bits that spell them."""

from collections.abc import Collection, Sequence

from qbftui.analysis.results import Branch, StrategyReport
from qbftui.game.position import BoardMoves
from qbftui.ui.styled_text import BOLD, DIM, FAINT, GOOD, Line, Piece, symbol
from qbftui.ui.widgets.strategy_pane import StrategyPane


class MoveTreePane(StrategyPane):
    """Where there is no tree, as when the moves leave other variables to be played, it shows the functions."""

    _made: BoardMoves = ()

    def show(self, report: StrategyReport | None, otherwise: str) -> None:
        self._made = self.position.board_moves()
        super().show(report, otherwise)

    @property
    def _tree(self) -> Sequence[Branch]:
        return self.report.tree if self.report else ()

    def count(self) -> int:
        return len(self._tree) or super().count()

    def light(self, variables: Collection[int], scroll: bool = True) -> None:
        super().light(variables, scroll and not self._tree)

    def variable_in(self, row: int) -> int | None:
        return None if self._tree else super().variable_in(row)

    def row(self, index: int) -> Line:
        if not (self.report and self._tree):
            return super().row(index)
        branch, own = self._tree[index], self.report.player
        is_answer = branch.moves[0][0] is not own
        condition = (*branch.before, *branch.moves[:is_answer])
        fires = self._made[: len(condition)] == condition
        line = [Piece("▶ " if fires else "  ", GOOD), Piece("│ " * branch.indent, FAINT), Piece("if " * is_answer, DIM)]
        for place, (player, label) in enumerate(branch.moves):
            line += [Piece(" → " * bool(place), DIM), symbol(player), Piece(f" {label}", BOLD if player is own else "")]
        return [*line, Piece(f"  {own.symbol} has won" * branch.wins, GOOD)]
