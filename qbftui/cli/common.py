"""The arguments, options and terminal output that several commands share."""

import math
import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import click
lazy from click.shell_completion import CompletionItem

from solvers.errors import QbfError
from solvers.files.input import DEFAULT_SIZE_LIMIT, MEBIBYTE, Progress
from solvers.formula import Formula
from solvers.text import progress_bar
lazy from qbftui.sources import open_source
lazy from solvers.engines.registry import ENGINE_NAMES, OUTSIDE_NAMES, find_engine


class EngineName(click.ParamType):  # type: ignore[type-arg]
    """The name of an engine, or one of `others`."""

    name = "name"

    def __init__(self, *others: str) -> None:
        self.others = others

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> str:
        try:
            if value not in self.others:
                find_engine(value)
        except QbfError as error:
            self.fail(f"{error} Or: {', '.join(self.others)}." if self.others else str(error), param, ctx)
        return str(value)

    def shell_complete(self, ctx: click.Context, param: click.Parameter, incomplete: str) -> list[CompletionItem]:
        names = (*self.others, *ENGINE_NAMES, *OUTSIDE_NAMES)
        return [CompletionItem(name) for name in names if name.startswith(incomplete)]


class _Seconds(click.ParamType):  # type: ignore[type-arg]
    name = "seconds"

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> float:
        seconds: float = click.FLOAT.convert(value, param, ctx)
        if not 0 <= seconds < math.inf:
            self.fail(f"{value} is not a number of seconds.", param, ctx)
        return seconds


ENGINE = EngineName()
SECONDS = _Seconds()

formula_argument = click.argument("source", metavar="FORMULA")
json_option = click.option("--json", "as_json", is_flag=True, help="Print the result as JSON.")
plain_option = click.option(
    "--plain",
    is_flag=True,
    callback=lambda context, option, plain: plain or not sys.stdout.isatty(),
    help="Print lines of text instead of opening a screen. This is the default when the output is not a terminal.",
)
max_size_option = click.option(
    "--max-size",
    "size_limit",
    type=click.IntRange(min=1),
    default=DEFAULT_SIZE_LIMIT // MEBIBYTE,
    show_default=True,
    metavar="MIB",
    callback=lambda context, option, mebibytes: mebibytes * MEBIBYTE,
    help="Refuse an input file that is larger than this many MiB after decompression.",
)


def warn(message: str) -> None:
    click.echo(f"warning: {message}", err=True)


def open_formula(source: str, size_limit: int) -> Formula:
    """Load a formula with a progress bar, and print its warnings."""
    with reading_progress() as progress:
        formula = open_source(source, size_limit, progress).formula
    for warning in formula.warnings:
        warn(warning)
    return formula


@contextmanager
def status_line() -> Iterator[Callable[[str], None]]:
    """Yield a function that rewrites one line on standard error, if that is a terminal. It is erased at the end."""
    shown = False

    def show(text: str) -> None:
        nonlocal shown
        if sys.stderr and sys.stderr.isatty():
            shown = True
            click.echo(f"\r{text}\x1b[K", err=True, nl=False)

    try:
        yield show
    finally:
        if shown:
            show("")


@contextmanager
def reading_progress() -> Iterator[Progress]:
    """Yield a callback that draws a progress bar for a file that is large enough to be read in pieces."""
    is_large = False

    def progress(share: float) -> None:
        nonlocal is_large
        if is_large := is_large or share < 1:
            show(f"reading {progress_bar(share)}{', setting up…' if share == 1 else ''}")

    with status_line() as show:
        yield progress


def keyboard_path() -> str:
    """Return the device from which the user's keys come when standard input is a file or a pipe."""
    if sys.platform == "win32":
        return "CONIN$"
    return os.ttyname(1) if hasattr(os, "ttyname") and os.isatty(1) else "/dev/tty"


def reopen_terminal() -> None:
    """Connect a screen's input and output to the terminal, whatever was redirected. Call it before the app starts."""
    if not os.isatty(2):
        # Textual draws on `sys.__stderr__`. Warnings go to `sys.stderr`, and so still to where the user sent them.
        sys.__stderr__ = sys.__stdout__  # type: ignore[misc]
    if os.isatty(0):
        return
    try:
        terminal = os.open(keyboard_path(), os.O_RDONLY)
    except OSError:
        raise QbfError("there is no terminal to read your keys from. Name the file instead of '-'.") from None
    os.dup2(terminal, 0)
    os.close(terminal)
