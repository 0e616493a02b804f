"""A literal as the panes draw it."""

from collections.abc import Container

from qbftui.ui.styled_text import FAINT, GOOD, LIT, PLAYER, Piece
from solvers.formula import Formula

MOST_TERMS = 80
"""No row is wide enough for more."""


def term(
    formula: Formula, text: str, literals: tuple[int, ...], true: Container[int], lit: Container[int], style: str = ""
) -> Piece:
    """A literal: struck out when false, bold when true, underlined when its variable is selected."""
    if any(literal in true for literal in literals):
        style = f"bold {GOOD}"
    elif all(-literal in true for literal in literals):
        style = f"strike {FAINT}"
    else:
        style = style or PLAYER[formula.prefix.owner(literals[0])]
    variable = abs(literals[0])
    return Piece(text, f"{style} {LIT}" if variable in lit else style, f"select({variable})")
