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
from qbftui.ui.screens import play_keys, play_text
from qbftui.ui.screens.dialogs import Entry, Report, as_entries
from qbftui.ui.screens.layouts import play_layout
from qbftui.ui.screens.position import PositionPanes, PositionScreen
from qbftui.ui.styled_text import BOLD, DIM, WARN, Line, Piece, spread
from qbftui.ui.widgets.board_pane import BoardPane
from qbftui.ui.widgets.deck import Column
from qbftui.ui.widgets.move_tree_pane import MoveTreePane
from qbftui.ui.widgets.pane import Pane
from qbftui.ui.widgets.prefix_line import prefix_line
from qbftui.ui.widgets.strategy_pane import StrategyPane
from solvers.errors import QbfError
from solvers.formula import Option

_SECONDS_BETWEEN_POLLS = 0.02
_SECONDS_A_WATCHED_MOVE = 0.7
_SECONDS_BEFORE_ESC_INTERRUPTS = 0.3


class PlayScreen(PositionScreen):
    KEYS = play_keys.KEYS
    BINDINGS: ClassVar[list[BindingType]] = [*KEYS]
    ABOUT = play_text.ABOUT

    def __init__(self, session: Session, opening_words: str = "", is_saved: bool = True) -> None:
        self.session, self.game, self.puzzle = session, session.game, session.puzzle
        position, puzzle = self.game.position, session.puzzle
        shared = PositionPanes(position, partial(play_text.origin, self.game), bool(puzzle and puzzle.shows_graph))
        self.strategy = (MoveTreePane if position.board else StrategyPane)(position)
        self.board = [BoardPane(position, position.board)] if position.board else []
        super().__init__(position, shared, [*self.board, shared.formula, *shared.graph, shared.trail, self.strategy])
        self.options: list[Option] = []
        self.chosen = 0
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
        game = self.game
        if game.to_move and not game.is_users_turn:
            lines = play_text.waiting_lines(is_paused=self.session.paused and not self.is_watching)
        else:
            state = self._drawn, tuple(self.selected), self.chosen, game.propagate, width
            if self._previews[0] != state:  # A preview propagates, which is too slow to do on every redraw.
                self._previews = state, self._usual_lines(width)
            lines = self._previews[1]
        return play_text.with_trouble(lines, self.session)

    def _usual_lines(self, width: int) -> list[Line]:
        if self.game.winner:
            return play_text.ending_lines(self.session)
        if self.options:
            return play_text.option_lines(self.game, self.options, self.chosen, width)
        return play_text.variable_lines(self.game, min(self.selected), width) if self.selected else []

    def offered(self) -> Iterable[str]:
        if self.game.winner:
            return ("next_puzzle", "review", "why", "undo", "restart", "reload", "back")
        moving = ("set_value(True)", "set_value(False)", "confirm", "toggle_pause", "choose(1)")
        helping = ("hint", "undo", "strategy") if self.puzzle else ("finish_block", "undo", "hint", "why", "type_move")
        return (*moving, *helping, "back", "strategy", "why", "reload")

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        game = self.game
        possible = {
            "set_value": game.is_users_turn and not self.options,
            "confirm": bool(self.options),
            "choose": game.is_users_turn,
            "type_move": game.is_users_turn,
            "finish_block": game.is_users_turn,
            "hint": game.is_users_turn,
            "review": bool(game.moves),
            "reload": not self.session.request.is_piped,
            "toggle_pause": game.side == "none" and not game.winner,
            "toggle_propagation": not (self.formula.circuit or self.formula.domains),
            "next_puzzle": self.puzzle is not None,
        }
        return possible.get(action, True)

    def position_changed(self) -> None:
        game, previous = self.game, min(self.selected, default=0)
        self._drawn, self._changed_at = game.assignment, monotonic()
        self.notice = []
        self.options, self.chosen = self.position.options() if game.is_users_turn else [], 0
        self.shared.position_changed()
        self.show_strategy()
        self.select_move(self._next_variable(previous))

    def _next_variable(self, previous: int) -> list[int]:
        """The one after the previous choice in its block, or else the first that can be played."""
        playable = self.game.playable
        is_same_block = self.position.prefix.depths.get(previous) == self.position.depth
        later = [variable for variable in playable if variable > previous and is_same_block]
        return (later or playable)[:1]

    def select_move(self, variables: Collection[int]) -> None:
        for pane in self.board:
            pane.show(self.options, self.chosen)
        lit = variables
        if self.options:  # A board's bits stand in too many clauses for lighting them to say anything.
            lit = [] if self.board else [abs(literal) for literal in self.options[self.chosen].literals]
        is_decisive = bool(self.game.winner) or self.position.progress()[0] < 0
        self.select(lit, scroll=not is_decisive)

    def select(self, variables: Collection[int], clause: int | None = None, scroll: bool = True) -> None:
        self.strategy.light(variables, scroll=self.deck.current is not self.strategy)
        super().select(variables, clause, scroll)

    def show_strategy(self) -> None:
        report, judgement = self.session.report, self.session.judgement
        if report and not self.session.shows_own_strategy and self.game.is_users(report.player):
            self.strategy.show(None, "Your winning strategy is hidden. Press s to see it; a win then counts as helped.")
        elif judgement and not judgement.winner:
            self.strategy.show(report, f"No strategy is known: {judgement.doubt}. --think allows more time.")
        else:
            self.strategy.show(
                report, "There is none to show here." if self.session.worker.is_idle else "Working it out…"
            )

    def poll(self) -> None:
        session = self.session
        if session.worker.poll():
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
        if message.opened and (self.options or self.session.medal):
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
        if self.selected:
            self.attempt(lambda: self.session.play(min(self.selected) * (1 if value else -1)))

    def action_choose(self, step: int) -> None:
        self.notice = []
        if self.options:
            self.action_choose_option((self.chosen + step) % len(self.options))
            return
        playable, current = self.game.playable, min(self.selected, default=0)
        self.select_move([playable[(playable.index(current) + step) % len(playable) if current in playable else 0]])

    def action_choose_option(self, place: int) -> None:
        self.notice, self.chosen = [], place
        self.select_move(())

    def action_take_option(self, place: int) -> None:
        if place < len(self.options):
            self.attempt(lambda: self.session.play(*self.options[place].literals))

    def action_confirm(self) -> None:
        if self.session.medal:
            self.action_next_puzzle()
        else:
            self.action_take_option(self.chosen)

    def action_type_move(self) -> None:
        def take(text: str) -> None:
            self.session.play(text)
            self.position_changed()

        self.ask("Your move", "Names or numbers, such as: a -b c=0. On a board, the move's name.", take)

    def action_finish_block(self) -> None:
        self.session.finish_block()

    def go_back(self, change: Callable[[], object]) -> None:
        """The cursor lands on the move that was taken back, ready for its other value."""
        moves = list(self.game.moves)
        self.is_watching = False
        self.attempt(change)
        for undone in moves[len(self.game.moves) :][:1]:
            labels = [set(option.literals) <= {*undone.literals, *self.position.true} for option in self.options]
            self.chosen = labels.index(True) if True in labels else 0
            self.select_move([abs(undone.literals[0])] if self.game.is_users_turn else [])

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
        self.session.show_own_strategy()
        self.show_strategy()
        self.deck.bring_forward(self.strategy)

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
            request = replace(self.session.request, side=None, certificate=None, assertions=None)
            self.post_message(OpenNextPuzzle(self.puzzle, request))

    def action_trace(self) -> None:
        self.session.note_answer_seen()
        self.post_message(OpenTrace(self.formula, self.puzzle.engine if self.puzzle else None))
