"""Styled text. A line is a list of pieces, and no markup is ever parsed, so users' text stays text."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from rich.cells import cell_len, chop_cells

from solvers.formula import EXISTS, FORALL, Player

PLAYER = {EXISTS: "$text-primary", FORALL: "$text-accent"}
DIM = "$foreground 60%"
FAINT = "$foreground 35%"
BOLD = "bold"
GOOD = "$text-success"
BAD = "$text-error"
WARN = "$text-warning"
KEY = "bold $text-primary"
CHOSEN = "bold reverse"
LIT = "bold underline on $foreground 14%"


class Piece(NamedTuple):
    """Text with a Textual `style`, and the screen `action` that a click on it runs. Neither may hold users' text."""

    text: str
    style: str = ""
    action: str = ""


Line = list[Piece]


def symbol(player: Player) -> Piece:
    """Return ∃ or ∀ in that player's colour."""
    return Piece(player.symbol, f"bold {PLAYER[player]}")


def offer(key: str, action: str, words: str) -> Line:
    """Return a key followed by what it does. A click on either runs the action."""
    return [Piece(key, KEY, action), Piece(f" {words}", "", action)]


def plain(line: Iterable[Piece]) -> str:
    """Return a line's text without its styles."""
    return "".join(piece.text for piece in line)


def width_of(line: Iterable[Piece]) -> int:
    """Return how many terminal columns a line takes."""
    return sum(cell_len(piece.text) for piece in line)


def joined(lines: Iterable[Sequence[Piece]], separator: Piece) -> Line:
    """Join lines into one, with a separator between them."""
    return [piece for line in lines for piece in (separator, *line)][1:]


def clipped(line: Sequence[Piece], width: int) -> Line:
    """Shorten a line to a width, ending it with an ellipsis if anything was cut."""
    if width_of(line) <= width:
        return list(line)
    kept: Line = []
    room = width - 1
    for piece in line:
        if cell_len(piece.text) > room:
            head = chop_cells(piece.text[:room], room)[0] if room > 1 else ""
            return [*kept, piece._replace(text=head), Piece("…", DIM)] if width > 0 else []
        kept.append(piece)
        room -= cell_len(piece.text)
    return kept


def spread(left: Sequence[Piece], right: Sequence[Piece], width: int) -> Line:
    """Align one part to the left of a line and one to the right. The left one is shortened first."""
    shown = clipped(left, max(width - width_of(right) - 2, min(14, width // 4)))
    return clipped([*shown, Piece(" " * max(2, width - width_of(shown) - width_of(right))), *right], width)


def wrapped(line: Sequence[Piece], width: int) -> list[Line]:
    """Word-wrap a line. An indented line continues with a hanging indent."""
    if width_of(line) <= width or width < 8:
        return [list(line)]
    text = plain(line)
    indent = min(len(text) - len(text.lstrip()) + 2, width // 2) if text.startswith(" ") else 0
    rows: list[Line] = [[]]
    used = 0
    for piece in line:
        for word in (part for each in re.findall(r"\s+|\S+", piece.text) for part in chop_cells(each, width - indent)):
            if used + cell_len(word) > width:
                rows.append([Piece(" " * indent)])
                used = indent
                if word.isspace():
                    continue
            rows[-1].append(piece._replace(text=word))
            used += cell_len(word)
    return rows


def action_at(line: Iterable[Piece], x: int) -> str:
    """Return the action of the piece at column `x`, or an empty text."""
    for piece in line:
        if 0 <= x < cell_len(piece.text):
            return piece.action
        x -= cell_len(piece.text)
    return ""
