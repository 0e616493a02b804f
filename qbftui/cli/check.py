"""`qbftui check`."""

import json
from collections.abc import Mapping
from dataclasses import replace

import click

from qbftui.api.check import CheckRunner
from qbftui.api.reports import Report, plays_json
from qbftui.cli.common import formula_argument, max_size_option, open_formula, status_line
from qbftui.cli.outline_option import outline_option, outlined
from solvers.checking.plays.reader import load_plays
from solvers.checking.strategy_files import read_strategy_file
from solvers.formats.assertions import load_assertions
from solvers.formula import Formula
from solvers.runs.run import Limits
from solvers.text import progress_bar

_REJECTED = 3
_SECONDS_WITHOUT_PROGRESS = 0.5


@click.command("check")
@formula_argument
@click.argument("strategy", required=False)
@click.option("--plays", metavar="FILE", help="Check that the formula agrees with the example plays in this file.")
@click.option("--assert", "assertions", metavar="FILE", help="Check that this file's assertions hold in every play.")
@click.option("--every-win", is_flag=True, help="Check the assertions on every play that satisfies the formula.")
@click.option("--json", "as_json", is_flag=True, help="Print the result of --plays as JSON.")
@outline_option
@max_size_option
def command(
    source: str,
    strategy: str | None,
    plays: str | None,
    assertions: str | None,
    every_win: bool,
    as_json: bool,
    outline_file: str | None,
    size_limit: int,
) -> None:
    """Check a formula against example plays, a strategy or assertions.

    Exits with 0 if all is well, and otherwise with 3, after showing the play that goes wrong.

    STRATEGY is an AIGER certificate, or text with lines such as `x = a ^ b`. Without one, assertions are checked
    on a strategy that an engine finds for the winner.

    \b
    A file of plays has the turns of the real game, its state, and who wins:
      plays 1
      exists x1=b2
      forall o2=a1
      expect X2[b2] O2[a1] -won2
      winner forall
    """
    if plays is not None and (strategy is not None or assertions is not None or every_win):
        raise click.UsageError("--plays cannot be combined with a STRATEGY, --assert or --every-win.")
    if plays is None and as_json:
        raise click.UsageError("--json needs --plays FILE.")
    if plays is None and assertions is None and (every_win or strategy is None):
        needed = "--every-win needs --assert FILE." if every_win else "Give a STRATEGY, --plays FILE or --assert FILE."
        raise click.UsageError(needed)
    formula = outlined(open_formula(source, size_limit), outline_file)
    if plays is not None:
        report = _check_plays(formula, plays, size_limit)
    else:
        given = None if strategy is None else read_strategy_file(strategy, formula, size_limit)
        expected = [] if assertions is None else load_assertions(assertions, formula)
        report = CheckRunner(formula, Limits()).check(given, expected, every_win)
    finish(replace(report, lines=(json.dumps(plays_json(report)),)) if as_json else report)


def _check_plays(formula: Formula, path: str, size_limit: int) -> Report:
    """Check a file of plays, with a progress bar if that takes a while."""

    def progress(counters: Mapping[str, int]) -> None:
        """Draw the progress bar for checking the plays, or for explaining those that failed."""
        if runner.run.seconds < _SECONDS_WITHOUT_PROGRESS:
            return
        if counters["failed"]:
            show(f"explaining {progress_bar(counters['explained'] / counters['failed'])}")
        elif counters["plays"]:
            show(f"checking plays {progress_bar(counters['checked'] / counters['plays'])}")

    with status_line() as show:
        runner = CheckRunner(formula, Limits(progress=progress))
        return runner.check_plays(load_plays(path, formula, runner.outline, size_limit))


def finish(report: Report) -> None:
    """Print a report, and exit with 3 if it found a fault."""
    click.echo("\n".join(report.lines))
    if not report.ok:
        raise SystemExit(_REJECTED)
