"""Hints in three stages: a nudge, where to look, and the move with its reason."""

from random import Random

from qbftui.analysis.position_solver import PositionSolver
from qbftui.analysis.resistance import most_testing_move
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
_LONGEST_GAME = 30

_Stages = tuple[str, ...]


def hint_for_win(position: Position, move: Literals, solver: PositionSolver) -> Hint:
    if options := position.options():
        return Hint(_among_options(position, move, options, solver), move, True)
    return Hint(_among_bits(position, move, solver), move, True)


def _among_options(position: Position, move: Literals, options: list[Option], solver: PositionSolver) -> _Stages:
    """Return the stages of a hint for a move with named options: how many lose, one that does, the answer."""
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
    """Return the stages of a hint for a block of variables: a nudge, a critical variable, the answer."""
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
    """Return a phrase such as ` with 81 of the 256 moves`, or nothing if the count is not known."""
    width = len(position.playable())
    wins = solver.winning_moves(position, _COUNTING_SECONDS) if width <= _WIDEST_COUNTED else None
    return f" with {wins:,} of the {2**width:,} moves" if wins else ""


def _mentions(position: Position, literal: int) -> str:
    """Name the open rules or clauses that contain a variable."""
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
    """Describe a short line of play that shows why a move loses. The move must be known to lose."""
    rival, shown = position.prefix.owner(move[0]).opponent, show_move(move, position)
    with position.trying(move):
        line = _play_on(position, rival, solver, _LONGEST_LINE)
        is_told = position.winner is rival and not position.board
        outcome = ending(position, by_title=True) if is_told else f"{rival.symbol} wins from there."
    return f"After {shown}, play may go {'; '.join(line)}. {outcome}" if line else f"With {shown} it is over. {outcome}"


def best_play(position: Position, solver: PositionSolver) -> list[str]:
    """Return lines that say who wins from here, and how the game may go with best play."""
    judgement = solver.judge(position)
    if not (winner := judgement.winner):
        return [f"It is not known who wins from here: {judgement.doubt}."]
    with position.trying(()):
        line = _play_on(position, winner, solver, _LONGEST_GAME)
        outcome = [ending(position, by_title=True)] if position.winner else []
    return [f"With best play {winner.symbol} wins. It may go:", *(f"  {each}" for each in (*line, *outcome))]


def _play_on(position: Position, winner: Player, solver: PositionSolver, most: int) -> list[str]:
    """Make up to so many moves: winning ones for the winner, and stubborn ones for the other."""
    line: list[str] = []
    while position.to_move and len(line) < most:
        if position.to_move is winner:
            move = solver.judge(position).move
        elif position.board:
            move = most_testing_move(position, solver, Random(0))
        else:
            move = greedy_move(position, Random(0))
        if not move:
            break
        line.append(f"{position.to_move.symbol} {show_move(move, position, 3)}")
        position.set_all(move)
        position.propagate()
    return line
