"""`qbftui puzzles`, and the browser that bare `qbftui` opens."""

import json
import sys
from collections.abc import Sequence
from datetime import date
from pathlib import Path

import click

from puzzles.catalogue import bundled_sets
from puzzles.manifest import read_set
from puzzles.puzzle import Puzzle, PuzzleSet
from qbftui.cli.common import json_option, reopen_terminal, warn
from qbftui.course.endless import daily_puzzles
from qbftui.playing.daily import share_line, streak
from qbftui.playing.store import MEDAL_GLYPHS, Medal, Store
from solvers.errors import InputError, located
from solvers.files.input import source_name
from solvers.files.output import write_whole
lazy from qbftui.playing.grading import Grade, grade
lazy from qbftui.playing.request import Request
lazy from qbftui.playing.results import as_csv, read_results, result_of
lazy from qbftui.ui.app import QbfApp
lazy from qbftui.ui.screens.browser import BrowserScreen
lazy from solvers.formats.qdimacs import write_qdimacs

_DESCRIBED = ("id", "title", "truth", "side", "difficulty", "story", "hint", "lesson", "engine", "kind", "retired")
_CHECK_FAILED = 3


@click.command("puzzles")
@click.argument("paths", metavar="[FOLDER]", nargs=-1)
@json_option
@click.option("--csv", "wants_csv", is_flag=True, help="Print your medals, with the moves or answers, as CSV.")
@click.option(
    "--check",
    "results",
    metavar="FILE",
    multiple=True,
    help="Check the wins in a file from --json or --csv again. Exit with status 3 if one does not hold."
    " More files may follow.",
)
@click.option("--daily", is_flag=True, help="Print today's puzzle and your streak, or once it is won a line to share.")
@click.option("--export", metavar="DIR", help="Write every puzzle to DIR/<id>.qdimacs.")
def command(
    paths: Sequence[str], as_json: bool, wants_csv: bool, results: Sequence[str], daily: bool, export: str | None
) -> None:
    """List the bundled puzzles, or those in FOLDER, with your medals."""
    if as_json + wants_csv + bool(results) + daily > 1:
        raise click.UsageError("give only one of --json, --csv, --check and --daily.")
    more_results = [path for path in paths if results and Path(path).is_file()]  # As in `--check *.csv`.
    folders = [path for path in paths if path not in more_results]
    if len(folders) > 1:
        raise click.UsageError("give only one FOLDER.")
    sets = [read_set(Path(folders[0]))] if folders else bundled_sets()
    puzzles = [puzzle for each in sets for puzzle in each.puzzles + each.retired]
    for puzzle in puzzles if export else ():
        _export(puzzle, Path(export or "", f"{puzzle.id}.qdimacs"))
    if as_json or wants_csv:
        store = _open_store()
        rows = [_described(puzzle) | result_of(store, puzzle) for puzzle in puzzles]
        click.echo(json.dumps(rows, indent=1) if as_json else as_csv(rows), nl=as_json)
    elif results:
        outcomes = [_check(path, puzzles) for path in (*results, *more_results)]
        click.get_current_context().exit(0 if all(outcomes) else _CHECK_FAILED)
    elif daily:
        _say_daily(_open_store())
    elif export:
        click.echo(f"{len(puzzles)} puzzles written to {source_name(export)}")
    else:
        _list(sets)


def _described(puzzle: Puzzle) -> dict[str, object]:
    return {"set": puzzle.set_name} | {key: getattr(puzzle, key) for key in _DESCRIBED}


def _open_store() -> Store:
    store = Store.shared()
    if store.notice:
        warn(store.notice)
    return store


def _check(path: str, puzzles: Sequence[Puzzle]) -> bool:
    """Print a verdict on each win in a file of results, and return whether none is refuted."""
    # A student's copy of a folder may have another name.
    by_name = {puzzle.id if puzzle.is_bundled else puzzle.name: puzzle for puzzle in puzzles}
    confirmed, holds = set(), True
    wins = [result for result in read_results(path) if result.medal]
    found = [by_name.get(result.id) or by_name.get(result.id.rpartition("/")[2]) for result in wins]
    if wins and not any(found):
        problem = "none of its puzzles is in this set. Name their folder: qbftui puzzles FOLDER --check FILE."
        raise InputError(located(source_name(path), None, problem))
    for result, puzzle in zip(wins, found, strict=True):
        verdict, reason = grade(puzzle, result.answer) if puzzle else Grade("wrong", "there is no such puzzle here")
        if verdict == "right":
            confirmed.add(puzzle)
        if verdict == "wrong" or (verdict == "lucky" and result.medal is Medal.CLEAN):
            holds = False
        click.echo(f"{MEDAL_GLYPHS[result.medal]} {result.id}: {verdict}" + f" ({reason})" * bool(reason))
    listed = [puzzle for puzzle in puzzles if not puzzle.retired or puzzle in confirmed]
    rest = f" ({len(listed) - len(wins)} not won)" if len(listed) > len(wins) else ""
    click.echo(f"{source_name(path)}: {len(confirmed)} of {len(listed)} right{rest}")
    return holds


def _say_daily(store: Store) -> None:
    """Print today's puzzle and the streak, or the line to share if the puzzle is won."""
    (puzzle,) = daily_puzzles(date.today(), 1)
    waiting = f"{puzzle.title} {puzzle.dots} · {streak(store, date.today())}-day streak · qbftui play day/today"
    click.echo(share_line(store, puzzle) or waiting)


def _export(puzzle: Puzzle, path: Path) -> None:
    """Write a puzzle's formula as QDIMACS, making the folder if need be."""
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(located(source_name(path.parent), None, f"cannot be made: {error.strerror}.")) from None
    write_whole(path, write_qdimacs(puzzle.load()[0], [f"{puzzle.title}. {puzzle.story}"]))


def _list(sets: Sequence[PuzzleSet]) -> None:
    """Print each set's puzzles, with their medals, sides and difficulties."""
    medals = _open_store().medals()
    width = max(len(puzzle.address) for each in sets for puzzle in each.puzzles)
    for each in sets:
        click.echo(f"{each.title}: {each.description}" if each.description else each.title)
        for puzzle in each.puzzles:
            medal, side = MEDAL_GLYPHS[medals.get(puzzle.address, Medal.NONE)], puzzle.side
            address = source_name(puzzle.address)
            click.echo(f" {medal} {address:{width}}  {side.symbol if side else ' '} {puzzle.dots}  {puzzle.title}")


def browse(sets: Sequence[PuzzleSet] = (), template: Request | None = None, plain: bool = False) -> None:
    """Open the browser on these sets, or else on the bundled ones. Without a terminal, print their list."""
    if plain or not sys.stdout.isatty():
        _list(sets or bundled_sets())
        return
    reopen_terminal()
    QbfApp(lambda: BrowserScreen(sets, template, greets=not sets)).run_to_the_end()
