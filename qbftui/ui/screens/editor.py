"""The screen of a puzzle in which the user writes: the story, the formula, a play of it, and the editor."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from typing import ClassVar

from textual import events
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.content import Content
from textual.geometry import Size

from qbftui.course.task import AnswerVerdict
from qbftui.course.task_moves import TaskMove
from qbftui.playing.attempt import Attempt
from qbftui.playing.draft import AttemptStage
from qbftui.playing.request import Request
from qbftui.playing.store import Store
from qbftui.ui.navigation import OpenNextPuzzle
from qbftui.ui.screens import editor_keys, editor_text
from qbftui.ui.screens.base import SHARED_KEYS, DeckScreen
from qbftui.ui.screens.dialogs import ReportDialog, ReportEntry
from qbftui.ui.screens.editor_replay import Replay
from qbftui.ui.screens.question import Question
from qbftui.ui.styled_text import WARN, Line, Piece
from qbftui.ui.widgets.deck import Column, DeckSlot
from qbftui.ui.widgets.editor import Editor
from qbftui.ui.widgets.editor_colours import coloured, word_styles
from qbftui.ui.widgets.editor_formula_pane import FormulaPane
from qbftui.ui.widgets.editor_panes import ReferencePane
from qbftui.ui.widgets.editor_play_pane import PlayPane
from qbftui.ui.widgets.pane import Pane

_SECONDS_BETWEEN_POLLS = 0.02
_EDITOR_FRAME = 2
_HEIGHT_FOR_SPARE_ROW = 30
"""On a lower screen, a scene needs the row that the editor would keep free."""
_WIDEST_FORMULA = 72
_SPARE_FORMULA_ROWS = 2
"""Room for what a play or a repair adds to the formula, so that the panes need not move."""
_NOTATION_SIZE = Size(52, 5)
"""The least size at which the notation is worth a place of its own."""


class WritingScreen(DeckScreen):
    """The screen for a puzzle whose answer is typed in the editor."""

    KEYS: ClassVar[Sequence[Binding]] = editor_keys.KEYS
    BINDINGS: ClassVar[list[BindingType]] = [*KEYS]
    MESSAGE_ROWS = 2

    def __init__(self, attempt: Attempt, request: Request) -> None:
        self.attempt, self.request = attempt, request
        self.formula_pane = FormulaPane(attempt.model, attempt.puzzle.rules)
        self.play_pane = PlayPane(attempt.model)
        self.reference_pane = ReferencePane(attempt.task.reference)
        self.editor = Editor(attempt.model)
        super().__init__([self.formula_pane, self.play_pane, self.reference_pane])
        attempt.start(Store.shared())
        self.is_editing = False
        self.was_asked = False
        """Whether the verdict at hand is one that the user asked for, and not only a remark on their typing."""
        self.replay = Replay(attempt)

    def compose(self) -> ComposeResult:
        for widget in super().compose():
            yield widget
            if widget is self.deck:
                yield self.editor

    def on_mount(self) -> None:
        self.begin_step()
        if notice := self.attempt.store.take_notice():
            self.say(notice, WARN)
        self.set_interval(_SECONDS_BETWEEN_POLLS, self.poll)

    def on_unmount(self) -> None:
        self.attempt.close()

    def begin_step(self) -> None:
        """Show the attempt's current step, and open the editor if that is writing."""
        self.editor.display = self.is_writing
        self.replay.show_all()
        if self.is_writing:
            self.editor.show_text(self.attempt.draft.text)
            self.attempt.write(self.editor.text)
        self.set_editing(self.is_writing)

    @property
    def is_writing(self) -> bool:
        return self.attempt.draft.step is AttemptStage.WRITE

    def set_editing(self, is_editing: bool) -> None:
        """Give the keyboard to the editor or to the panes. Panes refuse the focus while the editor has it."""
        self.is_editing = is_editing
        for pane in self.deck.panes:
            pane.can_focus = not is_editing
        self.set_focus(self.editor if is_editing else self.deck.current, scroll_visible=False)
        self.redraw()

    # What is shown

    def arrange_panes(self, size: Size) -> Sequence[Column]:
        formula, play, reference = self.formula_pane, self.play_pane, self.reference_pane
        if self._has_scene:
            return self._around_scene(size)
        if size.width >= 160:
            return [
                Column(8, [DeckSlot(1, [formula])]),
                Column(5, [DeckSlot(1, [play])]),
                Column(5, [DeckSlot(1, [reference])]),
            ]
        if size.width >= 110 and size.height >= 22:
            return [Column(8, [DeckSlot(1, [formula])]), Column(6, [DeckSlot(7, [play]), DeckSlot(5, [reference])])]
        return [Column(8, [DeckSlot(1, [formula])]), Column(5, [DeckSlot(1, [play, reference])])]

    @property
    def _has_scene(self) -> bool:
        return bool(self.attempt.picture and self.attempt.picture.scene)

    def _around_scene(self, size: Size) -> Sequence[Column]:
        """Give the formula the room that it needs, the notation what is left below it, and the picture the rest."""
        formula, play, reference = self.formula_pane, self.play_pane, self.reference_pane
        widest = min(_WIDEST_FORMULA, size.width // 2, max(_NOTATION_SIZE.width, size.width * 2 // 5))
        width, height = formula.preferred_size(widest)
        width, height = max(width, min(widest, _NOTATION_SIZE.width)), height + _SPARE_FORMULA_ROWS
        if width >= _NOTATION_SIZE.width and size.height - height >= _NOTATION_SIZE.height:
            left, tabs = [DeckSlot(height, [formula]), DeckSlot(size.height - height, [reference])], []
        else:
            left, tabs = [DeckSlot(1, [formula])], [reference]
        return [Column(width, left), Column(size.width - width, [DeckSlot(1, [play, *tabs])])]

    def title_line(self, width: int) -> Line:
        return editor_text.title_line(self.attempt, width)

    def top_lines(self, width: int) -> list[Line]:
        return [[Piece(self.attempt.puzzle.story)]]

    def message_lines(self, width: int) -> list[Line]:
        if self.is_editing and not self.was_asked and (candidates := self.editor.candidates):
            return [editor_text.candidates_line(candidates, width)]
        return editor_text.message_lines(self.attempt, self.was_asked)

    @property
    def chosen_move(self) -> TaskMove | None:
        return None

    @property
    def chosen_part(self) -> int | None:
        return None

    def redraw(self) -> None:
        """Update the formula, the play and the editor from the attempt."""
        attempt = self.attempt
        play, note = self.replay.so_far()
        self.formula_pane.show(attempt.model, play, self.chosen_part)
        self.play_pane.show(attempt.model, attempt.picture, play, self.chosen_move, note)
        self.redraw_editor()

    def redraw_editor(self) -> None:
        """Update the editor's mark on a mistake, and the text on its border."""
        attempt, verdict = self.attempt, self.attempt.verdict
        is_marked = verdict is not None and editor_text.is_worth_telling(attempt, self.was_asked)
        self.editor.mark_mistake(*(verdict.line, verdict.column) if verdict and is_marked else (0, 0))
        self.editor.border_title = Content(f"Your {attempt.puzzle.kind}")
        self.editor.border_subtitle = Content(attempt.sizes())
        self.fit_editor()
        self.redraw_banners()

    def fit_editor(self) -> None:
        """Make the editor as tall as its text and a spare row, or taller on a large screen."""
        height = self.size.height
        spare = 0 if self._has_scene and height < _HEIGHT_FOR_SPARE_ROW else 1
        rows = max(self.editor.wrapped_document.height + spare, 2, (height - 20) // (5 if self._has_scene else 3))
        self.editor.styles.height = min(rows, max(2, height // 3 - 3)) + _EDITOR_FRAME

    def on_resize(self) -> None:
        self.fit_editor()

    def poll(self) -> None:
        if verdict := self.attempt.poll():
            self._show_verdict(verdict)
        if self.replay.advance_if_due():
            self.redraw()

    def _show_verdict(self, verdict: AnswerVerdict) -> None:
        """Show a new verdict. After a test, also start replaying its play."""
        if verdict is self.attempt.tested:
            self.replay.start()
            self.deck.bring_forward(self.play_pane)
            self.set_editing(self.is_editing and not self.attempt.is_won)
        self.redraw_editor()
        if notice := self.attempt.store.take_notice():
            self.say(notice, WARN)

    # Keys

    def offered(self) -> Iterable[str]:
        if self.attempt.is_won:
            return ("confirm", "edit", "reveal", "restart", "back")
        return ("test", "edit", "choose(1)", "hint", "back", "restart", "next_puzzle", "reveal")

    def possible_keys(self) -> Iterator[Binding]:
        for binding in super().possible_keys():
            shown = editor_keys.IN_THE_EDITOR.get(binding.action) if self.is_editing else None
            yield replace(binding, key_display=shown or binding.key_display)

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        if action in ("find", "find_next", "zoom"):
            return not self.is_editing
        possible = {
            "test": self.is_writing,
            "edit": self.is_writing and not self.is_editing,
            "choose": bool(self.attempt.play) and not self.is_editing,
            "change": False,
        }
        return possible.get(action, True)

    def on_text_area_changed(self) -> None:
        self._pass_text_to_attempt()

    def _pass_text_to_attempt(self) -> None:
        if self.is_writing and self.editor.text != self.attempt.draft.text:
            self.notice, self.was_asked = [], False
            self.attempt.write(self.editor.text)
            self.fit_editor()

    def on_text_area_selection_changed(self) -> None:
        if self.attempt.judge.is_idle:  # Or else the message would flicker while a verdict is on its way.
            self.redraw_banners()

    def on_descendant_focus(self, event: events.DescendantFocus) -> None:
        if self.focused is self.editor and not self.is_editing:
            self.set_editing(True)

    def on_pane_picked(self, message: Pane.Picked) -> None:
        if message.opened and not self.is_editing:
            self.action_confirm()
        else:
            self.go_to(message.pane)

    def go_to(self, pane: Pane) -> None:
        """Leave the editor, and give a pane the focus."""
        self.deck.bring_forward(pane)
        self.set_editing(False)

    def action_cycle_pane(self, step: int) -> None:
        """Move the focus to another pane. The editor comes after the last one."""
        panes = self.deck.panes
        if self.is_editing:
            self.go_to(panes[0])
        elif self.is_writing and self.deck.current is panes[-1 if step > 0 else 0]:
            self.action_edit()
        else:
            super().action_cycle_pane(step)

    def action_edit(self) -> None:
        self.deck.bring_forward(self.play_pane)
        self.deck.bring_forward(self.formula_pane)
        self.set_editing(True)

    def action_confirm(self) -> None:
        if self.attempt.is_won:
            self.action_next_puzzle()
        else:
            self.action_edit()

    def action_test(self) -> None:
        self._pass_text_to_attempt()
        self.notice, self.was_asked = [], True
        self.attempt.test()
        self.redraw_banners()

    def action_choose(self, step: int) -> None:
        self.replay.step(step)
        self.redraw()

    def action_page_formula(self, pages: int) -> None:
        self.formula_pane.action_page(pages)

    def confirm_help(self, title: str, give: Callable[[], None]) -> None:
        """Give help at once if it is free, and otherwise after the user has agreed to its cost."""
        if cost := self.attempt.cost_of_help:
            self.show_dialog(Question(title, cost, "show it"), lambda _: give())
        else:
            give()

    def action_hint(self) -> None:
        if self.attempt.puzzle.hint:
            self.confirm_help("A hint?", lambda: self.say(f"Hint: {self.attempt.hint()}", WARN))
        else:
            self.say(self.attempt.hint(), WARN)

    def action_reveal(self) -> None:
        self.confirm_help("The answer?", self._show_answer)

    def _show_answer(self) -> None:
        """Show the model answer in a dialog, which gives up the star."""
        styles = word_styles(self.attempt.model)
        self.show_dialog(
            ReportDialog("Answer", [ReportEntry(coloured(line, styles)) for line in self.attempt.reveal()])
        )
        self.redraw_banners()

    def action_restart(self) -> None:
        self.attempt.restart()
        self.notice, self.was_asked = [], False
        self.begin_step()

    def action_next_puzzle(self) -> None:
        self.post_message(OpenNextPuzzle(self.attempt.puzzle, self.request.for_another_puzzle()))

    def action_help(self) -> None:
        self.show_dialog(ReportDialog("Help", editor_text.help_entries(self.attempt, [*self.KEYS, *SHARED_KEYS])))
