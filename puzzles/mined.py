"""The mined puzzles. `mined.tsv` has a row for each: its level, the side that wins, and its recipe.

`tools/mine_puzzles.py` found them. Keeping what it found, and not mining when a puzzle is opened, is what keeps an
id's meaning apart from the rating and the engines. So no row may be added, moved or changed.
"""

import json
from dataclasses import replace
from functools import cache
from pathlib import Path

from puzzles.board import Board
from puzzles.puzzle import Puzzle
from puzzles.themes import theme_of
from solvers.formula import EXISTS, Formula, Player
lazy from puzzles.recipes import encode

LEVELS = (1, 2, 3, 4, 5)


@cache
def rows_of(level: int) -> list[list[str]]:
    """Return the winning side and the recipe's JSON for each mined puzzle of a level."""
    lines = Path(__file__).with_suffix(".tsv").read_text(encoding="utf-8").splitlines()
    return [line.split("\t")[1:] for line in lines if line.startswith(f"{level}\t")]


def mined_puzzle(address: str, subtitle: str, level: int, place: int) -> Puzzle:
    """Return the mined puzzle at this place in a level. Past the level's last puzzle, the places start again."""
    rows = rows_of(level)
    side_name, recipe_text = rows[place % len(rows)]
    side, recipe = Player(side_name), json.loads(recipe_text)
    theme = theme_of(recipe, side)

    def load() -> tuple[Formula, Board | None]:
        formula, board = encode(recipe)
        return replace(formula, source=address), board

    return Puzzle(
        address,
        address,
        f"{theme.title} {subtitle}",
        load,
        story=theme.story,
        hint=theme.hint,
        rules=theme.rules,
        side=side,
        truth=side is EXISTS,
        difficulty=level,
        shows_graph=recipe["family"] == "switches",
        recipe=recipe,
    )
