"""Looking back at a game: who was winning after each move, and what should have been played."""

from collections.abc import Iterator, Sequence
from itertools import combinations

from qbftui.analysis.hints import refutation
from qbftui.analysis.position_solver import PositionSolver
from qbftui.analysis.results import LosingMove, MoveReason, Reviewed
from qbftui.game.moves import Author, Move, show_move
from qbftui.game.position import Literals, Position
from solvers.formula import Player

_MOST_OPTIONS_COMPARED = 25
_MOST_THREATS_NAMED = 3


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
                    return LosingMove(number, reasons=tuple(_reasons(position, literals, moves, number)))
    finally:
        position.go_to(literals)
    return LosingMove(None)


def _reasons(
    position: Position, literals: Literals, moves: Sequence[Move], losing: int
) -> Iterator[tuple[int, MoveReason]]:
    """Yield why each move on a board wins or loses, from the losing move on."""
    for number, move in enumerate(moves[losing:], losing):
        position.go_to(literals[: move.start])
        if move.author is Author.PLAYER and position.board and 0 < len(position.options()) <= _MOST_OPTIONS_COMPARED:
            explain = why_it_loses if move.player is moves[losing].player else why_it_wins
            yield number, explain(position, move.literals)


def _wins_after(position: Position, move: Literals, player: Player) -> set[str] | None:
    """Return the replies to a move with which a player ends the game, or None if that player has won already."""
    with position.after_move(move):
        if position.winner:
            return None if position.winner is player else set()
        replies = position.options() if position.to_move is player else []
        return {reply.label for reply in replies if _wins_at_once(position, reply.literals, player)}


def _wins_at_once(position: Position, move: Literals, player: Player) -> bool:
    with position.after_move(move):
        return position.winner is player


def why_it_loses(position: Position, move: Literals) -> MoveReason:
    """Name the replies that end the game after a move on a board, if there are only a few."""
    rival = position.prefix.owner(move[0]).opponent
    wins = tuple(sorted(_wins_after(position, move, rival) or ()))
    if not 0 < len(wins) <= _MOST_THREATS_NAMED:
        return MoveReason()
    return MoveReason(f"Now {rival.symbol} can win with {' or '.join(wins)}.", wins)


def why_it_wins(position: Position, move: Literals) -> MoveReason:
    """Say what a move on a board stops and threatens, by trying the next two moves. The move must be known to win."""
    player, options = position.prefix.owner(move[0]), position.options()
    played = next((option for option in options if set(option.literals) <= set(move)), None)
    if not played or _wins_at_once(position, played.literals, player):
        return MoveReason()
    others = (_wins_after(position, other.literals, player.opponent) or () for other in options if other is not played)
    blocks = "That blocks your threat. " * any(played.label in wins for wins in others)
    with position.after_move(played.literals):
        answers = position.options() if position.to_move is player.opponent else []
        outcomes = [_wins_after(position, answer.literals, player) for answer in answers]
    sentence, threats = _threats(outcomes, player) if outcomes else MoveReason()
    return MoveReason((blocks + sentence).rstrip(), threats)


def _threats(outcomes: Sequence[set[str] | None], player: Player) -> MoveReason:
    """Describe what the loser faces. For each answer, `outcomes` has the moves that then win, or None if it loses."""
    wins = [each for each in outcomes if each is not None]
    if not wins:
        return MoveReason("Now no move of yours can save the game.")
    if not all(wins):
        threats = set.intersection(*filter(None, wins)) if any(wins) else set()
        if threats and sum(not each for each in wins) == 1:
            threat = min(threats)
            return MoveReason(f"It threatens to win with {threat}, and stopping that is not enough.", (threat,))
        return MoveReason(f"From here {player.symbol} has a winning reply to every move of yours.")
    if certain := set.intersection(*wins):
        return MoveReason(f"It threatens to win with {min(certain)}, and you cannot stop that.", (min(certain),))
    for pair in combinations(sorted(set.union(*wins)), 2):
        if not any(each.isdisjoint(pair) for each in wins) and any(each.issuperset(pair) for each in wins):
            return MoveReason(f"It leaves two winning moves, {pair[0]} and {pair[1]}, and you can stop only one.", pair)
    return MoveReason(f"Whatever you play now, {player.symbol} wins with its next move.")
