"""Arguments, options and habits that the commands share."""

import math
import os
import sys
from typing import Any

import click

from qbftui.sources import load
from solvers.engines.registry import UnknownEngine, find_engine
from solvers.errors import QbfError
from solvers.formats.files import DEFAULT_SIZE_LIMIT, MEBIBYTE
from solvers.formula import Formula


class _EngineName(click.ParamType):  # type: ignore[type-arg]
    name = "name"

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> str:
        try:
            find_engine(value)
        except UnknownEngine as error:
            self.fail(str(error), param, ctx)
        return str(value)


class _Seconds(click.ParamType):  # type: ignore[type-arg]
    name = "seconds"

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> float:
        seconds: float = click.FLOAT.convert(value, param, ctx)
        if not 0 <= seconds < math.inf:
            self.fail(f"{value} is not a number of seconds.", param, ctx)
        return seconds


ENGINE = _EngineName()
SECONDS = _Seconds()

formula_argument = click.argument("source", metavar="FORMULA")
json_option = click.option("--json", "as_json", is_flag=True, help="Print JSON.")
plain_option = click.option(
    "--plain",
    is_flag=True,
    callback=lambda context, option, plain: plain or not sys.stdout.isatty(),
    help="Lines of text instead of a screen. The default when the output is no terminal.",
)
max_size_option = click.option(
    "--max-size",
    "size_limit",
    type=click.IntRange(min=1),
    default=DEFAULT_SIZE_LIMIT // MEBIBYTE,
    show_default=True,
    metavar="MIB",
    callback=lambda context, option, mebibytes: mebibytes * MEBIBYTE,
    help="Refuse input that unpacks to more than this.",
)


def warn(message: str) -> None:
    click.echo(f"warning: {message}", err=True)


def open_formula(source: str, size_limit: int) -> Formula:
    """Load a formula, with a progress bar if it is long, and pass its warnings on."""
    bar = _ProgressBar() if sys.stderr.isatty() else None
    try:
        formula = load(source, size_limit=size_limit, progress=bar.show if bar else None)
    finally:
        if bar:
            bar.clear()
    for warning in formula.warnings:
        warn(warning)
    return formula


class _ProgressBar:
    WIDTH = 30

    def __init__(self) -> None:
        self.shown = False

    def show(self, share: float) -> None:
        if self.shown or share < 1:
            self.shown = True
            filled = round(share * self.WIDTH)
            click.echo(f"\rreading {'█' * filled}{'░' * (self.WIDTH - filled)} {share:.0%}", err=True, nl=False)

    def clear(self) -> None:
        if self.shown:
            click.echo("\r\x1b[K", err=True, nl=False)


def reopen_terminal() -> None:
    """Take keys from the terminal again, after standard input was a file or a pipe."""
    if os.isatty(0):
        return
    try:
        terminal = os.open(os.ttyname(1), os.O_RDONLY)
    except OSError:
        raise QbfError("there is no terminal to read your keys from. Name the file instead of '-'.") from None
    os.dup2(terminal, 0)
    os.close(terminal)
