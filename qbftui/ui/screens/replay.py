"""The screen that answers "why did I lose?": it replays a lost game from the move that lost it."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import ClassVar

from textual.binding import BindingType
from textual.geometry import Size

from qbftui.analysis.results import MoveReason
from qbftui.game.commentary import ending
from qbftui.game.moves import Move
from qbftui.game.position import Position
from qbftui.playing.session import Session
from qbftui.ui.screens import move_text
from qbftui.ui.screens.base import key
from qbftui.ui.screens.play_keys import urgent
from qbftui.ui.screens.play_panes import PlayPanes
from qbftui.ui.screens.position import PositionScreen
from qbftui.ui.styled_text import BAD, BOLD, CHOSEN, DIM, KEY, PLAYER, Line, Piece, joined, spread, symbol
from qbftui.ui.widgets.deck import Column

_SECONDS_A_MOVE = 2.5


class ReplayScreen(PositionScreen):
    """Shows the losing move and what followed, one move at a time. It never shows what would have won."""

    KEYS = (
        urgent(key("enter", "retry", "try again", "Go back to just before the losing move, and play on from there")),
        key("right,space", "step(1)", "step", "Show the next or the previous move", "←→"),
        key("R", "restart", "restart", "Start the puzzle again"),
        key("left", "step(-1)", "", ""),
    )
    BINDINGS: ClassVar[list[BindingType]] = [*KEYS]
    ABOUT = ("This is your own game again, from the move that lost it. Looking and trying again cost no star.",)

    def __init__(
        self,
        session: Session,
        losing_move: int,
        reasons: Mapping[int, MoveReason],
        retry: Callable[[], None],
        restart: Callable[[], None],
    ) -> None:
        self.session, self._retry, self._restart = session, retry, restart
        game = session.game
        position = Position.start(game.formula, game.position.board, game.position.outline)
        self.panes = PlayPanes(session, position, with_quiz=False)
        super().__init__(position, self.panes, self.panes.in_order)
        is_helper = position.outline.helpers.__contains__
        later = [move for move in game.moves[losing_move + 1 :] if not all(map(is_helper, map(abs, move.literals)))]
        self._moves = [game.moves[losing_move], *later]
        self._reasons = {game.moves[number].start: reason for number, reason in reasons.items()}
        self._shown = 0
        """The index in `_moves` of the latest move on the screen."""

    def on_mount(self) -> None:
        self.panes.strategy.show(None, "The strategy is not shown in a replay.")
        self._show(0)
        self._timer = self.set_interval(_SECONDS_A_MOVE, lambda: self._show(self._shown + 1), repeat=len(self._moves))

    def _show(self, index: int) -> None:
        """Show the position after one of the moves."""
        self._shown = max(0, min(index, len(self._moves) - 1))
        steps, following = self.session.game.position.steps, self._moves[self._shown + 1 :]
        end = following[0].start if following else len(steps)
        self.position.undo_to(end)
        for step in steps[len(self.position.steps) : end]:
            self.position.assign(*step)
        self.notice = []
        self.panes.position_changed()
        if self.panes.picture:
            self.panes.picture.threats = self._reason.threats
            self.panes.picture.show([], 0)
        self.select([abs(literal) for literal in self._moves[self._shown].literals], scroll=False)

    @property
    def _reason(self) -> MoveReason:
        return self._reasons.get(self._moves[self._shown].start, MoveReason())

    def arrange_panes(self, size: Size) -> Sequence[Column]:
        return self.panes.arranged(size)

    def title_line(self, width: int) -> Line:
        title = [Piece("Why did I lose?", BOLD), Piece(f"  {self.session.title}", DIM)]
        return spread(title, [Piece(f"replay {self._shown + 1} of {len(self._moves)}")], width)

    def top_lines(self, width: int) -> list[Line]:
        verdict = [Piece(f" ✗ {self._words(self._moves[0])} ", f"{BAD} {CHOSEN}"), Piece(" was the losing move.", BOLD)]
        moves = (self._in_the_line(index, move) for index, move in enumerate(self._moves))
        return [[*verdict, Piece(" Before it, you could still force a win.")], joined(moves, Piece("  ▸  ", DIM))]

    def _in_the_line(self, index: int, move: Move) -> Line:
        style = f"{PLAYER[move.player]} {CHOSEN}" if index == self._shown else "" if index < self._shown else DIM
        return [symbol(move.player), Piece(" "), Piece(self._words(move), style, f"step({index - self._shown})")]

    def _words(self, move: Move) -> str:
        return move_text.in_words(self.session, move.literals)

    def message_lines(self, width: int) -> list[Line]:
        move = self._moves[self._shown]
        if not self.session.game.is_users(move.player):
            comment = f"{move.player.symbol} answers {self._words(move)}."
        elif self._shown:
            comment = f"You try {self._words(move)}, but by now every move loses."
        else:
            comment = f"You play {self._words(move)}."
        outcome = ending(self.position, by_title=True) if self.position.winner else self._reason.sentence
        retry = [Piece("enter", KEY, "retry"), Piece("  try again from before the losing move", "", "retry")]
        return [[Piece(comment, BOLD), Piece(f" {outcome}")], [*retry, Piece(", at no cost to the ★", DIM)]]

    def offered(self) -> Iterable[str]:
        return "retry", "step(1)", "restart", "back"

    def action_step(self, count: int) -> None:
        self._timer.stop()
        self._show(self._shown + count)

    def action_retry(self) -> None:
        self.app.pop_screen()
        self._retry()

    def action_restart(self) -> None:
        self.app.pop_screen()
        self._restart()
