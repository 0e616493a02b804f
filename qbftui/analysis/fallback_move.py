"""How `perfect` moves when it has run out of time: the first likely move that a short search cannot refute."""

from collections.abc import Iterator
from random import Random
from time import monotonic

from qbftui.analysis.position_solver import PositionSolver
from qbftui.game.position import Literals, Position
from qbftui.game.simple_play import greedy_move, random_move

_SECONDS_A_SEARCH = 0.4
_SECONDS_TO_BEGIN_ONE = 0.8
_MOST_CANDIDATES = 100


def best_guess(position: Position, solver: PositionSolver, rng: Random) -> Literals:
    """Return the first likely move that a short search cannot refute.

    If all are refuted, return the one that took longest. With no time to think, return the greedy move.
    """
    if not solver.limits.seconds:
        return greedy_move(position, rng)
    last_start, player = monotonic() + _SECONDS_TO_BEGIN_ONE, position.to_move
    lasted: dict[Literals, float] = {}
    for move in _candidates(position, solver, rng):
        if (started := monotonic()) > last_start and lasted:
            break
        if move not in lasted:
            with position.trying(move):
                if solver.search(position, _SECONDS_A_SEARCH) in (player, None):
                    return move
            lasted[move] = monotonic() - started
    return max(lasted, key=lasted.__getitem__)


def _candidates(position: Position, solver: PositionSolver, rng: Random) -> Iterator[Literals]:
    """Yield moves to try, beginning with the engines' own candidates, which have survived some replies."""
    if move := solver.candidate(position):
        yield move
    yield greedy_move(position, rng)
    for _ in range(_MOST_CANDIDATES):
        yield solver.fresh_candidate(position) or random_move(position, rng)
        yield random_move(position, rng)
