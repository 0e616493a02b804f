"""The play screen: a game with its keys, its advice and its ways to other screens."""

from collections.abc import Iterable
from functools import partial
from typing import ClassVar

from textual.binding import BindingType

from qbftui.analysis.results import AssertionReport, Reviewed
from qbftui.playing.session import Session
from qbftui.playing.store import Store
from qbftui.ui.navigation import OpenGame, OpenNextPuzzle, OpenTrace
from qbftui.ui.screens import play_keys, play_text
from qbftui.ui.screens.dialogs import ReportDialog, ReportEntry, as_entries
from qbftui.ui.screens.game_screen import GameScreen
from qbftui.ui.styled_text import DIM, GOOD, WARN, Piece
from solvers.errors import QbfError
from solvers.files.input import source_name

_SECONDS_BETWEEN_POLLS = 0.02
_SECONDS_BETWEEN_LOOKS_AT_THE_FILES = 0.5
_SECONDS_BEFORE_ESC_INTERRUPTS = 0.3


class PlayScreen(GameScreen):
    KEYS = play_keys.KEYS
    BINDINGS: ClassVar[list[BindingType]] = [*KEYS]
    ABOUT = play_text.ABOUT

    def __init__(self, session: Session, opening_words: str = "", is_saved: bool = True) -> None:
        super().__init__(session)
        self.has_started = False
        self._is_saved = is_saved
        self._opening_words = opening_words

    def on_mount(self) -> None:
        self.session.paused = self.is_watching
        self.position_changed()
        texts = (self._opening_words, *self.formula.warnings, Store.shared().take_notice())
        self.notice = [[Piece(text, WARN)] for text in texts if text]
        self.call_after_refresh(self.start_session)

    def start_session(self) -> None:
        self.session.start(Store.shared() if self._is_saved else None, analyse=True)
        if self.session.assertions:
            self.session.check_assertions(self.show_assertions)
        self.has_earlier_game = self.session.has_unfinished_game()
        self.redraw_banners()
        self.has_started = True
        self.set_interval(_SECONDS_BETWEEN_POLLS, self.poll)
        self.set_interval(_SECONDS_BETWEEN_LOOKS_AT_THE_FILES, self.look_at_the_files)

    def on_unmount(self) -> None:
        self.session.close()

    def look_at_the_files(self) -> None:
        if not self.is_stale and self.session.files_have_changed:
            self.is_stale = True
            self.redraw_banners()

    # Keys

    def offered(self) -> Iterable[str]:
        if self.is_stale:
            yield "reload"
        yield "predict(1)"
        if self.game.winner:
            yield from ("next_puzzle", "review", "why", "undo", "restart", "back")
            return
        yield from ("set_value(True)", "set_value(False)", "confirm", "toggle_pause", "choose(1)")
        if self.puzzle:
            yield from ("hint", "undo", "back", "strategy" if self.session.is_assisted else "toggle_assist")
        else:
            yield from ("back", "undo", "why", "type_move", "finish_block", "hint", "strategy", "name_variables")

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        game, is_due = self.game, self.session.awaits_user
        possible = {
            "set_value": is_due and not self.has_named_move,
            "confirm": self.has_named_move,
            "choose": is_due,
            "type_move": is_due,
            "finish_block": is_due,
            "hint": is_due,
            "predict": self.session.quiz.question is not None,
            "review": bool(game.moves),
            "reload": not self.session.request.is_piped,
            "name_variables": not (self.puzzle or self.formula.domains),
            "toggle_pause": game.side == "none" and not game.winner,
            "toggle_propagation": not (self.formula.circuit or self.formula.domains),
            "next_puzzle": self.puzzle is not None,
        }
        return possible.get(action, True)

    def action_confirm(self) -> None:
        if self.session.medal:
            self.action_next_puzzle()
        else:
            super().action_confirm()

    def action_finish_block(self) -> None:
        self.session.finish_block()

    def action_predict(self, number: int) -> None:
        try:
            self.session.predict(number)
        except QbfError as error:
            self.complain(error)
            return
        if self.panes.quiz:
            self.panes.quiz.show()
        self.redraw_banners()

    def action_toggle_pause(self) -> None:
        self.is_watching = not self.is_watching
        self.redraw_banners()

    def action_toggle_propagation(self) -> None:
        on = not self.game.propagate
        self.attempt(partial(self.session.set_propagation, on))
        self.say("Forced values are set for ∃." if on else "From now on ∃ sets forced values like any others.")

    def action_back(self) -> None:
        worker = self.session.worker
        if worker.activity and worker.seconds_busy > _SECONDS_BEFORE_ESC_INTERRUPTS:
            self.attempt(self.session.interrupt)
        else:
            super().action_back()

    # Advice

    def action_hint(self) -> None:
        def show(text: str, has_more: bool) -> None:
            self.notice = [[Piece("Hint: ", f"bold {WARN}"), Piece(text), Piece("  (h for more)" * has_more, DIM)]]
            self.redraw_banners()

        self.session.hint(show)

    def action_strategy(self) -> None:
        self.session.show_strategy()
        self.show_strategy()
        self.deck.bring_forward(self.panes.strategy)

    def action_toggle_assist(self) -> None:
        self.session.set_assisted(not self.session.is_assisted)
        self.show_strategy()
        self.notice = []
        self.redraw_banners()

    def action_why(self) -> None:
        self.session.explain(lambda lines: self.show_dialog(ReportDialog("Why", as_entries(lines))))

    def action_review(self) -> None:
        def show(moves: list[Reviewed]) -> None:
            entries = play_text.review_entries(moves)
            slips = (each.number for each in moves if each.mistake and self.game.is_users(each.move.player))
            first_slip = next(slips, -1)
            start = next((row for row, entry in enumerate(entries) if entry.value == first_slip), 0)
            self.show_dialog(ReportDialog("Review", entries, "retry from here", start), retry)

        def retry(number: int) -> None:
            self.go_back(partial(self.session.rewind, number))

        self.session.review(show)

    def show_assertions(self, report: AssertionReport) -> None:
        def step_into(play: tuple[int, ...]) -> None:
            self.go_back(partial(self.session.rewind, 0, play))

        entries = [ReportEntry([Piece(line)], report.play or None) for line in report.lines]
        self.show_dialog(ReportDialog("Assertions", entries, "step into this play" if report.play else ""), step_into)

    # Files

    def action_save_strategy(self) -> None:
        def take(path: str) -> None:
            self.session.save_strategy(path, lambda written: self.say(f"Written: {source_name(written)}", GOOD))

        self.ask("Save the strategy", "As text, which `qbftui check` and `play --strategy` read.", take, "plan.txt")

    def action_name_variables(self) -> None:
        from qbftui.ui.screens.outline_dialog import Naming  # The first screen should not wait for it.

        def use(path: str) -> None:
            words = f"Saved. Next time, add: --outline {source_name(path)}"
            reopen = partial(self.session.with_outline_file, path)
            self.wait_for("Reading", reopen, lambda session: self.post_message(OpenGame(session, words, True)))

        self.show_dialog(Naming(self.formula, self.outline, self.cursor.variable), use)

    def action_reload(self) -> None:
        def show(outcome: tuple[Session, int]) -> None:
            session, kept = outcome
            words = f"Read again. {kept} of {len(self.game.moves)} moves are still legal."
            self.post_message(OpenGame(session, words, in_place=True))

        self.wait_for(f"Reading {self.session.title}", self.session.reloaded, show)

    # Other screens

    def action_next_puzzle(self) -> None:
        if self.puzzle:
            self.post_message(OpenNextPuzzle(self.puzzle, self.session.request.for_another_puzzle()))

    def action_trace(self) -> None:
        self.session.note_answer_seen()
        self.post_message(OpenTrace(self.formula, self.puzzle.engine if self.puzzle else None))
