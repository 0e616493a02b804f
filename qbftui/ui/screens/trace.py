"""The trace screen."""

from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import ClassVar

from textual.binding import BindingType
from textual.geometry import Size

from qbftui.debugger.breakpoints import USAGE, Breakpoint
from qbftui.debugger.comparison import Comparison
from qbftui.debugger.cursor import Cursor
from qbftui.debugger.graphs import implications_as_dot, tree_as_dot
from qbftui.debugger.narration import sentence
from qbftui.debugger.playback import Playback
from qbftui.debugger.reasons import Because, why_literal, why_step
from qbftui.debugger.takeover import game_at
from qbftui.debugger.timeline import ASSIGNING
from qbftui.debugger.timeline import Entry as TrailEntry
from qbftui.game.position import Position
from qbftui.playing.request import Loaded, Request
from qbftui.playing.session import Session
from qbftui.ui.navigation import OpenGame
from qbftui.ui.screens import trace_keys, trace_text
from qbftui.ui.screens.dialogs import Report
from qbftui.ui.screens.layouts import trace_layout
from qbftui.ui.screens.position import PositionPanes, PositionScreen
from qbftui.ui.styled_text import BAD, BOLD, DIM, GOOD, WARN, Line, Piece, clipped, spread
from qbftui.ui.widgets.clauses_pane import ClausesPane
from qbftui.ui.widgets.counters_pane import CountersPane
from qbftui.ui.widgets.deck import Column
from qbftui.ui.widgets.event_panes import EnginePane, EventsPane, RulesPane, RunPane
from qbftui.ui.widgets.pane import Pane
from qbftui.ui.widgets.prefix_line import prefix_line
from qbftui.ui.widgets.trail_pane import Origin
from qbftui.ui.widgets.tree_pane import TreePane
from solvers.engines.events import KINDS
from solvers.errors import QbfError
from solvers.formats.files import source_name, write_whole
from solvers.text import quoted

_PROOFS = ("proof", "depqbf")
_SECONDS_BETWEEN_POLLS = 0.025
_SECONDS_OF_WORK_A_POLL = 0.018


class TraceScreen(PositionScreen):
    KEYS = trace_keys.KEYS
    BINDINGS: ClassVar[list[BindingType]] = [*KEYS]
    ABOUT = trace_text.ABOUT
    MESSAGE_ROWS = 2

    def __init__(self, cursor: Cursor, other: Cursor | None = None, warnings: list[str] | None = None) -> None:
        self.run, self.other, self.timeline = cursor, other, cursor.timeline
        position, engine = Position.start(self.timeline.formula), self.timeline.engine
        shared = PositionPanes(position, self.origin, with_graph=engine in ("scc", "bto"), open_first=False)
        self.events, self.search_tree = EventsPane(cursor), TreePane(cursor)
        self.view, self.rules = EnginePane(cursor), RulesPane(cursor)
        self.counters = CountersPane([cursor, other] if other else [cursor])
        panes = [self.events, shared.formula, *shared.graph, shared.trail, self.rules]
        super().__init__(position, shared, [*panes, self.search_tree, self.view, self.counters])
        if other or engine in ("scc", *_PROOFS):  # Their tree says little.
            self.deck.prefer(self.counters if other else self.view)
        self.comparison = Comparison(self.timeline, other.timeline) if other else None
        self.playback = Playback(cursor)
        self._warnings = [] if warnings is None else warnings
        self._trail: list[TrailEntry] = []
        self._drawn: tuple[object, ...] = ()
        self._drawn_step = -1
        self._closes_runs = True

    def on_mount(self) -> None:
        if self.timeline.engine in _PROOFS and not self.run.step and not self.run.breakpoints:
            self.run.to_unsound_step()
        elif self.run.breakpoints and not self.run.step:
            self.run.to_breakpoint()
        self.catch_up()
        self.set_interval(_SECONDS_BETWEEN_POLLS, self.poll)

    def on_unmount(self) -> None:
        for cursor in (self.run, self.other) if self._closes_runs else ():
            if cursor:
                cursor.close()

    # What is shown

    def arrange_panes(self, size: Size) -> Sequence[Column]:
        return trace_layout(size, self.shared, self.events, self.rules, self.search_tree, self.view, self.counters)

    def title_line(self, width: int) -> Line:
        name = self.formula.source.rpartition("/")[2] or self.formula.source
        return spread([Piece(name, BOLD)], trace_text.status(self.run, self.other, self.playback), width)

    def top_lines(self, width: int) -> list[Line]:
        return [prefix_line(self.position, self.selected, width)]

    def message_lines(self, width: int) -> list[Line]:
        text, run = sentence(self.timeline, self.run.step), self.run
        lines = [clipped([Piece(text)], 2 * width - 20)]
        if self.comparison:
            lines.append(clipped([Piece(self.comparison.sentence(), DIM)], width))
        if run.breakpoints:
            points = ", ".join(point.show(self.formula) for point in run.breakpoints)
            lines.append(clipped([Piece("● ", BAD), Piece(points, DIM)], width))
        return lines + [[Piece(str(fault), WARN)] for fault in (*self._warnings[-1:], run.error) if fault]

    def offered(self) -> Iterable[str]:
        moving = ("step(1)", "skip(False)", "outcome(False)", "toggle_pause", "why", "parting", "breakpoint")
        return (*moving, "run(False)", "leave(False)", "go_to", "swap", "take_over", "filter")

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return action not in ("parting", "swap") or self.other is not None

    def origin(self, place: int) -> Origin:
        return trace_text.origin(self.timeline, self._trail[place].step)

    def poll(self) -> None:
        run = self.run
        self.playback.advance()
        run.work(_SECONDS_OF_WORK_A_POLL, wait=run.is_moving)
        if self.other:
            if not self.other.is_moving and self.other.step != run.step:
                self.other.go_to(run.step)
            self.other.work(_SECONDS_OF_WORK_A_POLL / 2)
        self.catch_up()

    def catch_up(self) -> None:
        run, other = self.run, self.other
        state = run.step, len(self.timeline), run.is_moving, run.is_complete, other and other.step, self.playback.is_on
        if state == self._drawn:
            return
        self._drawn = state
        if run.step != self._drawn_step:
            self.show_step()
        elif not run.is_moving:
            self.events.redraw()
            self.search_tree.redraw()
            self.counters.follow()
        self.redraw_banners()

    def show_step(self) -> None:
        step = self._drawn_step = self.run.step
        self.notice, self._trail = [], self.timeline.trail(step)
        self.position.go_to([entry.literal for entry in self._trail])
        self.shared.position_changed()
        for pane in (self.events, self.search_tree, self.view, self.rules, self.counters):
            pane.follow()
        event = self.timeline.event(step) if step else None
        lit = event.literals[:50] if event and event.kind in (*ASSIGNING, "component", "condition") else ()
        self.select([abs(literal) for literal in lit], event.clause if event else None)

    def on_pane_picked(self, message: Pane.Picked) -> None:
        pane = message.pane
        if isinstance(pane, RunPane) and message.row < pane.count():
            step = pane.step_in(message.row)
            if pane is self.events and message.opened:
                self.action_why()
            elif pane is self.events or message.opened:
                self.move(lambda: self.run.go_to(step))
            else:
                self.say(f"Step {step:,}: {sentence(self.timeline, step)}. Enter goes there.")

    # Moving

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

    def action_parting(self) -> None:
        if parting := self.comparison and self.comparison.parting():
            self.move(lambda: self.run.go_to(parting.steps[0] or len(self.timeline)))

    def position_panes(self) -> Sequence[Pane]:
        return [self.shared.formula, self.shared.trail, *self.shared.graph]

    def action_find_next(self) -> None:
        if self.wanted and self.deck.current is self.events and not self.wanted.startswith("#"):
            self.say(f"No later event has {quoted(self.wanted)}, so far.", DIM)
            self.move(lambda: self.run.to_text(self.wanted))
        else:
            super().action_find_next()

    # Asking

    def action_breakpoint(self) -> None:
        def take(text: str) -> None:
            points, point = self.run.breakpoints, Breakpoint.parse(text, self.formula)
            points[:] = [each for each in points if each != point] if point in points else [*points, point]
            self.events.redraw()
            self.say(f"{'Set' if point in points else 'Removed'}: {point.show(self.formula)}. The key . runs to one.")

        pane, suggestion = self.deck.current, self.formula.name(min(self.selected)) if self.selected else ""
        if isinstance(pane, ClausesPane) and pane.count():
            suggestion = f"clause:{pane.clause_in(pane.cursor) + 1}"
        self.ask("Breakpoint", f"{USAGE} The same again removes it.", take, suggestion)

    def action_filter(self) -> None:
        seen = " ".join(self.timeline.steps_of)

        def take(text: str) -> None:
            kinds = list(dict.fromkeys(text.replace(",", " ").lower().split()))
            if unknown := [kind for kind in kinds if kind not in KINDS and kind not in self.timeline.steps_of]:
                raise QbfError(f"{quoted(unknown[0])} is no kind of event. So far: {seen}")
            self.events.show_only(kinds)
            self.events.follow()

        self.ask("Show only", f"Some of: {seen}. Nothing shows all.", take, " ".join(self.events.kinds))

    def action_why(self) -> None:
        report = Report("Why", trace_text.reason_entries(self.reasons_asked_for()), "go to that step")
        self.show_dialog(report, lambda step: self.move(lambda: self.run.go_to(step)))

    def reasons_asked_for(self) -> list[Because]:
        """For what is selected in the current pane, or else for the current step."""
        pane, step = self.deck.current, self.run.step
        selected = [lit for v in self.selected for lit in (v, -v) if lit in self.position.true]
        if pane is self.shared.trail and pane.count():
            return why_literal(self.timeline, self.shared.trail.literal_in(pane.cursor), step)
        if pane is self.shared.formula and len(selected) == 1:
            return why_literal(self.timeline, selected[0], step)
        if isinstance(pane, RunPane) and pane is not self.events and pane.count():
            step = pane.step_in(pane.cursor)
        return why_step(self.timeline, step)

    def action_take_over(self) -> None:
        self.move(self.run.stop)
        try:
            game = game_at(self.timeline, self.run.step)
        except QbfError as error:
            self.complain(error)
            return
        words = f"You have taken over at step {self.run.step:,}. Esc goes back to the run."
        self.post_message(OpenGame(Session(Request("-"), Loaded(game, None, [])), words, is_saved=False))

    def action_swap(self) -> None:
        if self.other:
            self._closes_runs = False
            self.app.switch_screen(TraceScreen(self.other, self.run, self._warnings))

    def action_export(self) -> None:
        def take(stem: str) -> None:
            paths = [Path(f"{stem}-{name}.dot").expanduser() for name in ("tree", "implications")]
            for path, draw in zip(paths, (tree_as_dot, implications_as_dot), strict=True):
                write_whole(path, draw(self.timeline, self.run.step))
            self.say(f"Written: {' and '.join(map(source_name, paths))}", GOOD)

        self.ask("Export as DOT", "The start of the two files' names.", take, f"step-{self.run.step}")
