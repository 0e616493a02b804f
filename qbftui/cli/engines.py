"""`qbftui engines`."""

import json
from typing import Any

import click

from qbftui.cli.common import json_option, max_size_option, open_formula
from solvers.engines.outside import find_program
from solvers.engines.registry import ENGINE_NAMES, OUTSIDE_NAMES, find_engine
from solvers.formula import Formula


@click.command("engines")
@click.argument("source", metavar="[FORMULA]", required=False)
@json_option
@max_size_option
def command(source: str | None, as_json: bool, size_limit: int) -> None:
    """List the engines, and which of them apply to a formula."""
    formula = open_formula(source, size_limit) if source else None
    engines = [_describe(name, formula) for name in (*ENGINE_NAMES, *filter(find_program, OUTSIDE_NAMES))]
    if as_json:
        click.echo(json.dumps(engines, indent=1))
        return
    width = max(len(engine["name"]) for engine in engines) + 2
    for engine in engines:
        click.echo(f"{engine['name']:{width}}{engine['idea']}")
        facts = [f"{key}: {engine[key]}" for key in ("accepts", "bound", "source") if engine[key]]
        click.echo(f"{'':{width}}{' · '.join(facts)}")
        if formula:
            click.echo(f"{'':{width}}{'✓ applies' if engine['applies'] else '✗ does not apply: ' + engine['refusal']}")


def _describe(name: str, formula: Formula | None) -> dict[str, Any]:
    """Return an engine's description as JSON data, and whether it applies to the formula if one is given."""
    engine = find_engine(name)
    facts = {key: getattr(engine, key) for key in ("name", "idea", "accepts", "bound", "source")}
    facts["built_in"] = name in ENGINE_NAMES
    if formula:
        refusal = engine.refusal(formula)
        facts |= {"applies": refusal is None, "refusal": refusal}
    return facts
