"""`--outline FILE`, for the commands that speak in rules and values."""

import click

from solvers.formula import Formula
lazy from solvers.outline.files.reader import with_outline_file

outline_option = click.option(
    "--outline", "outline_file", metavar="FILE", help="Take rules, values and helpers from this outline file."
)


def outlined(formula: Formula, outline_file: str | None) -> Formula:
    """Return the formula with what the option's file states, if one was given."""
    if outline_file is None:
        return formula
    return with_outline_file(formula, outline_file)
