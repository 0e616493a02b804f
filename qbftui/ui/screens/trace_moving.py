"""What the trace screen does to move through a run, and to keep its panes at the current step."""

from collections.abc import Callable, Sequence

from textual.geometry import Size

from qbftui.debugger.cursor import Cursor
from qbftui.debugger.late_outline import LateOutline
from qbftui.debugger.playback import Playback
from qbftui.debugger.timeline import TrailEntry
from qbftui.game.history import Cause
from qbftui.game.position import Position
from qbftui.ui.screens import trace_text
from qbftui.ui.screens.position import PositionPanes, PositionScreen
from qbftui.ui.screens.trace_layout import TracePanes
from qbftui.ui.widgets.deck import Column
from qbftui.ui.widgets.trail_pane import Origin
from solvers.errors import QbfError
from solvers.runs.events import ASSIGNMENTS, EventKind
from solvers.text import quoted

_SECONDS_BETWEEN_POLLS = 0.025
_SECONDS_OF_WORK_A_POLL = 0.018


class RunScreen(PositionScreen):
    def __init__(self, cursor: Cursor, other: Cursor | None, profile_seconds: float | None) -> None:
        self.run, self.other, self.timeline = cursor, other, cursor.timeline
        self.cursors = [cursor, other] if other else [cursor]
        position = Position.start(self.timeline.formula, outline=self.timeline.outline)
        with_graph = self.timeline.engine in ("scc", "bto")
        shared = PositionPanes(position, self.origin, with_graph, open_first=False, cause=self.cause)
        self.panes = TracePanes(shared, self.cursors, profile_seconds)
        super().__init__(position, shared, self.panes.in_order())
        self.playback = Playback(cursor)
        self.closes_runs = True
        self._late_outline = LateOutline(self.formula) if self.formula.clauses and not self.outline.rules else None
        self._trail: list[TrailEntry] = []
        self._drawn: tuple[object, ...] = ()
        self._drawn_step = -1

    def on_mount(self) -> None:
        self.catch_up()
        self.set_interval(_SECONDS_BETWEEN_POLLS, self.poll)

    def on_unmount(self) -> None:
        if self._late_outline:
            self._late_outline.close()
        for cursor in self.cursors if self.closes_runs else ():
            cursor.close()

    def arrange_panes(self, size: Size) -> Sequence[Column]:
        return self.panes.layout(size)

    def origin(self, place: int) -> Origin:
        return trace_text.origin(self.timeline, self._trail[place].step)

    def cause(self, place: int) -> Cause:
        event = self.timeline.event(self._trail[place].step)
        return Cause(event.kind == EventKind.DECIDE, event.clause)

    def poll(self) -> None:
        run = self.run
        self.playback.advance()
        run.work(_SECONDS_OF_WORK_A_POLL, wait=run.is_moving)
        if run.feed.status.is_sound:  # The rest of a checked proof is finite, and ends in its strategy.
            run.fetch(0)
        if self.other:
            if not self.other.is_moving and self.other.step != run.step:
                self.other.go_to(run.step)
            self.other.work(_SECONDS_OF_WORK_A_POLL / 2)
        if self._late_outline and self._late_outline.is_awaited:
            self._take_late_outline(self._late_outline)
        else:
            self.panes.profile.poll()
        self.catch_up()

    def _take_late_outline(self, late: LateOutline) -> None:
        if outline := late.poll():
            for cursor in self.cursors:
                cursor.timeline.outline = outline
            self.take_outline(outline)
            self.panes.follow()

    def catch_up(self) -> None:
        run, other_step = self.run, self.other and self.other.step
        state = run.step, len(self.timeline), run.is_moving, run.is_complete, run.feed.status, self.playback.is_on
        if (*state, other_step) == self._drawn:
            return
        self._drawn = *state, other_step
        if run.step != self._drawn_step:
            self.show_step()
        elif not run.is_moving:
            self.panes.events.redraw()
            self.panes.tree.redraw()
            self.panes.strategy.redraw()
            self.panes.counters.follow()
        self.redraw_banners()

    def show_step(self) -> None:
        step = self._drawn_step = self.run.step
        self.notice, self._trail = [], self.timeline.trail(step)
        self.position.go_to([entry.literal for entry in self._trail])
        self.shared.position_changed()
        self.panes.follow()
        event = self.timeline.event(step) if step else None
        lit = (
            event.literals[:50]
            if event and event.kind in (*ASSIGNMENTS, EventKind.COMPONENT, EventKind.CONDITION)
            else ()
        )
        self.select([abs(literal) for literal in lit], event.clause if event else None)

    def move(self, start: Callable[[], None]) -> None:
        self.playback.is_on = False
        start()
        self.run.work(_SECONDS_OF_WORK_A_POLL)
        self.catch_up()

    def action_step(self, steps: int) -> None:
        self.move(lambda: self.run.go_to(self.run.step + steps))

    def action_skip(self, backwards: bool) -> None:
        self.move(lambda: self.run.over_propagation(backwards))

    def action_leave(self, backwards: bool) -> None:
        self.move(lambda: self.run.out_of_branch(backwards))

    def action_outcome(self, backwards: bool) -> None:
        self.move(lambda: self.run.to_outcome(backwards))

    def action_run(self, backwards: bool) -> None:
        self.move(lambda: self.run.to_breakpoint(backwards))

    def action_go_to(self) -> None:
        def take(text: str) -> None:
            digits = text.replace(",", "").replace("_", "")
            if text != "end" and not (digits.isdecimal() and len(digits) < 12):
                raise QbfError(f"{quoted(text)} is no step. Type a number, or: end")
            self.move(self.run.to_end if text == "end" else lambda: self.run.go_to(int(digits)))

        self.ask("Go to step", "A number, or: end", take)

    def action_toggle_pause(self) -> None:
        self.playback.toggle()
        self.catch_up()

    def action_speed(self, notches: int) -> None:
        self.playback.change_speed(notches)
        self.say(f"Space plays {self.playback.speed:,} steps a second.")

    def action_back(self) -> None:
        if self.run.is_moving or self.playback.is_on:
            self.move(self.run.stop)
        else:
            super().action_back()
