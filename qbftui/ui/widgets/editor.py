"""Text editors for the notation, with colours, a mark on the mistake, and completion of names."""

import re
from collections.abc import Mapping
from itertools import takewhile
from typing import ClassVar

from rich.style import Style
from rich.text import Text
from textual import events
from textual.binding import Binding, BindingType
from textual.widgets import TextArea
from textual.widgets.text_area import Edit, EditResult

from qbftui.course.notation_help import completions, vocabulary
from qbftui.course.task import TaskFormula
from qbftui.ui.widgets.editor_colours import coloured, word_styles
from solvers.text import printable

_MISTAKE = "bold underline $text-error"
_MISTAKEN_PART = re.compile(r"\w+|[^\w\s]+|\s")
_LONGEST_LINE_COLOURED = 2_000


def _without_control_characters(text: str) -> str:
    return "\n".join(map(printable, re.split(r"\r\n?|\n", text)))


def _is_unfinished(line: str) -> bool:
    return line.rstrip().endswith(" =")


class NotationEditor(TextArea):
    """A text area that colours the words in `word_styles`, underlines a mistake, and admits no control characters."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("pageup", "screen.page_formula(-1)"),
        Binding("pagedown", "screen.page_formula(1)"),
    ]

    def __init__(self, word_styles: Mapping[str, str], placeholder: str = "") -> None:
        self.word_styles = word_styles
        self._mistake = 0, 0
        super().__init__(show_line_numbers=True, highlight_cursor_line=False, placeholder=placeholder)
        self.cursor_blink = False

    def show_text(self, text: str) -> None:
        """Replace the text, undoably. The cursor goes to the first unfinished line, or else to the end."""
        was_empty = not self.text
        self.replace(text, (0, 0), self.document.end)
        if was_empty:
            self.history.clear()
        lines = self.document.lines
        row = next((row for row, line in enumerate(lines) if _is_unfinished(line)), len(lines) - 1)
        self.move_cursor((row, len(lines[row])))

    def edit(self, edit: Edit) -> EditResult:
        edit.text = _without_control_characters(edit.text)
        return super().edit(edit)

    def mark_mistake(self, line: int, column: int) -> None:
        """Underline the word at this position. Both count from 1, and line 0 removes the mark."""
        if (line, column) != self._mistake:
            self._mistake = line, column
            self.repaint()

    def repaint(self) -> None:
        """Draw the text again, after a change to its styles."""
        self.notify_style_update()
        self.refresh()

    def get_line(self, line_index: int) -> Text:
        """Return a line with its words coloured and the mistake underlined."""
        text = super().get_line(line_index)
        start = 0
        for piece in coloured(text.plain[:_LONGEST_LINE_COLOURED], self.word_styles):
            if piece.style:
                text.stylize(self._resolved(piece.style), start, start + len(piece.text))
            start += len(piece.text)
        line, column = self._mistake
        if line == line_index + 1 and text.plain:
            start = min(max(column, 1), len(text)) - 1
            if part := _MISTAKEN_PART.match(text.plain, start):
                text.stylize(self._resolved(_MISTAKE), *part.span())
        return text

    def _resolved(self, style: str) -> Style:
        return (self.visual_style + self.app.stylesheet.parse_style(style)).rich_style


class Editor(NotationEditor):
    """The editor for a puzzle's answer, with completion of names.

    `?` runs the screen's `help` action, and Enter on an empty last line runs its `test`. Enter above an unfinished
    line such as `x = ` moves to that line, as in a form.
    """

    def __init__(self, model: TaskFormula) -> None:
        self._words = vocabulary(model)
        super().__init__(word_styles(model))

    def _typed_and_candidates(self) -> tuple[str, list[str]]:
        """Return the partial word before the cursor, and its completions."""
        row, column = self.cursor_location
        line = self.document[row] if row < self.document.line_count else ""
        if not self.selection.is_empty or line[column : column + 1].isalnum():
            return "", []
        return completions(self._words, self.text, line[:column])

    @property
    def candidates(self) -> list[str]:
        """The words that would complete the one at the cursor."""
        return self._typed_and_candidates()[1]

    def complete(self) -> None:
        """Complete the word at the cursor as far as all candidates agree, or else to the first candidate."""
        typed, candidates = self._typed_and_candidates()
        if candidates:
            columns = zip(*candidates, strict=False)
            shared = "".join(letters[0] for letters in takewhile(lambda letters: len(set(letters)) == 1, columns))
            row, column = self.cursor_location
            word = shared if len(shared) > len(typed) else candidates[0]
            self.replace(word, (row, column - len(typed)), (row, column), maintain_selection_offset=False)

    async def on_key(self, event: events.Key) -> None:
        row, column = self.cursor_location
        below = self.document[row + 1] if row + 1 < self.document.line_count else ""
        if event.key == "tab":  # It never leaves the editor, as the letters typed after it would be commands.
            self.complete()
        elif event.key == "question_mark":
            await self.screen.run_action("help")
        elif event.key == "enter" and self.cursor_at_end_of_text and column == 0:
            await self.screen.run_action("test")
        elif event.key == "enter" and column and self.cursor_at_end_of_line and _is_unfinished(below):
            self.move_cursor((row + 1, len(below)))
        else:
            return
        event.stop()
        event.prevent_default()
