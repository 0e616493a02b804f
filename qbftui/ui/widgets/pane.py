"""The base class of all panes: a scrolling list that builds only the rows that are visible."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar

from textual import events
from textual.binding import Binding, BindingType
from textual.content import Content
from textual.geometry import Size
from textual.message import Message
from textual.scroll_view import ScrollView
from textual.strip import Strip

from qbftui.ui.styled_text import DIM, Line, Piece, action_at, clipped, plain, wrapped
from qbftui.ui.widgets.strips import paint

_CURSOR = "on $primary 25%"
_TAB_GAP = " │ "
_TITLE_STARTS_AT = 3


class Pane(ScrollView, can_focus=True):
    """A bordered list with a cursor. Subclasses define `count` and `row`, and call `redraw` when either changes."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("up", "move(-1)"),
        Binding("down", "move(1)"),
        Binding("pageup", "page(-1)"),
        Binding("pagedown", "page(1)"),
        Binding("home", "page(-1_000_000_000)"),
        Binding("end", "page(1_000_000_000)"),
        Binding("enter", "open"),
    ]

    heading = ""
    placeholder = ""
    footnote = ""
    keeps_cursor = False
    """Whether the cursor stays visible when the pane loses the focus."""

    @dataclass
    class Picked(Message):
        """The user moved the cursor to a row. `opened` is true if they pressed Enter or double-clicked."""

        pane: Pane
        row: int
        opened: bool = False

    def __init__(self) -> None:
        super().__init__()
        self.cursor = 0
        self.tabs: Sequence[Pane] = (self,)
        self._anchor_row: int | None = None
        self._summary_shown = ""

    def count(self) -> int:
        """Return the number of rows."""
        raise NotImplementedError

    def row(self, index: int) -> Line:
        """Build one row."""
        raise NotImplementedError

    def summary(self) -> str:
        """Return the text for the bottom border."""
        return self.footnote

    def text(self, index: int) -> str:
        """Return the plain text of a row, as Find searches it."""
        return plain(self.row(index))

    def redraw(self) -> None:
        """Show the current rows, keeping the cursor and the scroll position within them."""
        count = self.count()
        self.cursor = max(0, min(self.cursor, count - 1))
        if self.display:
            self.virtual_size = Size(0, count)
            if (summary := self.summary()) != self._summary_shown:
                self._summary_shown = summary
                self.border_subtitle = Content(summary)
            if self.scroll_y > self.max_scroll_y:
                self.scroll_y = self.scroll_target_y = self.max_scroll_y
            self.refresh()

    def set_tabs(self, tabs: Sequence[Pane]) -> None:
        """List the panes that share this one's place in its top border."""
        self.tabs = tabs
        parts = [part for tab in tabs for part in (_TAB_GAP, (tab.heading, "bold" if tab is self else "not bold dim"))]
        self.border_title = Content.assemble(*parts[1:])

    def is_visible(self, index: int) -> bool:
        """Return whether a row is within the scrolled view."""
        return 0 <= index - self.scroll_offset.y < self.size.height

    def reveal(self, index: int) -> None:
        """Put the cursor on a row, and scroll as little as it takes to show it."""
        self.cursor = self._anchor_row = max(0, min(index, self.count() - 1))
        top, height = self.scroll_offset.y, self.size.height
        margin = min(2, height // 4)
        wanted = min(max(top, self.cursor + margin + 1 - height), max(0, self.cursor - margin))
        self.scroll_y = self.scroll_target_y = min(wanted, self.max_scroll_y)
        self.refresh()

    def on_resize(self) -> None:
        self.redraw()
        if self._anchor_row is not None:
            self.reveal(self.cursor)

    def render_line(self, y: int) -> Strip:
        index, width = self.scroll_offset.y + y, self.scrollable_content_region.width
        if index >= self.count():
            rows = wrapped([Piece(self.placeholder, DIM)], width) if not self.count() else []
            return paint(self, rows[y] if y < len(rows) else [])
        has_cursor = index == self.cursor and (self.has_focus or self.keeps_cursor)
        return paint(self, clipped(self.row(index), width), _CURSOR if has_cursor and self.shows_cursor() else "")

    def shows_cursor(self) -> bool:
        """Return whether the row under the cursor is highlighted. Panes that are only read turn this off."""
        return True

    def pick(self, index: int, opened: bool = False) -> None:
        """Move the cursor to a row, and tell the screen with a `Picked` message."""
        if self.count():
            self.reveal(index)
            self.post_message(self.Picked(self, self.cursor, opened))

    def action_move(self, rows: int) -> None:
        self.pick(self.cursor + rows)

    def action_page(self, pages: int) -> None:
        self.pick(self.cursor + pages * max(1, self.size.height - 1))

    def action_open(self) -> None:
        self.pick(self.cursor, opened=True)

    async def on_click(self, event: events.Click) -> None:
        if event.y == 0:
            self._click_tab(event.x - _TITLE_STARTS_AT)
        elif (at := event.get_content_offset(self)) and (index := self.scroll_offset.y + at.y) < self.count():
            if action := action_at(self.row(index), at.x):
                self.reveal(index)
                await self.screen.run_action(action)
            else:
                self.pick(index, opened=event.chain > 1)

    def _click_tab(self, x: int) -> None:
        """Post `TabChosen` for the tab at column `x` of the title."""
        for tab in self.tabs:
            if x < len(tab.heading) + 1:
                self.post_message(TabChosen(tab))
                return
            x -= len(tab.heading) + len(_TAB_GAP)

    def find(self, text: str, start: int, most: int) -> int | None:
        """Return the first row from `start` that contains the text. Search at most `most` rows, wrapping at the end."""
        wanted, count = text.casefold(), self.count()
        rows = (index % count for index in range(start, start + min(most, count)))
        return next((index for index in rows if wanted in self.text(index).casefold()), None)


@dataclass
class TabChosen(Message):
    """The user clicked a pane's name in a top border."""

    pane: Pane


class LinesPane(Pane):
    """A pane whose few rows are all built in advance."""

    def __init__(self, heading: str = "", placeholder: str = "") -> None:
        super().__init__()
        self.heading, self.placeholder = heading or self.heading, placeholder or self.placeholder
        self.lines: list[Line] = []

    def show_lines(self, lines: list[Line], footnote: str = "") -> None:
        """Replace the rows and the text of the bottom border."""
        self.lines, self.footnote = lines, footnote
        self.redraw()

    def count(self) -> int:
        return len(self.lines)

    def row(self, index: int) -> Line:
        return self.lines[index]


class TextPane(LinesPane):
    """A pane of paragraphs that are only read. They are wrapped to its width."""

    _paragraphs: Sequence[Line] = ()

    def show_paragraphs(self, paragraphs: Sequence[Line]) -> None:
        """Replace the text."""
        self._paragraphs = paragraphs
        rows = (row for paragraph in paragraphs for row in wrapped(paragraph, self.size.width - 2))
        self.show_lines([[Piece(" "), *row] for row in rows])

    def on_resize(self) -> None:
        self.show_paragraphs(self._paragraphs)

    def shows_cursor(self) -> bool:
        return False

    def action_move(self, rows: int) -> None:
        self.scroll_relative(y=rows, animate=False)
