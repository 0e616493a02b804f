"""`qbftui trace`."""

import math
from collections.abc import Sequence
from contextlib import ExitStack, closing
from dataclasses import dataclass
from time import monotonic
from typing import Any

import click

from qbftui.cli.common import ENGINE, SECONDS, max_size_option, plain_option, reading_progress, reopen_terminal, warn
from qbftui.cli.outline_option import outline_option, outlined
from qbftui.debugger.cursor import Cursor
from qbftui.debugger.inputs import Subject, open_subject
from qbftui.debugger.narration import check_summary, sentence
from qbftui.debugger.runs import PROOF_NAMES
from solvers.errors import InputError, QbfError, located
from solvers.files.output import check_outputs, write_whole
from solvers.runs.events import OUTCOMES, EventKind
lazy from qbftui.cli.trace_lines import print_profiles, print_run
lazy from qbftui.debugger.breakpoints import BadCondition, Breakpoint
lazy from qbftui.debugger.graphs import implications_as_dot, tree_as_dot
lazy from qbftui.ui.app import QbfApp
lazy from qbftui.ui.screens.trace import TraceScreen
lazy from solvers.formats.certificates import save_certificate

_SECONDS_FOR_AN_ENGINES_STRATEGY = 2
_SECONDS_FOR_A_PROOFS_STRATEGY = {"plain": 5, "screen": 60}


@dataclass(frozen=True)
class _Options:
    engine: str | None
    rival: str | None
    conditions: Sequence[str]
    profile: bool
    timeout: float | None
    all_steps: bool
    record: str | None
    tree: str | None
    graph: str | None
    certificate: str | None
    plain: bool


@click.command("trace")
@click.argument("source", metavar="FORMULA|RUN|PROOF")
@click.option("--engine", type=ENGINE, help="The engine to watch, or depqbf for its proof.  [default: qcdcl-textbook]")
@click.option("--vs", "rival", type=ENGINE, help="A second engine, to compare.")
@click.option(
    "--break",
    "conditions",
    metavar="CONDITION",
    multiple=True,
    help="Run up to: NAME, -NAME, NAME=VALUE, rule:NAME, clause:N, block:N, kind:KIND, depth:N or step:N."
    " May be repeated.",
)
@click.option("--profile", is_flag=True, help="Run at full speed, and print where the effort went.")
@click.option("--timeout", type=SECONDS, help="Stop a run in lines, or a profile, after this long.")
@click.option(
    "--formula",
    "formula_source",
    metavar="FILE",
    help="Check the proof or the recorded run against this formula, and show it with that file's names.",
)
@click.option("--all-steps", is_flag=True, help="Show the steps of a proof that its result does not need, too.")
@click.option("--record", metavar="RUN", help="Write the run, as far as it goes, as JSON Lines.")
@click.option("--tree", metavar="DOT", help="At the end, write the search tree for Graphviz.")
@click.option("--graph", metavar="DOT", help="At the end, write the implication graph for Graphviz.")
@click.option("--certificate", metavar="FILE", help="At the end, write the winner's checked strategy as AIGER.")
@outline_option
@plain_option
@max_size_option
def command(source: str, formula_source: str | None, outline_file: str | None, size_limit: int, **given: Any) -> None:
    """Step through a solver's run, forwards and backwards, or see where its effort went."""
    options = _Options(**given)
    if options.profile and (options.conditions or options.tree or options.graph or options.certificate):
        raise click.UsageError(
            "--profile keeps no steps, so it goes without --break, --tree, --graph and --certificate."
        )
    with reading_progress() as progress:
        proved = open_subject(formula_source, size_limit, progress) if formula_source else None
        subject = open_subject(source, size_limit, progress, proved.formula if proved else None)
    if proved and (proved.finished or not subject.finished):
        raise click.UsageError("--formula names the formula of a proof or a run: qbftui trace PROOF --formula FILE.")
    subject.formula = outlined(subject.formula, outline_file)
    check_outputs(options.record, options.tree, options.graph, options.certificate)
    if options.profile:
        engines = [options.engine, options.rival] if options.rival else [options.engine]
        runs = [subject.run(engine, all_steps=True) for engine in engines]
        print_profiles(subject, runs, options.timeout, options.record)
    else:
        _step_through(subject, options)


def _step_through(subject: Subject, options: _Options) -> None:
    """Run with the breakpoints, on a screen or in lines, and then write the graphs and the certificate."""
    try:
        breakpoints = [Breakpoint.parse(text, subject.formula, subject.outline) for text in options.conditions]
    except BadCondition as error:
        raise click.BadParameter(str(error), param_hint="--break") from None
    for doubt in filter(None, (point.doubt for point in breakpoints)):
        warn(doubt)
    with ExitStack() as stack:

        def start(engine: str | None, record: str | None = None) -> Cursor:
            run = subject.run(engine, _strategy_seconds(engine or subject.engine, options), options.all_steps)
            check_seconds = options.timeout / 2 if options.plain and options.timeout else None
            return stack.enter_context(closing(subject.start(run, record, not options.plain, check_seconds)))

        other = start(options.rival) if options.rival else None
        cursor = start(options.engine, options.record)
        cursor.breakpoints = breakpoints
        if options.plain:
            cursor.deadline = math.inf if options.timeout is None else monotonic() + options.timeout
            print_run(subject, cursor, other, options.timeout)
        else:
            _show_run(subject, cursor, other, options.timeout)
        _export(cursor, options.tree, options.graph)
    if options.plain:
        _raise_any_fault(subject.source, cursor)
    if options.certificate:
        _save_strategy(cursor, options.certificate)


def _strategy_seconds(engine: str, options: _Options) -> float:
    """Return how long a run may spend on building and checking the winner's strategy.

    Plain output shows only a proof's strategy, so there an engine's is built only if it is to be saved.
    """
    if options.certificate:
        seconds = math.inf
    elif engine in PROOF_NAMES:
        seconds = _SECONDS_FOR_A_PROOFS_STRATEGY["plain" if options.plain else "screen"]
    else:
        seconds = _SECONDS_FOR_AN_ENGINES_STRATEGY if options.record or not options.plain else 0
    return min(seconds, options.timeout / 2) if options.plain and options.timeout else seconds


def _show_run(subject: Subject, cursor: Cursor, other: Cursor | None, timeout: float | None) -> None:
    """Open the trace screen, and print the warnings once it has closed."""
    reopen_terminal()
    QbfApp(lambda: TraceScreen(cursor, other, subject.warnings, timeout)).run_to_the_end()
    for warning in subject.warnings:
        warn(warning)


def _export(cursor: Cursor, tree: str | None, graph: str | None) -> None:
    """Write the search tree and the implication graph at the cursor's step, to the DOT files that are named."""
    timeline, step = cursor.timeline, cursor.step
    if tree:
        write_whole(tree, tree_as_dot(timeline, step))
    if graph:
        is_over = timeline.result and step == len(timeline)
        write_whole(graph, implications_as_dot(timeline, timeline.previous_of(OUTCOMES, step) if is_over else step))


def _save_strategy(cursor: Cursor, path: str) -> None:
    if not cursor.feed.strategy:
        raise QbfError(f"no certificate is written: {cursor.lack_of_strategy()}.")
    save_certificate(path, cursor.timeline.formula, cursor.feed.strategy)


def _raise_any_fault(source: str, cursor: Cursor) -> None:
    """Raise an error if the run failed, or has an unsound step at or before the cursor."""
    timeline = cursor.timeline
    if timeline.fault and timeline.fault.step <= cursor.step:
        raise InputError(located(source, None, f"{check_summary(timeline)}."))
    if cursor.error:
        raise cursor.error
    if (step := timeline.next_of([EventKind.UNSOUND], 0)) and step <= cursor.step:
        raise InputError(located(source, None, f"{sentence(timeline, step)}."))
