"""A scene: a picture made of shapes, which can be drawn at any size."""

from bisect import bisect
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from math import ceil, floor
from typing import NamedTuple

from puzzles.board import CELL
from puzzles.pictures.facts import Facts, names_in, shown
from puzzles.pictures.figures import Figure, Label, Point, Scale
from solvers.notation.expression import Expression

TILE, CLEAR = "tile", "clear"
"""The colours of the shape under a cell, faint or invisible. It is tinted when the cell is selected."""

MOST_ROWS_PER_UNIT = 14
"""Beyond this, a small scene only gets harder to take in."""

_SMOOTH_STEPS = 8
"""How many sizes a smooth scene has between one whole number of rows per unit and the next."""


class Shape(NamedTuple):
    """A figure in its place, drawn while `when` is known to hold. A click on it picks `cell`."""

    figure: Figure
    at: Point
    colour: str = ""
    when: Expression | None = None
    cell: str = ""


class Placement(NamedTuple):
    """A scene at one scale: the columns and rows that it takes, counted from its origin."""

    scale: Scale
    columns: range
    rows: range

    def character_at(self, point: Point) -> tuple[int, int]:
        """Return the column and row of a point, counted from the top left corner."""
        x, y = _nearest_character(point, self.scale)
        return x - self.columns.start, y - self.rows.start


@dataclass(frozen=True)
class Scene:
    """Shapes in the order in which they are painted.

    A unit is `aspect` times as wide as it is high, and at least `smallest` rows high. Unless the scene is
    `smooth`, it is a whole number of rows high, so that the squares of a board are evenly spaced.
    """

    shapes: tuple[Shape, ...]
    aspect: float = 1
    smallest: int = 2
    smooth: bool = False
    _placements: dict[Scale, Placement] = field(default_factory=dict, compare=False)

    def fitted(self, width: int, height: int) -> Placement | None:
        """Return the largest placement that fits into so many characters, or None if none does."""

        def is_too_large(scale: Scale) -> bool:
            placement = self._placement(scale)
            return len(placement.columns) > width or len(placement.rows) > height

        scales = self._scales()
        fitting = bisect(scales, False, key=is_too_large)
        return self._placement(scales[fitting - 1]) if fitting else None

    def visible(self, facts: Facts) -> dict[int, Shape]:
        """Return the shapes that a position shows, by their index, with the names in their text filled in."""
        holds = {when: not when or facts.evaluate(when) for when in {shape.when for shape in self.shapes}}
        return {index: _filled_in(shape, facts) for index, shape in enumerate(self.shapes) if holds[shape.when]}

    def names_read_by(self, cell: str) -> Iterator[str]:
        """Yield the names on which the look of a cell depends."""
        for shape in self.shapes:
            if shape.cell == cell:
                yield from names_in(shape.when) if shape.when else ()
                yield from CELL.findall(shape.figure.text) if isinstance(shape.figure, Label) else ()

    def pick_of(self, cell: str) -> str:
        """Return what a click on a cell selects, which in a scene is the cell's own name."""
        return cell

    def _scales(self) -> list[Scale]:
        """Return the scales at which the scene may be drawn, the smallest first."""
        if self.smooth:
            steps = range(_SMOOTH_STEPS * self.smallest, _SMOOTH_STEPS * MOST_ROWS_PER_UNIT + 1)
            return [Scale(2 * self.aspect * step / _SMOOTH_STEPS, step / _SMOOTH_STEPS) for step in steps]
        # A unit is an even number of columns wide, so that half a unit is a whole number of them.
        heights = range(self.smallest, MOST_ROWS_PER_UNIT + 1)
        return [Scale(2 * rounded(rows * self.aspect), rows) for rows in heights for rounded in (floor, ceil)]

    def _placement(self, scale: Scale) -> Placement:
        if scale not in self._placements:
            self._placements[scale] = self._measure(scale)
        return self._placements[scale]

    def _measure(self, scale: Scale) -> Placement:
        """Find the columns and rows that the shapes cover at a scale, whether they are visible or not."""
        xs: list[float] = []
        ys: list[float] = []
        for shape in self.shapes:
            x, y = _nearest_character(shape.at, scale)
            left, top, right, bottom = _with_placeholders(shape.figure).bounds(scale)
            xs += (x + (round(left) + 1) / 2, x + (round(right) + 1) / 2)
            ys += (y + (ceil(top) + 1) / 2, y + (floor(bottom) + 2) / 2)
        return Placement(scale, range(floor(min(xs)), ceil(max(xs))), range(floor(min(ys)), ceil(max(ys))))


def _nearest_character(point: Point, scale: Scale) -> tuple[int, int]:
    return floor(point[0] * scale.columns + 0.5), floor(point[1] * scale.rows + 0.5)


def _with_placeholders(figure: Figure) -> Figure:
    """Give each name in a label the width of two digits, for measuring."""
    return replace(figure, text=CELL.sub("??", figure.text)) if isinstance(figure, Label) else figure


def _filled_in(shape: Shape, facts: Facts) -> Shape:
    if not isinstance(shape.figure, Label) or "{" not in shape.figure.text:
        return shape
    text = CELL.sub(lambda name: shown(facts.named(name[1])), shape.figure.text)
    return shape._replace(figure=replace(shape.figure, text=text))
