"""Hints in three stages: a nudge, where to look, and the move with its reason."""

from qbftui.game.adviser import Adviser
from qbftui.game.answers import Hint, Literals
from qbftui.game.commentary import preview
from qbftui.game.notation import show_move
from qbftui.game.position import ClausePosition, Position
from solvers.formula import Player
from solvers.text import counted, listed

_PROBE_SECONDS = 0.1
_MOST_PROBED = 12


def hint_for_win(position: Position, move: Literals, adviser: Adviser) -> Hint:
    player, formula = position.prefix.owner(move[0]), position.formula
    answer = f"Play {show_move(move, position)}"
    if options := position.options():
        winners = [_winner_after(position, option.literals, adviser) for option in options]
        losing = [option for option, winner in zip(options, winners, strict=True) if winner is player.opponent]
        nudge = f"{player.symbol} can win. {len(losing)} of the {len(options)} moves throw it away."
        if not losing:
            return Hint((f"{player.symbol} can win, and no move is known to spoil that.", f"{answer}."), move, True)
        return Hint((nudge, f"Not this: {refutation(position, losing[0].literals, adviser)}", f"{answer}."), move, True)

    answer += f": it {preview(position, move)}."
    probed = move[:_MOST_PROBED]
    critical = next((lit for lit in probed if _winner_after(position, (-lit,), adviser) is player.opponent), None)
    if critical is None:
        return Hint((f"{player.symbol} can win, in more than one way.", answer), move, True)
    name = formula.name(critical)
    where = f"Look at {name}: only one of its values wins."
    if isinstance(position, ClausePosition):
        indices = sorted(position.trail.open_clauses_with(critical) + position.trail.open_clauses_with(-critical))
        numbers = listed([str(index + 1) for index in indices], 4)
        where += f" It stands in {counted(len(indices), 'open clause')}: {numbers}."
    reason = f"{answer} {refutation(position, (-critical,), adviser)}"
    return Hint((f"{player.symbol} can win, but one wrong value loses.", where, reason), move, True, abs(critical))


def hint_for_loss(position: Position, player: Player, move: Literals) -> Hint:
    nudge = f"{player.symbol} cannot win against best play from here. Undo, or hope for a slip."
    return Hint((nudge, f"The most testing try is {show_move(move, position)}."), move, False)


def hint_for_doubt(position: Position, doubt: str, move: Literals) -> Hint:
    nudge = f"The engine could not solve this position ({doubt})."
    return Hint((nudge, f"A guess, not proved: {show_move(move, position)}."), move, False)


def _winner_after(position: Position, move: Literals, adviser: Adviser) -> Player | None:
    with position.trying(move):
        return adviser.probe(position, _PROBE_SECONDS)


def refutation(position: Position, move: Literals, adviser: Adviser) -> str:
    """Why a move loses, for one that is known to."""
    rival, shown = position.prefix.owner(move[0]).opponent, show_move(move, position)
    with position.trying(move):
        at_once = position.winner or (isinstance(position, ClausePosition) and position.trail.conflicts)
        if not at_once and position.to_move is rival and (answer := adviser.judge(position).move):
            effect = "" if position.options() else f", which {preview(position, answer)}"
            return f"After {shown}, {rival.symbol} answers {show_move(answer, position)}{effect}."
    if at_once and not position.options():
        return f"With {shown} it {preview(position, move)}."
    return f"After {shown}, {rival.symbol} wins whatever follows."
