"""A dialog that asks a yes-or-no question."""

from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Vertical
from textual.content import Content

from qbftui.ui.screens.dialogs import Dialog
from qbftui.ui.styled_text import KEY, Line, Piece
from qbftui.ui.widgets.banner import Banner


class Question(Dialog[bool]):
    """Closes with True on `y` or Enter, and with None on `n` or Escape. `yes` and `no` say what each answer does."""

    BINDINGS: ClassVar[list[BindingType]] = [Binding("y,enter", "agree"), Binding("n", "close")]

    def __init__(self, title: str, text: str, yes: str, no: str = "go back") -> None:
        super().__init__()
        self._title = title
        answers = [Piece("y", KEY, "agree"), Piece(f" {yes}     ", "", "agree")]
        answers += [Piece("n", KEY, "close"), Piece(f" {no}", "", "close")]
        self._lines: list[Line] = [[], [Piece(text)], [], answers, []]

    def compose(self) -> ComposeResult:
        with Vertical(classes="box") as box:
            box.border_title, box.border_subtitle = Content(self._title), "Enter: yes · Esc: no"
            yield Banner(lambda width: self._lines, most=10)

    def action_agree(self) -> None:
        self.close(True)
