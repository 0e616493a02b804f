"""`qbftui generate`: a subcommand for each family, with its function's parameters as options."""

import inspect
import shlex
from collections.abc import Callable
from typing import Any

import click

from puzzles.board_file import write_board
from puzzles.families.encoder import BadParameter, Encoding
from puzzles.families.registry import FAMILIES
from solvers.files.output import check_outputs, write_whole
from solvers.formats.qcsp import write_qcsp
from solvers.formats.qdimacs import write_qdimacs


@click.group("generate", options_metavar="", subcommand_metavar="FAMILY [OPTIONS]")
def command() -> None:
    """Write a formula of a family. The same options always give the same file."""


def _subcommand(family: str, make: Callable[..., Encoding]) -> click.Command:
    """Return the subcommand for a family, with an option for each parameter of its function `make`."""
    defaults = {name: parameter.default for name, parameter in inspect.signature(make).parameters.items()}

    def generate(output: str | None, board: str | None, **given: Any) -> None:
        """Generate the formula with these parameters, and write it and its board."""
        parameters = {name: given[name] for name in defaults}
        try:
            encoding = make(**parameters)
        except BadParameter as error:
            raise click.UsageError(str(error)) from None
        if board and not encoding.board:
            raise click.UsageError(f"{family} has no board.")
        check_outputs(output, board)
        write = write_qcsp if encoding.formula.domains else write_qdimacs
        text = write(encoding.formula, [command_line(family, parameters)])
        if output in (None, "-"):
            click.echo(text, nl=False)
        elif output:
            write_whole(output, text)
        if board and encoding.board:
            write_whole(board, write_board(encoding.board, encoding.formula))

    options: list[click.Parameter] = [_option(name, default) for name, default in ({"seed": 0} | defaults).items()]
    options.append(
        click.Option(["-o", "--output"], metavar="FILE", help="Write to this file instead of standard output.")
    )
    options.append(click.Option(["--board"], metavar="FILE", help="Write the board too, if the family has one."))
    summary = (make.__doc__ or "").partition("\n")[0]
    return click.Command(family, callback=generate, params=options, help=make.__doc__, short_help=summary)


def _option(name: str, default: object) -> click.Option:
    """Return the option for a family's parameter, whose type follows from its default."""
    if isinstance(default, bool):
        return click.Option([f"--{name}"], is_flag=True)
    kind = click.STRING if isinstance(default, str) else click.INT if name == "seed" else click.IntRange(min=0)
    return click.Option([f"--{name}"], type=kind, default=default, show_default=True)


def command_line(family: str, parameters: dict[str, Any]) -> str:
    """Return the `qbftui generate` command that makes this formula again."""
    words = ["qbftui", "generate", family]
    for name, value in parameters.items():
        words += [f"--{name}"] * value if isinstance(value, bool) else [f"--{name}", str(value)]
    return shlex.join(words)


for _family, _make in FAMILIES.items():
    command.add_command(_subcommand(_family, _make))
