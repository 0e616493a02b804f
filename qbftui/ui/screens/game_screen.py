"""The half of the play screen that shows a game and takes its moves."""

from collections.abc import Callable, Collection, Sequence
from functools import partial
from time import monotonic
from typing import TYPE_CHECKING

from textual.geometry import Size

from qbftui.playing.session import Session
from qbftui.ui.screens import move_text, play_text
from qbftui.ui.screens.move_cursor import MoveCursor
from qbftui.ui.screens.play_panes import PlayPanes
from qbftui.ui.screens.position import PositionScreen
from qbftui.ui.styled_text import BOLD, DIM, Line, Piece, plain, spread
from qbftui.ui.widgets.deck import Column
from qbftui.ui.widgets.pane import Pane
from qbftui.ui.widgets.prefix_line import prefix_line
from solvers.errors import QbfError
from solvers.notation.moves import show_range

if TYPE_CHECKING:
    from qbftui.ui.widgets.picture_pane import PicturePane

_SECONDS_A_WATCHED_MOVE = 0.7


class GameScreen(PositionScreen):
    def __init__(self, session: Session) -> None:
        self.session, self.game, self.puzzle = session, session.game, session.puzzle
        self.panes = PlayPanes(session)
        super().__init__(self.game.position, self.panes, self.panes.in_order)
        self.cursor = MoveCursor(self.position)
        self.is_watching = self.game.side == "none"
        self.is_stale = False
        """Whether a file has changed since it was read."""
        self.has_earlier_game = False
        self._browsed: Pane | None = None
        """The pane whose rows the user has moved through since the last move. Enter is then for its row."""
        self._drawn: tuple[int, ...] | None = None
        self._changed_at = monotonic()
        self._previews: tuple[object, list[Line]] = None, []

    # What is shown

    def arrange_panes(self, size: Size) -> Sequence[Column]:
        return self.panes.arranged(size)

    def title_line(self, width: int) -> Line:
        place = Piece(f"  {self.puzzle.id}" if self.puzzle and width >= 110 else "", DIM)
        return spread([Piece(self.session.title, BOLD), place], play_text.status(self.session, width), width)

    def top_lines(self, width: int) -> list[Line]:
        is_on_the_move = self.cursor.variable in self.selected
        selected = () if self.game.winner else self.cursor.variables if is_on_the_move else self.selected
        return [*play_text.puzzle_lines(self.session), prefix_line(self.position, selected, width)]

    def message_lines(self, width: int) -> list[Line]:
        game, session, cursor = self.game, self.session, self.cursor
        if game.to_move and not session.awaits_user:
            lines = play_text.waiting_lines(is_paused=session.paused and not self.is_watching)
        elif game.winner:
            lines = play_text.ending_lines(session)
        else:
            state = self._drawn, cursor.variable, cursor.chosen, game.propagate, session.is_assisted, width
            if self._previews[0] != state:  # A preview propagates, which is too slow to do on every redraw.
                self._previews = state, move_text.move_lines(session, cursor, width)
            lines = self._previews[1]
        if self.has_earlier_game and not any(game.is_users(move.player) for move in game.moves):
            lines = [*filter(plain, lines), [Piece(play_text.EARLIER_GAME, DIM)]]
        return play_text.with_trouble(lines, session, self.is_stale)

    def position_changed(self) -> None:
        self._drawn, self._changed_at = self.game.assignment, monotonic()
        self.notice, self._previews = [], (None, [])
        self.panes.position_changed()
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
        self._browsed = None
        is_decisive = bool(self.game.winner) or self.position.progress()[0] < 0
        self.select(self.panes.show_move(self.cursor), scroll=not is_decisive)

    def select(self, variables: Collection[int], clause: int | None = None, scroll: bool = True) -> None:
        self.panes.strategy.light(variables, scroll=self.deck.current is not self.panes.strategy)
        super().select(variables, clause, scroll)

    def show_strategy(self) -> None:
        self.panes.strategy.show(*play_text.strategy_or_excuse(self.session))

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

    # Selecting

    def action_select(self, variable: int) -> None:
        if not self.position.board:  # There the turns come in order, and the cursor stays on the one that is due.
            self.cursor.point_at(variable)
        super().action_select(variable)
        if self.panes.picture:
            self.panes.picture.show(self.cursor.options, self.cursor.chosen, self.selected)

    def action_choose(self, direction: int) -> None:
        self.notice = []
        self.cursor.step(direction)
        self.show_cursor()

    def action_choose_option(self, place: int) -> None:
        self.notice, self.cursor.chosen = [], place
        self.show_cursor()

    def on_picture_pane_cell_picked(self, message: "PicturePane.CellPicked") -> None:
        if len(message.variables) == 1:
            self.action_select(min(message.variables))
        else:
            self.select(message.variables)
        if self.panes.formula is self.panes.rules:
            self.panes.rules.put_first(message.variables)

    def on_pane_picked(self, message: Pane.Picked) -> None:
        pane, strategy = message.pane, self.panes.strategy
        if not message.opened:
            self._browsed = pane
        if message.opened and pane is not self._browsed and (self.has_named_move or self.session.medal):
            self.action_confirm()
            message.prevent_default()
        elif pane is strategy and message.row < strategy.count():
            if variable := strategy.variable_in(message.row):
                self.select((variable,))
            self.tell(strategy.detail(message.row), message.opened)

    # Moves

    @property
    def has_named_move(self) -> bool:
        """Whether Enter makes the selected move, and not t or f."""
        return self.session.awaits_user and (bool(self.cursor.options) or self.cursor.is_typed)

    def attempt(self, change: Callable[[], object]) -> None:
        try:
            change()
        except QbfError as error:
            self.complain(error)
        else:
            self.position_changed()

    def action_set_value(self, value: bool) -> None:
        if variable := self.cursor.variable:
            self.attempt(partial(self.session.play, variable if value else -variable))

    def action_take_option(self, place: int) -> None:
        for option in self.cursor.options[place : place + 1]:
            self.attempt(partial(self.session.play, *option.literals))

    def action_confirm(self) -> None:
        if self.cursor.is_typed:
            self.action_type_move()
        else:
            self.action_take_option(self.cursor.chosen)

    def action_type_move(self) -> None:
        def take(text: str) -> None:
            if selected and (selected.labelled(text) or text.isdecimal()):
                text = f"{selected.name}={text}"
            self.session.play(text)
            self.position_changed()

        selected = self.cursor.value if self.has_named_move and not self.position.board else None
        if selected:
            advice = f"For {selected.name}, one of {show_range(selected)}. Or any moves, such as: a -b coat=heavy."
        else:
            advice = "The move's name." if self.position.board else "Names or numbers, such as: a -b c=0 coat=heavy."
        self.ask("Your move", advice, take)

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
