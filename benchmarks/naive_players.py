"""On how many puzzles past the tutorial a player who does not think earns the star, against `perfect`."""

from collections.abc import Sequence

import click

from benchmarks.measuring import print_table, with_progress
from puzzles.catalogue import bundled_sets
from puzzles.mined import LEVELS
from puzzles.puzzle import Puzzle
from qbftui import Game
from qbftui.course.endless import endless_puzzle
from qbftui.course.naive import NAIVE_PLAYERS, NaivePlayer
from qbftui.course.rating import PositionOracle


def past_the_tutorial() -> list[Puzzle]:
    sets = (each for each in bundled_sets() if each.name != "tutorial")
    return [puzzle for each in sets for puzzle in each.puzzles if puzzle.kind == "play"]


def winners(puzzle: Puzzle) -> set[str]:
    """Return the names of the naive players that win a puzzle's game."""
    formula, board = puzzle.load()
    referee = PositionOracle(formula, board)
    return {
        name
        for name, player in NAIVE_PLAYERS.items()
        if _wins(player, Game(formula, puzzle.side, board=board), referee)
    }


def _wins(player: NaivePlayer, game: Game, referee: PositionOracle) -> bool:
    """Return whether a naive player wins. It stops at the first mistake, since `perfect` forgives none."""
    glance = referee.glance
    with glance.trying(()):
        while referee.has_moves_left() and referee.winner_after(()) is referee.side:
            if glance.to_move is referee.side:
                game.play(*(move := player(glance)))
                glance.play(move)
            else:
                glance.play(game.reply())
        return referee.winner_after(()) is referee.side


def earns_a_star(puzzle: Puzzle, player: str, won_by: set[str]) -> bool:
    """Return whether a naive player wins and guesses the predictions, always by the first or the last choice."""
    guesses = (len(each.choices) if player == "last option" else 1 for each in puzzle.predictions)
    return player in won_by and [*guesses] == [each.answer for each in puzzle.predictions]


def _row(name: str, puzzles: Sequence[Puzzle]) -> list[object]:
    won = [(puzzle, winners(puzzle)) for puzzle in with_progress(puzzles, name)]
    stars = [{puzzle.id for puzzle, by in won if earns_a_star(puzzle, player, by)} for player in NAIVE_PLAYERS]
    starred = set().union(*stars)
    games = sum(bool(by) for _, by in won)
    return [name, len(puzzles), *map(len, stars), f"{len(starred)} ({len(starred) / len(puzzles):.1%})", games]


@click.command(help=__doc__)
@click.option("--mined", default=8, help="How many mined puzzles of each level to play.")
def main(mined: int) -> None:
    addresses = (f"mined/{level}-{number}" for level in LEVELS for number in range(1, mined + 1))
    rows = [_row("course", past_the_tutorial())]
    if mined:
        rows.append(_row("mined", [*filter(None, map(endless_puzzle, addresses))]))
    print_table(["", "puzzles", *NAIVE_PLAYERS, "stars together", "games won together"], rows)


if __name__ == "__main__":
    main()
