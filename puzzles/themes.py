"""The words that all puzzles of a family share. They stand in `themes.toml`."""

import tomllib
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from puzzles.board import CELL
from solvers.formula import FORALL, Player
from solvers.text import printable


class Theme(NamedTuple):
    title: str = ""
    rules: str = ""
    story: str = ""
    hint: str = ""


@cache
def _themes() -> dict[str, Any]:
    return tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))


def theme_of(recipe: Mapping[str, Any], side: Player | None) -> Theme:
    """Return the title, story and other texts of a recipe's family, with its parameters filled in."""
    texts = _themes().get(str(recipe.get("family")), {})
    if side is FORALL and "story_as_forall" in texts:
        texts = texts | {"story": texts["story_as_forall"]}

    def filled(text: str) -> str:
        """Fill in a text from a recipe. One that names a parameter which the recipe leaves out is dropped."""
        is_known = all(name in recipe for name in CELL.findall(text))
        return printable(CELL.sub(lambda name: str(recipe[name[1]]), text)) if is_known else ""

    return Theme(*(filled(texts.get(key, "")) for key in Theme._fields))
