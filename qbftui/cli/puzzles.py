"""`qbftui puzzles`, and the browser that bare `qbftui` opens."""

import json
import sys
from collections.abc import Sequence
from pathlib import Path

import click

from puzzles.catalogue import bundled_sets
from puzzles.puzzle import Puzzle, PuzzleSet
from qbftui.cli.common import json_option, reopen_terminal, warn
from qbftui.playing.request import Request
from qbftui.playing.store import MEDAL_GLYPHS, Medal, Store
from solvers.errors import InputError, located
from solvers.files.input import source_name
from solvers.files.output import write_whole
from solvers.formats.qdimacs import write_qdimacs


@click.command("puzzles")
@json_option
@click.option("--export", metavar="DIR", help="Write every puzzle to DIR/<id>.qdimacs.")
def command(as_json: bool, export: str | None) -> None:
    """List the bundled puzzles."""
    puzzles = [puzzle for each in bundled_sets() for puzzle in each.puzzles + each.retired]
    for puzzle in puzzles if export else ():
        _export(puzzle, Path(export or "", f"{puzzle.id}.qdimacs"))
    if as_json:
        keys = ("id", "title", "truth", "side", "difficulty", "story", "hint", "lesson", "engine", "kind", "retired")
        described = [{"set": puzzle.set_name} | {key: getattr(puzzle, key) for key in keys} for puzzle in puzzles]
        click.echo(json.dumps(described, indent=1))
    elif export:
        click.echo(f"{len(puzzles)} puzzles written to {source_name(export)}")
    else:
        _list(bundled_sets())


def _export(puzzle: Puzzle, path: Path) -> None:
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(located(source_name(path.parent), None, f"cannot be made: {error.strerror}.")) from None
    write_whole(path, write_qdimacs(puzzle.load()[0], [f"{puzzle.title}. {puzzle.story}"]))


def _list(sets: Sequence[PuzzleSet]) -> None:
    store = Store.shared()
    medals = store.medals()
    if store.notice:
        warn(store.notice)
    width = max(len(puzzle.address) for each in sets for puzzle in each.puzzles)
    for each in sets:
        click.echo(f"{each.title}: {each.description}")
        for puzzle in each.puzzles:
            medal, side = MEDAL_GLYPHS[medals.get(puzzle.address, Medal.NONE)], puzzle.side
            address = source_name(puzzle.address)
            click.echo(f" {medal} {address:{width}}  {side.symbol if side else ' '} {puzzle.dots}  {puzzle.title}")


def browse(sets: Sequence[PuzzleSet] = (), template: Request | None = None, plain: bool = False) -> None:
    """The browser, on the bundled sets unless others are given. Without a terminal, their list."""
    if plain or not sys.stdout.isatty():
        _list(sets or bundled_sets())
        return
    reopen_terminal()
    from qbftui.ui.app import QbfApp
    from qbftui.ui.screens.browser import BrowserScreen

    QbfApp(lambda: BrowserScreen(sets, template)).run_to_the_end()
