"""The dialog in which a user groups variables into values, hides others, and saves that as an outline file."""

import os
from collections.abc import Callable, Collection
from itertools import count
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType

from qbftui.game.outline_draft import OutlineDraft
from qbftui.ui.screens.dialogs import Dialog, InputDialog
from qbftui.ui.styled_text import BOLD, DIM, GOOD, PLAYER, Line, Piece, symbol
from qbftui.ui.widgets.pane import Pane
from solvers.files.output import write_whole
from solvers.formula import Formula, Outline

_KEYS = "space mark · b block · n number · o one of · x hide · m move · s save"
_NAME_WIDTH = 24


class _VariablesPane(Pane):
    heading = "Name or hide variables"
    keeps_cursor = True

    def __init__(self, dialog: OutlineDialog) -> None:
        super().__init__()
        self._dialog = dialog

    def count(self) -> int:
        return len(self._dialog.variables)

    def row(self, index: int) -> Line:
        return self._dialog.row(index)


class OutlineDialog(Dialog[str]):
    """Lets the user edit the outline. It closes with the path of the outline file, once that is written."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("space", "mark"),
        Binding("b", "mark_block"),
        Binding("n", "name(True)"),
        Binding("o", "name(False)"),
        Binding("x", "hide"),
        Binding("m", "make_moves"),
        Binding("s", "save"),
    ]

    def __init__(self, formula: Formula, outline: Outline, start: int | None) -> None:
        super().__init__()
        self.formula = formula
        self.draft = OutlineDraft(formula, outline)
        self.variables = formula.game_prefix.variables
        self.marked: set[int] = set()
        self.pane = _VariablesPane(self)
        self.pane.footnote = _KEYS
        self._start = self.variables.index(start) if start in self.variables else 0
        self._was_warned = False

    def compose(self) -> ComposeResult:
        yield self.pane

    def on_mount(self) -> None:
        self.pane.set_tabs([self.pane])
        self.pane.redraw()
        self.pane.reveal(self._start)

    def row(self, index: int) -> Line:
        """Return a variable's row: its mark, its name, and whether it is a move, hidden or part of a value."""
        variable, prefix, outline = self.variables[index], self.formula.game_prefix, self.draft.shown
        owner, is_helper = prefix.owner(variable), variable in outline.helpers
        opens_block = prefix.blocks[prefix.depth(variable)].variables[0] == variable
        value = outline.value_of.get(variable)
        return [
            symbol(owner) if opens_block else Piece(" "),
            Piece(" [x] " if variable in self.marked else " [ ] ", BOLD if variable in self.marked else DIM),
            Piece(self.formula.name(variable).ljust(_NAME_WIDTH), DIM if is_helper else PLAYER[owner]),
            Piece(f" part of {value.name}", GOOD) if value else Piece(" hidden" if is_helper else " a move", DIM),
        ]

    @property
    def chosen(self) -> Collection[int]:
        """The marked variables, or else the one under the cursor."""
        return self.marked or set(self.variables[self.pane.cursor : self.pane.cursor + 1])

    def action_mark(self) -> None:
        self.marked ^= set(self.variables[self.pane.cursor : self.pane.cursor + 1])
        self.pane.reveal(self.pane.cursor + 1)

    def action_mark_block(self) -> None:
        """Mark all variables in the cursor's block, or unmark them if all are marked."""
        prefix = self.formula.game_prefix
        for variable in self.variables[self.pane.cursor : self.pane.cursor + 1]:
            block = set(prefix.blocks[prefix.depth(variable)].variables)
            self.marked = self.marked - block if block <= self.marked else self.marked | block
        self.pane.refresh()

    def change(self, apply: Callable[[Collection[int]], None]) -> None:
        """Apply an edit to the chosen variables, and clear the marks."""
        apply(self.chosen)
        self.marked, self._was_warned, self.pane.footnote = set(), False, _KEYS
        self.pane.redraw()

    def action_name(self, is_number: bool) -> None:
        """Ask for a name, and group the chosen variables into a binary number or a one-hot value."""

        def take(name: str) -> None:
            self.change(lambda variables: self.draft.name_value(name, variables, is_number))

        kind = "the bits of a number, lowest first" if is_number else "options, of which at most one is true"
        suggestion = self.draft.suggested_name(self.chosen)
        self.app.push_screen(InputDialog("Name the value", f"The marked variables are {kind}.", take, suggestion))

    def action_hide(self) -> None:
        self.change(self.draft.hide)

    def action_make_moves(self) -> None:
        self.change(self.draft.make_moves)

    def action_save(self) -> None:
        """Ask for a path, write the outline there, and close with that path."""
        written: list[str] = []

        def take(path: str) -> None:
            write_whole(os.path.expanduser(path), self.draft.text())
            written.append(os.path.expanduser(path))

        def asked(_: None) -> None:
            if written:
                self.call_later(self.close, written[0])

        question = InputDialog("Save the outline", "It is used at once.", take, _unused_name(self.formula.source))
        self.app.push_screen(question, asked)

    def action_close(self) -> None:
        """Close the dialog. If there are unsaved changes, only warn the first time."""
        if self.draft.is_changed and not self._was_warned:
            self._was_warned, self.pane.footnote = True, "Not saved yet: s saves, and Esc again discards"
            self.pane.redraw()
        else:
            self.close()


def _unused_name(source: str) -> str:
    stem = os.path.basename(source).partition(".")[0].strip("<> ") or "formula"
    names = (f"{stem}{f'-{number}' if number > 1 else ''}.outline" for number in count(1))
    return next(name for name in names if not os.path.lexists(name))
