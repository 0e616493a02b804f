"""Write the bundled puzzles' generated files from their recipes, and their computed difficulty into the manifests.

Run `python -m tools.build_puzzles` after changing a recipe, a family or a formula.
"""

import re
from collections.abc import Iterator
from pathlib import Path

from puzzles.board_file import write_board
from puzzles.catalogue import SET_NAMES, SETS_FOLDER
from puzzles.families.registry import FAMILIES
from puzzles.manifest import MANIFEST, read_set
from qbftui.cli.generate import command_line
from qbftui.course.difficulty import rate
from solvers.formats.qdimacs import write_qdimacs


def generated_files(folder: Path) -> Iterator[tuple[Path, str]]:
    for puzzle in read_set(folder).puzzles:
        if parameters := dict(puzzle.recipe):
            family, name = parameters.pop("family"), puzzle.id.rpartition("/")[2]
            formula, board = FAMILIES[family](**parameters)
            yield folder / f"{name}.qdimacs", write_qdimacs(formula, [command_line(family, parameters)])
            if board:
                yield folder / f"{name}.board.toml", write_board(board, formula)


def rated_manifest(folder: Path) -> str:
    levels = (rate(*puzzle.load()).level for puzzle in read_set(folder).puzzles)
    text = (folder / MANIFEST).read_text(encoding="utf-8")
    return re.sub(r"(?m)^difficulty = \d$", lambda _: f"difficulty = {next(levels)}", text)


def main() -> None:
    for folder in (SETS_FOLDER / name for name in SET_NAMES):
        for path, text in generated_files(folder):
            path.write_text(text, encoding="utf-8")
        (folder / MANIFEST).write_text(rated_manifest(folder), encoding="utf-8")


if __name__ == "__main__":
    main()
