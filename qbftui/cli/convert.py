"""`qbftui convert`."""

import click

from qbftui.cli.common import formula_argument, max_size_option, open_formula
from qbftui.cli.outline_option import outline_option, outlined
from solvers.formats.export import FORMATS, format_of, save_formula


@click.command("convert")
@formula_argument
@click.option(
    "-o",
    "--output",
    metavar="FILE",
    required=True,
    help="Write to this .qdimacs or .qcir file, or with - to standard output.",
)
@click.option("--to", "form", type=click.Choice(FORMATS), help="Write this format, whatever the file is called.")
@outline_option
@max_size_option
def command(source: str, output: str, form: str | None, outline_file: str | None, size_limit: int) -> None:
    """Write a formula as QDIMACS or QCIR, with its names and outline in comments."""
    if output == "-" and not form:
        raise click.UsageError("Say what to write to standard output: --to qdimacs or --to qcir.")
    form = form or format_of(output)
    save_formula(outlined(open_formula(source, size_limit), outline_file), output, form)
