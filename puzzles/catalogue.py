"""The bundled puzzles: their sets, the path that leads through them, and finding one by its address."""

from functools import cache
from pathlib import Path
from typing import NamedTuple

from puzzles.manifest import MANIFEST, read_set
from puzzles.puzzle import Puzzle, PuzzleSet
from puzzles.toml_reader import TomlTable
from solvers.text import quoted

SETS_FOLDER = Path(__file__).parent / "sets"
SET_NAMES = (
    *("tutorial", "boards", "riddles", "refutations", "implications", "planning"),
    *("strategies", "bug-hunts", "repairs", "proofs", "hard", "papers"),
)
"""The folders of the bundled sets, in the order in which they are listed."""


class Chapter(NamedTuple):
    """A stretch of the path. `ending` is shown when its last puzzle has been won."""

    title: str
    description: str
    ending: str
    puzzles: tuple[Puzzle, ...]


@cache
def bundled_set(name: str) -> PuzzleSet:
    """Return the bundled set in the folder of this name."""
    return read_set(SETS_FOLDER / name, is_bundled=True)


def bundled_sets() -> list[PuzzleSet]:
    """Return all bundled sets, in the order in which they are listed."""
    return [bundled_set(name) for name in SET_NAMES]


@cache
def chapters() -> list[Chapter]:
    """Return the chapters of the path, from the first to the last."""
    return [*map(_read_chapter, TomlTable.read(SETS_FOLDER / "path.toml", versions=(1,)).tables("chapter"))]


def path_puzzles() -> list[Puzzle]:
    """Return the puzzles of all chapters, in order."""
    return [puzzle for chapter in chapters() for puzzle in chapter.puzzles]


def _read_chapter(table: TomlTable) -> Chapter:
    """Read a chapter of `path.toml`, and look up its puzzles."""
    puzzles = []
    for address in table.texts("puzzles"):
        if not (puzzle := find_puzzle(address)):
            raise table.error("puzzles", f"{quoted(address)} is no bundled puzzle")
        puzzles.append(puzzle)
    return Chapter(table.text("title"), table.text("description"), table.text("ending"), tuple(puzzles))


def find_puzzle(address: str) -> Puzzle | None:
    """Return a bundled puzzle by its id, or one of a user's set by `FOLDER/NAME`. Retired puzzles are found too."""
    folder, _, name = address.rpartition("/")
    if folder in SET_NAMES:
        found = bundled_set(folder)
    elif folder and (Path(folder) / MANIFEST).is_file():
        found = read_set(Path(folder))
    else:
        return None
    return next((puzzle for puzzle in found.puzzles + found.retired if puzzle.id.rpartition("/")[2] == name), None)
