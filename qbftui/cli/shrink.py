"""`qbftui shrink`."""

import re

import click

from qbftui.cli.common import SECONDS, formula_argument, max_size_option, open_formula, status_line
from qbftui.debugger.shrink.failures import SolverUnderTest
from qbftui.debugger.shrink.shrinker import Shrinker
from solvers.files.output import check_outputs, is_stream, write_whole
from solvers.formats.qdimacs import write_qdimacs
from solvers.processes.commands import split_command
from solvers.text import counted, listed


def _compile(context: click.Context, option: click.Parameter, pattern: str | None) -> re.Pattern[str] | None:
    try:
        return None if pattern is None else re.compile(pattern, re.MULTILINE)
    except (re.error, OverflowError, RecursionError) as error:
        raise click.BadParameter(f"this is no regular expression: {error}.") from None


@click.command("shrink")
@formula_argument
@click.option("--against", metavar="COMMAND", required=True, help="The solver. {} stands for the formula's file.")
@click.option("-o", "--output", metavar="FILE", help="Instead of standard output. It always holds the best so far.")
@click.option("--timeout", type=SECONDS, default=10, show_default=True, help="For each call of the solver.")
@click.option("--match", "pattern", metavar="REGEX", callback=_compile, help="The failure is output that holds this.")
@click.option("--hang", "hangs", is_flag=True, help="The failure is that the solver outlasts --timeout.")
@max_size_option
def command(
    source: str,
    against: str,
    output: str | None,
    timeout: float,
    pattern: re.Pattern[str] | None,
    hangs: bool,
    size_limit: int,
) -> None:
    """Cut down a formula on which another solver crashes, hangs or is wrong."""
    if pattern and hangs:
        raise click.UsageError("--match and --hang are two different failures. Give one.")
    formula = open_formula(source, size_limit)
    check_outputs(output)
    shrinker = Shrinker(formula, SolverUnderTest(split_command(against), timeout, pattern, hangs))
    click.echo(f"{_size(shrinker)}: {shrinker.failure.description}", err=True)
    state = "stopped early, so more may be able to go"
    try:
        with status_line() as show:
            for improved in shrinker.shrink():
                show(f"call {shrinker.calls}: {_size(shrinker)}")
                if improved and output and not is_stream(output):
                    write_whole(output, _text(shrinker))
        state = "no clause or literal can go, nor any variable or block"
    finally:
        if output and output != "-":
            write_whole(output, _text(shrinker))
        else:
            click.echo(_text(shrinker), nl=False)
        click.echo(f"{_size(shrinker)} after {counted(shrinker.calls, 'call')}: {state}", err=True)


def _size(shrinker: Shrinker) -> str:
    best = shrinker.best
    clauses, literals = counted(len(best.clauses), "clause"), counted(sum(map(len, best.clauses)), "literal")
    return f"{clauses} and {literals} over {counted(len(best.prefix.variables), 'variable')}"


def _text(shrinker: Shrinker) -> str:
    origins = ((variable, shrinker.original_numbers[variable]) for variable in sorted(shrinker.best.prefix.variables))
    moved = [f"{now} was {before}" for now, before in origins if now != before]
    comments = [f"of the variables, {listed(moved, 50)}"] if moved else []
    return write_qdimacs(shrinker.best, [shrinker.failure.description, *comments])
