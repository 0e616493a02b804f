"""The editor for a formula of the user's own. It shows how the text is read while they type, and plays or traces it."""

import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import ClassVar
from uuid import uuid4

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.geometry import Size

from qbftui.playing.formula_drafts import formula_drafts, save_formula_draft
from qbftui.playing.request import Request
from qbftui.playing.session import Session
from qbftui.playing.store import Store
from qbftui.sources import Opened, is_typed
from qbftui.ui.navigation import OpenGame, OpenTrace
from qbftui.ui.screens.base import DeckScreen, key
from qbftui.ui.screens.dialogs import ReportDialog, ReportEntry
from qbftui.ui.styled_text import BAD, BOLD, DIM, GOOD, PLAYER, WARN, Line, Piece, clipped, spread, wrapped
from qbftui.ui.widgets.deck import Column, DeckSlot
from qbftui.ui.widgets.editor import NotationEditor
from qbftui.ui.widgets.editor_colours import KEYWORD_STYLES, coloured
from qbftui.ui.widgets.editor_panes import ReferencePane, SteeredPane
from solvers.errors import QbfError
from solvers.files.encodings import decode
from solvers.files.output import write_whole
from solvers.formats.formulas import parse_formula
from solvers.formula import Formula
from solvers.notation.errors import NotationError
from solvers.text import counted, printable, quoted

_EXAMPLE = "forall x exists y (x | y) & (!x | !y)"
_SOURCE = "formula"
_REFERENCE = (
    ("forall x  ∀x", "∀ sets x"),
    ("exists y  ∃y", "∃ sets y"),
    ("!a        ¬a", "not"),
    ("a & b     a ∧ b", "and"),
    ("a | b     a ∨ b", "or"),
    ("a -> b    a → b", "implies"),
    ("a <-> b   a ↔ b", "equal"),
    ("a xor b   a ⊕ b", "different"),
    (r"\forall \neg …", "LaTeX too"),
)
_KEYS_WHILE_TYPING = {"help": "F1", "app.quit": "^q"}
_MOST_ROWS_SHOWN = 200


class ReadingPane(SteeredPane):
    """Shows a formula as it will be played: its prefix, and its clauses or rules."""

    heading = "As it is played"
    placeholder = "The order of play and the rules appear once the text is a formula."

    def __init__(self) -> None:
        super().__init__()
        self.formula: Formula | None = None

    def lay_out(self) -> None:
        """Show the formula's prefix and its first rules or clauses, wrapped to the pane's width."""
        if not (formula := self.formula):
            self.show_lines([])
            return
        blocks = (f"{player.symbol}{' '.join(map(formula.name, block))}" for player, block in formula.game_prefix)
        rules = [rule.text or rule.name for rule in formula.stated.rules] if formula.circuit else []
        noun, total = ("rule", len(rules)) if rules else ("clause", len(formula.clauses))
        rows = (rules or [*map(formula.show_clause, formula.clauses[:_MOST_ROWS_SHOWN])])[:_MOST_ROWS_SHOWN]
        styles = _styles(formula)
        lines = [[Piece(" "), *coloured("  ".join(blocks), styles)]]
        lines += ([Piece(f" {number:>2}  ", DIM), *coloured(row, styles)] for number, row in enumerate(rows, 1))
        self.show_lines([row for line in lines for row in wrapped(line, self.size.width - 1)], counted(total, noun))


class NewFormulaScreen(DeckScreen):
    """Opens on the latest draft. `request` has the options with which the formula is played."""

    KEYS = (
        key("ctrl+r,f5", "play", "play", "Play this formula", "^r"),
        key("ctrl+t,f6", "trace", "trace", "Watch an engine solve this formula", "^t"),
        key("ctrl+s", "save", "save", "Save the text as a file", "^s"),
        key("ctrl+n", "new", "new", "Start another formula, and keep this one as a draft", "^n"),
        key("ctrl+o", "drafts", "drafts", "Open an earlier draft", "^o"),
    )
    BINDINGS: ClassVar[list[BindingType]] = [*KEYS]
    ABOUT = (
        f"Type a formula as a textbook prints it, such as {_EXAMPLE}. A quantifier reaches as far right as it can."
        " You can also paste LaTeX, a file that starts with 'qbf 1', QDIMACS, QCIR or SMT-LIB.",
        "The text is kept as a draft while you type. To forget a draft, delete its text.",
    )
    DEFAULT_CSS = """
    NewFormulaScreen NotationEditor:focus, NewFormulaScreen NotationEditor {
        height: 30%;
        padding: 0;
        background: $background;
        border: round $primary;
        border-title-color: $foreground;
        border-title-style: bold;
        scrollbar-size-vertical: 1;
    }
    """

    def __init__(self, request: Request) -> None:
        self.request = request
        self.store = Store.shared()
        self.editor = NotationEditor(KEYWORD_STYLES, _EXAMPLE)
        self.editor.border_title = "Your formula"
        self.reading_pane, self.reference_pane = ReadingPane(), ReferencePane(_REFERENCE)
        self.reading_pane.can_focus = self.reference_pane.can_focus = False
        super().__init__([self.reading_pane, self.reference_pane])
        self.draft_key = ""
        self.outcome: Formula | QbfError | None = None
        """What the text was last read as, or None if it is blank."""

    def compose(self) -> ComposeResult:
        for widget in super().compose():
            yield from (self.editor, widget) if widget is self.deck else (widget,)

    def on_mount(self) -> None:
        self.open_draft(next(iter(formula_drafts(self.store)), ""))
        self.editor.focus()

    def open_draft(self, draft_key: str) -> None:
        """Show the draft with this key, or a blank one if there is none."""
        self.draft_key = draft_key or uuid4().hex
        self.editor.show_text(formula_drafts(self.store).get(draft_key, ""))
        self.editor.history.clear()

    def on_text_area_changed(self) -> None:
        save_formula_draft(self.store, self.draft_key, self.editor.text)
        self.run_worker(partial(self._read_in_background, self.editor.text), thread=True)

    def _read_in_background(self, text: str) -> None:
        """Parse the text in a worker thread, and pass the formula or the error to `_show_reading`."""
        outcome: Formula | QbfError | None
        try:
            outcome = _read(text) if text.strip() else None
        except QbfError as error:
            outcome = error
        self.call_later(self._show_reading, text, outcome)

    def _show_reading(self, text: str, outcome: Formula | QbfError | None) -> None:
        """Show the parsed formula or mark its error, unless the text has changed since."""
        if text != self.editor.text:
            return
        self.outcome = outcome
        self.notice = [[Piece(notice, WARN)]] if (notice := self.store.take_notice()) else []
        self.reading_pane.formula = None if isinstance(outcome, QbfError) else outcome
        self.reading_pane.lay_out()
        if not isinstance(outcome, QbfError):  # The names keep their colours while the text is mended.
            self.editor.word_styles = _styles(outcome) if outcome else KEYWORD_STYLES
            self.editor.repaint()
        if isinstance(outcome, NotationError) and not self._is_only_unfinished(outcome):
            self.editor.mark_mistake(outcome.line, outcome.column)
        else:
            self.editor.mark_mistake(0, 0)
        self.redraw_banners()

    def _is_only_unfinished(self, error: QbfError) -> bool:
        """Return whether an error is at the end of the text, or the text is still a single word."""
        lines = self.editor.text.rstrip().split("\n")
        if isinstance(error, NotationError):
            return (error.line, error.column) > (len(lines), len(lines[-1]))
        return len(self.editor.text.split()) < 2

    def arrange_panes(self, size: Size) -> Sequence[Column]:
        reading, reference = DeckSlot(1, [self.reading_pane]), DeckSlot(1, [self.reference_pane])
        return [Column(size.width - 32, [reading]), Column(32, [reference])]

    def title_line(self, width: int) -> Line:
        return spread([Piece("New formula", BOLD)], [Piece("kept as a draft" if self.outcome else "", DIM)], width)

    def message_lines(self, width: int) -> list[Line]:
        if isinstance(self.outcome, QbfError):
            return [[Piece(_without_source(self.outcome), DIM if self._is_only_unfinished(self.outcome) else BAD)]]
        if not self.outcome:
            return [[Piece("Type a formula as a textbook prints it. Ctrl+R on a blank page types the example.", DIM)]]
        warnings = [[Piece(_without_source(warning), WARN)] for warning in self.outcome.warnings]
        return warnings or [[Piece("✓ This is a formula. ", GOOD), Piece("Ctrl+R plays it, and Ctrl+T traces it.")]]

    def offered(self) -> Iterable[str]:
        return ("play", "trace", "save", "new", "drafts", "back")

    def possible_keys(self) -> Iterator[Binding]:
        for binding in super().possible_keys():
            yield replace(binding, key_display=_KEYS_WHILE_TYPING.get(binding.action, binding.key_display))

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return action not in ("find", "find_next", "zoom", "cycle_pane")

    def complain(self, error: object) -> None:
        super().complain(_without_source(error))

    def action_page_formula(self, pages: int) -> None:
        self.reading_pane.action_page(pages)

    def _open(self, message_for: Callable[[Formula], OpenGame | OpenTrace]) -> None:
        """Read the text, and ask the app for the screen that `message_for` names."""
        text = self.editor.text
        if not text.strip():
            self.editor.show_text(_EXAMPLE)
        else:
            self.wait_for("Your formula", lambda _: message_for(_read(text)), self.post_message)

    def action_play(self) -> None:
        request = replace(self.request, source=self.editor.text if is_typed(self.editor.text) else "-")
        self._open(lambda formula: OpenGame(Session.open(request, opened=Opened(formula))))

    def action_trace(self) -> None:
        self._open(lambda formula: OpenTrace(formula, None))

    def action_save(self) -> None:
        """Ask for a file name, and write the text there. Refuse to overwrite a file."""

        def save(name: str) -> None:
            path = os.path.expanduser(name)
            if os.path.lexists(path):
                raise QbfError(f"{quoted(name)} already exists. Choose another name.")
            write_whole(path, f"{self.editor.text.rstrip()}\n")
            self.say(f"Saved. `qbftui play {name}` opens it.", GOOD)

        self.ask("Save the formula", "The name of a new file.", save, "formula.qbf")

    def action_new(self) -> None:
        self.open_draft("")

    def action_drafts(self) -> None:
        entries = [
            ReportEntry(clipped(coloured(printable(" ".join(text.split())), KEYWORD_STYLES), 140), draft_key)
            for draft_key, text in formula_drafts(self.store).items()
        ]
        if entries:
            self.show_dialog(ReportDialog("Drafts", entries, "open"), self.open_draft)
        else:
            self.say("There are no drafts yet.", DIM)


def _read(text: str) -> Formula:
    return parse_formula(decode(text.encode(errors="replace")).text, _SOURCE)


def _styles(formula: Formula) -> dict[str, str]:
    """Return the style of each keyword, and each variable's name in its player's colour."""
    variables = formula.game_prefix.variables
    return KEYWORD_STYLES | {formula.name(each): PLAYER[formula.prefix.owner(each)] for each in variables}


def _without_source(message: object) -> str:
    """Return an error or a warning without the file name at its start."""
    text = str(message).removeprefix(_SOURCE).lstrip(",: ")
    return text[:1].upper() + text[1:]
