"""Players that do not think. A puzzle that one of them wins has an obvious answer."""

from collections.abc import Callable

from puzzles.board import Board
from qbftui.course.glance import Glance, Move
from qbftui.course.rating import PositionOracle
from solvers.formula import EXISTS, Formula

NaivePlayer = Callable[[Glance], Move]


def first_option(glance: Glance) -> Move:
    return glance.decisions()[0][0]


def last_option(glance: Glance) -> Move:
    return glance.decisions()[0][-1]


def greedy(glance: Glance) -> Move:
    """Return the move that leaves the fewest clauses open and none lost for ∃, or the opposite for ∀."""

    def trouble_for_exists(move: Move) -> tuple[int, int]:
        with glance.trying(move):
            return len(glance.trail.conflicts), glance.trail.open_count

    pick = min if glance.to_move is EXISTS else max
    return pick(glance.decisions()[0], key=trouble_for_exists)


def follower(glance: Glance) -> Move:
    """Return the first move that does not lose by propagation, pure literals or one reply."""
    return glance.next_decision()[0]


NAIVE_PLAYERS: dict[str, NaivePlayer] = {
    "first option": first_option,
    "last option": last_option,
    "greedy": greedy,
    "propagation and purity": follower,
}


def is_obvious(formula: Formula, board: Board | None) -> bool:
    """Return whether one of the naive players wins the formula for the side that can win it."""
    referee = PositionOracle(formula, board)
    return any(_wins(player, referee) for player in NAIVE_PLAYERS.values())


def _wins(player: NaivePlayer, referee: PositionOracle) -> bool:
    """Return whether a naive player keeps the win against the opponent's toughest replies."""
    glance = referee.glance
    with glance.trying(()):
        while referee.has_moves_left() and referee.winner_after(()) is referee.side:
            glance.play(player(glance) if glance.to_move is referee.side else referee.toughest_reply())
        return referee.winner_after(()) is referee.side
