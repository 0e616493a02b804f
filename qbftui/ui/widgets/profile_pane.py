"""The Profile pane of `trace`: where the whole run's effort goes, measured at full speed in another process."""

from collections.abc import Sequence

from qbftui.debugger.cursor import Cursor
from qbftui.debugger.runs import DepqbfRun, EngineRun
from qbftui.ui.styled_text import BOLD, DIM, WARN, Line, Piece
from qbftui.ui.widgets.pane import Pane
lazy from qbftui.debugger.breakpoints import Breakpoint, on_block, on_rules, on_step, on_variables
lazy from qbftui.debugger.citations import rule_title
lazy from qbftui.debugger.profile.measurement import BackgroundProfile
lazy from qbftui.debugger.profile.tables import TableLine, finding_lines, table_lines, title_lines

_SECONDS_FOR_AN_ENGINE = 20
_MOST_ROWS = 10
_STYLES = {"title": BOLD, "heading": DIM, "row": "", "finding": WARN}


class ProfilePane(Pane):
    """Shows the profile of a run, or of two side by side. It is measured when the pane is first shown."""

    heading = "Profile"
    placeholder = "Running it at full speed…"

    def __init__(self, cursors: Sequence[Cursor], seconds: float | None) -> None:
        super().__init__()
        self._cursors = cursors
        self._seconds = seconds
        self._jobs: list[BackgroundProfile] = []
        self._lines: list[TableLine] = []

    @property
    def is_measuring(self) -> bool:
        return not self._jobs or not all(job.is_over for job in self._jobs)

    def poll(self) -> None:
        """Start profiling once the pane is shown, and redraw when there are new results."""
        if self.display and not self._jobs:
            self._jobs = [self._start(cursor) for cursor in self._cursors]
        if sum(job.poll() for job in self._jobs):
            self._lay_out()

    def _start(self, cursor: Cursor) -> BackgroundProfile:
        assert cursor.run
        may_never_end = isinstance(cursor.run, EngineRun | DepqbfRun)
        seconds = _SECONDS_FOR_AN_ENGINE if self._seconds is None and may_never_end else self._seconds
        return BackgroundProfile(cursor.run, cursor.timeline.formula, cursor.timeline.outline, seconds)

    def on_unmount(self) -> None:
        for job in self._jobs:
            job.close()

    def on_resize(self) -> None:
        self._lay_out()

    def _lay_out(self) -> None:
        """Rebuild the rows from the latest profiles and any errors."""
        width = max(30, self.size.width - 3)
        profiles = [job.latest for job in self._jobs if job.latest]
        self._lines = [TableLine(str(job.error), "finding") for job in self._jobs if job.error]
        if profiles:
            self._lines += title_lines(profiles, width)
            self._lines += finding_lines(profiles, width)
            self._lines += table_lines(profiles, width, _MOST_ROWS)
        self.redraw()

    def count(self) -> int:
        return len(self._lines)

    def summary(self) -> str:
        return "still measuring" if self.is_measuring else "Enter on a row goes to its events"

    def row(self, index: int) -> Line:
        text, role, trend, _ = self._lines[index]
        return [Piece(f" {text} ", _STYLES[role]), Piece(trend, DIM if role == "heading" else "$text-primary")]

    def breakpoint_in(self, row: int) -> Breakpoint | None:
        """Return the breakpoint that stops at the events of a row, if the row has one."""
        formula, outline = self._cursors[0].timeline.formula, self._cursors[0].timeline.outline
        match self._lines[row].target:
            case "block", block:
                return on_block(block + 1)
            case "rule", place:
                return on_rules(rule_title(outline.rules[place]), [outline.rules[place]])
            case "variable", variable if value := outline.value_of.get(variable):
                return on_variables(value.name, value.variables)
            case "variable", variable:
                return on_variables(formula.name(variable), [variable])
            case "step", step:
                return on_step(step)
        return None
