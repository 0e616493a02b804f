"""The Why pane: the rules behind one value, and the values that they rest on."""

from collections.abc import Iterable
from typing import NamedTuple

from qbftui.ui.styled_text import Line, Piece, wrapped
from qbftui.ui.widgets.pane import LinesPane


class WhyRow(NamedTuple):
    """A paragraph of an answer. One with a `value` can be chosen."""

    line: Line
    value: object = None


class WhyPane(LinesPane):
    """Shows an answer. The cursor moves between the rows that can be chosen."""

    heading = "Why"

    def __init__(self) -> None:
        super().__init__()
        self._entries: list[WhyRow] = []
        self._values: list[object] = []

    @property
    def chosen(self) -> object:
        """The value of the row under the cursor."""
        return self._values[self.cursor] if self._values else None

    def show(self, entries: Iterable[WhyRow], chosen: object = None) -> None:
        """Show these rows, with the cursor on one of them, or else on the first that can be chosen."""
        self._entries = list(entries)
        rows = [(entry.value, wrapped(entry.line, self.size.width - 2)) for entry in self._entries]
        self._values = [None if number else value for value, lines in rows for number in range(len(lines))]
        self.show_lines([[Piece(" "), *line] for _, lines in rows for line in lines])
        choices = self._choices()
        self.scroll_home(animate=False, immediate=True)
        self.cursor = next((row for row in choices if self._values[row] == chosen), choices[0] if choices else 0)
        if self.has_focus:
            self.reveal(self.cursor)

    def _choices(self) -> list[int]:
        return [row for row, value in enumerate(self._values) if value]

    def on_resize(self) -> None:
        self.show(self._entries, self.chosen)

    def shows_cursor(self) -> bool:
        return bool(self.chosen)

    def action_move(self, rows: int) -> None:
        ahead = [row for row in self._choices()[::rows] if (row - self.cursor) * rows > 0]
        if ahead:
            self.pick(ahead[0])
        else:
            self.scroll_relative(y=rows, animate=False)
