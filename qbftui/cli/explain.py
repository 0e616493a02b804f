"""`qbftui explain`."""

import json

import click

from qbftui.analysis.explaining import explanation_json, explanation_lines
from qbftui.cli.common import SECONDS, formula_argument, json_option, max_size_option, open_formula, status_line
from solvers.engines.run import Limits
from solvers.explaining.explanation import explain


@click.command("explain")
@formula_argument
@click.option("--timeout", type=SECONDS, default=30, show_default=True, help="Then give what is known so far.")
@json_option
@max_size_option
def command(source: str, timeout: float, as_json: bool, size_limit: int) -> None:
    """Say why a formula is false, or how it is won."""
    formula = open_formula(source, size_limit)
    with status_line() as show:
        show(f"explaining, for at most {timeout:g} s…")
        explanation = explain(formula, Limits(timeout))
    if as_json:
        click.echo(json.dumps(explanation_json(formula, explanation)))
    else:
        click.echo("\n".join(explanation_lines(formula, explanation)))
