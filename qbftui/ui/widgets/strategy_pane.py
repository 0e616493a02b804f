"""The Strategy pane: the winner's moves as formulas where those are short, and else as a tree of moves from here."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from qbftui.analysis.results import StrategyBranch, StrategyReport
from qbftui.game.position import Position
from qbftui.ui.styled_text import BOLD, DIM, FAINT, GOOD, LIT, PLAYER, Line, Piece, symbol
from qbftui.ui.widgets.pane import Pane
from solvers.strategy_text.readable import Reading

_CHECKS = {
    "checked": "checked ✓",
    "not checked": "not checked",
    "rejected": "loses ✗",
    "too large to write out": "on demand",
}


class _StrategyRow(NamedTuple):
    """A move's headline, or one of its cases."""

    reading: Reading
    case: int | None = None


class StrategyPane(Pane):
    """Shows the winner's strategy, and marks the part that applies in the position."""

    heading = "Strategy"

    def __init__(self, position: Position) -> None:
        super().__init__()
        self.position = position
        self.lit: Collection[int] = ()
        self.report: StrategyReport | None = None
        self._tree: Sequence[StrategyBranch] = ()
        self._rows: list[_StrategyRow] = []
        """They come after the tree's."""
        self._row_of: dict[int, int] = {}
        self._depth = 0

    def show(self, report: StrategyReport | None, otherwise: str) -> None:
        """Show a strategy, or if `report` is None the sentence `otherwise`."""
        if not (report and self.report and report.readings is self.report.readings):
            self._lay_out(report)
        self.report, self.placeholder, self._depth = report, otherwise, self.position.depth
        self._tree = report.tree if report else ()
        if report:
            too_large = "This strategy is too large to write out. It is played move by move."
            self.placeholder = too_large if not report.edition else f"{report.player.symbol} has no move left to make."
        self.redraw()

    def _lay_out(self, report: StrategyReport | None) -> None:
        """Rebuild the rows for a strategy's formulas: a headline for each move, and a row for each case."""
        self._rows, self._row_of = [], {}
        for reading in (report and report.readings) or ():
            self._row_of[reading.variable] = len(self._rows)
            cases = range(len(reading.rules) + 1) if reading.rules else ()
            self._rows += [_StrategyRow(reading), *(_StrategyRow(reading, case) for case in cases)]

    def light(self, variables: Collection[int], scroll: bool = True) -> None:
        """Highlight these variables, and scroll to the line that gives their move."""
        self.lit = variables
        rows = [self._row_of[variable] for variable in variables if variable in self._row_of]
        if scroll and rows and not self._tree:
            reading = self._rows[min(rows)].reading
            firing = reading.firing(self.position.true)
            self.reveal(min(rows) + (0 if firing is None else firing + 1))
            self.reveal(min(rows))
        self.refresh()

    def count(self) -> int:
        return len(self._tree) + len(self._rows)

    def summary(self) -> str:
        if not (report := self.report):
            return ""
        is_claim = report.engine == "certificate" and report.check != "checked"
        return f"{report.player.symbol}{'' if is_claim else ' wins'} · {report.engine} · {_CHECKS[report.check]}"

    def variable_in(self, row: int) -> int | None:
        return self._rows[row - len(self._tree)].reading.variable if len(self._tree) <= row < self.count() else None

    def row(self, index: int) -> Line:
        if index < len(self._tree):
            return self._branch_line(self._tree[index])
        reading, case = self._rows[index - len(self._tree)]
        if case is None:
            return self._headline(reading)
        text = reading.rule_lines()[case]
        fires = reading.firing(self.position.true) == case
        return [Piece(f"  ▶ {text}", f"bold {GOOD}") if fires else Piece(f"    {text}", DIM)]

    def _branch_line(self, branch: StrategyBranch) -> Line:
        """Return a row of the tree of moves, marked with ▶ if its condition holds."""
        assert self.report
        own = self.report.player
        fires = all(literal in self.position.true for literal in branch.condition)
        lead = "" if branch.moves[0].player is own else "say " if branch.is_example else "if "
        line = [Piece("▶ " if fires else "  ", GOOD), Piece("│ " * branch.indent, FAINT), Piece(lead, DIM)]
        for place, (player, words) in enumerate(branch.moves):
            line += [Piece(" → " * bool(place), DIM), symbol(player), Piece(f" {words}", BOLD if player is own else "")]
        return [*line, Piece(f"  {own.symbol} has won" * branch.wins, GOOD)]

    def _headline(self, reading: Reading) -> Line:
        """Return the first row of a move's formula, with its outcome once it is played."""
        position, variable = self.position, reading.variable
        is_set = position.is_set(variable)
        is_due = position.prefix.depth(variable) == self._depth and not is_set
        value = position.outline.value_of.get(variable)
        option = value.option(position.true) if value else None
        outcome = option.label if option else int(variable in position.true)
        return [
            Piece("▸ " if is_due else "  ", BOLD),
            Piece(reading.name, f"{PLAYER[position.prefix.owner(variable)]} {LIT if variable in self.lit else ''}"),
            Piece(reading.headline().removeprefix(reading.name), DIM if is_set else ""),
            Piece(f"  → {outcome}" if is_set and reading.depends_on and reading.expression else "", GOOD),
        ]

    def detail(self, row: int) -> str:
        if row < len(self._tree):
            return self.text(row).strip(" │▶")
        reading = self._rows[row - len(self._tree)].reading
        return " ".join([reading.headline(), *reading.rule_lines()])
