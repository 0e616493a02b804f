"""Mistakes in the notation, with their place."""

from collections.abc import Iterable
from typing import NamedTuple
lazy from difflib import get_close_matches

from solvers.errors import InputError
from solvers.text import quoted

_LONGEST_NAME_COMPARED = 80


class Place(NamedTuple):
    """Lines and columns count from 1. What was built in Python has no column."""

    source: str = ""
    line: int = 0
    column: int = 0

    def __str__(self) -> str:
        parts = [self.source, self.line and f"line {self.line}", self.column and f"column {self.column}"]
        return ", ".join(part for part in parts if part)


NOWHERE = Place()


class NotationError(InputError):
    """A mistake in a text of the notation.

    `problem` is the message without its place. It ends with the `suggestion`, a name that was probably meant, if any.
    """

    def __init__(self, place: Place, problem: str, suggestion: str = "") -> None:
        super().__init__(place, problem, suggestion)
        self.place = place
        self.line = place.line
        self.column = place.column
        self.problem = f"{problem} Did you mean {quoted(suggestion, 80)}?" if suggestion else problem

    def __str__(self) -> str:
        return f"{self.place}: {self.problem}" if self.place != NOWHERE else self.problem


def closest(word: str, names: Iterable[str]) -> str:
    """Return the name that a word is most likely a misspelling of, or nothing."""
    by_lower_case = {name.lower(): name for name in names if len(name) <= _LONGEST_NAME_COMPARED}
    matches = get_close_matches(word[:_LONGEST_NAME_COMPARED].lower(), by_lower_case, n=1)
    return by_lower_case[matches[0]] if matches else ""
