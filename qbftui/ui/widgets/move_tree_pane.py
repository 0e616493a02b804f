"""The Strategy pane where formulas would be long: a tree of moves from the current position."""

from collections.abc import Collection, Sequence

from qbftui.analysis.results import Branch
from qbftui.ui.styled_text import BOLD, DIM, FAINT, GOOD, Line, Piece, symbol
from qbftui.ui.widgets.strategy_pane import StrategyPane


class MoveTreePane(StrategyPane):
    """Where the report has no tree, it shows the formulas."""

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
        fires = all(literal in self.position.true for literal in branch.condition)
        lead = "" if branch.moves[0].player is own else "e.g. " if branch.is_example else "if "
        line = [Piece("▶ " if fires else "  ", GOOD), Piece("│ " * branch.indent, FAINT), Piece(lead, DIM)]
        for place, (player, words) in enumerate(branch.moves):
            line += [Piece(" → " * bool(place), DIM), symbol(player), Piece(f" {words}", BOLD if player is own else "")]
        return [*line, Piece(f"  {own.symbol} has won" * branch.wins, GOOD)]
