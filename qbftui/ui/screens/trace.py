"""The trace screen: what it says, and what the user can ask of a run."""

from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import ClassVar

from textual.binding import BindingType
from textual.geometry import Size

from qbftui.debugger.cursor import Cursor
from qbftui.debugger.glossary import introduction
from qbftui.debugger.inputs import formula_subject
from qbftui.debugger.late_outline import LateOutline
from qbftui.debugger.narration import Because, sentence
from qbftui.debugger.playback import Playback
from qbftui.debugger.runs import PROOF_NAMES, EngineRun
from qbftui.debugger.timeline import TrailEntry
from qbftui.game.history import Cause
from qbftui.game.position import Position
from qbftui.ui.screens import trace_keys, trace_text
from qbftui.ui.screens.position import PositionPanes, PositionScreen
from qbftui.ui.screens.trace_layout import TracePanes
from qbftui.ui.styled_text import BAD, BOLD, DIM, GOOD, WARN, Line, Piece, clipped, plain, spread
from qbftui.ui.widgets.clauses_pane import ClausesPane
from qbftui.ui.widgets.deck import Column
from qbftui.ui.widgets.event_panes import RunPane
from qbftui.ui.widgets.pane import Pane
from qbftui.ui.widgets.prefix_line import prefix_line
from qbftui.ui.widgets.rules_pane import RulesPane
from qbftui.ui.widgets.trail_pane import Origin
from solvers.errors import QbfError
from solvers.files.input import source_name
from solvers.files.output import write_whole
from solvers.runs.events import ASSIGNMENTS, KINDS, EventKind
from solvers.text import quoted
lazy from qbftui.debugger.breakpoints import USAGE, Breakpoint
lazy from qbftui.debugger.citations import rule_title
lazy from qbftui.debugger.comparison import Comparison
lazy from qbftui.debugger.graphs import implications_as_dot, tree_as_dot
lazy from qbftui.debugger.reasons import why_literal, why_step
lazy from qbftui.debugger.takeover import game_at
lazy from qbftui.game.game import GameState
lazy from qbftui.playing.request import Loaded, Request
lazy from qbftui.playing.session import Session
lazy from qbftui.ui.navigation import OpenGame
lazy from qbftui.ui.screens.dialogs import ReportDialog, ReportEntry

_SECONDS_BETWEEN_POLLS = 0.025
_SECONDS_OF_WORK_A_POLL = 0.018


class TraceScreen(PositionScreen):
    """Shows the run of `cursor`, and keeps `other` at the same step for comparison."""

    KEYS = trace_keys.KEYS
    BINDINGS: ClassVar[list[BindingType]] = [*KEYS]
    ABOUT = trace_text.ABOUT
    MESSAGE_ROWS = 2

    def __init__(
        self,
        cursor: Cursor,
        other: Cursor | None = None,
        warnings: list[str] | None = None,
        profile_seconds: float | None = None,
    ) -> None:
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
        self.is_proof = self.timeline.engine in PROOF_NAMES
        if other or self.is_proof or self.timeline.engine == "scc":  # Their tree says little.
            self.deck.prefer(self.panes.counters if other else self.panes.engine)
        if self.is_proof:
            self.deck.prefer(self.panes.strategy)
        self.comparison = Comparison(self.timeline, other.timeline) if other else None
        self._warnings = [] if warnings is None else warnings
        self._profile_seconds = profile_seconds
        self._row_breakpoint: Breakpoint | None = None
        self._when_still: Callable[[], None] | None = None
        """What to do once the run has stopped moving."""

    def on_mount(self) -> None:
        self.set_interval(_SECONDS_BETWEEN_POLLS, self.poll)
        if self.run.breakpoints and not self.run.step:
            self.run.to_breakpoint()
        elif self.is_proof and not self.run.step:
            self.run.to_unsound_step()
        self.catch_up()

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

    # Following the run

    def poll(self) -> None:
        """Take in new events for a short while, and redraw what they change."""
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
        if run.is_checking:
            self._poll_check()
        self.catch_up()
        if (action := self._when_still) and not run.is_moving:
            self._when_still = None
            action()

    def _poll_check(self) -> None:
        """Show the outcome of a recording's check. Go to its unsound step, unless the user has already moved."""
        self.run.poll_check()
        if not self.run.is_checking:
            self._drawn = ()
            if self.timeline.fault and not self.run.step and not self.run.is_moving:
                self.run.to_unsound_step()

    def _take_late_outline(self, late: LateOutline) -> None:
        """Give the runs and the panes the outline from the background search, if it has arrived."""
        if outline := late.poll():
            for cursor in self.cursors:
                cursor.timeline.outline = outline
            self.take_outline(outline)
            self.panes.follow()

    def catch_up(self) -> None:
        """Redraw whatever has changed since the last drawing."""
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
        """Show the position and the panes as of the current step."""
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

    # Moving

    def move(self, start: Callable[[], None]) -> None:
        """Stop the playback, start moving the run's cursor with `start`, and redraw."""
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

    def action_outcome(self, kind: str, backwards: bool) -> None:
        self.move(lambda: self.run.to_outcome(backwards, [kind]))

    def action_run(self, backwards: bool) -> None:
        self.move(lambda: self.run.to_breakpoint(backwards))

    def action_unsound(self) -> None:
        """Go to the first unsound step, or if there is none to the next that goes beyond the textbook rules."""
        excused = self.timeline.report.excused if self.timeline.report and not self.timeline.fault else ()
        if not excused:
            self.move(self.run.to_unsound_step)
            return
        step = next((each.step for each in excused if each.step > self.run.step), excused[0].step)
        self.move(lambda: self.run.go_to(step))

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

    # What is shown

    def title_line(self, width: int) -> Line:
        name = self.formula.source.rpartition("/")[2] or self.formula.source
        return spread([Piece(name, BOLD)], trace_text.status(self.run, self.other, self.playback), width)

    def top_lines(self, width: int) -> list[Line]:
        return [*self.typed_lines(width), prefix_line(self.position, self.selected, width)]

    def message_lines(self, width: int) -> list[Line]:
        run = self.run
        lines = trace_text.message_lines(run, width)
        if self.comparison:
            lines.append(clipped([Piece(self.comparison.sentence(), DIM)], 2 * width - 20))
        if run.breakpoints:
            points = ", ".join(point.label for point in run.breakpoints)
            lines.append(clipped([Piece("● ", BAD), Piece(points, DIM)], width))
        return lines + [[Piece(str(fault), WARN)] for fault in (*self._warnings[-1:], run.error) if fault]

    def help_entries(self) -> list[ReportEntry]:
        shown = [plain(line) for line in self.message_lines(self.size.width)]
        for pane in (pane for pane in self.deck.panes if pane.display):
            top = pane.scroll_offset.y
            shown += [pane.heading, *map(pane.text, range(top, min(top + pane.size.height, pane.count())))]
        idea = [[Piece(text)], []] if (text := introduction(self.timeline.engine)) else []
        return [*trace_text.term_entries("\n".join(shown)), *map(ReportEntry, idea), *super().help_entries()]

    def offered(self) -> Iterable[str]:
        if self.deck.current is self.panes.profile:
            return ("profile",)
        if self.is_proof:
            return ("step(1)", "why", "challenge", "profile", "breakpoint", "run(False)", "go_to")
        first = ("step(1)", "unsound", "outcome('conflict', False)", "why", "swap", "parting", "engine", "profile")
        then = ("breakpoint", "run(False)", "outcome('solution', False)")
        return (*first, *then, "take_over", "skip(False)", "toggle_pause", "leave(False)", "go_to", "filter")

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        if action == "unsound":
            return self.timeline.fault is not None or bool(self.timeline.report and self.timeline.report.excused)
        return action not in ("parting", "swap") or self.other is not None

    def on_pane_picked(self, message: Pane.Picked) -> None:
        pane, events = message.pane, self.panes.events
        if pane is self.panes.profile and message.opened:
            self._go_to_events_of(message.row)
        elif isinstance(pane, RunPane) and message.row < pane.count():
            step = pane.step_in(message.row)
            if pane is events and message.opened:
                self.action_why()
            elif pane is events or message.opened:
                self.move(lambda: self.run.go_to(step))
                if message.opened and step and self.timeline.event(step).kind in (EventKind.LEARN, EventKind.EXPAND):
                    self.action_why()
            else:
                self.say(f"Step {step:,}: {sentence(self.timeline, step)}. Enter goes there.")

    # The profile

    def action_profile(self) -> None:
        is_open = self.deck.current is self.panes.profile and self.deck.is_zoomed
        self.deck.is_zoomed = not is_open
        self.deck.bring_forward(self.panes.events if is_open else self.panes.profile)
        self.redraw_banners()

    def _go_to_events_of(self, row: int) -> None:
        """Make a profile's row the breakpoint, so that `.` leads through its events, and go to the first."""
        if not (point := self.panes.profile.breakpoint_in(row)):
            return
        points = self.run.breakpoints
        points[:] = [*(each for each in points if each not in (self._row_breakpoint, point)), point]
        self._row_breakpoint = point
        self.deck.is_zoomed = False
        self.deck.bring_forward(self.panes.events)
        self.move(lambda: self.run.to_first(point))

    # Asking

    def action_parting(self) -> None:
        if parting := self.comparison and self.comparison.parting():
            self.move(lambda: self.run.go_to(parting.steps[0] or len(self.timeline)))
        else:
            self.say("No decision is known yet in which they differ. Go on, or compare their profiles with %.")

    def position_panes(self) -> Sequence[Pane]:
        return [self.shared.formula, self.shared.trail, *self.shared.graph]

    def action_find_next(self) -> None:
        if self.wanted and self.deck.current is self.panes.events and not self.wanted.startswith("#"):
            self.say(f"No later event has {quoted(self.wanted)}, so far.", DIM)
            self.move(lambda: self.run.to_text(self.wanted))
        else:
            super().action_find_next()

    def action_breakpoint(self) -> None:
        """Ask for a breakpoint, and set it, or remove it if it is already set."""

        def take(text: str) -> None:
            points, point = self.run.breakpoints, Breakpoint.parse(text, self.formula, self.outline)
            points[:] = [each for each in points if each != point] if point in points else [*points, point]
            self.panes.events.redraw()
            advice = point.doubt or "The key . runs to one."
            self.say(f"{'Set' if point in points else 'Removed'}: {point.label}. {advice}", WARN if point.doubt else "")

        self.ask("Breakpoint", f"{USAGE} The same again removes it.", take, self._likely_breakpoint())

    def _likely_breakpoint(self) -> str:
        """Return a breakpoint to suggest: the clause or rule under the cursor, or the selected variable."""
        pane = self.deck.current
        if isinstance(pane, ClausesPane) and pane.count():
            return f"clause:{pane.clause_in(pane.cursor) + 1}"
        if isinstance(pane, RulesPane) and pane.count() and (rule := pane.rule_in(pane.cursor)):
            return f"rule:{rule_title(rule)}"
        if not self.selected:
            return ""
        value = self.outline.value_of.get(min(self.selected))
        return value.name if value else self.formula.name(min(self.selected))

    def action_filter(self) -> None:
        """Ask which kinds of event the Events pane should show."""
        seen = " ".join(self.timeline.steps_of)

        def take(text: str) -> None:
            kinds = list(dict.fromkeys(text.replace(",", " ").lower().split()))
            if unknown := [kind for kind in kinds if kind not in KINDS and kind not in self.timeline.steps_of]:
                raise QbfError(f"{quoted(unknown[0])} is no kind of event. So far: {seen}")
            self.panes.events.show_only(kinds)
            self.panes.events.follow()

        self.ask("Show only", f"Some of: {seen}. Nothing shows all.", take, " ".join(self.panes.events.kinds))

    def action_why(self) -> None:
        """Show the reasons for the selection or the step, once the run has stopped moving."""
        if self.run.is_moving:
            self._when_still = self.action_why
            return
        report = ReportDialog("Why", trace_text.reason_entries(self.reasons_asked_for()), "go to that step")
        self.show_dialog(report, lambda step: self.move(lambda: self.run.go_to(step)))

    def reasons_asked_for(self) -> list[Because]:
        """Return the reasons for what is selected in the current pane, or else for the current step."""
        pane, step = self.deck.current, self.run.step
        selected = [lit for v in self.selected for lit in (v, -v) if lit in self.position.true]
        if pane is self.shared.trail and pane.count():
            return why_literal(self.timeline, self.shared.trail.literal_in(pane.cursor), step)
        if pane is self.shared.formula and len(selected) == 1:
            return why_literal(self.timeline, selected[0], step)
        if isinstance(pane, RunPane) and pane is not self.panes.events and pane.count():
            step = pane.step_in(pane.cursor)
        return why_step(self.timeline, step)

    def action_take_over(self) -> None:
        """Open a game from the position at the current step."""
        self.move(self.run.stop)
        try:
            game = game_at(self.timeline, self.run.step)
        except QbfError as error:
            self.complain(error)
            return
        words = f"You have taken over at step {self.run.step:,}. Esc goes back to the run."
        self._play(game, words)

    def action_challenge(self) -> None:
        self.move(self.run.to_end)
        self._when_still = self._play_against_the_strategy

    def _play_against_the_strategy(self) -> None:
        """Open a game against the run's strategy, or say why there is none."""
        if strategy := self.run.feed.strategy:
            words = f"{strategy.player.symbol} follows the run's checked strategy. Esc goes back to the run."
            self._play(GameState(self.formula, opponent=strategy), words)
        elif self.run.is_complete:
            self.say(f"There is no strategy to play against: {self.run.lack_of_strategy()}.", WARN)

    def _play(self, game: GameState, words: str) -> None:
        """Open a game that is not saved, with `words` as its first message."""
        self.post_message(OpenGame(Session(Request("-"), Loaded(game, None, [])), words, is_saved=False))

    def action_swap(self) -> None:
        if self.other:
            self.closes_runs = False
            self.app.switch_screen(TraceScreen(self.other, self.run, self._warnings, self._profile_seconds))

    def action_engine(self) -> None:
        entries = trace_text.engine_entries(self.formula)
        current = next((row for row, entry in enumerate(entries) if entry.value == self.timeline.engine), 0)
        self.show_dialog(ReportDialog("Engine", entries, "trace it from the start", current), self._trace_with)

    def _trace_with(self, engine: str) -> None:
        """Show a new run. It replaces an engine's run, but Esc comes back to a recording or a proof."""
        screen = TraceScreen(formula_subject(self.formula, engine).start(), profile_seconds=self._profile_seconds)
        if isinstance(self.run.run, EngineRun):
            self.app.switch_screen(screen)
        else:
            self.app.push_screen(screen)

    def action_export(self) -> None:
        """Ask for a name, and write the search tree and the implication graph as DOT files."""

        def take(stem: str) -> None:
            paths = [Path(f"{stem}-{name}.dot").expanduser() for name in ("tree", "implications")]
            for path, draw in zip(paths, (tree_as_dot, implications_as_dot), strict=True):
                write_whole(path, draw(self.timeline, self.run.step))
            self.say(f"Written: {' and '.join(map(source_name, paths))}", GOOD)

        self.ask("Export as DOT", "The start of the two files' names.", take, f"step-{self.run.step}")
