"""Syntax colouring for the notation: each move has its player's colour, and keywords are dim."""

import re
from collections.abc import Mapping

from qbftui.course.notation_help import KEYWORDS
from qbftui.course.task import TaskFormula
from qbftui.ui.styled_text import BOLD, DIM, PLAYER, Line, Piece
from solvers.formula import EXISTS, FORALL
from solvers.notation.printer import show_name
from solvers.notation.spellings import PLAIN_NAME

_WORD = re.compile(r'("[^"]*"?|`[^`]*`?|#.*|[∀∃]|' + PLAIN_NAME + ")")
_BY_FIRST_SIGN = {'"': BOLD, "#": DIM}

KEYWORD_STYLES = dict.fromkeys(KEYWORDS, DIM)
KEYWORD_STYLES |= dict.fromkeys(("exists", "∃", "rule"), PLAYER[EXISTS])
KEYWORD_STYLES |= dict.fromkeys(("forall", "∀", "assume"), PLAYER[FORALL])


def word_styles(model: TaskFormula) -> dict[str, str]:
    """Return the style of each keyword, and of each move of a puzzle's formula."""
    return KEYWORD_STYLES | {show_name(move.name): PLAYER[move.player] for move in model.moves}


def coloured(text: str, styles: Mapping[str, str]) -> Line:
    """Return a line of the notation with each word in its style."""
    return [Piece(word, styles.get(word) or _BY_FIRST_SIGN.get(word[0], "")) for word in _WORD.split(text) if word]
