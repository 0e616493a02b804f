"""The Tree pane of `trace`."""

from qbftui.debugger.narration import show_values
from qbftui.debugger.search_tree import ROOT
from qbftui.ui.styled_text import DIM, FAINT, PLAYER, Line, Piece, spread
from qbftui.ui.widgets.event_panes import RunPane


class TreePane(RunPane):
    """Every decision in the order made, indented by depth, with who won below it and in how many nodes."""

    heading = "Tree"
    keeps_cursor = True

    def count(self) -> int:
        return len(self.run.timeline.tree.opened)

    def current_row(self) -> int:
        return self.run.timeline.tree.node_at(self.run.step)

    def step_in(self, row: int) -> int:
        return self.run.timeline.tree.opened[row]

    def summary(self) -> str:
        return f"depth {self.run.timeline.tree.depth_at(self.run.step)} · winner, nodes"

    def row(self, index: int) -> Line:
        timeline, width = self.run.timeline, self.scrollable_content_region.width
        tree, end = timeline.tree, len(timeline)
        left: Line = [Piece("start", DIM)]
        if index != ROOT:
            levels = max(2, width // 6)  # A deep tree is shifted left, so that the cursor's neighbours stay apart.
            shift = max(0, tree.depths[min(self.cursor, self.count() - 1)] - levels + 1)
            indent = min(max(0, tree.depths[index] - 1 - shift), levels + 2)
            literals = timeline.event(tree.opened[index]).literals
            owner, is_ahead = timeline.formula.prefix.owner(literals[0]), tree.opened[index] > self.run.step
            text = f"{owner.symbol} {show_values(timeline, literals, 3)}"
            left = [Piece("‹" * bool(shift) + "│ " * indent, FAINT), Piece(text, FAINT if is_ahead else PLAYER[owner])]
        winner = tree.winner(index, end)
        outcome = f"{winner.symbol} wins" if winner else "undone" if tree.is_closed(index, end) else "open"
        style = PLAYER[winner] if winner and tree.is_closed(index, self.run.step) else FAINT
        size = f"{tree.size(index, end):>{len(str(self.count())) + 1}}"
        return spread(left, [Piece(outcome, style), Piece(size, DIM)], width)
