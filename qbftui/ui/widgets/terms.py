"""A literal as the panes draw it."""

from collections.abc import Container, Sequence

from qbftui.ui.styled_text import DIM, FAINT, GOOD, LIT, PLAYER, Line, Piece
from solvers.formula import Formula
from solvers.outline.wording.phrases import Fragment

MOST_TERMS = 80
"""No row is wide enough for more."""


def term(
    formula: Formula, text: str, literals: tuple[int, ...], true: Container[int], lit: Container[int], style: str = ""
) -> Piece:
    """Return a literal: struck out when false, bold when true, underlined when its variable is selected."""
    if any(literal in true for literal in literals):
        style = f"bold {GOOD}"
    elif all(-literal in true for literal in literals):
        style = f"strike {FAINT}"
    else:
        style = style or PLAYER[formula.prefix.owner(literals[0])]
    variable = abs(literals[0])
    return Piece(text, f"{style} {LIT}" if variable in lit else style, f"select({variable})")


def statement(formula: Formula, tokens: Sequence[Fragment], true: Container[int], lit: Container[int]) -> Line:
    """Return a clause or a gate as it reads, with each part drawn like a literal."""
    line = []
    for token in tokens[: 2 * MOST_TERMS]:
        spelling = token.code or (token.literal,)
        if not any(spelling):
            line.append(Piece(token.text, DIM))
        elif token.denied:
            line.append(term(formula, token.text, tuple(-literal for literal in spelling), true, lit))
        else:
            line.append(term(formula, token.text, (_deciding(spelling, true),), true, lit))
    return line


def _deciding(conjunction: Sequence[int], true: Container[int]) -> int:
    """Return a literal that has the value of the whole conjunction: a false one, else an open one, else any."""
    return min(conjunction, key=lambda literal: (-literal not in true, literal in true))
