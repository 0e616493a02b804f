"""The trace screen."""

from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from time import monotonic
from typing import ClassVar

from textual.binding import BindingType
from textual.geometry import Size

from qbftui.debugger.breakpoints import USAGE, Breakpoint
from qbftui.debugger.comparison import Comparison
from qbftui.debugger.cursor import Cursor
from qbftui.debugger.graphs import implications_as_dot, tree_as_dot
from qbftui.debugger.narration import body, label, sentence, spell_out
from qbftui.debugger.outcome import TRUTH_WORDS
from qbftui.debugger.reasons import why_literal, why_step
from qbftui.debugger.takeover import game_at
from qbftui.debugger.timeline import ASSIGNING
from qbftui.debugger.timeline import Entry as TrailEntry
from qbftui.game.position import Position
from qbftui.sitting import Request, Sitting
from qbftui.ui.ink import BAD, BOLD, DIM, FAINT, GOOD, WARN, Line, Piece, clipped, spread
from qbftui.ui.screens.base import key
from qbftui.ui.screens.dialogs import Entry, Report
from qbftui.ui.screens.play import PlayScreen
from qbftui.ui.screens.position import PositionPanes, PositionScreen
from qbftui.ui.widgets.deck import Column, Row, Slot
from qbftui.ui.widgets.pane import Pane
from qbftui.ui.widgets.prefix_line import prefix_line
from qbftui.ui.widgets.run_panes import CountersPane, EnginePane, EventsPane, RulesPane, RunPane, TreePane
from qbftui.ui.widgets.trail_pane import Origin
from solvers.engines.events import KINDS
from solvers.errors import QbfError
from solvers.formats.files import source_name, write_whole
from solvers.text import quoted

_SPEEDS = (1, 2, 4, 10, 30, 100, 1_000, 10_000)
_SECONDS_BETWEEN_POLLS = 0.025
_SECONDS_OF_WORK_A_POLL = 0.018


class TraceScreen(PositionScreen):
    KEYS = (
        key("right", "step(1)", "step", "A step forwards or back", "←→"),
        key("left", "step(-1)", "", ""),
        key("right_square_bracket", "skip(False)", "over", "Over the propagation that follows", "]"),
        key("left_square_bracket", "skip(True)", "over", "Back over a propagation", "["),
        key("o", "leave(False)", "out", "Out of this branch"),
        key("O", "leave(True)", "out", "Back to where this branch began"),
        key("c", "outcome(False)", "conflict", "To the next conflict or solution"),
        key("C", "outcome(True)", "conflict", "To the previous conflict or solution"),
        key("full_stop", "run(False)", "run", "Run to the next breakpoint, or to the end", "."),
        key("comma", "run(True)", "run back", "Run back to a breakpoint, or to the start", ","),
        key("g", "go_to", "go to", "Go to a step"),
        key("space", "toggle_pause", "play", "Play or pause"),
        key("plus,equals_sign", "speed(1)", "faster", "Play faster", "+"),
        key("minus", "speed(-1)", "slower", "Play more slowly", "-"),
        key("b", "breakpoint", "break", "Set or remove a breakpoint"),
        key("w", "why", "why", "Why? For this step, or for the row selected in another pane"),
        key("k", "filter", "filter", "Show only some kinds of events"),
        key("p", "take_over", "play from here", "Take over and play from this step; Esc comes back"),
        key("d", "parting", "parting", "To the first decision where the two engines part"),
        key("a", "swap", "other engine", "Look at the other engine's run"),
        key("D", "export", "export", "Write the search tree and the implication graph as DOT"),
    )
    BINDINGS: ClassVar[list[BindingType]] = [*KEYS]
    ABOUT = (
        "Each row of Events is one step of the engine, and all other panes show the state after it. The engine runs"
        " only a little ahead of you. Enter on a row of Tree, Strategy or the engine's own pane jumps to its step.",
        "◆ a decision   → a forced or inferred value   ✗ a conflict   ✓ a solution   ↩ a backtrack   + something"
        " learned   § a rule of a strategy   • a step in the engine's own terms   ● a breakpoint",
    )
    MESSAGE_ROWS = 2

    def __init__(self, cursor: Cursor, other: Cursor | None = None, warnings: list[str] | None = None) -> None:
        self.run, self.other, self.timeline = cursor, other, cursor.timeline
        position = Position.start(self.timeline.formula)
        shared = PositionPanes(
            position, self.origin, with_graph=self.timeline.engine in ("scc", "bto"), open_first=False
        )
        self.events, self.search_tree = EventsPane(cursor), TreePane(cursor)
        self.view, self.rules = EnginePane(cursor), RulesPane(cursor)
        self.counters = CountersPane([cursor, other] if other else [cursor])
        self.extras: list[Pane] = [self.search_tree, self.view, self.counters]
        if other or self.timeline.engine in ("scc", "proof", "depqbf"):
            self.extras.sort(key=lambda pane: pane is not (self.counters if other else self.view))
        super().__init__(
            position, shared, [self.events, shared.formula, *shared.graph, shared.trail, self.rules, *self.extras]
        )
        self.comparison = Comparison(self.timeline, other.timeline) if other else None
        self.speed = 2
        self._warnings = [] if warnings is None else warnings
        self._trail: list[TrailEntry] = []
        self._drawn: tuple[object, ...] = ()
        self._drawn_step = -1
        self._played_until: float | None = None
        self._closes_runs = True

    def on_mount(self) -> None:
        if self.timeline.engine in ("proof", "depqbf") and not self.run.step and not self.run.breakpoints:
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
        shared = self.shared
        state: list[Pane] = [shared.formula, *shared.graph]
        if size.width >= 170 and size.height >= 30:
            return [
                Column(5, [Slot(3, [self.events]), Slot(2, [self.view])]),
                Column(4, [*(Slot(1, [pane]) for pane in state), Slot(1, [shared.trail])]),
                Column(4, [Slot(2, [self.search_tree]), Slot(1.5, [self.counters]), Slot(1.2, [self.rules])]),
            ]
        if size.width >= 110 and size.height >= 24:
            return [
                Column(6, [Slot(3, [self.events]), Slot(2, self.extras)]),
                Column(5, [Slot(3, state), Slot(2, [shared.trail, self.rules])]),
            ]
        below = [Slot(6, [*state, shared.trail, self.rules]), Slot(5, self.extras)]
        return [Row(9, [Slot(1, [self.events])]), Row(10, below)]

    def title_line(self, width: int) -> Line:
        run, timeline = self.run, self.timeline
        status = [Piece(timeline.engine, BOLD), Piece(f" vs {self.other.timeline.engine}" if self.other else "", DIM)]
        status.append(Piece(f" · step {run.step:,} of {len(timeline):,}{'' if run.is_complete else '+'}"))
        if run.is_moving:
            status.append(Piece(" · running, Esc stops", WARN))
        elif self._played_until is not None:
            status.append(Piece(f" · ▶ {_SPEEDS[self.speed]:,}/s", GOOD))
        elif timeline.result:
            status.append(Piece(f" · ends {TRUTH_WORDS[timeline.result.data.get('truth')]}", DIM))
        return spread([Piece(self.formula.source.rpartition("/")[2] or self.formula.source, BOLD)], status, width)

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
        step = self._trail[place].step
        event = self.timeline.event(step)
        if event.kind == "decide":
            return Origin(True, f"decided at step {step}")
        if event.clause is None:
            return Origin(False, spell_out(event.note, self.formula))
        return Origin(
            False, f"forced by {label(self.timeline, event.clause)}: {body(self.timeline, event.clause)}", event.clause
        )

    def poll(self) -> None:
        run = self.run
        if self._played_until is not None and not run.is_moving:
            self.play_on(self._played_until)
        run.work(_SECONDS_OF_WORK_A_POLL, wait=run.is_moving)
        if self.other:
            if not self.other.is_moving and self.other.step != run.step:
                self.other.go_to(run.step)
            self.other.work(_SECONDS_OF_WORK_A_POLL / 2)
        self.catch_up()

    def play_on(self, played_until: float) -> None:
        run = self.run
        due = min(int((monotonic() - played_until) * _SPEEDS[self.speed]), len(self.timeline) - run.step, 500)
        for _ in range(due):
            run.step += 1
            self._played_until = monotonic()
            if run.breakpoint_at(run.step):
                self._played_until = None
                return
        if run.is_complete and run.step == len(self.timeline):
            self._played_until = None

    def catch_up(self) -> None:
        run, other = self.run, self.other
        state = (
            run.step,
            len(self.timeline),
            run.is_moving,
            run.is_complete,
            other and other.step,
            self._played_until is None,
        )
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
        self._played_until = None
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
        self.run.stop()
        self._played_until = monotonic() if self._played_until is None else None
        self.catch_up()

    def action_speed(self, change: int) -> None:
        self.speed = max(0, min(self.speed + change, len(_SPEEDS) - 1))
        self.say(f"Space plays {_SPEEDS[self.speed]:,} steps a second.")

    def action_back(self) -> None:
        if self.run.is_moving or self._played_until is not None:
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

        formula_pane = self.shared.formula
        clause = (
            formula_pane.clause_in(formula_pane.cursor)
            if self.deck.current is formula_pane and formula_pane.count()
            else None
        )
        suggestion = self.formula.name(min(self.selected)) if self.selected else ""
        self.ask(
            "Breakpoint",
            f"{USAGE} The same again removes it.",
            take,
            suggestion if clause is None else f"clause:{clause + 1}",
        )

    def action_filter(self) -> None:
        def take(text: str) -> None:
            kinds = list(dict.fromkeys(text.replace(",", " ").lower().split()))
            if unknown := [kind for kind in kinds if kind not in KINDS and kind not in self.timeline.steps_of]:
                raise QbfError(f"{quoted(unknown[0])} is no kind of event. So far: {' '.join(self.timeline.steps_of)}")
            self.events.show_only(kinds)
            self.events.follow()

        self.ask(
            "Show only",
            f"Some of: {' '.join(self.timeline.steps_of)}. Nothing shows all.",
            take,
            " ".join(self.events.kinds),
        )

    def action_why(self) -> None:
        pane, step = self.deck.current, self.run.step
        asked = [lit for v in self.selected for lit in (v, -v) if lit in self.position.true]
        if pane is self.shared.trail and pane.count():
            lines = why_literal(self.timeline, self.shared.trail.literal_in(pane.cursor), step)
        elif pane is self.shared.formula and len(asked) == 1:
            lines = why_literal(self.timeline, asked[0], step)
        else:
            is_other_row = isinstance(pane, RunPane) and pane is not self.events and pane.count()
            lines = why_step(
                self.timeline, pane.step_in(pane.cursor) if is_other_row and isinstance(pane, RunPane) else step
            )
        entries = [
            Entry([Piece(" " + "  " * min(depth, 16), FAINT), Piece(text, "" if depth else BOLD)], at)
            for depth, text, at in lines
        ]
        self.show_dialog(Report("Why", entries, "go to that step"), lambda at: self.move(lambda: self.run.go_to(at)))

    def action_take_over(self) -> None:
        self.move(self.run.stop)
        try:
            game = game_at(self.timeline, self.run.step)
        except QbfError as error:
            self.complain(error)
            return
        words = f"You have taken over at step {self.run.step:,}. Esc goes back to the run."
        self.app.push_screen(PlayScreen(Sitting(Request("-"), game), words, is_kept=False))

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
