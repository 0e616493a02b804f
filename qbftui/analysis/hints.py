"""Hints in three stages: a nudge, where to look, and the move with its reason."""

from random import Random

from qbftui.analysis.position_solver import PositionSolver
from qbftui.analysis.results import Hint
from qbftui.game.commentary import ending, preview
from qbftui.game.moves import show_move
from qbftui.game.outlines import speaks_in_rules
from qbftui.game.position import ClausePosition, Literals, Position
from qbftui.game.simple_play import greedy_move
from solvers.formula import Option, Player
from solvers.text import counted, listed

_PROBE_SECONDS = 0.1
_COUNTING_SECONDS = 1
_WIDEST_COUNTED = 40
_MOST_PROBED = 12
_LONGEST_LINE = 3

_Stages = tuple[str, ...]


def hint_for_win(position: Position, move: Literals, solver: PositionSolver) -> Hint:
    if options := position.options():
        return Hint(_among_options(position, move, options, solver), move, True)
    return Hint(_among_bits(position, move, solver), move, True)


def _among_options(position: Position, move: Literals, options: list[Option], solver: PositionSolver) -> _Stages:
    player, answer = position.prefix.owner(move[0]), f"Play {show_move(move, position)}."
    solver.winning_moves(position, _COUNTING_SECONDS)  # A solved game then answers each probe at once.
    winners = [_winner_after(position, option.literals, solver) for option in options]
    losing = [option for option, winner in zip(options, winners, strict=True) if winner is player.opponent]
    if not losing:
        outlook = "no move is known to spoil that" if None in winners else "every move keeps that"
        return f"{player.symbol} can win, and {outlook}.", answer
    count = f"At least {len(losing)}" if None in winners else len(losing)
    nudge = f"{player.symbol} can win. {count} of the {len(options)} moves throw it away."
    return nudge, f"Not this: {refutation(position, losing[0].literals, solver)}", answer


def _among_bits(position: Position, move: Literals, solver: PositionSolver) -> _Stages:
    player = position.prefix.owner(move[0])
    answer = f"Play {show_move(move, position)}: it {preview(position, move)}."
    count = _count_of_wins(position, solver)
    probed = [literal for literal in move if abs(literal) not in position.outline.helpers][:_MOST_PROBED]
    critical = next((lit for lit in probed if _winner_after(position, (-lit,), solver) is player.opponent), None)
    if critical is None:
        return f"{player.symbol} can win{count or ', in more than one way'}.", answer
    where = f"Look at {position.formula.name(critical)}: only one of its values wins.{_mentions(position, critical)}"
    reason = f"{answer} {refutation(position, (-critical,), solver)}"
    return f"{player.symbol} can win{count}, but one wrong value loses.", where, reason


def _count_of_wins(position: Position, solver: PositionSolver) -> str:
    """` with 81 of the 256 moves`, where that is known exactly and short enough to say."""
    width = len(position.playable())
    wins = solver.winning_moves(position, _COUNTING_SECONDS) if width <= _WIDEST_COUNTED else None
    return f" with {wins:,} of the {2**width:,} moves" if wins else ""


def _mentions(position: Position, literal: int) -> str:
    """The open rules or clauses that a variable stands in."""
    if not isinstance(position, ClausePosition):
        return ""
    indices = sorted(position.trail.open_clauses_with(literal) + position.trail.open_clauses_with(-literal))
    if speaks_in_rules(position.formula, position.outline):
        rules = filter(None, map(position.outline.rule_of.get, indices))
        if names := [*dict.fromkeys(f"“{rule.name}”" for rule in rules)]:
            return f" It stands in {counted(len(names), 'open rule')}: {listed(names, 2)}."
    return f" It stands in {counted(len(indices), 'open clause')}: {listed([str(i + 1) for i in indices], 4)}."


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
