"""Geometric figures, and the pixels that they cover at a given scale.

A pixel is a quarter of a character: half a column wide and half a row high. A figure is placed relative to its
anchor, the middle of a character, so it looks the same wherever it stands.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise
from math import ceil, hypot, sqrt
from typing import NamedTuple

from puzzles.pictures.canvas import columns

Point = tuple[float, float]

_FONT_WIDTH, _FONT_HEIGHT = 3, 5
# Each digit is a row of a character, from the top, and its three bits are the row's dots.
_FONT = {
    "0": "75557",
    "1": "26227",
    "2": "71747",
    "3": "71317",
    "4": "55711",
    "5": "74717",
    "6": "74757",
    "7": "71122",
    "8": "75757",
    "9": "75717",
    "?": "71302",
    "×": "05250",
    "=": "07070",
    " ": "00000",
    "A": "25755",
    "B": "65656",
    "C": "34443",
    "D": "65556",
    "E": "74647",
    "X": "55255",
    "O": "25552",
}


class Scale(NamedTuple):
    """The size of a scene's unit on the screen, in characters."""

    columns: float
    rows: float

    def pixels(self, point: Point) -> Point:
        """Convert a point from units to pixels."""
        return 2 * self.columns * point[0], 2 * self.rows * point[1]


class Span(NamedTuple):
    """The pixels of row `y` from `left` up to, but not including, `right`."""

    y: int
    left: int
    right: int


class Bounds(NamedTuple):
    """A rectangle of pixels."""

    left: float
    top: float
    right: float
    bottom: float


@dataclass(frozen=True)
class Disc:
    """A filled circle, or a ring if it has a `hole`. Both radii are in vertical units."""

    radius: float
    hole: float = 0
    centre: Point = (0, 0)

    def bounds(self, scale: Scale) -> Bounds:
        """Return the rectangle around it."""
        return _bounds_of([scale.pixels(self.centre)], 2 * scale.rows * self.radius)

    def spans(self, scale: Scale) -> Iterator[Span]:
        """Yield the pixels that it covers."""
        centre = scale.pixels(self.centre)
        holes = {span.y: span for span in _disc_spans(centre, 2 * scale.rows * self.hole)}
        for span in _disc_spans(centre, 2 * scale.rows * self.radius):
            if hole := holes.get(span.y):
                yield from (span._replace(right=hole.left), span._replace(left=hole.right))
            else:
                yield span


@dataclass(frozen=True)
class Polygon:
    """A filled polygon."""

    corners: tuple[Point, ...]

    def bounds(self, scale: Scale) -> Bounds:
        """Return the rectangle around it."""
        return _bounds_of([*map(scale.pixels, self.corners)], 0)

    def spans(self, scale: Scale) -> Iterator[Span]:
        """Yield the pixels that it covers."""
        return _polygon_spans([*map(scale.pixels, self.corners)])


@dataclass(frozen=True)
class Stroke:
    """A line through some points, with round ends. It is never thinner than half a row."""

    points: tuple[Point, ...]
    thickness: float

    def bounds(self, scale: Scale) -> Bounds:
        """Return the rectangle around it."""
        return _bounds_of([*map(scale.pixels, self.points)], self._radius(scale))

    def spans(self, scale: Scale) -> Iterator[Span]:
        """Yield the pixels that it covers. The spans may overlap."""
        radius = self._radius(scale)
        points = [(2 * round(x / 2), 2 * round(y / 2)) for x, y in map(scale.pixels, self.points)]
        for point in points:
            yield from _disc_spans(point, radius)
        for (x1, y1), (x2, y2) in pairwise(points):
            if length := hypot((x2 - x1) / 2, y2 - y1):
                dx, dy = 2 * radius * (y2 - y1) / length, -radius * (x2 - x1) / 2 / length
                corners = [(x1 + dx, y1 + dy), (x2 + dx, y2 + dy), (x2 - dx, y2 - dy), (x1 - dx, y1 - dy)]
                yield from _polygon_spans(corners)

    def _radius(self, scale: Scale) -> float:
        return max(0.6, scale.rows * self.thickness)


@dataclass(frozen=True)
class Label:
    """Centred text. With a `height`, it is drawn in large letters wherever the scale and the font allow."""

    text: str
    height: float = 0

    def dot_size(self, scale: Scale) -> int:
        """Return how many pixels high a dot of the large font is, or 0 if this is drawn as ordinary text."""
        return int(2 * scale.rows * self.height / _FONT_HEIGHT) if set(self.text) <= _FONT.keys() else 0

    def bounds(self, scale: Scale) -> Bounds:
        """Return the rectangle around it."""
        if dot := self.dot_size(scale):
            half_width = dot * ((_FONT_WIDTH + 1) * len(self.text) - 1)
            return Bounds(-half_width, -dot * _FONT_HEIGHT / 2, half_width, dot * _FONT_HEIGHT / 2)
        width = len(columns(self.text))
        left = -1 - 2 * ((width - 1) // 2)
        return Bounds(left, -1, left + 2 * width, 0)

    def spans(self, scale: Scale) -> Iterator[Span]:
        """Yield the pixels of the large letters. Ordinary text covers none."""
        dot = self.dot_size(scale)
        left, top, _, _ = map(ceil, self.bounds(scale))
        for place, char in enumerate(self.text if dot else ""):
            for row, digit in enumerate(_FONT[char]):
                for column, bit in enumerate(f"{int(digit):03b}"):
                    x = left + 2 * dot * ((_FONT_WIDTH + 1) * place + column)
                    if bit == "1":
                        yield from (Span(top + dot * row + y, x, x + 2 * dot) for y in range(dot))


Figure = Disc | Polygon | Stroke | Label


def transformed(figure: Figure, size: float, shift: Point) -> Figure:
    """Return a figure enlarged by `size`, and then shifted from its anchor. A label always stays on its anchor."""

    def moved(point: Point) -> Point:
        return size * point[0] + shift[0], size * point[1] + shift[1]

    match figure:
        case Disc():
            return Disc(size * figure.radius, size * figure.hole, moved(figure.centre))
        case Polygon():
            return Polygon(tuple(map(moved, figure.corners)))
        case Stroke():
            return Stroke(tuple(map(moved, figure.points)), size * figure.thickness)
        case Label():
            return replace(figure, height=size * figure.height)


def _bounds_of(points: list[Point], radius: float) -> Bounds:
    xs, ys = zip(*points, strict=True)
    return Bounds(min(xs) - 2 * radius, min(ys) - radius, max(xs) + 2 * radius, max(ys) + radius)


def _disc_spans(centre: Point, radius: float) -> Iterator[Span]:
    """Yield the pixels of a circle whose radius is given in pixel rows, each of which is as high as two are wide."""
    x, y = map(round, centre)
    reach = int(radius - 0.25)  # A row that the circle barely touches would stick out as a spike.
    for dy in range(-reach, reach + 1):
        if half_width := round(2 * sqrt(radius**2 - dy**2)):
            yield Span(y + dy, x - half_width, x + half_width)


def _polygon_spans(corners: list[Point]) -> Iterator[Span]:
    """Yield the pixels of a polygon, by pairing the places where each row crosses its sides."""
    _, top, _, bottom = _bounds_of(corners, 0)
    for y in range(ceil(top), ceil(bottom)):
        sides = (side for side in pairwise([*corners, corners[0]]) if (side[0][1] <= y) != (side[1][1] <= y))
        crossings = sorted(round(x1 + (x2 - x1) * (y - y1) / (y2 - y1)) for (x1, y1), (x2, y2) in sides)
        yield from (Span(y, left, right) for left, right in zip(crossings[::2], crossings[1::2], strict=True))
