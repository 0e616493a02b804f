"""A drawn picture in the screen's colours."""

from collections.abc import Container
from itertools import groupby
from typing import NamedTuple

from textual.geometry import Size

from puzzles.pictures.canvas import BLANK, Canvas, Glyph
from puzzles.pictures.picture import BACKDROP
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


class Marking(NamedTuple):
    """The cell under the cursor, the cells that the selection bears on, and the cell of the latest move."""

    chosen: Container[str] = ()
    lit: Container[str] = ()
    latest: Container[str] = ()


_UNMARKED = Marking()


def size_of(canvas: Canvas) -> Size:
    return Size(*map(len, canvas.spans))


def picture_lines(now: Canvas, after: Canvas | None = None, marking: Marking = _UNMARKED) -> list[Line]:
    """All that `after` would change has a tinted ground. What would go is shaded, and what would come is a ghost."""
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
    """Two texts of one cell would run into each other. The new one is shown if the old holds a `?`, else the old."""
    pairs = ((glyph, after.get(point, BLANK)) for point, glyph in now.items() if not _is_vacant(glyph))
    mixed = {old.cell for old, new in pairs if old.cell == new.cell and old.text != new.text and not _is_vacant(new)}
    unknown = mixed.intersection(glyph.cell for glyph in now.values() if glyph.text == "?")
    cleared = {point: glyph._replace(text=" ") for point, glyph in now.items() if glyph.cell in unknown}
    vacant = {point: glyph for point, glyph in now.items() if _is_vacant(glyph) and glyph.cell in mixed - unknown}
    return Canvas(now | cleared), Canvas(after | vacant)


def _piece(now: Glyph, after: Glyph, marking: Marking) -> Piece:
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
