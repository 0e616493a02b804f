"""Looking back at a game: who was winning after each move, and what should have been played."""

from collections.abc import Sequence

from qbftui.analysis.hints import refutation
from qbftui.analysis.position_solver import PositionSolver
from qbftui.analysis.results import LosingMove, Reviewed
from qbftui.game.moves import Author, Move, show_move
from qbftui.game.position import Position
from solvers.formula import Player


def review(position: Position, moves: Sequence[Move], solver: PositionSolver) -> list[Reviewed]:
    """Judge the position after each move, and explain the moves that threw a win away.

    `position` is the one after the moves, and is left so.
    """
    literals = position.literals
    ends = [*(move.start for move in moves[1:]), len(literals)]
    reviewed = []
    try:
        for number, (move, end) in enumerate(zip(moves, ends, strict=False)):
            if position.outline.helpers.issuperset(map(abs, move.literals)) and move.author is not Author.PLAYER:
                continue
            position.go_to(literals[: move.start])
            before = solver.judge(position)
            position.go_to(literals[:end])
            shown, after = show_move(move.literals, position), solver.judge(position).winner
            mistake = ""
            if before.move and after is move.player.opponent:
                position.go_to(literals[: move.start])
                touched = set(map(abs, move.literals))
                better = before.move if position.options() else [x for x in before.move if abs(x) in touched]
                why = refutation(position, move.literals, solver)
                mistake = f"{show_move(better, position)} would have won. {why}"
            reviewed.append(Reviewed(number, move, shown, after, mistake))
    finally:
        position.go_to(literals)
    return reviewed


def losing_move(position: Position, moves: Sequence[Move], loser: Player, solver: PositionSolver) -> LosingMove:
    """Find the last move that the loser of a finished game made from a won position. `position` is the final one."""
    literals = position.literals
    try:
        for number, move in reversed(list(enumerate(moves))):
            if move.player is loser:
                position.go_to(literals[: move.start])
                judgement = solver.judge(position)
                if not judgement.winner:
                    return LosingMove(None, judgement.doubt)
                if judgement.winner is loser:
                    return LosingMove(number)
    finally:
        position.go_to(literals)
    return LosingMove(None)
