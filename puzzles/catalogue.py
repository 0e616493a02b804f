"""The bundled sets, and finding a puzzle by its address."""

from functools import cache
from pathlib import Path

from puzzles.manifest import MANIFEST, read_set
from puzzles.puzzle import Puzzle, PuzzleSet

SETS_FOLDER = Path(__file__).parent / "sets"
_COURSE = (
    *("tutorial", "boards", "refutations", "implications", "planning"),
    *("strategies", "bug-hunts", "repairs", "hard", "papers"),
)
SET_NAMES = tuple(name for name in _COURSE if (SETS_FOLDER / name).is_dir())
"""In the order that teaches: each set may use the terms of those before it."""


@cache
def bundled_set(name: str) -> PuzzleSet:
    return read_set(SETS_FOLDER / name, is_bundled=True)


def bundled_sets() -> list[PuzzleSet]:
    return [bundled_set(name) for name in SET_NAMES]


def find_puzzle(address: str) -> Puzzle | None:
    """A bundled puzzle by its id, or one of a user's set by `FOLDER/NAME`."""
    folder, _, name = address.rpartition("/")
    if folder in SET_NAMES:
        found = bundled_set(folder)
    elif folder and (Path(folder) / MANIFEST).is_file():
        found = read_set(Path(folder))
    else:
        return None
    return next((puzzle for puzzle in found.puzzles + found.retired if puzzle.id.rpartition("/")[2] == name), None)
