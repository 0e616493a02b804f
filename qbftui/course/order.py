"""Which puzzle comes after which."""

from collections.abc import Sequence
from itertools import pairwise
from pathlib import Path

from puzzles.catalogue import Chapter, bundled_sets, chapters, path_puzzles
from puzzles.manifest import read_set
from puzzles.puzzle import Puzzle
from qbftui.course.endless import endless_after, endless_puzzle

_AFTER_THE_COURSE = "mined/3-1"


def puzzle_after(puzzle: Puzzle) -> Puzzle | None:
    """Return the puzzle that `N` opens after this one, or None at the end of a user's set.

    A puzzle on the path leads along the path, and any other along its set. Both end in the mined puzzles.
    """
    if endless_puzzle(puzzle.address):
        return endless_after(puzzle)
    if not puzzle.is_bundled:
        return _next_in(read_set(Path(puzzle.address).parent).puzzles, puzzle)
    if puzzle in path_puzzles():
        following = _next_in(path_puzzles(), puzzle)
    else:
        following = _next_in([each for puzzle_set in bundled_sets() for each in puzzle_set.puzzles], puzzle)
    return following or endless_puzzle(_AFTER_THE_COURSE)


def _next_in(puzzles: Sequence[Puzzle], puzzle: Puzzle) -> Puzzle | None:
    """Return the puzzle after this one in a list. A retired puzzle leads to the first of its set."""
    if puzzle.retired:
        return next((each for each in puzzles if each.set_name == puzzle.set_name), None)
    return next((after for before, after in pairwise(puzzles) if before.address == puzzle.address), None)


def chapter_ended_by(puzzle: Puzzle) -> Chapter | None:
    """Return the chapter whose last puzzle this is, if there is one."""
    return next((chapter for chapter in chapters() if chapter.puzzles[-1] == puzzle), None)
