"""`qbftui explain`."""

import json
from time import monotonic

import click

from qbftui.analysis.explanation_text import explanation_json, explanation_lines
from qbftui.analysis.explanation_text.assumptions import parse_assumption
from qbftui.cli.common import SECONDS, formula_argument, json_option, max_size_option, open_formula, status_line
from qbftui.cli.interrupts import Expired, deadline, exit_at_once
from qbftui.cli.outline_option import outline_option, outlined
from solvers.explaining.explanation import USUAL_WORK, Analysis, explain
from solvers.files.input import source_name
from solvers.formula import Formula, Prefix
from solvers.outline.inference.finder import find_outline
from solvers.runs.run import Limits

_GRACE = 0.1
_WORK_FOR_CLAUSES = 30.0


@click.command("explain")
@formula_argument
@click.option("--assume", metavar="MOVES", default="", help="Fix these moves first, such as 'mx1=b2 o2=5'.")
@click.option("--clauses", "by_clause", is_flag=True, help="List a minimal false set of clauses, and the strategy.")
@click.option(
    "--timeout",
    type=SECONDS,
    help="Stop after this many seconds, and print what has been found. By default it does about 10 seconds of work.",
)
@outline_option
@json_option
@max_size_option
def command(
    source: str,
    assume: str,
    by_clause: bool,
    timeout: float | None,
    outline_file: str | None,
    as_json: bool,
    size_limit: int,
) -> None:
    """Say why a formula is false and which rule may be wrong, or how it is won."""
    started, work = monotonic(), _WORK_FOR_CLAUSES if by_clause else USUAL_WORK
    formula, assumed, explanation = Formula(Prefix(), [], source=source_name(source)), list[int](), Analysis()

    def answer() -> None:
        """Print what has been found so far, as text or JSON."""
        if as_json:
            click.echo(json.dumps(explanation_json(formula, explanation)))
        else:
            lines = explanation_lines(formula, explanation, assumed, is_assumed=True, by_clause=by_clause)
            click.echo("\n".join(lines))

    def seconds_left(grace: float = 0) -> float | None:
        return None if timeout is None else timeout + grace - (monotonic() - started)

    try:
        with deadline(seconds_left(_GRACE)):
            formula = outlined(open_formula(source, size_limit), outline_file)
            if assume:
                explanation.outline = find_outline(formula)
                assumed = parse_assumption(assume, formula, explanation.outline)
        with status_line() as show, deadline(seconds_left(_GRACE)):
            show("explaining…")
            limits, with_clauses = Limits(seconds_left()), by_clause or as_json
            explain(
                formula,
                limits,
                assumed,
                is_assumed=True,
                work=work,
                with_clauses=with_clauses,
                into=explanation,
            )
    except Expired:
        answer()
        exit_at_once(0)
    answer()
