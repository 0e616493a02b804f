"""Showing by one play that a clause does not follow from some others.

In a QBF a clause follows from others if every strategy that keeps those also keeps it. So a counterexample is a play
that falsifies the clause, and in which the keeper never gives up being able to keep the others.
"""

from collections.abc import Sequence
from functools import cache

from solvers.checking.proofs.calculus import Literals, clashes
from solvers.formula import Player, Prefix

# The game tree is searched in full. Proofs by hand have far fewer variables in one step.
_MOST_VARIABLES = 16


def counterplay(prefix: Prefix, keeper: Player, parents: Sequence[Literals], clause: Literals) -> list[int] | None:
    """Return a play of a strategy that keeps the parents, in which the clause is false. None if there is none.

    It is also None where a merged variable gives a clause another meaning, or where there are too many variables.
    """
    used = {abs(literal) for parent in parents for literal in parent}
    order = [variable for variable in prefix.variables if variable in used]
    if len(order) > _MOST_VARIABLES or any(clashes(each, each) for each in (*parents, clause)):
        return None

    def continuations(play: tuple[int, ...]) -> list[tuple[int, ...]]:
        return [(*play, sign * order[len(play)]) for sign in (-1, 1)]

    @cache
    def can_keep(play: tuple[int, ...]) -> bool:
        """Return whether the keeper can satisfy all parents after this partial play, whatever the replies."""
        if all(not parent.isdisjoint(play) for parent in parents):
            return True
        if len(play) == len(order):
            return False
        choice = any if prefix.owner(order[len(play)]) is keeper else all
        return choice(map(can_keep, continuations(play)))

    def completed(play: tuple[int, ...]) -> list[int] | None:
        """Extend a partial play to one that falsifies the clause while `can_keep` holds, or return None."""
        if not clause.isdisjoint(play) or not can_keep(play):
            return None
        if len(play) == len(order):
            return list(play)
        return next(filter(None, map(completed, continuations(play))), None)

    return completed(())
