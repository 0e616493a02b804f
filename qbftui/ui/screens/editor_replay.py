"""Showing a play turn by turn: by itself at first, and then by the arrow keys."""

from time import monotonic

from qbftui.course.task_moves import blocks_of
from qbftui.playing.attempt import Attempt

_SECONDS_A_TURN = 0.5


class Replay:
    """Steps through the attempt's current play, one block at a time."""

    def __init__(self, attempt: Attempt) -> None:
        self._attempt = attempt
        self._turns_shown: int | None = None
        """None is all."""
        self._next_at: float | None = None

    def show_all(self) -> None:
        self._turns_shown = self._next_at = None

    def start(self) -> None:
        self._turns_shown = 0
        self._next_at = monotonic() if self._attempt.play else None

    def step(self, turns: int) -> None:
        total = len(blocks_of(self._attempt.model.moves))
        wanted = (total if self._turns_shown is None else self._turns_shown) + turns
        self._turns_shown = max(0, wanted) if wanted < total else None
        self._next_at = None

    def advance_if_due(self) -> bool:
        """Show the next turn if it is time for it, and return whether it was."""
        if self._next_at is None or monotonic() < self._next_at:
            return False
        self.step(1)
        if self._turns_shown is not None:
            self._next_at = monotonic() + _SECONDS_A_TURN
        return True

    def so_far(self) -> tuple[tuple[int, ...], str]:
        """Return the literals of the turns that are shown, and a caption for them."""
        model, play, count = self._attempt.model, self._attempt.play, self._turns_shown
        blocks, prefix = blocks_of(model.moves), model.formula.game_prefix
        if play and count is not None and count < len(blocks):
            end = blocks[count][0].depth
            return tuple(literal for literal in play if prefix.depth(literal) < end), f"{count} of {len(blocks)} turns"
        if len(play) < len(prefix.variables):
            return play, ""
        as_written = "as written, " * (self._attempt.puzzle.kind == "repair")
        return play, f"{as_written}{model.winner(play).symbol} wins"
