"""The widget for text above and below the panes: the title, the goal, messages and the key bar."""

from collections.abc import Callable, Sequence

from textual import events
from textual.geometry import Size
from textual.strip import Strip
from textual.widget import Widget

from qbftui.ui.styled_text import DIM, Line, Piece, action_at, clipped, wrapped
from qbftui.ui.widgets.strips import paint


class Banner(Widget):
    """Shows the lines that `content` returns for a width, wrapped, in at least `least` and at most `most` rows."""

    def __init__(self, content: Callable[[int], Sequence[Line]], least: int = 0, most: int = 1) -> None:
        super().__init__()
        self._content = content
        self._least, self._most = least, most
        self._rows: list[Line] = []
        self._width = 0

    def _lay_out(self, width: int) -> list[Line]:
        rows = [row for line in self._content(width) for row in wrapped(line, width)]
        if len(rows) > self._most:
            rows[self._most - 1 :] = [clipped([*rows[self._most - 1], Piece(" …", DIM)], width)]
        return rows + [[]] * (self._least - len(rows))

    def redraw(self) -> None:
        """Ask for the lines again, and repaint if they have changed."""
        if self._width and (rows := self._lay_out(self._width)) != self._rows:
            resized, self._rows = len(rows) != len(self._rows), rows
            self.refresh(layout=resized)

    def get_content_height(self, container: Size, viewport: Size, width: int) -> int:
        if width != self._width:
            self._width, self._rows = width, self._lay_out(width)
        return len(self._rows)

    def render_line(self, y: int) -> Strip:
        return paint(self, self._rows[y] if y < len(self._rows) else [])

    async def on_click(self, event: events.Click) -> None:
        at = event.get_content_offset(self)
        if at and at.y < len(self._rows) and (action := action_at(self._rows[at.y], at.x)):
            await self.screen.run_action(action)
