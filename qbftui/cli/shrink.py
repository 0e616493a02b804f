"""`qbftui shrink`."""

import re
from dataclasses import replace

import click

from qbftui.cli.common import SECONDS, max_size_option, open_formula, status_line
from qbftui.debugger.shrink.failures import SolverUnderTest
from qbftui.debugger.shrink.layouts import FileLayout
from qbftui.debugger.shrink.samples import Sample
from qbftui.debugger.shrink.search import FailureSearch
from qbftui.debugger.shrink.shrinker import Shrinker
from solvers.errors import QbfError
from solvers.files.output import check_outputs, is_stream, write_whole
from solvers.processes.commands import split_command
from solvers.text import counted, listed


def _compile(context: click.Context, option: click.Parameter, pattern: str | None) -> re.Pattern[str] | None:
    """Compile the value of `--match` as a regular expression."""
    try:
        return None if pattern is None else re.compile(pattern, re.MULTILINE)
    except (re.error, OverflowError, RecursionError) as error:
        raise click.BadParameter(f"this is no regular expression: {error}.") from None


@click.command("shrink")
@click.argument("source", metavar="[FORMULA]", required=False)
@click.option(
    "--against", metavar="COMMAND", required=True, help="The command that runs the solver. {} stands for the file."
)
@click.option("-o", "--output", metavar="FILE", help="Keep the smallest formula so far in this file.")
@click.option("--timeout", type=SECONDS, default=10, show_default=True, help="Stop each solver call after this long.")
@click.option(
    "--match", "pattern", metavar="REGEX", callback=_compile, help="Count only output that matches this as a failure."
)
@click.option("--hang", "hangs", is_flag=True, help="Count only a call that outlasts --timeout as a failure.")
@click.option(
    "--search", type=SECONDS, default=60, show_default=True, help="With no FORMULA, search for one for this long."
)
@click.option("--seed", type=int, default=0, metavar="N", help="Search among other formulas, chosen by this number.")
@max_size_option
def command(
    source: str | None,
    against: str,
    output: str | None,
    timeout: float,
    pattern: re.Pattern[str] | None,
    hangs: bool,
    search: float,
    seed: int,
    size_limit: int,
) -> None:
    """Find or shrink a formula on which another solver fails.

    A failure is a crash, a wrong verdict or a printed move that loses. With no FORMULA, random ones are tried first.
    """
    if pattern and hangs:
        raise click.UsageError("--match and --hang are two different failures. Give one.")
    formula = None if source is None else open_formula(source, size_limit)
    check_outputs(output)
    solver = SolverUnderTest(split_command(against), timeout, pattern, hangs)
    if formula is None:
        formula, layout, _ = _find_failure(solver, search, seed)
        solver = replace(solver, layout=layout)
    shrinker = Shrinker(formula, solver)
    click.echo(f"{_size_text(shrinker)}: {shrinker.failure.description}", err=True)
    state = "stopped early, so it may shrink further"
    try:
        with status_line() as show:
            for improved in shrinker.shrink():
                show(f"call {shrinker.calls}: {_size_text(shrinker)}")
                if improved and output and not is_stream(output):
                    write_whole(output, _qdimacs_text(shrinker, bool(source)))
        state = "no clause or literal can go, nor any variable or block"
    finally:
        if output and output != "-":
            write_whole(output, _qdimacs_text(shrinker, bool(source)))
        else:
            click.echo(_qdimacs_text(shrinker, bool(source)), nl=False)
        click.echo(f"{_size_text(shrinker)} after {counted(shrinker.calls, 'call')}: {state}", err=True)


def _find_failure(solver: SolverUnderTest, seconds: float, seed: int) -> Sample:
    """Return a formula on which the solver fails. However the search ends, say what it tried."""
    search, found = FailureSearch(solver, seed), None
    try:
        with status_line() as show:
            found = search.run(seconds, lambda: show(f"searching: {search.tally()}"))
    finally:
        if search.results:
            click.echo(f"tried {search.tally()}" + ("" if found else f": {search.coverage()}"), err=True)
    if not found:
        raise QbfError(f"no failure was found in {seconds:g} s. Try a longer --search, or another --seed.")
    return found


def _size_text(shrinker: Shrinker) -> str:
    """Return the size of the smallest formula so far, as text."""
    best = shrinker.best
    clauses, literals = counted(len(best.clauses), "clause"), counted(sum(map(len, best.clauses)), "literal")
    return f"{clauses} and {literals} over {counted(len(best.prefix.variables), 'variable')}"


def _qdimacs_text(shrinker: Shrinker, has_source: bool) -> str:
    """Return the smallest formula so far as QDIMACS, with comments on the failure and on renumbered variables."""
    origins = ((variable, shrinker.original_numbers[variable]) for variable in sorted(shrinker.best.prefix.variables))
    moved = [f"{now} was {before}" for now, before in origins if now != before]
    comments = [f"of the variables, {listed(moved, 50)}"] if moved and has_source else []
    if shrinker.layout is not FileLayout.PLAIN:
        comments.append(f"it was found in a file with {shrinker.layout.value}, as here")
    return shrinker.layout.write(shrinker.best, [shrinker.failure.description, *comments])
