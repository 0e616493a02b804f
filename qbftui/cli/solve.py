"""`qbftui solve`."""

import json

import click

from qbftui.cli.common import ENGINE, SECONDS, formula_argument, json_option, max_size_option, open_formula
from solvers.engines.registry import find_engine
from solvers.engines.result import Result
from solvers.engines.run import Limits
from solvers.formats.files import MEBIBYTE
from solvers.formula import Formula

_EXIT_STATUS = {True: 10, False: 20, None: 0}
_ANSWER = {True: 1, False: 0, None: -1}


@click.command("solve")
@formula_argument
@click.option("--engine", type=ENGINE, default="auto", show_default=True, help="See `qbftui engines`.")
@click.option("--timeout", type=SECONDS, help="Give up after this long.")
@click.option("--memory", type=click.IntRange(min=1), metavar="MIB", help="Give up beyond this much memory.")
@click.option("--jobs", type=click.IntRange(min=1), metavar="N", help="Cores for `auto`.  [default: all]")
@json_option
@max_size_option
def command(
    source: str,
    engine: str,
    timeout: float | None,
    memory: int | None,
    jobs: int | None,
    as_json: bool,
    size_limit: int,
) -> None:
    """Decide a formula. Exits 10 if it is true, 20 if it is false, 0 if unknown."""
    formula = open_formula(source, size_limit)
    result = find_engine(engine).solve(formula, Limits(timeout, memory and memory * MEBIBYTE, jobs))
    click.echo(_as_json(result) if as_json else _as_qdimacs(result, formula))
    raise SystemExit(_EXIT_STATUS[result.truth])


def _as_qdimacs(result: Result, formula: Formula) -> str:
    answer = f"s cnf {_ANSWER[result.truth]} {formula.largest_variable} {len(formula.clauses)}"
    return "\n".join([answer, *(f"V {literal} 0" for literal in result.move or ())])


def _as_json(result: Result) -> str:
    return json.dumps(
        {
            "truth": result.truth,
            "engine": result.engine,
            "seconds": round(result.seconds, 6),
            "stats": result.stats,
            "move": result.move,
            "stopped": result.stopped or None,
        }
    )
