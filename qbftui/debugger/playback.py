"""Playing a run at a chosen speed."""

from time import monotonic

from qbftui.debugger.cursor import Cursor

_SPEEDS = (1, 2, 4, 10, 30, 100, 1_000, 10_000)
_MOST_STEPS_AT_ONCE = 500


class Playback:
    """The automatic stepping of a run.

    While it is on, `advance` takes the steps that have fallen due. A breakpoint or the end switches it off.
    """

    def __init__(self, run: Cursor) -> None:
        self.run = run
        self.is_on = False
        self.speed = 4
        """In steps a second."""
        self._last_step_at = 0.0

    def toggle(self) -> None:
        self.run.stop()
        self.is_on, self._last_step_at = not self.is_on, monotonic()

    def change_speed(self, notches: int) -> None:
        self.speed = _SPEEDS[max(0, min(_SPEEDS.index(self.speed) + notches, len(_SPEEDS) - 1))]

    def advance(self) -> None:
        """Take the steps that have fallen due since the last call."""
        run, due = self.run, int((monotonic() - self._last_step_at) * self.speed)
        for _ in range(min(due, len(run.timeline) - run.step, _MOST_STEPS_AT_ONCE) if self.is_on else 0):
            run.step += 1
            self._last_step_at = monotonic()
            if run.breakpoint_at(run.step):
                self.is_on = False
                return
        if run.is_complete and run.step == len(run.timeline):
            self.is_on = False
