"""What the trace screen says outside its panes."""

from collections.abc import Iterable

from qbftui.debugger.cursor import Cursor
from qbftui.debugger.narration import Because, body, by_rule, label, spell_out
from qbftui.debugger.outcome import TRUTH_WORDS
from qbftui.debugger.playback import Playback
from qbftui.debugger.timeline import Timeline
from qbftui.ui.screens.dialogs import ReportEntry
from qbftui.ui.styled_text import BAD, BOLD, DIM, GOOD, WARN, Line, Piece
from qbftui.ui.widgets.trail_pane import Origin
from solvers.runs.events import EventKind

ABOUT = (
    "Each row of Events is one step of the engine, and all other panes show the state after it. The engine runs"
    " only a little ahead of you. Enter on a row of Tree, Strategy or the engine's own pane jumps to its step."
    " The profile is of the whole run, and Enter on one of its rows goes to that row's events.",
    "◆ a decision   → a forced or inferred value   ✗ a conflict   ✓ a solution   ↩ a backtrack   + something"
    " learned   § a rule of a strategy   • a step in the engine's own terms   ● a breakpoint",
)


def status(run: Cursor, other: Cursor | None, playback: Playback) -> Line:
    timeline = run.timeline
    line = [Piece(timeline.engine, BOLD), Piece(f" vs {other.timeline.engine}" if other else "", DIM)]
    line.append(Piece(f" · step {run.step:,} of {len(timeline):,}{'' if run.is_complete else '+'}"))
    if run.is_moving:
        line.append(Piece(" · running, Esc stops", WARN))
    elif playback.is_on:
        line.append(Piece(f" · ▶ {playback.speed:,}/s", GOOD))
    elif timeline.result:
        line.append(Piece(f" · ends {TRUTH_WORDS[timeline.truth]}", DIM))
    return [*line, _check_state(run)]


def _check_state(run: Cursor) -> Piece:
    report = run.timeline.report
    if report and report.fault:
        return Piece(f" · unsound at {report.fault.step:,}", BAD)
    if report and report.unchecked:
        return Piece(f" · {len(report.unchecked):,} unchecked", WARN)
    if report or run.feed.status.is_sound:
        return Piece(" · checked ✓", GOOD)
    if run.check:
        return Piece(" · checking…", DIM) if run.is_checking else Piece(" · not checked", WARN)
    return Piece("")


def origin(timeline: Timeline, step: int) -> Origin:
    """Of a literal that this step set."""
    event = timeline.event(step)
    if event.kind == EventKind.DECIDE:
        return Origin(True, f"decided at step {step}")
    if (reason := event.clause) is None:
        return Origin(False, spell_out(event.note, timeline.formula))
    words = f"forced by {label(timeline, reason)}: {body(timeline, reason)}{by_rule(timeline, reason)}"
    return Origin(False, words, reason)


def reason_entries(chain: Iterable[Because]) -> list[ReportEntry]:
    return [
        ReportEntry([Piece(f" {'  ' * min(depth, 16)}{text}", "" if depth else BOLD)], at) for depth, text, at in chain
    ]
