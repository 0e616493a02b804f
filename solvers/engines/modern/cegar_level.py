"""One block of `cegar`'s abstraction.

Clauses that agree up to a block look the same from there, so the solvers speak of *stems*: the literals that
a clause has up to some block. Equal stems are one stem, with one selector.
"""

from collections import defaultdict
from collections.abc import Callable, Collection
from typing import NamedTuple

from solvers.formula import EXISTS, FORALL, Block, Clause, Player
from solvers.sat import Sat

EMPTY = 0
"""The stem with no literals, which nothing satisfies."""


class Stem(NamedTuple):
    """A shorter stem, continued by literals of one block."""

    outer: int
    depth: int
    literals: Clause


class Win(NamedTuple):
    """A condition for winning: ∃ wins if all these stems are satisfied, or ∀ wins if none of them is."""

    player: Player
    stems: Collection[int]


class ClauseLevel:
    """A block, and the solver that proposes its moves."""

    def __init__(self, block: Block, depth: int, stems: list[Stem], tick: Callable[[], None]) -> None:
        self.player, self.variables = block
        self.depth = depth
        self.stems = stems
        self.sat = Sat(tick)
        self.sign = 1 if self.player is EXISTS else -1
        self.continuing: list[int] = []
        """The stems that end in this block, and that inner blocks continue."""
        self.closing: defaultdict[int, list[Clause]] = defaultdict(list)
        """By outer stem, this block's literals of the clauses for which it is ∃'s last chance."""
        self.move: list[int] = []
        self.blamed: list[int] = []
        """The given literals that left no move, the last time that there was none."""
        self.rules: list[tuple[Collection[int], list[int]]] = []
        self._outer_selectors: dict[int, int] = {}
        self._own_selectors: dict[int, int] = {}
        self._stems_by_selector: dict[int, int] = {}

    def close(self, stem: Stem) -> None:
        """Make this block answer for a clause."""
        literals = [*map(self.sat.literal, stem.literals)]
        if stem.outer != EMPTY:
            self.closing[stem.outer].append(stem.literals)
            literals.append(self._selector(stem.outer))
        self.sat.add(literals)

    def _selector(self, number: int) -> int:
        """Return a literal that implies what the player wants of a stem: satisfied for ∃, unsatisfied for ∀."""
        stem = self.stems[number]
        selectors = self._outer_selectors if stem.depth < self.depth else self._own_selectors
        if number in selectors:
            return selectors[number]
        selector = selectors[number] = self.sat.fresh()
        if stem.depth < self.depth:
            self._stems_by_selector[selector] = number
            return selector
        wanted = [self.sign * self.sat.literal(literal) for literal in stem.literals]
        if stem.outer != EMPTY:
            wanted.append(self._selector(stem.outer))
        for clause in [wanted] if self.player is EXISTS else [[each] for each in wanted]:
            self.sat.add([-selector, *clause])
        return selector

    def propose(self, satisfied: set[int], given: Collection[int] = ()) -> Win | None:
        """Find a move with the `given` literals that no refinement rules out, or else the opponent's win."""
        denied = self.player is FORALL
        assumptions = [-s for stem, s in self._outer_selectors.items() if (stem in satisfied) == denied]
        if not self.sat.solve([*map(self.sat.literal, given), *assumptions]):
            stems, core = self._stems_by_selector, set(self.sat.core())
            self.blamed = [literal for literal in given if self.sat.literal(literal) in core]
            return Win(self.player.opponent, {stems[-lit] for lit in core if -lit in stems})
        self.play(self.sat.values(self.variables), satisfied)
        return None

    def play(self, move: list[int], satisfied: set[int]) -> None:
        """Make this level's move, and update the set of stems that are satisfied."""
        self.move = move
        true = set(move)
        satisfied.difference_update(self.continuing)
        for number in self.continuing:
            outer, _, literals = self.stems[number]
            if outer in satisfied or not true.isdisjoint(literals):
                satisfied.add(number)

    def refine(self, loss: Win) -> None:
        """Rule out every move that leaves the opponent this win."""
        self.sat.add([self._selector(stem) for stem in loss.stems])

    def generalise(self, win: Win, satisfied: set[int]) -> Win:
        """Record the move as a rule of the strategy, and return what the outer blocks must provide for it to win."""
        true = set(self.move)
        needed = set()
        for number in win.stems:
            outer, depth, literals = self.stems[number]
            if depth < self.depth:
                needed.add(number)
            elif true.isdisjoint(literals):
                needed.add(outer)
        for outer, clauses in self.closing.items():
            if outer in satisfied and any(map(true.isdisjoint, clauses)):
                needed.add(outer)
        needed.discard(EMPTY)
        self.rules.append((tuple(needed), [literal for literal in self.move if literal > 0]))
        return Win(self.player, needed)
