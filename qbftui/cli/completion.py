"""Shell completion of files and puzzle ids, chosen by each parameter's placeholder in the help text."""

import glob
import os
from collections.abc import Iterator

import click
from click.shell_completion import CompletionItem

from puzzles.catalogue import bundled_sets

_FILE_PLACEHOLDERS = {"FILE", "CERT", "RUN", "DOT", "DIR"}


class _File(click.types.StringParamType):
    def shell_complete(self, ctx: click.Context, param: click.Parameter, incomplete: str) -> list[CompletionItem]:
        return [CompletionItem(incomplete, type="file")]


class _FileOrPuzzle(_File):
    def shell_complete(self, ctx: click.Context, param: click.Parameter, incomplete: str) -> list[CompletionItem]:
        ids = [address for address in _puzzle_ids() if address.startswith(incomplete)]
        if not ids:
            return super().shell_complete(ctx, param, incomplete)
        # A shell completes either files or a list of words, so here the files are listed too.
        paths = [path + os.sep * os.path.isdir(path) for path in sorted(glob.glob(f"{glob.escape(incomplete)}*"))]
        return [CompletionItem(word) for word in (*paths, *ids)]


def _puzzle_ids() -> Iterator[str]:
    yield from (puzzle.address for puzzle_set in bundled_sets() for puzzle in puzzle_set.puzzles)
    yield "day/today"


def add_completion(command: click.Command) -> None:
    """Make a command's text arguments complete to files and puzzles, and its file options to files."""
    for parameter in command.params:
        if parameter.type is not click.STRING:
            continue
        if isinstance(parameter, click.Argument) and parameter.name != "strategy":
            parameter.type = _FileOrPuzzle()
        elif isinstance(parameter, click.Argument) or parameter.metavar in _FILE_PLACEHOLDERS:
            parameter.type = _File()
        elif parameter.metavar == "FORMULA":
            parameter.type = _FileOrPuzzle()
