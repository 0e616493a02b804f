"""The notation in colour: each player's moves in that player's, and the keywords dim."""

import re
from collections.abc import Mapping

from qbftui.course.notation_help import KEYWORDS
from qbftui.course.task import TaskFormula
from qbftui.ui.styled_text import BOLD, DIM, PLAYER, Line, Piece
from solvers.formula import EXISTS, FORALL
from solvers.notation.printer import show_name

_WORD = re.compile(r'("[^"]*"?|`[^`]*`?|#.*|[^\W\d]\w*(?:[.@]\w+|\[[\w,-]+\]\w*)*)')
_BY_FIRST_SIGN = {'"': BOLD, "#": DIM}


def word_styles(model: TaskFormula) -> dict[str, str]:
    styles = dict.fromkeys(KEYWORDS, DIM)
    styles |= dict.fromkeys(("exists", "rule"), PLAYER[EXISTS]) | dict.fromkeys(("forall", "assume"), PLAYER[FORALL])
    return styles | {show_name(move.name): PLAYER[move.player] for move in model.moves}


def coloured(text: str, styles: Mapping[str, str]) -> Line:
    return [Piece(word, styles.get(word) or _BY_FIRST_SIGN.get(word[0], "")) for word in _WORD.split(text) if word]
