"""How quickly `perfect` answers: in every bundled puzzle, and in the later moves of the formulas in some folders."""

from collections.abc import Iterator, Sequence
from contextlib import closing
from pathlib import Path
from random import Random
from statistics import median

import click

from benchmarks.measuring import formulas_in, milliseconds, print_table, seconds_for, with_progress
from puzzles.catalogue import bundled_sets
from qbftui import load, solve
from qbftui.analysis.jobs import JudgePosition
from qbftui.game.game import GameState
from qbftui.game.simple_play import random_move
from qbftui.playing.request import Loaded, Request
from qbftui.playing.session import Session

_THINK = 5


def reply_times(game: GameState, plays_well: bool) -> Iterator[float]:
    """Play a game, and yield the seconds that the opponent takes for each reply.

    As on the screen, the engine has its own process, and can analyse the position during the user's turn.
    """
    rng = Random(0)
    with closing(Session(Request("-"), Loaded(game, None, []))) as session:

        def await_reply() -> None:
            while game.to_move and not game.is_users_turn:
                session.worker.poll(timeout=1)

        session.worker.ask(JudgePosition(), game.assignment, lambda judgement: None)
        session.worker.wait()
        session.start(None, analyse=True)
        while not game.winner:
            if not game.is_users_turn:
                yield seconds_for(await_reply)
                continue
            while not session.worker.is_idle and not session.judgement:
                session.worker.poll(timeout=1)
            advice = session.judgement.move if plays_well and session.judgement else None
            session.play(*advice or random_move(game.position, rng))


def row(name: str, times: list[tuple[float, str]]) -> list[object]:
    worst, where = max(times)
    return [name, len(times), milliseconds(median(seconds for seconds, _ in times)), f"{milliseconds(worst)} ({where})"]


def in_puzzles() -> Iterator[tuple[float, str]]:
    for puzzle in with_progress([puzzle for each in bundled_sets() for puzzle in each.puzzles], "puzzles"):
        formula, board = puzzle.load()
        for plays_well in (True, False):
            yield from ((t, puzzle.id) for t in reply_times(GameState(formula, puzzle.side, board=board), plays_well))


def in_folder(folder: Path) -> Iterator[tuple[float, str]]:
    """Yield the opponent's reply times against random play, on the winning side of each formula solved in time."""
    for path in with_progress(formulas_in(folder), folder.name):
        if winner := solve(formula := load(path), timeout=_THINK).winner:
            yield from ((t, path.name) for t in reply_times(GameState(formula, winner.opponent, think=_THINK), False))


@click.command(help=__doc__)
@click.argument("folders", nargs=-1, type=click.Path(exists=True, file_okay=False, path_type=Path))
def main(folders: Sequence[Path]) -> None:
    rows = [row("bundled puzzles", list(in_puzzles())), *(row(each.name, list(in_folder(each))) for each in folders)]
    print_table(["", "replies", "median", "slowest"], rows)


if __name__ == "__main__":
    main()
