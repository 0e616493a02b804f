"""The trace screen: what it says, and what the user can ask of a run."""

from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import ClassVar

from textual.binding import BindingType

from qbftui.debugger.breakpoints import USAGE, Breakpoint
from qbftui.debugger.citations import rule_title
from qbftui.debugger.comparison import Comparison
from qbftui.debugger.cursor import Cursor
from qbftui.debugger.graphs import implications_as_dot, tree_as_dot
from qbftui.debugger.narration import Because, sentence
from qbftui.debugger.reasons import why_literal, why_step
from qbftui.debugger.runs import PROOF_NAMES
from qbftui.debugger.takeover import game_at
from qbftui.game.game import GameState
from qbftui.playing.request import Loaded, Request
from qbftui.playing.session import Session
from qbftui.ui.navigation import OpenGame
from qbftui.ui.screens import trace_keys, trace_text
from qbftui.ui.screens.dialogs import ReportDialog
from qbftui.ui.screens.trace_moving import RunScreen
from qbftui.ui.styled_text import BAD, BOLD, DIM, GOOD, WARN, Line, Piece, clipped, spread
from qbftui.ui.widgets.clauses_pane import ClausesPane
from qbftui.ui.widgets.event_panes import RunPane
from qbftui.ui.widgets.pane import Pane
from qbftui.ui.widgets.prefix_line import prefix_line
from qbftui.ui.widgets.rules_pane import RulesPane
from solvers.errors import QbfError
from solvers.files.input import source_name
from solvers.files.output import write_whole
from solvers.runs.events import KINDS
from solvers.text import quoted


class TraceScreen(RunScreen):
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
        super().__init__(cursor, other, profile_seconds)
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
        if self.run.breakpoints and not self.run.step:
            self.run.to_breakpoint()
        elif self.is_proof and not self.run.step:
            self.run.to_unsound_step()

    # What is shown

    def title_line(self, width: int) -> Line:
        name = self.formula.source.rpartition("/")[2] or self.formula.source
        return spread([Piece(name, BOLD)], trace_text.status(self.run, self.other, self.playback), width)

    def top_lines(self, width: int) -> list[Line]:
        return [prefix_line(self.position, self.selected, width)]

    def message_lines(self, width: int) -> list[Line]:
        run = self.run
        lines = [clipped([Piece(sentence(self.timeline, run.step))], 2 * width - 20)]
        if run.feed.status.text and not run.step:
            lines = [[Piece(run.feed.status.text, GOOD if run.feed.status.is_sound else "")]]
        if self.comparison:
            lines.append(clipped([Piece(self.comparison.sentence(), DIM)], 2 * width - 20))
        if run.breakpoints:
            points = ", ".join(point.label for point in run.breakpoints)
            lines.append(clipped([Piece("● ", BAD), Piece(points, DIM)], width))
        return lines + [[Piece(str(fault), WARN)] for fault in (*self._warnings[-1:], run.error) if fault]

    def offered(self) -> Iterable[str]:
        if self.deck.current is self.panes.profile:
            return ("profile",)
        if self.is_proof:
            return ("step(1)", "why", "challenge", "profile", "breakpoint", "run(False)", "go_to")
        first = ("step(1)", "outcome(False)", "why", "profile", "swap", "parting", "breakpoint", "run(False)")
        return (*first, "take_over", "skip(False)", "toggle_pause", "leave(False)", "go_to", "filter")

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return action not in ("parting", "swap") or self.other is not None

    def poll(self) -> None:
        super().poll()
        if (action := self._when_still) and not self.run.is_moving:
            self._when_still = None
            action()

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
            else:
                self.say(f"Step {step:,}: {sentence(self.timeline, step)}. Enter goes there.")

    # The profile

    def action_profile(self) -> None:
        is_open = self.deck.current is self.panes.profile and self.deck.is_zoomed
        self.deck.is_zoomed = not is_open
        self.deck.bring_forward(self.panes.events if is_open else self.panes.profile)
        self.redraw_banners()

    def _go_to_events_of(self, row: int) -> None:
        """The row becomes a breakpoint, in place of the row before it, so that `.` leads on through its events."""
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
        def take(text: str) -> None:
            points, point = self.run.breakpoints, Breakpoint.parse(text, self.formula, self.outline)
            points[:] = [each for each in points if each != point] if point in points else [*points, point]
            self.panes.events.redraw()
            advice = point.doubt or "The key . runs to one."
            self.say(f"{'Set' if point in points else 'Removed'}: {point.label}. {advice}", WARN if point.doubt else "")

        self.ask("Breakpoint", f"{USAGE} The same again removes it.", take, self._likely_breakpoint())

    def _likely_breakpoint(self) -> str:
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
        seen = " ".join(self.timeline.steps_of)

        def take(text: str) -> None:
            kinds = list(dict.fromkeys(text.replace(",", " ").lower().split()))
            if unknown := [kind for kind in kinds if kind not in KINDS and kind not in self.timeline.steps_of]:
                raise QbfError(f"{quoted(unknown[0])} is no kind of event. So far: {seen}")
            self.panes.events.show_only(kinds)
            self.panes.events.follow()

        self.ask("Show only", f"Some of: {seen}. Nothing shows all.", take, " ".join(self.panes.events.kinds))

    def action_why(self) -> None:
        if self.run.is_moving:
            self._when_still = self.action_why
            return
        report = ReportDialog("Why", trace_text.reason_entries(self.reasons_asked_for()), "go to that step")
        self.show_dialog(report, lambda step: self.move(lambda: self.run.go_to(step)))

    def reasons_asked_for(self) -> list[Because]:
        """For what is selected in the current pane, or else for the current step."""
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
        if strategy := self.run.feed.strategy:
            words = f"{strategy.player.symbol} follows the run's checked strategy. Esc goes back to the run."
            self._play(GameState(self.formula, opponent=strategy), words)
        elif self.run.is_complete:
            self.say(f"There is no strategy to play against: {self.run.lack_of_strategy()}.", WARN)

    def _play(self, game: GameState, words: str) -> None:
        self.post_message(OpenGame(Session(Request("-"), Loaded(game, None, [])), words, is_saved=False))

    def action_swap(self) -> None:
        if self.other:
            self.closes_runs = False
            self.app.switch_screen(TraceScreen(self.other, self.run, self._warnings, self._profile_seconds))

    def action_export(self) -> None:
        def take(stem: str) -> None:
            paths = [Path(f"{stem}-{name}.dot").expanduser() for name in ("tree", "implications")]
            for path, draw in zip(paths, (tree_as_dot, implications_as_dot), strict=True):
                write_whole(path, draw(self.timeline, self.run.step))
            self.say(f"Written: {' and '.join(map(source_name, paths))}", GOOD)

        self.ask("Export as DOT", "The start of the two files' names.", take, f"step-{self.run.step}")
