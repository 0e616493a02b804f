"""Write the computed difficulty of each bundled puzzle of the kind `play` into its manifest.

Run `python -m tools.build_puzzles` after changing a recipe, a formula or the rating.
"""

import re
from pathlib import Path

from puzzles.catalogue import SET_NAMES, SETS_FOLDER
from puzzles.manifest import MANIFEST, read_set
from qbftui.course.rating import rate_puzzle

_HEAD = "[[puzzle]]\n"


def rated_manifest(folder: Path) -> str:
    """Return the text of a set's manifest with each game's difficulty computed anew."""
    found = read_set(folder)
    entries = (folder / MANIFEST).read_text(encoding="utf-8").split(_HEAD)
    for puzzle in (puzzle for puzzle in found.puzzles + found.retired if puzzle.kind == "play"):
        name = f'name = "{puzzle.id.rpartition("/")[2]}"\n'
        place = next(place for place, entry in enumerate(entries) if entry.startswith(name))
        entries[place] = re.sub(r"(?m)^difficulty = \d$", f"difficulty = {rate_puzzle(puzzle).level}", entries[place])
    return _HEAD.join(entries)


def main() -> None:
    for folder in (SETS_FOLDER / name for name in SET_NAMES):
        (folder / MANIFEST).write_text(rated_manifest(folder), encoding="utf-8")


if __name__ == "__main__":
    main()
