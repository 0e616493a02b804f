"""The `qbftui` command. It imports a subcommand only to run it, which keeps `solve` quick to start."""

import io
import os
import sys
from importlib import import_module
from typing import Any

import click

from qbftui.cli.interrupts import repeat_lost_interrupt
from solvers.errors import QbfError
from solvers.files.output import inputs_protected

COMMANDS = (
    *("play", "trace", "solve", "check", "compare", "explain", "outline", "convert"),
    *("shrink", "puzzles", "generate", "engines"),
)
"""Each is the function `command` in the module of its name."""

_INTERRUPTED = 130
_PIPE_CLOSED = 141


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        return import_module(f"qbftui.cli.{cmd_name}").command if cmd_name in COMMANDS else None

    def invoke(self, ctx: click.Context) -> Any:
        try:
            try:
                with inputs_protected():
                    return super().invoke(ctx)
            finally:
                sys.stdout.flush()
        except QbfError as error:
            click.echo(f"error: {error}", err=True)
            ctx.exit(1)
        except MemoryError:
            click.echo("error: out of memory.", err=True)
            ctx.exit(1)
        except KeyboardInterrupt:
            ctx.exit(_INTERRUPTED)
        except BrokenPipeError:
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # Or Python's last flush complains.
            ctx.exit(_PIPE_CLOSED)


@click.group(cls=_Commands, invoke_without_command=True, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="qbftui", prog_name="qbftui")
@click.pass_context
def qbftui(context: click.Context) -> None:
    """Play, debug and learn quantified Boolean formulas. With no command, browse the puzzles."""
    if context.invoked_subcommand is None:
        import_module("qbftui.cli.puzzles").browse()


def main() -> None:
    for stream in (sys.stdin, sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # A terminal that lacks ∃ is no reason to fail.
    sys.unraisablehook = repeat_lost_interrupt
    qbftui(prog_name="qbftui")
