"""The Counters pane of `trace`."""

from collections.abc import Callable, Sequence
from itertools import pairwise

from qbftui.debugger.cursor import Cursor
from qbftui.debugger.timeline import Timeline
from qbftui.ui.styled_text import DIM, Line, Piece
from qbftui.ui.widgets.pane import LinesPane
from solvers.runs.events import EventKind

_BARS = " ▁▂▃▄▅▆"


class CountersPane(LinesPane):
    """How often each kind of event has happened, and when. With a second run, both side by side."""

    heading = "Counters"

    def __init__(self, cursors: Sequence[Cursor]) -> None:
        super().__init__()
        self.cursors = cursors

    def on_resize(self) -> None:
        self.follow()

    def follow(self) -> None:
        """Rebuild the counters and their sparklines for the current step, if the pane is shown."""
        if not self.display:
            return
        kinds = dict.fromkeys(
            kind for cursor in self.cursors for kind in cursor.timeline.steps_of if kind != EventKind.RESULT
        )
        lines = [self._line("", lambda timeline, step: timeline.engine[:9], None)] if len(self.cursors) > 1 else []
        lines.append(self._line("steps", lambda timeline, step: f"{step:,}", None))
        lines.append(self._level_line("depth", lambda timeline, step: timeline.tree.depth_at(step)))
        lines.append(self._level_line("trail", lambda timeline, step: timeline.sizes[step]))
        lines += map(self._event_count_line, kinds)
        self.show_lines(lines, "from the start to this step")

    def _level_line(self, name: str, level: Callable[[Timeline, int], int]) -> Line:
        def levels(timeline: Timeline, edges: list[int]) -> list[int]:
            return [level(timeline, edge) for edge in edges[1:]]

        return self._line(name, lambda timeline, step: f"{level(timeline, step):,}", levels)

    def _event_count_line(self, kind: str) -> Line:
        def counts(timeline: Timeline, edges: list[int]) -> list[int]:
            return [after - before for before, after in pairwise(timeline.count(kind, edge) for edge in edges)]

        return self._line(kind[:9], lambda timeline, step: f"{timeline.count(kind, step):,}", counts)

    def _line(
        self,
        name: str,
        value: Callable[[Timeline, int], str],
        series: Callable[[Timeline, list[int]], list[int]] | None,
    ) -> Line:
        """Return a counter's row: its name, and for each run its `value` and a sparkline of its `series`."""
        digits = max(len(text) for each in self.cursors for text in (f"{each.step:,}", each.timeline.engine[:9]))
        room = max(0, (self.size.width - 10) // len(self.cursors) - digits - 2)
        line = [Piece(f"{name:9}", DIM)]
        for cursor in self.cursors:
            buckets = min(room, cursor.step)
            edges = [cursor.step * k // max(buckets, 1) for k in range(buckets + 1)]
            values = series(cursor.timeline, edges) if series else []
            top = max(values, default=0) or 1
            bars = "".join(_BARS[-(-6 * each // top)] for each in values)
            line += [
                Piece(f" {value(cursor.timeline, cursor.step):>{digits}} "),
                Piece(bars.ljust(room), "$text-primary"),
            ]
        return line
