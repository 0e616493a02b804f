"""`qbftui shrink`."""

import click

from qbftui.cli.common import SECONDS, formula_argument, max_size_option, open_formula, status_line
from qbftui.debugger.shrinking import Shrinker
from solvers.formats.files import write_whole
from solvers.formats.qdimacs import write_qdimacs
from solvers.running.commands import split_command
from solvers.text import counted


@click.command("shrink")
@formula_argument
@click.option("--against", metavar="COMMAND", required=True, help="The solver. {} stands for the formula's file.")
@click.option("-o", "--output", metavar="FILE", help="Instead of standard output. It always holds the best so far.")
@click.option("--timeout", type=SECONDS, default=10, show_default=True, help="For each call of the solver.")
@max_size_option
def command(source: str, against: str, output: str | None, timeout: float, size_limit: int) -> None:
    """Cut down a formula on which another solver crashes or is wrong."""
    shrinker = Shrinker(open_formula(source, size_limit), split_command(against), timeout)
    to_file = output if output != "-" else None

    def size() -> str:
        clauses = shrinker.best.clauses
        return f"{counted(len(clauses), 'clause')} and {counted(sum(map(len, clauses)), 'literal')}"

    def text() -> str:
        return write_qdimacs(shrinker.best, [shrinker.failure.description])

    click.echo(f"{size()}: {shrinker.failure.description}", err=True)
    finished = False
    try:
        with status_line() as show:
            for improved in shrinker.shrink():
                show(f"call {shrinker.calls}: {size()}")
                if improved and to_file:
                    write_whole(to_file, text())
        finished = True
    finally:
        if to_file:
            write_whole(to_file, text())
        else:
            click.echo(text(), nl=False)
        state = "no clause or literal can go" if finished else "stopped early, so more may be able to go"
        click.echo(f"{size()} after {counted(shrinker.calls, 'call')}: {state}", err=True)
