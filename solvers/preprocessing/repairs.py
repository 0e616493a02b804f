"""The log of what the rules changed, as steps that turn a strategy for what is left into one for the original.

Each step takes a strategy that wins the formula after a change, and makes it win the formula before. A change that
only helps a player needs no step for that player's opponent. The steps are plain data, so they can be pickled.
"""

from collections.abc import Collection, Mapping
from typing import NamedTuple

from solvers.formula import Prefix
from solvers.strategy.logic import FALSE, TRUE
from solvers.strategy.strategy import Strategy

Literals = frozenset[int]


class Override(NamedTuple):
    """The literal's owner makes it true, unless one of some literals is true. None of those is set later."""

    literal: int
    unless: Collection[int]

    def apply(self, strategy: Strategy, prefix: Prefix) -> None:
        logic, variable = strategy.logic, abs(self.literal)
        needed = logic.all_of([strategy.value(-other, prefix) for other in self.unless])
        value = TRUE if self.literal > 0 else FALSE
        strategy.functions[variable] = logic.choose(needed, value, strategy.function(variable))


class ExpandedUniversal(NamedTuple):
    """An innermost universal gave way to two copies of the clauses that it reached."""

    universal: int
    is_outermost: bool
    copies: Mapping[int, int]
    """For each existential inside it, the variable that stands for it when the universal is true."""
    reached: Collection[Literals]
    others: Collection[Literals]

    def merge_copies(self, strategy: Strategy) -> None:
        """Make each of ∃'s variables follow the copy that belongs to ∀'s move."""
        logic = strategy.logic
        for variable, copy in self.copies.items():
            if_true = strategy.functions.pop(copy, FALSE)
            if_false = strategy.function(variable)
            strategy.functions[variable] = logic.choose(logic.read(self.universal), if_true, if_false)


Repair = Override | ExpandedUniversal
