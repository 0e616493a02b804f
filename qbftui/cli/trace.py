"""`qbftui trace`."""

import os
from collections.abc import Sequence
from contextlib import ExitStack, closing

import click

from qbftui.cli.common import ENGINE, max_size_option, plain_option, reading_progress, reopen_terminal, warn
from qbftui.debugger.breakpoints import BadCondition, Breakpoint
from qbftui.debugger.comparison import Comparison
from qbftui.debugger.cursor import OUTCOMES, Cursor
from qbftui.debugger.graphs import implications_as_dot, tree_as_dot
from qbftui.debugger.narration import sentence
from qbftui.debugger.opening import Subject, open_subject
from qbftui.debugger.outcome import TRUTH_WORDS
from qbftui.debugger.reasons import why_step
from solvers.errors import InputError, located
from solvers.formats.files import write_whole


@click.command("trace")
@click.argument("source", metavar="FORMULA|RUN|PROOF")
@click.option("--engine", type=ENGINE, help="The engine to watch, or depqbf for its proof.  [default: qcdcl]")
@click.option("--vs", "rival", type=ENGINE, help="A second engine, to compare.")
@click.option(
    "--break",
    "conditions",
    metavar="CONDITION",
    multiple=True,
    help="Run up to: NAME, -NAME, NAME=1, clause:N, kind:KIND, depth:N or step:N. May be repeated.",
)
@click.option("--record", metavar="RUN", help="Write the run, as far as it goes, as JSON Lines.")
@click.option("--tree", metavar="DOT", help="At the end, write the search tree for Graphviz.")
@click.option("--graph", metavar="DOT", help="At the end, write the implication graph for Graphviz.")
@plain_option
@max_size_option
def command(
    source: str,
    engine: str | None,
    rival: str | None,
    conditions: Sequence[str],
    record: str | None,
    tree: str | None,
    graph: str | None,
    plain: bool,
    size_limit: int,
) -> None:
    """Step through a solver's run, forwards and backwards."""
    if any(_is_same_file(path, source) for path in (record, tree, graph) if path):
        raise click.UsageError("that would overwrite the file that is being traced.")
    with reading_progress() as progress:
        subject = open_subject(source, size_limit, progress)
    try:
        breakpoints = [Breakpoint.parse(condition, subject.formula) for condition in conditions]
    except BadCondition as error:
        raise click.BadParameter(str(error), param_hint="--break") from None

    with ExitStack() as stack:
        other = stack.enter_context(closing(subject.start(rival, with_strategy=not plain))) if rival else None
        cursor = stack.enter_context(closing(subject.start(engine, record, with_strategy=bool(record) or not plain)))
        cursor.breakpoints = breakpoints
        if plain:
            _print_run(cursor, other)
        else:
            _show_run(subject, cursor, other)
        for warning in subject.warnings:
            warn(warning)
        _export(cursor, tree, graph)
    if plain:
        _raise_any_fault(cursor)


def _is_same_file(one: str, other: str) -> bool:
    return os.path.exists(one) and os.path.exists(other) and os.path.samefile(one, other)


def _show_run(subject: Subject, cursor: Cursor, other: Cursor | None) -> None:
    reopen_terminal()
    from qbftui.ui.app import QbfApp
    from qbftui.ui.screens.trace import TraceScreen

    QbfApp(lambda: TraceScreen(cursor, other, subject.warnings)).run_to_the_end()


def _print_run(cursor: Cursor, other: Cursor | None) -> None:
    """An event a line, up to the end or the first breakpoint."""
    timeline, hit = cursor.timeline, None
    while not hit and not cursor.is_complete:
        cursor.fetch(timeout=1)
        lines = []
        while not hit and cursor.step < len(timeline):
            cursor.step += 1
            lines.append(f"{cursor.step} {sentence(timeline, cursor.step)}\n")
            hit = cursor.breakpoint_at(cursor.step)
        click.echo("".join(lines), nl=False)
    if hit:
        click.echo(f"break at step {cursor.step} on {hit.show(timeline.formula)}")
        for depth, text, _ in why_step(timeline, cursor.step):
            click.echo(f"{'  ' * min(depth + 1, 20)}{text}")
    if other:
        _print_comparison(cursor, other, whole=not hit)
    click.echo(f"result: {TRUTH_WORDS[timeline.truth if cursor.step == len(timeline) else None]}")


def _print_comparison(cursor: Cursor, other: Cursor, whole: bool) -> None:
    if whole:
        other.to_end()
    else:
        other.go_to(cursor.step)
    other.finish_move()
    runs = [(each.timeline, each.step) for each in (cursor, other)]
    rows = [["", *(timeline.engine for timeline, _ in runs)], ["steps", *(str(step) for _, step in runs)]]
    for kind in dict.fromkeys(kind for timeline, _ in runs for kind in timeline.steps_of if kind != "result"):
        rows.append([kind, *(str(timeline.count(kind, step)) for timeline, step in runs)])
    if whole:
        rows.append(["verdict", *(TRUTH_WORDS[timeline.truth] for timeline, _ in runs)])
    for name, one, another in rows:
        click.echo(f"{name:12}{one:>13}{another:>13}")
    click.echo(Comparison(cursor.timeline, other.timeline).sentence())


def _export(cursor: Cursor, tree: str | None, graph: str | None) -> None:
    timeline, step = cursor.timeline, cursor.step
    if tree:
        write_whole(tree, tree_as_dot(timeline, step))
    if graph:
        is_over = timeline.result and step == len(timeline)
        write_whole(graph, implications_as_dot(timeline, timeline.previous_of(OUTCOMES, step) if is_over else step))


def _raise_any_fault(cursor: Cursor) -> None:
    timeline = cursor.timeline
    if cursor.error:
        raise cursor.error
    if (step := timeline.next_of(["unsound"], 0)) and step <= cursor.step:
        raise InputError(located(timeline.formula.source, None, f"{sentence(timeline, step)}."))
