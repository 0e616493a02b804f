"""The `qbftui play` command."""

import os
from pathlib import Path
from typing import Any

import click

from puzzles.puzzle import Puzzle
from qbftui.cli.common import (
    SECONDS,
    EngineName,
    formula_argument,
    max_size_option,
    plain_option,
    reading_progress,
    reopen_terminal,
    status_line,
    warn,
)
from qbftui.game.setup import DEFAULT_THINK, OPPONENTS, SIDES
from qbftui.playing.request import Request
from qbftui.playing.session import Session
from qbftui.sources import is_file, puzzle_at
lazy from puzzles.manifest import read_set
lazy from qbftui.cli.plain_editor import write_in_lines
lazy from qbftui.cli.plain_play import play_in_lines
lazy from qbftui.cli.puzzles import browse
lazy from qbftui.playing.attempts import open_attempt
lazy from qbftui.playing.example_files import FailingPlay, first_failing_play
lazy from qbftui.playing.store import Store
lazy from qbftui.ui.app import QbfApp, screen_for
lazy from qbftui.ui.screens.play import PlayScreen


@click.command("play")
@formula_argument
@click.option(
    "--as",
    "side",
    type=click.Choice(SIDES),
    help="The side that you play. The default is a puzzle's own side, or else the one that moves first.",
)
@click.option(
    "--opponent",
    type=EngineName(*OPPONENTS),
    default="perfect",
    show_default=True,
    help="Who plays against you: perfect, greedy, random, or the name of an engine.",
)
@click.option("--strategy", "certificate", metavar="FILE", help="Play against this strategy, in text or AIGER.")
@click.option("--assert", "assertions", metavar="FILE", help="Check these assertions on every play of the winner.")
@click.option("--plays", metavar="FILE", help="Open the first of these example plays that the formula gets wrong.")
@click.option("--board", metavar="FILE", help="Draw and play the formula on the board in this file.")
@click.option("--outline", metavar="FILE", help="Take rules, values and helpers from this outline file.")
@click.option(
    "--assist/--no-assist",
    default=None,
    help="Show each move's outcome, and who can win. This is on by default, except in puzzles.",
)
@click.option("--seed", type=int, default=0, metavar="N", help="Seed the opponent's random choices with this number.")
@click.option(
    "--think",
    type=SECONDS,
    default=DEFAULT_THINK,
    show_default=True,
    help="Let the engine think this long about each move.",
)
@click.option(
    "--propagate/--no-propagate",
    default=None,
    help="Set ∃'s forced values by unit propagation after each move. This is on by default.",
)
@plain_option
@max_size_option
def command(plain: bool, propagate: bool | None, plays: str | None, **options: Any) -> None:
    """Play a formula, a puzzle or a folder of them.

    FORMULA is a file, a puzzle's id, or a formula in quotes, such as 'forall x exists y (x <-> y)'.
    """
    if options["certificate"] and options["opponent"] != "perfect":
        raise click.UsageError("--strategy is the opponent. Leave --opponent out.")
    if propagate is None:  # Propagation would run backwards from the goal, and end a failing play early.
        propagate = not plays and _remembered_propagation(plain)
    request = Request(**options, propagate=propagate)
    if os.path.isdir(request.source) and not plays:
        browse([read_set(Path(request.source))], request, plain)
        return
    if not plays and (puzzle := _puzzle_to_write(request)):
        _run_written_puzzle(puzzle, request, plain)
        return
    with reading_progress() as progress:
        session = Session.open(request, progress)
    for warning in session.game.formula.warnings:
        warn(warning)
    failing = _failing_play(plays, session) if plays else None
    if plain:
        if failing:
            warn(failing.headline)
            session.game.replay([failing.literals])
        play_in_lines(session)
        return
    reopen_terminal()
    words = failing.headline if failing else ""
    QbfApp(
        lambda: PlayScreen(session, words, failing=failing if failing and failing.literals else None)
    ).run_to_the_end()


def _failing_play(path: str, session: Session) -> FailingPlay:
    with status_line() as show:
        show("checking the plays…")
        return first_failing_play(path, session.game.formula)


def _puzzle_to_write(request: Request) -> Puzzle | None:
    """Return the requested puzzle if it is answered in writing. With `--as`, it is an ordinary game instead."""
    if is_file(request.source) or request.side or request.certificate:
        return None
    puzzle = puzzle_at(request.source)
    return puzzle if puzzle and puzzle.kind != "play" else None


def _run_written_puzzle(puzzle: Puzzle, request: Request, plain: bool) -> None:
    """Run a puzzle that is answered in writing, in lines or on its screen."""
    if request.assertions or request.board or request.outline:
        raise click.UsageError(f"this is a {puzzle.kind} puzzle. Add --as to play its formula with these options.")
    attempt = open_attempt(puzzle)
    if plain:
        write_in_lines(attempt)
        return
    reopen_terminal()
    QbfApp(lambda: screen_for(attempt, request)).run_to_the_end()


def _remembered_propagation(plain: bool) -> bool:
    """Return whether the user's saved setting has propagation on. In lines it is always on.

    Scripts must not depend on a setting.
    """
    if plain:
        return True
    return Store.shared().setting("propagate") != "off"
