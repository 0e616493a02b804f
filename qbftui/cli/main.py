"""The `qbftui` command. It imports a subcommand only to run it, which keeps `solve` quick to start."""

import errno
import os
import sys
from importlib import import_module
from typing import Any

import click

from qbftui.cli.interrupts import repeat_lost_interrupt, suspend_children_on_ctrl_z
from qbftui.cli.streams import prepare_streams
from solvers.errors import QbfError
from solvers.files.output import inputs_protected
lazy from qbftui.cli.completion import add_completion

COMMANDS = (
    *("play", "trace", "solve", "check", "compare", "explain", "outline", "convert"),
    *("shrink", "puzzles", "generate", "engines"),
)
"""Each is the function `command` in the module of its name."""

_INTERRUPTED = 130
_PIPE_CLOSED = 141


class _Commands(click.Group):
    """A command group that imports each subcommand only when it is needed."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        """Import and return the subcommand of this name, or return None if there is none."""
        if cmd_name not in COMMANDS:
            return None
        command: click.Command = import_module(f"qbftui.cli.{cmd_name}").command
        if ctx.resilient_parsing:  # The shell is asking for completions.
            add_completion(command)
        return command

    def invoke(self, ctx: click.Context) -> Any:
        """Run the subcommand with its inputs protected, and turn expected errors into messages and exit statuses."""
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
            _discard_output()
            ctx.exit(_PIPE_CLOSED)
        except OSError as error:
            if error.errno not in (errno.ENOSPC, errno.EBADF):
                raise
            _discard_output()
            click.echo(f"error: the output cannot be written: {error.strerror}.", err=True)
            ctx.exit(1)


def _discard_output() -> None:
    """Send what is left of standard output nowhere, so that Python's last flush does not fail again."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


@click.group(
    cls=_Commands,
    invoke_without_command=True,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 120},
)
@click.version_option(package_name="qbftui", prog_name="qbftui")
@click.pass_context
def qbftui(context: click.Context) -> None:
    """Play, debug and learn quantified Boolean formulas. With no command, browse the puzzles."""
    if context.invoked_subcommand is None:
        import_module("qbftui.cli.puzzles").browse()


def main() -> None:
    """Set up the standard streams and signal handlers, and run the `qbftui` command."""
    prepare_streams()
    suspend_children_on_ctrl_z()
    sys.unraisablehook = repeat_lost_interrupt
    qbftui(prog_name="qbftui")
