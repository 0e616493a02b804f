"""How `perfect` moves when it has run out of time: the first likely move that a short search cannot refute."""

from collections.abc import Iterator
from random import Random
from time import monotonic

from qbftui.analysis.position_solver import PositionSolver
from qbftui.game.position import Literals, Position
from qbftui.game.simple_play import greedy_move, random_move

_MOST_SECONDS = 2.0
_SEARCHES = 3
_MOST_CANDIDATES = 100


def best_guess(position: Position, solver: PositionSolver, rng: Random) -> Literals:
    """It takes as long again as the thinking did, up to two seconds. If all are refuted, the slowest to fall."""
    seconds = min(solver.limits.seconds or 0, _MOST_SECONDS)
    deadline, player = monotonic() + seconds, position.to_move
    lasted: dict[Literals, float] = {}
    for move in _candidates(position, solver, rng):
        if move in lasted:
            continue
        started = monotonic()
        if lasted and started > deadline - seconds / _SEARCHES:
            break
        with position.trying(move):
            if solver.search(position, seconds / _SEARCHES) in (player, None):
                return move
        lasted[move] = monotonic() - started
    return max(lasted, key=lasted.__getitem__)


def _candidates(position: Position, solver: PositionSolver, rng: Random) -> Iterator[Literals]:
    """The engines' own come first, as they have already survived some replies."""
    if move := solver.candidate(position):
        yield move
    yield greedy_move(position, rng)
    for _ in range(_MOST_CANDIDATES):
        yield solver.fresh_candidate(position) or random_move(position, rng)
        yield random_move(position, rng)
