"""The Strategy pane: the winner's moves as formulas and rules, and the rule that fires here."""

from collections.abc import Collection

from qbftui.analysis.results import StrategyReport
from qbftui.game.position import Position
from qbftui.ui.styled_text import BOLD, DIM, GOOD, LIT, PLAYER, Line, Piece
from qbftui.ui.widgets.pane import Pane
from solvers.strategy.reading import Reading, show_cube
from solvers.text import listed

_HEADLINE, _HERE = -1, -2
_CHECKS = {
    "checked": "checked ✓",
    "not checked": "not checked",
    "rejected": "loses ✗",
    "too large to write out": "on demand",
}


class StrategyPane(Pane):
    heading = "Strategy"

    def __init__(self, position: Position) -> None:
        super().__init__()
        self.position = position
        self.lit: Collection[int] = ()
        self.report: StrategyReport | None = None
        self._rows: list[tuple[Reading, int]] = []
        self._row_of: dict[int, int] = {}
        self._depth = 0

    def show(self, report: StrategyReport | None, otherwise: str) -> None:
        """The report, or with None a sentence on why there is none."""
        if not (report and self.report and report.readings is self.report.readings):
            self._lay_out(report)
        self.report, self.placeholder, self._depth = report, otherwise, self.position.depth
        if report:
            too_large = "This strategy is too large to write out. It is played move by move."
            self.placeholder = too_large if not report.edition else f"{report.player.symbol} has no move left to make."
        self.redraw()

    def _lay_out(self, report: StrategyReport | None) -> None:
        self._rows, self._row_of = [], {}
        for reading in (report and report.readings) or ():
            self._row_of[reading.variable] = len(self._rows)
            self._rows.append((reading, _HEADLINE))
            if reading.rules:
                self._rows += ((reading, place) for place in range(len(reading.rules) + 1))
            elif not reading.expression and not self.position.formula.domains:
                self._rows.append((reading, _HERE))

    def light(self, variables: Collection[int], scroll: bool = True) -> None:
        self.lit = variables
        if scroll and (rows := [self._row_of[variable] for variable in variables if variable in self._row_of]):
            reading = self._rows[min(rows)][0]
            self.reveal(min(rows) + (reading.firing(self.position.true) or 0) + (not reading.expression))
            self.reveal(min(rows))
        self.refresh()

    def count(self) -> int:
        return len(self._rows)

    def summary(self) -> str:
        if not (report := self.report):
            return ""
        is_claim = report.engine == "certificate" and report.check != "checked"
        return f"{report.player.symbol}{'' if is_claim else ' wins'} · {report.engine} · {_CHECKS[report.check]}"

    def variable_in(self, row: int) -> int | None:
        return self._rows[row][0].variable if row < len(self._rows) else None

    def row(self, index: int) -> Line:
        reading, part = self._rows[index]
        position, formula, variable = self.position, self.position.formula, reading.variable
        if part == _HERE:
            return [Piece(f"    {self._because(reading) or 'decided later'}", DIM)]
        if part != _HEADLINE:
            rule = reading.rule_lines(formula)[part]
            fires = reading.firing(position.true) == part
            return [Piece(f"  ▶ {rule}", f"bold {GOOD}") if fires else Piece(f"    {rule}", DIM)]
        name = formula.move_name(variable)
        is_due = position.prefix.depth(variable) == self._depth and not position.is_set(variable)
        played = position.is_set(variable) and reading.depends_on
        return [
            Piece("▸ " if is_due else "  ", BOLD),
            Piece(name, f"{PLAYER[formula.prefix.owner(variable)]} {LIT if variable in self.lit else ''}"),
            Piece(reading.headline(formula).removeprefix(name), DIM if position.is_set(variable) else ""),
            Piece(f"  → {int(variable in position.true)}" if played and reading.expression else "", GOOD),
        ]

    def _because(self, reading: Reading) -> str:
        cube = self.report.because.get(reading.variable) if self.report else None
        if not cube or not all(literal in self.position.true for literal in cube):
            return ""
        return f"here by {show_cube(self.position.formula, cube[:40])}{' ∧ …' * (len(cube) > 40)}"

    def detail(self, row: int) -> str:
        reading, formula = self._rows[row][0], self.position.formula
        names = listed([*map(formula.move_name, reading.depends_on[:40])], 38, len(reading.depends_on))
        function = " ".join([reading.headline(formula), "; ".join(reading.rule_lines(formula))]).strip()
        because = self._because(reading)
        return f"{function}. It depends on {names or 'nothing'}{f', and is decided {because}' if because else ''}."
