"""A variable with several values, stood for by a few Boolean variables."""

from collections.abc import Container
from typing import NamedTuple


class Option(NamedTuple):
    """A move with a name: a value of a domain, or a cell of a board."""

    label: str
    literals: tuple[int, ...]


class Domain(NamedTuple):
    """The values' literals form a complete prefix code: every setting of `variables` spells exactly one.

    So neither player has an illegal move, and "not this value" is a single clause.
    """

    name: str
    variables: tuple[int, ...]
    values: tuple[Option, ...]

    def value(self, true: Container[int]) -> Option | None:
        """The value that these true literals spell, if they spell one yet."""
        return next((value for value in self.values if all(lit in true for lit in value.literals)), None)

    def move(self, value: Option) -> tuple[int, ...]:
        """A literal for each of the variables, which together spell this value."""
        return tuple(variable if variable in value.literals else -variable for variable in self.variables)
