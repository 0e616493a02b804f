"""Drawing a text view of a picture in the screen's colours."""

from collections.abc import Collection, Container
from itertools import groupby
from typing import NamedTuple

from puzzles.pictures.canvas import BLANK, Canvas, Glyph
from puzzles.pictures.picture import BACKDROP, Picture, View
from qbftui.ui.styled_text import BAD, BOLD, DIM, FAINT, GOOD, PLAYER, WARN, Line, Piece
from solvers.formula import EXISTS, FORALL

_STYLES = {
    "": BOLD,
    "exists": f"bold {PLAYER[EXISTS]}",
    "forall": f"bold {PLAYER[FORALL]}",
    "red": BAD,
    "green": GOOD,
    "yellow": WARN,
    "blue": "$text-secondary",
    "dim": DIM,
    "faint": FAINT,
}
_CHOSEN = "on $primary 45%"
_CHANGING = "on $primary 20%"
_ARRIVING = "$text-primary"

# What is not so yet also differs in shape, for terminals and readers without colour.
_AS_ARRIVING = str.maketrans("█▆▄▀●─│XO[]", "░░░░○┄┆xo()")
_AS_LEAVING = str.maketrans("█▆▄▀", "▒▒▒▒")


class Highlights(NamedTuple):
    """The cells to highlight: under the cursor, related to the selection, of the latest move, and threatened."""

    chosen: Container[str] = ()
    lit: Container[str] = ()
    latest: Container[str] = ()
    threatened: Container[str] = ()


_UNMARKED = Highlights()


class TextFrame:
    """A text view of the position `true`, with a preview of the position `after`."""

    legend = ""

    def __init__(self, picture: Picture, view: View, true: Collection[int], after: Collection[int] | None) -> None:
        self.view = view
        self._now = picture.draw(view, true)
        self._after = self._now if after is None else picture.draw(view, after)
        self._xs, self._ys = Canvas(self._after | self._now).spans
        self.changed = {glyph.cell for at, glyph in self._after.items() if glyph != self._now.get(at)} - {""}
        self.places = {
            glyph.cell: (x - self._xs.start, y - self._ys.start)
            for (x, y), glyph in reversed(self._now.items())
            if glyph.cell
        }

    def cell_at(self, x: int, y: int) -> str:
        """Return the name of the cell at a column and row, or an empty text."""
        return self._now.get((x + self._xs.start, y + self._ys.start), BLANK).cell

    def lines(self, marking: Highlights) -> list[Line]:
        """Return the rows to display."""
        return picture_lines(self._now, self._after, marking)


def picture_lines(now: Canvas, after: Canvas | None = None, marking: Highlights = _UNMARKED) -> list[Line]:
    """Colour a canvas. What `after` would change is tinted: shaded if it would go, and a ghost if it would come."""
    if not after or any(not glyph.text for glyph in (*now.values(), *after.values())):
        after = now  # Wide characters would not line up between the two.
    now, after = _unmixed(now, after)
    xs, ys = Canvas(after | now).spans
    lines = []
    for y in ys:
        pieces = (_piece(now.get((x, y), BLANK), after.get((x, y), BLANK), marking) for x in xs)
        runs = groupby(pieces, key=lambda piece: piece.style)
        lines.append([Piece("".join(piece.text for piece in run), style) for style, run in runs])
    return lines


def _unmixed(now: Canvas, after: Canvas) -> tuple[Canvas, Canvas]:
    """Keep only one text of each cell whose old and new texts overlap: the new if the old has a `?`, else the old."""
    pairs = ((glyph, after.get(point, BLANK)) for point, glyph in now.items() if not _is_vacant(glyph))
    mixed = {old.cell for old, new in pairs if old.cell == new.cell and old.text != new.text and not _is_vacant(new)}
    unknown = mixed.intersection(glyph.cell for glyph in now.values() if glyph.text == "?")
    cleared = {point: glyph._replace(text=" ") for point, glyph in now.items() if glyph.cell in unknown}
    vacant = {point: glyph for point, glyph in now.items() if _is_vacant(glyph) and glyph.cell in mixed - unknown}
    return Canvas(now | cleared), Canvas(after | vacant)


def _piece(now: Glyph, after: Glyph, marking: Highlights) -> Piece:
    """Return one styled character of a picture, tinted or shaded if the previewed move changes it."""
    changes = now.text != after.text
    arrives = changes and _is_vacant(now) and (after.text != " " or now.text == "?")
    glyph = after if arrives else now
    if glyph.colour == BACKDROP:
        return Piece(glyph.text, DIM if glyph.text.isalnum() else FAINT)
    text, style = glyph.text, _STYLES[glyph.colour]
    if arrives:
        text, style = text.translate(_AS_ARRIVING), _ARRIVING
    elif changes and _is_vacant(after) and not _is_vacant(now):
        text = text.translate(_AS_LEAVING)
    if glyph.cell in marking.chosen:
        style += f" {_CHOSEN}"
    elif changes or glyph.cell in marking.lit:
        style += f" {_CHANGING}"
    if glyph.cell in marking.latest and glyph.text.isalnum():
        style += " underline"
    return Piece(text, style)


def _is_vacant(glyph: Glyph) -> bool:
    return glyph.text in (" ", "·", "?") or glyph.colour == BACKDROP
