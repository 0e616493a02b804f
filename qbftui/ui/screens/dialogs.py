"""The dialogs that all screens share: a question, a report to read or choose from, and a wait."""

from bisect import bisect_right
from collections.abc import Callable, Sequence
from threading import Thread
from typing import Any, ClassVar, NamedTuple

from textual import events
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Vertical
from textual.content import Content
from textual.screen import ModalScreen
from textual.widgets import Input

from qbftui.ui.styled_text import BAD, BOLD, DIM, Line, Piece, wrapped
from qbftui.ui.widgets.banner import Banner
from qbftui.ui.widgets.pane import LinesPane, Pane
from solvers.errors import QbfError
from solvers.files.input import Progress
from solvers.text import printable, progress_bar


class Dialog[T](ModalScreen[T | None]):
    """A modal dialog. Escape, or a click outside it, closes it with the result None."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("escape", "close"),
        Binding("q", "close"),
        Binding("ctrl+c", "app.quit"),
    ]

    def close(self, result: T | None = None) -> None:
        """Dismiss the dialog with a result, unless it is already closing."""
        if self.is_active:
            self.dismiss(result)

    def action_close(self) -> None:
        self.close()

    def on_click(self, event: events.Click) -> None:
        if event.widget is self:
            self.close()


class InputDialog(Dialog[None]):
    """Asks for a line of text and passes it to `take`. If that raises a QbfError, shows it and stays open."""

    def __init__(self, title: str, advice: str, take: Callable[[str], None], value: str = "") -> None:
        super().__init__()
        self._title, self._take, self._value = title, take, value
        self._note = Piece(advice, DIM)

    def compose(self) -> ComposeResult:
        with Vertical(classes="box") as box:
            box.border_title, box.border_subtitle = Content(self._title), "Enter: done · Esc: cancel"
            yield Input(self._value, compact=True, select_on_focus=not self._value.endswith(" "))
            yield Banner(lambda width: [[self._note]], most=3)

    def on_input_submitted(self, message: Input.Submitted) -> None:
        if not self.is_active:
            return
        try:
            self._take(printable(message.value).strip())
        except QbfError as error:
            self._note = Piece(str(error), BAD)
            self.query_one(Banner).redraw()
        else:
            self.close()


class ReportEntry(NamedTuple):
    """A paragraph of a report. One with a `value` can be chosen."""

    line: Line
    value: Any = None


def as_entries(lines: Sequence[str]) -> list[ReportEntry]:
    """Turn lines of plain text into report entries. Lines that are not indented become headings."""
    return [ReportEntry([Piece(line, "" if line.startswith(" ") else BOLD)]) for line in lines]


class _ReportPane(LinesPane):
    def __init__(self, title: str, entries: Sequence[ReportEntry], footnote: str, start: int) -> None:
        super().__init__(title)
        self.entries, self.footnote, self._start = entries, footnote, start
        self.sources: list[int] = []
        self.set_tabs([self])

    def shows_cursor(self) -> bool:
        return any(entry.value is not None for entry in self.entries)

    def action_move(self, rows: int) -> None:
        if self.shows_cursor():
            next_entry = bisect_right(self.sources, self.sources[self.cursor])  # An entry may take several rows.
            is_in_view = next_entry < self.count() and next_entry - self.cursor < self.size.height // 2
            super().action_move(next_entry - self.cursor if rows == 1 and is_in_view else rows)
        else:
            self.scroll_relative(y=rows, animate=False)

    def on_resize(self) -> None:
        current = self.sources[self.cursor] if self.sources else self._start
        rows = [(k, row) for k, entry in enumerate(self.entries) for row in wrapped(entry.line, self.size.width - 1)]
        self.sources = [source for source, _ in rows]
        self.styles.height = len(rows) + 2
        self.show_lines([row for _, row in rows], self.footnote)
        self.reveal(self.sources.index(current) if rows else 0)


class ReportDialog(Dialog[Any]):
    """Shows a scrolling report. Enter closes it with the value of the entry under the cursor."""

    def __init__(self, title: str, entries: Sequence[ReportEntry], enter: str = "", start: int = 0) -> None:
        super().__init__()
        self.pane = _ReportPane(title, entries, f"Enter: {enter} · Esc: close" if enter else "Esc: close", start)

    def compose(self) -> ComposeResult:
        yield self.pane

    def on_pane_picked(self, message: Pane.Picked) -> None:
        if message.opened:
            self.close(self.pane.entries[self.pane.sources[message.row]].value)


class _Abandoned(Exception):
    """Raised in the working thread to stop it once its dialog has closed."""


class Waiting[T](Dialog[T | QbfError]):
    """Runs something slow, such as reading a file, in a thread. Closes with its result or its error."""

    def __init__(self, title: str, work: Callable[[Progress], T]) -> None:
        super().__init__()
        self._title, self._work = title, work
        self._share = 0.0
        self._outcome: list[T | QbfError] = []
        self._crash: Exception | None = None
        self._is_wanted = True

    def compose(self) -> ComposeResult:
        with Vertical(classes="box") as box:
            box.border_title, box.border_subtitle = Content(self._title), "Esc: cancel"
            yield Banner(self._bar)

    def _bar(self, width: int) -> list[Line]:
        return [[Piece(progress_bar(self._share, max(1, width - 6)) if self._share else "One moment…")]]

    def on_mount(self) -> None:
        Thread(target=self._run, daemon=True).start()
        self.set_interval(0.03, self._poll)

    def on_unmount(self) -> None:
        self._is_wanted = False

    def _progress(self, share: float) -> None:
        """Record the share of the work that is done. Abort the work if the dialog has closed."""
        self._share = share
        if not self._is_wanted:
            raise _Abandoned

    def _run(self) -> None:
        """Do the work in this thread, and keep its result or its error for `_poll`."""
        try:
            self._outcome.append(self._work(self._progress))
        except QbfError as error:
            self._outcome.append(error)
        except MemoryError:
            self._outcome.append(QbfError("out of memory."))
        except _Abandoned:
            pass
        except Exception as error:  # Lost in this thread, it would leave the dialog open for ever.
            self._crash = error

    def _poll(self) -> None:
        self.query_one(Banner).redraw()
        if self._crash:
            raise self._crash
        if self._outcome:
            self.close(self._outcome[0])
