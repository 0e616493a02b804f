"""Which puzzle comes after which."""

from itertools import pairwise
from pathlib import Path

from puzzles.catalogue import bundled_sets
from puzzles.manifest import read_set
from puzzles.puzzle import Puzzle
from qbftui.course.endless import endless_after, endless_puzzle

_AFTER_THE_COURSE = "mined/3-1"


def puzzle_after(puzzle: Puzzle) -> Puzzle | None:
    """The bundled sets run on into one another, and then into the mined puzzles. A user's set ends with its last."""
    if endless_puzzle(puzzle.address):
        return endless_after(puzzle)
    is_bundled = puzzle.address == puzzle.id
    sets = bundled_sets() if is_bundled else [read_set(Path(puzzle.address).parent)]
    puzzles = [each for puzzle_set in sets for each in puzzle_set.puzzles]
    if puzzle.retired:
        return next((each for each in puzzles if each.set_name == puzzle.set_name), None)
    last = endless_puzzle(_AFTER_THE_COURSE) if is_bundled else None
    return next((after for before, after in pairwise(puzzles) if before.address == puzzle.address), last)
