"""The rules by which a step follows from its parents: resolution, long-distance resolution and reduction.

Clauses and cubes are mirror images. The *keeper* is the player whose literals no reduction removes: ∃ in a clause,
∀ in a cube. A variable of the other player that a constraint holds in both signs is *merged*.

Sources: Kleine Büning, Karpinski and Flögel, "Resolution for quantified Boolean formulas" (1995); Balabanov, Widl
and Jiang, "QBF resolution systems and their proof complexities" (2014), whose LQU+ this is.
"""

from collections.abc import Callable, Iterable, Sequence
from operator import neg
from typing import NamedTuple

from solvers.formula import Player, Prefix
from solvers.runs.events import mention

Literals = frozenset[int]
OnReduction = Callable[[Literals, Literals], None]
"""Is told what a reduction kept, and what it dropped."""


class Unsound(Exception):
    """A step does not follow. The text says why."""


class OutOfOrder(Unsound):
    """A step that the prefix's order forbids, though a dependency scheme might allow it."""


class Derivation(NamedTuple):
    """How a step follows: the variables resolved on, and whether it is a long-distance step."""

    pivots: tuple[int, ...]
    merges: bool = False


def clashes(one: Literals, other: Literals) -> Literals:
    """Return one or both literals of each variable that two constraints hold in opposite signs."""
    return one.intersection(map(neg, other)) if len(one) > len(other) else other.intersection(map(neg, one))


def _variables(literals: Iterable[int]) -> str:
    return mention(sorted(set(map(abs, literals))))


class Calculus:
    """The rules for clauses, where the keeper is ∃, or for cubes, where it is ∀."""

    def __init__(self, prefix: Prefix, keeper: Player) -> None:
        self._depths = prefix.depths
        self._others = frozenset(literal for literal in prefix.depths if prefix.owner(literal) is not keeper)
        self._keeper_depths = {**prefix.depths, **dict.fromkeys(self._others, -1)}

    def last_chance(self, literals: Literals) -> int:
        """Return the depth of the keeper's innermost literal among these, or -1 if there is none."""
        return max(map(self._keeper_depths.__getitem__, literals), default=-1)

    def reduce(self, literals: Literals, watch: OnReduction | None = None) -> Literals:
        """Drop the literals of the keeper's opponent that come after all of the keeper's."""
        if not (others := literals & self._others):
            return literals
        last, depths = self.last_chance(literals), self._depths
        if not (dropped := frozenset([literal for literal in others if depths[literal] > last])):
            return literals
        kept = literals - dropped
        if watch:
            watch(kept, dropped)
        return kept

    def check(self, literals: Literals, parents: Sequence[Literals]) -> Derivation:
        """Check that these literals follow from the parents, and return how. Raise `Unsound` if they do not."""
        return self._check_plain_step(literals, parents) or self.derive(literals, parents)

    def _check_plain_step(self, literals: Literals, parents: Sequence[Literals]) -> Derivation | None:
        """Return the derivation of a step that is one plain resolution, one reduction or both, and else None.

        This is the fast path: nearly every step is of this kind, and no parent need be reduced.
        """
        offered = parents[0]
        pivots: tuple[int, ...] = ()
        if len(parents) == 2:
            clashing = clashes(*parents)
            if len(clashing) != 1 or clashing <= self._others:
                return None
            (pivot,) = clashing
            offered = (offered | parents[1]) - {pivot, -pivot}
            pivots = (abs(pivot),)
        if len(parents) > 2 or not literals <= offered:
            return None
        if len(literals) < len(offered):
            dropped = offered - literals
            if not dropped <= self._others or min(map(self._depths.__getitem__, dropped)) < self.last_chance(literals):
                return None
        return Derivation(pivots)

    def resolve(self, parents: Sequence[Literals], watch: OnReduction | None = None) -> tuple[Literals, Derivation]:
        """Resolve the parents in turn, reducing wherever possible. Return the result, and how it came about."""
        least = self.reduce(parents[0], watch)
        pivots, merges = [], False
        for parent in parents[1:]:
            other = self.reduce(parent, watch)
            clashing = clashes(least, other)
            if not clashing and len(parents) == 2:  # Resolving on what could have been reduced is idle, but sound.
                clashing = clashes(*parents)
            pivot = self._pivot(clashing, least, other)
            pivots.append(pivot)
            merges = merges or len(clashing) > 1
            least = self.reduce((least | other) - {pivot, -pivot}, watch)
        return least, Derivation(tuple(pivots), merges)

    def derive(self, literals: Literals, parents: Sequence[Literals], watch: OnReduction | None = None) -> Derivation:
        """Check a step against what its parents resolve to. It may keep literals that could have been reduced."""
        least, (pivots, merges) = self.resolve(parents, watch)
        if unreduced := literals - least:
            offered = frozenset().union(*parents).difference(pivots, map(neg, pivots))
            if extra := unreduced - offered:
                raise Unsound(f"it has {mention(sorted(extra))}, which its parents do not give")
            merges = merges or bool(clashes(literals, unreduced))
        if lost := least - literals:
            fault = OutOfOrder if lost <= self._others else Unsound
            rule = "reduction may not remove" if fault is OutOfOrder or not pivots else "resolution must keep"
            raise fault(f"it drops {mention(sorted(lost))}, which {rule}")
        return Derivation(pivots, merges)

    def _pivot(self, clashing: Literals, one: Literals, other: Literals) -> int:
        """Return the variable to resolve on. Every other clash is merged, and so must come later in the prefix."""
        keepers = clashing - self._others
        if not clashing or len(keepers) > 1:
            raise Unsound(f"its parents clash on {_variables(clashing) or 'no variable'}, not on one")
        depth = self._depths.__getitem__
        pivot = abs(min(keepers or clashing, key=depth))
        both_signs = {pivot, -pivot}
        if both_signs <= one or both_signs <= other:
            raise Unsound(f"it resolves on {mention([pivot])}, which is merged")
        if early := [literal for literal in clashing - both_signs if depth(literal) <= depth(pivot)]:
            clash = f"its parents clash on {_variables(clashing)}"
            raise OutOfOrder(f"{clash}, and {_variables(early)} is too early in the prefix to be merged")
        return pivot
