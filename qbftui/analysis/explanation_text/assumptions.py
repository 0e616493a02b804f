"""Reading the moves that `explain --assume` fixes."""

import re

from qbftui.game.moves import IllegalMove, parse_move
from qbftui.game.position import Position
from solvers.formula import Formula, Outline


def parse_assumption(text: str, formula: Formula, outline: Outline) -> list[int]:
    """Return the literals of moves such as `mx1=b2, o2=5 -rain`. They may be either player's, and of any block."""
    position = Position.start(formula, outline=outline)
    moves = [move for move in re.split(r"[;\n]", text) if move.strip()]
    literals = dict.fromkeys(literal for move in moves for literal in parse_move(move, position))
    for literal in literals:
        if literal not in formula.game_prefix.depths:
            raise IllegalMove(
                f"{formula.name(literal)} is computed, not played. Assume the moves that it follows from."
            )
        if -literal in literals:
            value = outline.value_of.get(abs(literal))
            raise IllegalMove(f"{value.name if value else formula.name(literal)} is given two different values.")
    return list(literals)
