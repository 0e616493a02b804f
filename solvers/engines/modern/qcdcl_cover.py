"""The initial cubes of `qcdcl`: enough of a whole play's literals to satisfy every clause."""

from operator import neg

from solvers.engines.modern.qcdcl_constraints import Constraint
from solvers.formula import EXISTS, Clause, Prefix


class Covers:
    """Finds small initial cubes.

    The fewer of ∀'s literals a cube has, and the later ∃'s are, the more plays it stands for.
    """

    def __init__(self, prefix: Prefix) -> None:
        self._prefix = prefix
        self._clauses: list[Clause] = []
        """Each with its literals from the best to the worst."""
        ends_existential = prefix.blocks and prefix.blocks[-1].player is EXISTS
        innermost = prefix.blocks[-1].variables if ends_existential else ()
        self._free = {*innermost, *map(neg, innermost)}
        """These cost nothing, for they are reduced at once."""

    def add(self, clause: Constraint) -> None:
        latest_first = sorted(clause.primary, key=self._prefix.depths.__getitem__, reverse=True)
        self._clauses.append((*latest_first, *clause.secondary))

    def cover(self, true: set[int]) -> set[int]:
        """Return some of the true literals, enough to satisfy every clause.

        Clauses that need a universal literal go first, since that literal may then serve for others too.
        """
        cover = true & self._free
        uncovered = list(filter(cover.isdisjoint, self._clauses))
        existential = true - self._prefix.universals
        needing_universals = list(filter(existential.isdisjoint, uncovered))
        for clause in needing_universals + uncovered:
            if cover.isdisjoint(clause):
                cover.add(next(filter(true.__contains__, clause)))
        return cover
