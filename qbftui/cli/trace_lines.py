"""`qbftui trace` in lines of text: a run's events, and profiles."""

import math
import shutil
import sys
from collections.abc import Iterable, Sequence
from contextlib import ExitStack, closing
from time import monotonic

import click

from qbftui.cli.common import status_line, warn
from qbftui.debugger.breakpoints import Breakpoint
from qbftui.debugger.comparison import Comparison
from qbftui.debugger.cursor import Cursor
from qbftui.debugger.glossary import introduction
from qbftui.debugger.inputs import Subject
from qbftui.debugger.narration import Because, check_summary, sentence
from qbftui.debugger.outcome import TRUTH_WORDS
from qbftui.debugger.profile.measurement import Measurement, profile_of
from qbftui.debugger.profile.summary import Profile
from qbftui.debugger.profile.tables import headline, profile_lines
from qbftui.debugger.reasons import fault_position, why_step
from qbftui.debugger.recording import Recorder
from qbftui.debugger.runs import PROOF_NAMES, AnyRun
from solvers.engines.registry import ENGINE_NAMES
from solvers.errors import InputError, located
from solvers.formula import Player
from solvers.runs.events import EventKind, spell_out
from solvers.text import printable

_MOST_ROWS = 6
_MOST_STRATEGY_LINES = 40
_WIDTHS = range(80, 121)


def print_run(subject: Subject, cursor: Cursor, other: Cursor | None, timeout: float | None) -> None:
    """Print one event per line, up to the end, the first breakpoint or the first unsound step."""
    timeline = cursor.timeline
    warned = _warn(subject)
    if sys.stdout.isatty() and (idea := introduction(timeline.engine)):
        click.echo(click.wrap_text(idea) + "\n")
    _wait_for_check(cursor)
    hit = _print_events(cursor)
    if is_unsound := _is_at_fault(cursor):
        click.echo(f"stop at step {cursor.step}, which is unsound")
        _print_reasons(fault_position(timeline, cursor.step))
    elif hit:
        click.echo(f"break at step {cursor.step} on {hit.label}")
        _print_reasons(why_step(timeline, cursor.step))
    elif timeline.engine in PROOF_NAMES and timeline.truth is not None:
        _print_strategy(cursor)
    if other:
        other.deadline = math.inf if timeout is None else monotonic() + timeout
        _print_comparison(cursor, other, whole=not hit and not is_unsound)
    has_verdict = cursor.step == len(timeline) and not is_unsound
    click.echo(f"result: {TRUTH_WORDS[timeline.truth if has_verdict else None]}")
    _warn(subject, warned)
    if cursor.check and cursor.check.error:
        warn(f"the recording was not checked: {cursor.check.error}")
    elif timeline.report and not is_unsound and not cursor.error:
        is_for_a_person = sys.stderr and sys.stderr.isatty()  # To a script, silence says that all is well.
        is_doubtful = timeline.report.excused and timeline.engine not in ENGINE_NAMES
        if is_for_a_person or is_doubtful or timeline.report.unchecked:
            click.echo(f"{check_summary(timeline)}.", err=True)


def _wait_for_check(cursor: Cursor) -> None:
    """Wait for the whole check, because a later step can show that an earlier one was unsound."""
    with status_line() as show:
        while cursor.is_checking:
            show("checking the recording")
            cursor.poll_check(timeout=0.1)


def _is_at_fault(cursor: Cursor) -> bool:
    """Return whether the cursor is on the first unsound step of a recording."""
    fault = cursor.timeline.fault
    return fault is not None and fault.step == cursor.step


def _print_reasons(reasons: Iterable[Because]) -> None:
    for reason in reasons:
        click.echo(f"{'  ' * min(reason.depth + 1, 20)}{reason.text}")


def _warn(subject: Subject, already: int = 0) -> int:
    """Print the subject's warnings after the first `already`, and return how many it has in all."""
    for warning in subject.warnings[already:]:
        warn(warning)
    return len(subject.warnings)


def _print_events(cursor: Cursor) -> Breakpoint | None:
    """Print events up to the end, a breakpoint or an unsound step. Return the breakpoint if one was hit."""
    timeline, hit = cursor.timeline, None
    with status_line() as show:
        while not len(timeline) and not cursor.is_complete:
            cursor.fetch(timeout=0.1)
            show(cursor.feed.status.text)
    while True:
        lines = []
        while not hit and not _is_at_fault(cursor) and cursor.step < len(timeline):
            cursor.step += 1
            lines.append(f"{cursor.step} {sentence(timeline, cursor.step)}\n")
            hit = cursor.breakpoint_at(cursor.step)
        click.echo("".join(lines), nl=False)
        if hit or _is_at_fault(cursor) or cursor.is_complete:
            return hit
        cursor.fetch(timeout=0.1)


def _print_strategy(cursor: Cursor) -> None:
    """Print the start of the winner's checked strategy, or why there is none."""
    result = cursor.timeline.result
    if not (result and result.data.get("checked")):
        click.echo(f"strategy: none, since {cursor.lack_of_strategy()}")
        return
    lines = result.data.get("strategy", ())
    click.echo(f"strategy: {Player.winning(result.data['truth']).symbol} wins by this, checked")
    for line in lines[:_MOST_STRATEGY_LINES]:
        click.echo(f"  {printable(str(line))}")
    if len(lines) > _MOST_STRATEGY_LINES:
        click.echo(f"  and {len(lines) - _MOST_STRATEGY_LINES:,} more lines. --certificate FILE writes all of it.")


def _print_comparison(cursor: Cursor, other: Cursor, whole: bool) -> None:
    """Advance the second run to its end or to the same step, and print the two runs' counts side by side."""
    if whole:
        other.to_end()
    else:
        other.go_to(cursor.step)
    other.finish_move()
    runs = [(each.timeline, each.step) for each in (cursor, other)]
    _print_tables([profile_of(timeline, step) for timeline, step in runs], with_totals=False)
    rows = [["", *(timeline.engine for timeline, _ in runs)], ["steps", *(str(step) for _, step in runs)]]
    for kind in dict.fromkeys(kind for timeline, _ in runs for kind in timeline.steps_of if kind != EventKind.RESULT):
        rows.append([kind, *(str(timeline.count(kind, step)) for timeline, step in runs)])
    if whole:
        rows.append(["verdict", *(TRUTH_WORDS[timeline.truth] for timeline, _ in runs)])
    click.echo()
    for name, one, another in rows:
        click.echo(f"{name:12}{one:>13}{another:>13}")
    click.echo(Comparison(cursor.timeline, other.timeline).sentence())


def print_profiles(subject: Subject, runs: Sequence[AnyRun], timeout: float | None, record: str | None) -> None:
    """Profile each run in turn for the whole time, and print the profiles, even of runs that were stopped."""
    warned, measurements = _warn(subject), []
    try:
        with status_line() as show, ExitStack() as stack:
            recorder = stack.enter_context(closing(Recorder(record, subject.formula, runs[0].name))) if record else None
            for run in runs:
                measurements.append(Measurement(run, subject.formula, subject.outline))
                measurements[-1].take(timeout, lambda profile: show(f"{headline(profile)}; Ctrl+C stops"), recorder)
                recorder = None
            if len(runs) == 1:
                measurements[0].try_other_engines()
    finally:
        if profiles := [measurement.profile for measurement in measurements]:
            _print_tables(profiles)
            truth = next((profile.truth for profile in profiles if profile.truth is not None), None)
            click.echo(f"result: {TRUTH_WORDS[truth]}")
        _warn(subject, warned)
    if fault := profiles[0].fault:
        raise InputError(located(subject.source, None, f"{spell_out(fault, subject.formula)}."))


def _print_tables(profiles: Sequence[Profile], with_totals: bool = True) -> None:
    width = min(max(shutil.get_terminal_size((100, 24)).columns, _WIDTHS[0]), _WIDTHS[-1])
    for line in profile_lines(profiles, width, _MOST_ROWS, with_totals):
        click.echo(str(line))
