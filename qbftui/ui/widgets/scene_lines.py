"""Drawing a scene with block characters, each of which shows four pixels in two colours."""

from collections import Counter
from collections.abc import Collection, Iterator
from functools import lru_cache
from itertools import groupby
from typing import NamedTuple

from puzzles.pictures.canvas import columns
from puzzles.pictures.figures import Figure, Label, Scale, Span
from puzzles.pictures.picture import Picture
from puzzles.pictures.scene import CLEAR, TILE, Placement, Scene, Shape
from qbftui.ui.styled_text import Line, Piece
from qbftui.ui.widgets.picture_lines import Highlights

_QUADRANTS = " ▘▝▀▖▌▞▛▗▚▐▜▄▙▟█"
"""Indexed by four bits: top left, top right, bottom left and bottom right, from the lowest."""

_COLOURS = {
    "": "$foreground 100%",
    "exists": "$primary 100%",
    "forall": "$accent 100%",
    "red": "$error 100%",
    "green": "$success 100%",
    "yellow": "$warning 100%",
    "blue": "$primary 100%",
    "brown": "#8d5a34 100%",
    "dim": "$foreground 60%",
    "faint": "$foreground 28%",
    "background": "$background 100%",
}

# A preview differs from the position in texture and not only in colour, so that it is never taken for a move made.
_COMING, _GOING = "·", "╱"

Letter = tuple[int, int, str, str]
"""A character that stands on the pixels: its column, row, text and colour."""


class Ink(NamedTuple):
    """A colour to paint with. Of two in one character, the one of higher `rank` is the text colour.

    `fill` is the character for an area of only this colour. It keeps a picture readable when it is copied as text.
    """

    rank: int
    colour: str
    fill: str = " "


_GROUND = Ink(0, "$background")
_TILE = Ink(1, "$foreground 15%")
_LIT_TILE = Ink(1, "$primary 22%")
_LATEST_TILE = Ink(1, "$warning 36%")
_THREATENED_TILE = Ink(1, "$error 55%")
_CHOSEN_TILE = Ink(2, "$foreground 30%", "░")


class SceneFrame:
    """A scene in the position `true`, with a preview of the position `after`."""

    def __init__(
        self, picture: Picture, scene: Scene, placement: Placement, true: Collection[int], after: Collection[int] | None
    ) -> None:
        self.view = scene
        self._placement = placement
        self._now = scene.visible(picture.facts(true))
        self._after = self._now if after is None else scene.visible(picture.facts(after))
        either = self._now | self._after
        self._coming = [shape for index, shape in self._after.items() if self._now.get(index) != shape]
        self.changed = {each.cell for at, each in either.items() if self._now.get(at) != self._after.get(at)} - {""}
        self.places = {each.cell: placement.character_at(each.at) for each in reversed(self._now.values()) if each.cell}

    def cell_at(self, x: int, y: int) -> str:
        """Return the name of the topmost cell at a column and row, or an empty text."""
        for shape in reversed(self._now.values()):
            covers = (span.y // 2 == y and span.left <= 2 * x + 1 <= span.right for span in self._spans(shape))
            if shape.cell and any(covers):
                return shape.cell
        return ""

    def lines(self, marking: Highlights) -> list[Line]:
        """Paint the position, mark the preview and the cursor on it, and return the rows to display."""
        width, height = len(self._placement.columns), len(self._placement.rows)
        pixels = [[_GROUND] * (2 * width) for _ in range(2 * height)]
        for index, shape in self._now.items():
            if not (ink := self._ink(index, marking)):
                continue
            for y, left, right in self._spans(shape):
                left, right = max(left, 0), min(right, 2 * width)
                if 0 <= y < 2 * height and left < right:
                    pixels[y][left:right] = [ink] * (right - left)
        letters: list[dict[int, tuple[str, str]]] = [{} for _ in range(height)]
        for x, y, letter, colour in (*self._ghosts(), *self._cursor(marking), *self._labels()):
            if 0 <= y < height:
                letters[y][x] = letter, colour
        rows = zip(pixels[::2], pixels[1::2], letters, strict=True)
        return [[*_row(tuple(top), tuple(bottom), tuple(text.items()))] for top, bottom, text in rows]

    @property
    def legend(self) -> str:
        """What the marks of the preview mean, or an empty text if there are none."""
        goes = any(index not in self._after and _is_solid(shape) for index, shape in self._now.items())
        comes = any(map(_is_solid, self._coming))
        marks = ["dots"] * comes + ["stripes"] * goes
        return f"{' and '.join(marks)} show your move" if marks else ""

    def _ink(self, index: int, marking: Highlights) -> Ink | None:
        """Return what to paint a shape with: hatched if the previewed move removes it, and None to skip it."""
        shape = self._now[index]
        if shape.colour in (TILE, CLEAR):
            return _tile_ink(shape, marking)
        if shape.colour == "background":
            return _GROUND
        if isinstance(shape.figure, Label) and self._after.get(index) != shape:
            return None
        return Ink(5, _COLOURS[shape.colour], "█" if index in self._after else _GOING)

    def _ghosts(self) -> Iterator[Letter]:
        """Yield a dot for each character that is at least half covered by a shape that the previewed move adds."""
        for shape in self._coming:
            if shape.colour not in (TILE, CLEAR, "background"):
                pixels = {(x, y) for y, left, right in self._spans(shape) for x in range(left, right)}
                covered = Counter((x // 2, y // 2) for x, y in pixels)
                yield from ((*at, _COMING, _COLOURS[shape.colour]) for at, count in covered.items() if count > 1)

    def _cursor(self, marking: Highlights) -> Iterator[Letter]:
        """Yield two marks, at the left and right edges of the tile of each selected or threatened cell."""
        for shape in self._now.values():
            marks = "▶◀" if shape.cell in marking.chosen else "!!" if shape.cell in marking.threatened else ""
            if shape.colour in (TILE, CLEAR) and marks:
                spans = [*self._spans(shape)]
                if spans:
                    y, left, right = spans[len(spans) // 2]
                    yield left // 2, y // 2, marks[0], _COLOURS[""]
                    yield (right - 1) // 2, y // 2, marks[1], _COLOURS[""]

    def _labels(self) -> Iterator[Letter]:
        """Yield the characters of the labels that are too small for large letters.

        A label that the previewed move adds replaces those in its place. One that needs a shape behind it is left out.
        """
        coming = [each for each in self._coming if isinstance(each.figure, Label) and each.colour != "background"]
        taken = {shape.at for shape in coming}
        for shape in (*(shape for shape in self._now.values() if shape.at not in taken), *coming):
            if isinstance(shape.figure, Label) and not shape.figure.dot_size(self._placement.scale):
                x, y = self._placement.character_at(shape.at)
                text, colour = columns(shape.figure.text), _COLOURS.get(shape.colour, _COLOURS[""])
                yield from ((at, y, letter, colour) for at, letter in enumerate(text, x - (len(text) - 1) // 2))

    def _spans(self, shape: Shape) -> Iterator[Span]:
        x, y = (2 * each + 1 for each in self._placement.character_at(shape.at))
        return (Span(y + dy, x + left, x + right) for dy, left, right in _spans(shape.figure, self._placement.scale))


def _is_solid(shape: Shape) -> bool:
    return shape.colour not in (TILE, CLEAR, "background") and not isinstance(shape.figure, Label)


def _tile_ink(shape: Shape, marking: Highlights) -> Ink | None:
    """Return a tile's colour according to its highlight, or None if it is invisible."""
    if shape.cell in marking.chosen:
        return _CHOSEN_TILE
    if shape.cell in marking.threatened:
        return _THREATENED_TILE
    if shape.cell in marking.latest:
        return _LATEST_TILE
    if shape.cell in marking.lit:
        return _LIT_TILE
    return _TILE if shape.colour == TILE else None


@lru_cache(maxsize=1024)
def _spans(figure: Figure, scale: Scale) -> tuple[Span, ...]:
    return tuple(figure.spans(scale))


@lru_cache(maxsize=512)
def _row(top: tuple[Ink, ...], bottom: tuple[Ink, ...], letters: tuple[tuple[int, tuple[str, str]], ...]) -> Line:
    """Turn two rows of pixels, and the letters that stand on them, into one row of text."""
    quads = [*zip(top[::2], top[1::2], bottom[::2], bottom[1::2], strict=True)]
    characters = [*map(_character, quads)]
    for x, (letter, colour) in letters:
        if 0 <= x < len(quads):
            behind = max(quads[x], key=quads[x].count)
            if colour == _COLOURS["background"] and behind == _GROUND:  # The shape behind it is too small to show.
                colour = _COLOURS[""]
            characters[x] = letter, f"bold {colour} on {behind.colour}"
    runs = groupby(characters, key=lambda character: character[1])
    return [Piece("".join(text for text, _ in run), style) for style, run in runs]


@lru_cache(maxsize=4096)
def _character(quad: tuple[Ink, ...]) -> tuple[str, str]:
    """Return the block character and the style that come closest to four pixels."""
    counts = Counter(quad)
    front, *others = sorted(counts, reverse=True)
    if front.fill == _GOING and counts[front] > 2:
        return _GOING, f"$background on {front.colour}"
    if not others:
        return front.fill, f"{front.colour} on {front.colour}"
    back = max(others, key=counts.__getitem__)
    bits = sum(1 << place for place, ink in enumerate(quad) if ink == front)
    return _QUADRANTS[bits], f"{front.colour} on {back.colour}"
