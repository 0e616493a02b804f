"""Moves chosen without an engine: at random, or for how they look one step ahead."""

from collections.abc import Callable, Sequence
from random import Random

from qbftui.game.position import Literals, Position
from solvers.formula import EXISTS, Player

_LOOK_AHEAD = 30


def random_move(position: Position, rng: Random) -> Literals:
    """Return a random move for the whole of the current block."""
    return _whole_move(position, rng.choice)


def greedy_move(position: Position, rng: Random) -> Literals:
    """Return a move by which ∃ satisfies the most clauses and loses none, or ∀ does the opposite."""
    player = position.prefix.blocks[position.depth].player

    def best(choices: Sequence[Literals]) -> Literals:
        return max(rng.sample(choices, len(choices)), key=lambda move: appeal(position, move, player))

    return _whole_move(position, best)


def appeal(position: Position, move: Literals, player: Player) -> tuple[int, ...]:
    """Return a score of how good a move looks to a player who does not search."""
    with position.trying(move, _LOOK_AHEAD):
        outcome = 0 if position.winner is None else 1 if position.winner is EXISTS else -1
        score = (outcome, *position.progress())
    return score if player is EXISTS else tuple(-part for part in score)


def _whole_move(position: Position, pick: Callable[[Sequence[Literals]], Literals]) -> Literals:
    """Set the block choice by choice, following what each choice forces."""
    block = position.playable()
    with position.trying(propagate=0):
        helpers = position.outline.helpers
        for variable in sorted(block, key=helpers.__contains__):
            if not position.is_set(variable):
                is_named = position.board or variable in position.outline.value_of
                named = [option.literals for option in position.options(variable)] if is_named else []
                position.set_all(pick(named or [(variable,), (-variable,)]))
                if not position.formula.domains:
                    position.propagate()
        return tuple(variable if variable in position.true else -variable for variable in block)
