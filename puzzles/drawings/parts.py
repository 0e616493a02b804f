"""Functions that build the tables of a picture file."""

from collections.abc import Iterable, Sequence
from string import ascii_lowercase
from typing import Any

from puzzles.pictures.figures import Point

Data = dict[str, Any]

TILE_SIZE = 0.86, 0.86
"""A square that leaves a gap to its neighbours even at the smallest scale."""
RAINBOW = "red", "yellow", "green", "blue", "forall"


def case(when: str, show: str | Sequence[str], colour: str = "", on: str = "") -> Data:
    """Return one look of a text cell, which applies when the condition holds."""
    table = {"when": when, "show": show if isinstance(show, str) else [*show], "colour": colour, "on": on}
    return {key: value for key, value in table.items() if value}


def otherwise(show: str | Sequence[str], colour: str = "", on: str = "") -> Data:
    """Return the look of a text cell that applies when no earlier one does."""
    return case("", show, colour, on)


def cell(name: str, *cases: Data, **more: str | int) -> Data:
    """Return a cell of a text view."""
    return {"name": name, "cases": [*cases], **more}


def view(rows: Iterable[str], cells: Iterable[Data] = ()) -> Data:
    """Return a text view."""
    return {"rows": [row.rstrip() for row in rows], "cell": [*cells]}


def slot(name: str) -> str:
    """Return the placeholder `{name}`."""
    return f"{{{name}}}"


def scene(shapes: Iterable[Data], aspect: float = 1, smallest: int = 2) -> Data:
    """Return the table of a scene."""
    return {"shape": [*shapes], "aspect": aspect, "smallest": smallest}


def disc(at: Point, radius: float, colour: str, **more: Any) -> Data:
    """Return a circle. `more` holds the shape's other keys, such as `when` and `cell`."""
    return {"at": [*at], "disc": radius, "colour": colour, **more}


def box(at: Point, size: Point, colour: str, **more: Any) -> Data:
    """Return a rectangle with its middle at `at`."""
    return {"at": [*at], "box": [*size], "colour": colour, **more}


def polygon(at: Point, corners: Iterable[Point], colour: str, **more: Any) -> Data:
    """Return a polygon whose corners are given relative to `at`."""
    return {"at": [*at], "polygon": [[*corner] for corner in corners], "colour": colour, **more}


def line(points: Sequence[Point], colour: str, thickness: float = 0, **more: Any) -> Data:
    """Return a line through some points of the scene."""
    left, top = points[0]
    relative = [[x - left, y - top] for x, y in points]
    return {"at": [left, top], "line": relative, "thickness": thickness, "colour": colour, **more}


def label(at: Point, text: str, colour: str = "dim", **more: Any) -> Data:
    """Return centred text."""
    return {"at": [*at], "text": text, "colour": colour, **more}


def coordinates(width: int, height: int, distance: float = 0.7) -> list[Data]:
    """Return the letters above a grid of unit squares, and the numbers to its left."""
    letters = [label((x, -distance), ascii_lowercase[x]) for x in range(width)]
    return letters + [label((-distance, y), str(y + 1)) for y in range(height)]


def square_at(name: str) -> Point:
    """Return where a square such as `b3` lies in a grid of unit squares."""
    return ascii_lowercase.index(name[0]), int(name[1:]) - 1


def journey_half(at: Point, steps: int, doubted: str) -> list[Data]:
    """Return an arrow with the most steps that it may take, which has ∀'s colour when `doubted` holds."""
    arrow = (-0.4, -0.08), (0.1, -0.08), (0.1, -0.25), (0.4, 0), (0.1, 0.25), (0.1, 0.08), (-0.4, 0.08)
    limit = label((at[0], at[1] - 0.45), f"≤ {steps}")
    return [polygon(at, arrow, "faint"), polygon(at, arrow, "forall", when=doubted), limit]
