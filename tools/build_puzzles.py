"""Write the bundled puzzles' generated files from their recipes, and their computed difficulty into the manifests.

Run `python -m tools.build_puzzles` after changing a recipe, a family or a formula.
"""

import re
from pathlib import Path

from puzzles.catalogue import SET_NAMES, SETS_FOLDER
from puzzles.manifest import MANIFEST, read_set
from qbftui.course.difficulty import rate


def rated_manifest(folder: Path) -> str:
    levels = (rate(*puzzle.load()).level for puzzle in read_set(folder).puzzles)
    text = (folder / MANIFEST).read_text(encoding="utf-8")
    return re.sub(r"(?m)^difficulty = \d$", lambda _: f"difficulty = {next(levels)}", text)


def main() -> None:
    for folder in (SETS_FOLDER / name for name in SET_NAMES):
        (folder / MANIFEST).write_text(rated_manifest(folder), encoding="utf-8")


if __name__ == "__main__":
    main()
