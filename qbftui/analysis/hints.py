"""Hints in three stages: a nudge, where to look, and the move with its reason."""

from random import Random

from qbftui.analysis.position_solver import PositionSolver
from qbftui.analysis.results import Hint
from qbftui.game.commentary import ending, preview
from qbftui.game.moves import show_move
from qbftui.game.position import ClausePosition, Literals, Position
from qbftui.game.simple_play import greedy_move
from solvers.formula import Player
from solvers.text import counted, listed

_PROBE_SECONDS = 0.1
_MOST_PROBED = 12
_LONGEST_LINE = 3


def hint_for_win(position: Position, move: Literals, solver: PositionSolver) -> Hint:
    player, formula = position.prefix.owner(move[0]), position.formula
    answer = f"Play {show_move(move, position)}"
    if options := position.options():
        winners = [_winner_after(position, option.literals, solver) for option in options]
        losing = [option for option, winner in zip(options, winners, strict=True) if winner is player.opponent]
        nudge = f"{player.symbol} can win. {len(losing)} of the {len(options)} moves throw it away."
        if not losing:
            return Hint((f"{player.symbol} can win, and no move is known to spoil that.", f"{answer}."), move, True)
        return Hint((nudge, f"Not this: {refutation(position, losing[0].literals, solver)}", f"{answer}."), move, True)

    answer += f": it {preview(position, move)}."
    probed = move[:_MOST_PROBED]
    critical = next((lit for lit in probed if _winner_after(position, (-lit,), solver) is player.opponent), None)
    if critical is None:
        return Hint((f"{player.symbol} can win, in more than one way.", answer), move, True)
    name = formula.name(critical)
    where = f"Look at {name}: only one of its values wins."
    if isinstance(position, ClausePosition):
        indices = sorted(position.trail.open_clauses_with(critical) + position.trail.open_clauses_with(-critical))
        numbers = listed([str(index + 1) for index in indices], 4)
        where += f" It stands in {counted(len(indices), 'open clause')}: {numbers}."
    reason = f"{answer} {refutation(position, (-critical,), solver)}"
    return Hint((f"{player.symbol} can win, but one wrong value loses.", where, reason), move, True)


def hint_for_loss(position: Position, player: Player, move: Literals) -> Hint:
    nudge = f"{player.symbol} cannot win against best play from here. Undo, or hope for a slip."
    return Hint((nudge, f"The most testing try is {show_move(move, position)}."), move, False)


def hint_for_doubt(position: Position, doubt: str, move: Literals) -> Hint:
    nudge = f"The engine could not solve this position ({doubt})."
    return Hint((nudge, f"A guess, not proved: {show_move(move, position)}."), move, False)


def _winner_after(position: Position, move: Literals, solver: PositionSolver) -> Player | None:
    with position.trying(move):
        return solver.probe(position, _PROBE_SECONDS)


def refutation(position: Position, move: Literals, solver: PositionSolver) -> str:
    """Why a move loses, for one that is known to: a short line of play that shows it."""
    rival, shown = position.prefix.owner(move[0]).opponent, show_move(move, position)
    line: list[str] = []
    with position.trying(move):
        while position.to_move and len(line) < _LONGEST_LINE:
            answer = solver.judge(position).move if position.to_move is rival else greedy_move(position, Random(0))
            if not answer:
                break
            line.append(f"{position.to_move.symbol} {show_move(answer, position, 3)}")
            position.set_all(answer)
            position.propagate()
        is_told = position.winner is rival and not position.board
        outcome = ending(position) if is_told else f"{rival.symbol} wins from there."
    return f"After {shown}, play may go {'; '.join(line)}. {outcome}" if line else f"With {shown} it is over. {outcome}"
