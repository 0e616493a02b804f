"""What the trace screen says outside its panes."""

from collections.abc import Iterable

from qbftui.debugger.cursor import Cursor
from qbftui.debugger.glossary import introduction, terms_in
from qbftui.debugger.narration import Because, body, by_rule, check_summary, label, sentence
from qbftui.debugger.outcome import TRUTH_WORDS
from qbftui.debugger.playback import Playback
from qbftui.debugger.timeline import Timeline
from qbftui.ui.styled_text import BAD, BOLD, DIM, GOOD, KEY, WARN, Line, Piece, clipped
from qbftui.ui.widgets.trail_pane import Origin
from solvers.engines.registry import ENGINE_NAMES, find_engine
from solvers.formula import Formula
from solvers.runs.events import EventKind, spell_out
lazy from qbftui.ui.screens.dialogs import ReportEntry

ABOUT = (
    "Each row of Events is one step of the engine, and all other panes show the state after it. The engine runs"
    " only a little ahead of you. Enter on a row of Tree, Strategy or the engine's own pane jumps to its step."
    " The profile is of the whole run, and Enter on one of its rows goes to that row's events.",
    "◆ a decision   → a forced or inferred value   ✗ a conflict   ✓ a solution   ↩ a backtrack   + something"
    " learned   § a rule of a strategy   • a step in the engine's own terms   ● a breakpoint",
)
_ADVICE: dict[str, str] = {
    EventKind.LEARN: ". In Events, w shows the derivation.",
    EventKind.EXPAND: ". In Events, w shows the expanded formula.",
}


def status(run: Cursor, other: Cursor | None, playback: Playback) -> Line:
    """Return the right part of the title line: the engine, the step, and how the run stands."""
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
    """Return the title line's note on whether the run's steps have been checked, and with what result."""
    report = run.timeline.report
    if report and report.fault:
        return Piece(f" · unsound at {report.fault.step:,}", BAD)
    if report and report.excused and not report.unchecked:
        return Piece(f" · checked, {len(report.excused):,} beyond the textbook", WARN)
    if report and report.unchecked:
        return Piece(f" · {len(report.unchecked):,} unchecked", WARN)
    if report or run.feed.status.is_sound:
        return Piece(" · checked ✓", GOOD)
    if run.check:
        return Piece(" · checking…", DIM) if run.is_checking else Piece(" · not checked", WARN)
    return Piece("")


def origin(timeline: Timeline, step: int) -> Origin:
    """Return how a literal that this step set came about, for the Trail pane."""
    event = timeline.event(step)
    if event.kind == EventKind.DECIDE:
        return Origin(True, f"decided at step {step}, level {timeline.tree.depth_at(step)}")
    if (reason := event.clause) is None:
        return Origin(False, spell_out(event.note, timeline.formula))
    words = f"forced by {label(timeline, reason)}: {body(timeline, reason)}{by_rule(timeline, reason)}"
    return Origin(False, words, reason)


def message_lines(run: Cursor, width: int) -> list[Line]:
    """Return the text about the current step. At the start it is the engine's idea."""
    timeline, step = run.timeline, run.step
    if step:
        advice = _ADVICE.get(timeline.event(step).kind, "")
        if timeline.event(step).kind == EventKind.LEARN and not timeline.event(step).data.get("parents"):
            advice = ""
        lines = [[*clipped([Piece(sentence(timeline, step))], 2 * width - 20 - len(advice)), Piece(advice, DIM)]]
    elif run.feed.status.text:
        lines = [[Piece(run.feed.status.text, GOOD if run.feed.status.is_sound else "")]]
    else:
        gates = " This formula is no CNF, so the engine has a variable and some clauses for each operator."
        idea = introduction(timeline.engine) or sentence(timeline, step)
        lines = [[Piece(idea), Piece(gates if timeline.formula.circuit and timeline.formula.typed else "", DIM)]]
    summary = check_summary(timeline)
    summary = f"{summary[:1].upper()}{summary[1:]}."
    if timeline.fault:
        lines.append([Piece(summary + ("" if step == timeline.fault.step else " The key Y goes there."), BAD)])
    elif timeline.report and (doubt := dict(timeline.report.excused).get(step)):
        reason = spell_out(doubt, timeline.formula)
        lines.append([Piece(f"Beyond the textbook, though it does not change who wins: {reason}.", WARN)])
    elif timeline.report and step in (0, len(timeline)):
        lines.append([Piece(summary, DIM)])
    return lines


def reason_entries(chain: Iterable[Because]) -> list[ReportEntry]:
    """Turn reasons into the entries of a report, each of which leads to its step."""
    return [ReportEntry(_reason_line(reason), reason.step) for reason in chain]


def _reason_line(reason: Because) -> Line:
    """Return a reason indented by its depth, with its marked parts struck out or underlined."""
    line, done = [Piece(f" {'  ' * min(reason.depth, 16)}")], 0
    for start, end, is_struck in reason.marks:
        style = f"strike {BAD}" if is_struck else f"bold underline {WARN}"
        line += [Piece(reason.text[done:start]), Piece(reason.text[start:end], style)]
        done = end
    return [*line, Piece(reason.text[done:], "" if reason.depth else BOLD)]


def term_entries(text: str) -> list[ReportEntry]:
    """Return the part of the help that defines the terms in a text."""
    terms = [[Piece(f"  {term:13} ", KEY), Piece(meaning)] for term, meaning in terms_in(text).items()]
    return [*map(ReportEntry, ([Piece("Terms on the screen", BOLD)], *terms, []))]


def engine_entries(formula: Formula) -> list[ReportEntry]:
    """List the engines that can be traced on a formula, each with its name as the entry's value."""
    engines = (find_engine(name) for name in ENGINE_NAMES if name != "auto")
    return [
        ReportEntry([Piece(f" {engine.name:15} ", KEY), Piece(engine.idea)], engine.name)
        for engine in engines
        if not engine.refusal(formula)
    ]
