"""An answer to "why?" is a list of lines, indented like a tree."""

from typing import NamedTuple


class Because(NamedTuple):
    """A line of the answer, which explains the nearest line above it with a smaller `depth`."""

    depth: int
    text: str
    step: int
