"""The clauses and cubes of `qcdcl`, and long-distance resolution on them.

A cube is kept negated, as a clause that ∀ must satisfy. Then both kinds read alike: the `owner` loses unless one
of the literals becomes true. The owner's literals are *primary* and the opponent's *secondary*.
"""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from operator import neg

from solvers.formula import FORALL, Clause, Player, Prefix


@dataclass(slots=True, eq=False)
class Constraint:
    """A clause, or a negated cube, with its derivation.

    It is the first of its `parents`, resolved with each further one on a pivot, and reduced at every step.
    A secondary variable may be in it with both signs. It is then *merged*: it stands for one literal, whose sign
    depends on variables that are played before it.
    """

    owner: Player
    primary: Clause
    secondary: Clause
    index: int
    parents: Sequence[Constraint] = ()
    pivots: Sequence[int] = ()
    """Each is the literal that its parent forced."""
    dropped: Clause = ()
    """What the last reduction took."""
    watched: int = 0
    """A primary literal, or 0 if the trail watches none."""
    also_watched: int = 0

    @staticmethod
    def reduced(owner: Player, literals: Collection[int], index: int, prefix: Prefix) -> Constraint:
        """Return the reduced constraint for an input clause or an initial cube."""
        universal = tuple(filter(prefix.universals.__contains__, literals))
        existential = tuple(literal for literal in literals if literal not in prefix.universals)
        primary, secondary = (universal, existential) if owner is FORALL else (existential, universal)
        if not secondary:
            return Constraint(owner, primary, (), index)
        depths = prefix.depths
        last_chance = max(map(depths.__getitem__, primary), default=-1)
        kept = tuple(literal for literal in secondary if depths[literal] < last_chance)
        dropped = tuple(literal for literal in secondary if depths[literal] > last_chance)
        return Constraint(owner, primary, kept, index, dropped=dropped)

    def derivation(self) -> list[Constraint]:
        """Return this constraint and all that it was derived from, oldest first."""
        found, waiting = {self}, [self]
        while waiting:
            new = set(waiting.pop().parents) - found
            found |= new
            waiting += new
        return sorted(found, key=lambda constraint: constraint.index)


class Resolvent:
    """A constraint while it is being derived."""

    def __init__(self, start: Constraint, prefix: Prefix) -> None:
        self.depths = prefix.depths
        self.primary = set(start.primary)
        self.secondary = set(start.secondary)
        self.parents = [start]
        self.pivots: list[int] = []
        self.dropped = start.dropped

    def clashes(self, reason: Constraint) -> set[int]:
        """Return the secondary literals that the reason has with the opposite sign."""
        return self.secondary.intersection(map(neg, reason.secondary))

    def illegal_merges(self, reason: Constraint, pivot: int) -> list[int]:
        """Return the clashing literals that come before the pivot, which long-distance resolution cannot merge."""
        return [literal for literal in self.clashes(reason) if self.depths[literal] < self.depths[pivot]]

    def resolve(self, reason: Constraint, pivot: int) -> None:
        """Resolve with the constraint that forced the pivot, and reduce the result."""
        self.parents.append(reason)
        self.pivots.append(pivot)
        self.primary.update(reason.primary)
        self.primary.difference_update((pivot, -pivot))
        self.secondary.update(reason.secondary)
        self.dropped = self._reducible(pivot)
        self.secondary.difference_update(self.dropped)

    def _reducible(self, pivot: int) -> Clause:
        """Return the opponent's literals that come after the owner's last, now that the pivot has gone."""
        if not self.secondary:
            return ()
        depths = self.depths
        last_chance = max(map(depths.__getitem__, self.primary), default=-1)
        if last_chance >= depths[pivot]:
            return ()
        return tuple(literal for literal in self.secondary if depths[literal] > last_chance)

    def finish(self, index: int) -> Constraint:
        """Return the derived constraint, under this index."""
        owner, primary, secondary = self.parents[0].owner, tuple(self.primary), tuple(self.secondary)
        return Constraint(owner, primary, secondary, index, self.parents, self.pivots, self.dropped)
