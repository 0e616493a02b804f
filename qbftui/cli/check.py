"""`qbftui check`."""

import click

from qbftui.api.check import CheckRunner
from qbftui.api.reports import Report
from qbftui.cli.common import formula_argument, max_size_option, open_formula
from qbftui.cli.outline_option import outline_option, outlined
from solvers.checking.strategy_files import read_strategy_file
from solvers.formats.assertions import load_assertions
from solvers.runs.run import Limits

_REJECTED = 3


@click.command("check")
@formula_argument
@click.argument("strategy", required=False)
@click.option("--assert", "assertions", metavar="FILE", help="Check these on every play of the strategy.")
@click.option("--every-win", is_flag=True, help="Check them on every play that satisfies the formula.")
@outline_option
@max_size_option
def command(
    source: str,
    strategy: str | None,
    assertions: str | None,
    every_win: bool,
    outline_file: str | None,
    size_limit: int,
) -> None:
    """Prove that a strategy wins, or that assertions hold. Exits 0 if so, and else 3 with the play that shows it.

    STRATEGY is an AIGER certificate, or text with lines such as `x = a ^ b`. Without one, assertions are checked
    on a strategy of the winner.
    """
    if assertions is None and (every_win or strategy is None):
        raise click.UsageError("--every-win needs --assert FILE." if every_win else "Give a STRATEGY or --assert FILE.")
    formula = outlined(open_formula(source, size_limit), outline_file)
    given = None if strategy is None else read_strategy_file(strategy, formula, size_limit)
    expected = [] if assertions is None else load_assertions(assertions, formula)
    finish(CheckRunner(formula, Limits()).check(given, expected, every_win))


def finish(report: Report) -> None:
    click.echo("\n".join(report.lines))
    if not report.ok:
        raise SystemExit(_REJECTED)
