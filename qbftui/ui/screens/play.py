"""The play screen."""

from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import replace
from functools import partial
from time import monotonic
from typing import ClassVar

from textual.binding import BindingType
from textual.geometry import Size

from qbftui.analysis.results import AssertionReport, Reviewed
from qbftui.playing.session import Session
from qbftui.playing.store import Store
from qbftui.ui.navigation import OpenGame, OpenNextPuzzle, OpenTrace
from qbftui.ui.screens import move_text, play_keys, play_text
from qbftui.ui.screens.dialogs import Entry, Report, as_entries
from qbftui.ui.screens.layouts import play_layout
from qbftui.ui.screens.move_cursor import MoveCursor
from qbftui.ui.screens.position import PositionPanes, PositionScreen
from qbftui.ui.styled_text import BOLD, DIM, WARN, Line, Piece, spread
from qbftui.ui.widgets.board_pane import BoardPane
from qbftui.ui.widgets.deck import Column
from qbftui.ui.widgets.move_tree_pane import MoveTreePane
from qbftui.ui.widgets.pane import Pane
from qbftui.ui.widgets.prefix_line import prefix_line
from solvers.errors import QbfError

_SECONDS_BETWEEN_POLLS = 0.02
_SECONDS_BETWEEN_LOOKS_AT_THE_FILES = 0.5
_SECONDS_A_WATCHED_MOVE = 0.7
_SECONDS_BEFORE_ESC_INTERRUPTS = 0.3


class PlayScreen(PositionScreen):
    KEYS = play_keys.KEYS
    BINDINGS: ClassVar[list[BindingType]] = [*KEYS]
    ABOUT = play_text.ABOUT

    def __init__(self, session: Session, opening_words: str = "", is_saved: bool = True) -> None:
        self.session, self.game, self.puzzle = session, session.game, session.puzzle
        position, puzzle = self.game.position, session.puzzle
        origin, cause = partial(move_text.origin, self.game), partial(move_text.cause, self.game)
        shared = PositionPanes(position, origin, bool(puzzle and puzzle.shows_graph), cause=cause)
        self.strategy = MoveTreePane(position)
        self.board = [BoardPane(position, position.board)] if position.board else []
        super().__init__(position, shared, [*self.board, shared.formula, *shared.graph, shared.trail, self.strategy])
        self.cursor = MoveCursor(position)
        self._is_stale = False
        self._browsed: set[Pane] = set()
        """The pane whose rows the user has moved through since the last move. Enter is then for its row."""
        self.is_watching = self.game.side == "none"
        self.has_started = False
        self._is_saved = is_saved
        self._opening_words = opening_words
        self._drawn: tuple[int, ...] | None = None
        self._changed_at = monotonic()
        self._previews: tuple[object, list[Line]] = None, []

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
        self.has_started = True
        self.set_interval(_SECONDS_BETWEEN_POLLS, self.poll)
        self.set_interval(_SECONDS_BETWEEN_LOOKS_AT_THE_FILES, self.look_at_the_files)

    def on_unmount(self) -> None:
        self.session.close()

    # What is shown

    def arrange_panes(self, size: Size) -> Sequence[Column]:
        return play_layout(size, self.shared, self.strategy, self.board)

    def title_line(self, width: int) -> Line:
        place = Piece(f"  {self.puzzle.id}" if self.puzzle and width >= 110 else "", DIM)
        return spread([Piece(self.session.title, BOLD), place], play_text.status(self.session, width), width)

    def top_lines(self, width: int) -> list[Line]:
        selected = () if self.game.winner else self.selected
        return [*play_text.puzzle_lines(self.session), prefix_line(self.position, selected, width)]

    def message_lines(self, width: int) -> list[Line]:
        game, session, cursor = self.game, self.session, self.cursor
        if game.to_move and not session.awaits_user:
            lines = play_text.waiting_lines(is_paused=session.paused and not self.is_watching)
        else:
            state = self._drawn, cursor.variable, cursor.chosen, game.propagate, session.is_assisted, width
            if self._previews[0] != state:  # A preview propagates, which is too slow to do on every redraw.
                told = play_text.ending_lines(session) if game.winner else move_text.move_lines(session, cursor, width)
                self._previews = state, told
            lines = self._previews[1]
        return play_text.with_trouble(lines, session, self._is_stale)

    def offered(self) -> Iterable[str]:
        if self._is_stale:
            yield "reload"
        if self.game.winner:
            yield from ("next_puzzle", "review", "why", "undo", "restart", "back")
            return
        yield from ("set_value(True)", "set_value(False)", "confirm", "toggle_pause", "choose(1)")
        if self.puzzle:
            yield from ("hint", "undo", "back", "toggle_assist", "strategy")
        else:
            yield from ("undo", "why", "finish_block", "hint", "type_move", "back", "strategy")

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        game, is_due = self.game, self.session.awaits_user
        is_named = bool(self.cursor.options) or self.cursor.is_typed
        possible = {
            "set_value": is_due and not is_named,
            "confirm": is_due and is_named,
            "choose": is_due,
            "type_move": is_due,
            "finish_block": is_due,
            "hint": is_due,
            "review": bool(game.moves),
            "reload": not self.session.request.is_piped,
            "toggle_pause": game.side == "none" and not game.winner,
            "toggle_propagation": not (self.formula.circuit or self.formula.domains),
            "next_puzzle": self.puzzle is not None,
        }
        return possible.get(action, True)

    def position_changed(self) -> None:
        self._drawn, self._changed_at = self.game.assignment, monotonic()
        self.notice, self._previews = [], (None, [])
        self.shared.position_changed()
        self.show_strategy()
        if self.session.awaits_user:
            self.cursor.advance()
        else:
            self.cursor.clear()
        self.show_cursor()

    def outline_changed(self) -> None:
        notice = self.notice
        self.session.reconsider()
        self.cursor.clear()
        self.position_changed()
        self.notice = notice

    def show_cursor(self) -> None:
        cursor, self._browsed = self.cursor, set()
        for pane in self.board:
            pane.show(cursor.options, cursor.chosen)
        if self.shared.formula is self.shared.rules:
            self.shared.rules.put_first(cursor.variables)
        is_decisive = bool(self.game.winner) or self.position.progress()[0] < 0
        self.select(cursor.variables, scroll=not is_decisive)

    def action_select(self, variable: int) -> None:
        self.cursor.point_at(variable)
        super().action_select(variable)

    def select(self, variables: Collection[int], clause: int | None = None, scroll: bool = True) -> None:
        self.strategy.light(variables, scroll=self.deck.current is not self.strategy)
        super().select(variables, clause, scroll)

    def show_strategy(self) -> None:
        self.strategy.show(*play_text.strategy_or_excuse(self.session))

    def look_at_the_files(self) -> None:
        if not self._is_stale and self.session.files_have_changed:
            self._is_stale = True
            self.redraw_banners()

    def poll(self) -> None:
        session = self.session
        if session.worker.poll():
            if session.outline and session.outline is not self.outline:
                self.take_outline(session.outline)
            if self._drawn != self.game.assignment:
                self.position_changed()
            self.show_strategy()
            self.redraw_banners()
        elif session.worker.activity:
            self.redraw_title()
        is_move_due = not self.game.winner and monotonic() > self._changed_at + _SECONDS_A_WATCHED_MOVE
        if self.is_watching and session.paused and is_move_due:
            session.go_on()

    def on_pane_picked(self, message: Pane.Picked) -> None:
        is_browsing = message.pane in self._browsed
        if not message.opened:
            self._browsed = {message.pane}
        if message.opened and not is_browsing and (self.check_action("confirm", ()) or self.session.medal):
            self.action_confirm()
            message.prevent_default()
        elif message.pane is self.strategy and (variable := self.strategy.variable_in(message.row)):
            self.select((variable,))
            self.tell(self.strategy.detail(message.row), message.opened)

    # Moves

    def attempt(self, change: Callable[[], object]) -> None:
        try:
            change()
        except QbfError as error:
            self.complain(error)
        else:
            self.position_changed()

    def action_set_value(self, value: bool) -> None:
        if variable := self.cursor.variable:
            self.attempt(lambda: self.session.play(variable if value else -variable))

    def action_choose(self, direction: int) -> None:
        self.notice = []
        self.cursor.step(direction)
        self.show_cursor()

    def action_choose_option(self, place: int) -> None:
        self.notice, self.cursor.chosen = [], place
        self.show_cursor()

    def action_take_option(self, place: int) -> None:
        for option in self.cursor.options[place : place + 1]:
            self.attempt(partial(self.session.play, *option.literals))

    def action_confirm(self) -> None:
        if self.session.medal:
            self.action_next_puzzle()
        elif self.cursor.is_typed:
            self.action_type_move()
        else:
            self.action_take_option(self.cursor.chosen)

    def action_type_move(self) -> None:
        def take(text: str) -> None:
            self.session.play(text)
            self.position_changed()

        value = self.cursor.value if self.cursor.is_typed else None
        advice = "Names or numbers, such as: a -b c=0 coat=heavy. On a board, the move's name."
        self.ask("Your move", advice, take, f"{value.name} = " if value else "")

    def action_finish_block(self) -> None:
        self.session.finish_block()

    def go_back(self, change: Callable[[], object]) -> None:
        """The cursor lands on the move that was taken back, ready for its other value."""
        moves = list(self.game.moves)
        self.is_watching = False
        self.attempt(change)
        undone = moves[len(self.game.moves) :]
        if undone and self.session.awaits_user:
            self.cursor.point_at(abs(undone[0].literals[0]), undone[0].literals)
            self.show_cursor()

    def action_undo(self) -> None:
        self.go_back(self.session.undo)

    def action_redo(self) -> None:
        self.go_back(self.session.redo)

    def action_restart(self) -> None:
        self.go_back(self.session.restart)

    def action_toggle_pause(self) -> None:
        self.is_watching = not self.is_watching
        self.redraw_banners()

    def action_toggle_propagation(self) -> None:
        on = not self.game.propagate
        self.session.set_propagation(on)
        self.position_changed()
        self.say("Forced values are set for ∃." if on else "From now on ∃ sets forced values like any others.")

    def action_back(self) -> None:
        worker = self.session.worker
        if worker.activity and worker.seconds_busy > _SECONDS_BEFORE_ESC_INTERRUPTS:
            self.session.interrupt()
            self.position_changed()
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
        self.deck.bring_forward(self.strategy)

    def action_toggle_assist(self) -> None:
        self.session.set_assisted(not self.session.is_assisted)
        self.show_strategy()
        self.notice = []
        self.redraw_banners()

    def action_why(self) -> None:
        self.session.explain(lambda lines: self.show_dialog(Report("Why", as_entries(lines))))

    def action_review(self) -> None:
        def show(moves: list[Reviewed]) -> None:
            entries = play_text.review_entries(moves)
            slips = (k for k, each in enumerate(moves) if each.mistake and self.game.is_users(each.move.player))
            start = [entry.value for entry in entries].index(next(slips, 0))
            self.show_dialog(Report("Review", entries, "retry from here", start), retry)

        def retry(number: int) -> None:
            self.go_back(lambda: self.session.rewind(number))

        self.session.review(show)

    def show_assertions(self, report: AssertionReport) -> None:
        def step_into(play: tuple[int, ...]) -> None:
            self.go_back(lambda: self.session.rewind(0, play))

        entries = [Entry([Piece(line)], report.play or None) for line in report.lines]
        self.show_dialog(Report("Assertions", entries, "step into this play" if report.play else ""), step_into)

    # Other screens

    def action_reload(self) -> None:
        def show(outcome: tuple[Session, int]) -> None:
            session, kept = outcome
            words = f"Read again. {kept} of {len(self.game.moves)} moves are still legal."
            self.post_message(OpenGame(session, words, in_place=True))

        self.wait_for(f"Reading {self.session.title}", self.session.reloaded, show)

    def action_next_puzzle(self) -> None:
        if self.puzzle:
            request = replace(
                self.session.request, side=None, certificate=None, assertions=None, board=None, outline=None
            )
            self.post_message(OpenNextPuzzle(self.puzzle, request))

    def action_trace(self) -> None:
        self.session.note_answer_seen()
        self.post_message(OpenTrace(self.formula, self.puzzle.engine if self.puzzle else None))
