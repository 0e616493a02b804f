"""Characters on a grid, each with its colour and the cell that it belongs to."""

from typing import NamedTuple
from unicodedata import combining, east_asian_width


class Glyph(NamedTuple):
    """One column of a canvas. A wide character is followed by a glyph with no text."""

    text: str
    colour: str = ""
    cell: str = ""


BLANK = Glyph(" ")


def columns(text: str) -> list[str]:
    """Split text into terminal columns, allowing for wide and combining characters."""
    found: list[str] = []
    for char in text:
        if combining(char) and found:
            found[-1 if found[-1] else -2] += char
        else:
            found += [char, ""] if east_asian_width(char) in "WF" else [char]
    return found


class Canvas(dict[tuple[int, int], Glyph]):
    """A sparse grid of coloured characters, keyed by column and row."""

    def write(self, x: int, y: int, text: str, colour: str = "", cell: str = "") -> None:
        """Put text on the grid, starting at column `x` of row `y`."""
        for place, char in enumerate(columns(text), x):
            self[place, y] = Glyph(char, colour, cell)

    @property
    def spans(self) -> tuple[range, range]:
        """The ranges of columns and of rows that are in use."""
        xs, ys = zip((0, 0), *self, strict=True)
        return range(min(xs), max(xs) + 1), range(min(ys), max(ys) + 1)

    def lines(self) -> list[str]:
        """Return the rows as plain text."""
        xs, ys = self.spans
        return ["".join(self.get((x, y), BLANK).text for x in xs).rstrip() for y in ys]
