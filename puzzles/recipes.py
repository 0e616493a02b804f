"""A recipe: a family and its parameters, which make a puzzle's formula, its board and its picture."""

import inspect
from collections.abc import Mapping
from typing import Any

from puzzles.families.encoder import BadParameter, Encoding, require
from puzzles.families.registry import FAMILIES
from solvers.text import listed, quoted
lazy from puzzles.drawings.registry import DRAWINGS


def parameters_of(recipe: Mapping[str, Any]) -> dict[str, Any]:
    """Return all parameters of a recipe's family, with defaults for those that the recipe leaves out."""
    family = str(recipe.get("family", ""))
    if family not in FAMILIES:
        raise BadParameter(f"{quoted(family)} is no family. Choose from {listed([*FAMILIES], 40)}.")
    parameters = {name: each.default for name, each in inspect.signature(FAMILIES[family]).parameters.items()}
    for name, given in recipe.items():
        if name != "family":
            require(name in parameters, f"{family} has no {quoted(name)}. It has {', '.join(parameters)}.")
            is_negative = isinstance(given, int) and given < 0 and name != "seed"
            suits = type(given) is type(parameters[name]) and not is_negative
            require(suits, f"{name} should be something like {parameters[name]!r}.")
            parameters[name] = given
    return parameters


def encode(recipe: Mapping[str, Any]) -> Encoding:
    """Generate a recipe's formula and board. Raise `BadParameter` if the recipe is invalid."""
    parameters = parameters_of(recipe)
    return FAMILIES[recipe["family"]](**parameters)


def picture_data(recipe: Mapping[str, Any], encoding: Encoding) -> dict[str, Any] | None:
    """Return the picture of a recipe as a picture file's data, or None if its family has no drawing."""
    drawing = DRAWINGS.get(recipe["family"])
    return drawing(encoding, **parameters_of(recipe)) if drawing else None
