"""A strategy: for each of a player's variables, a function of the opponent's earlier moves."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from solvers.errors import QbfError
from solvers.formula import Player, Prefix
from solvers.strategy.logic import FALSE, Logic, Node


@dataclass
class Strategy:
    """Skolem functions for ∃, Herbrand functions for ∀. A variable with no function is played false."""

    player: Player
    logic: Logic = field(default_factory=Logic, repr=False)
    functions: dict[int, Node] = field(default_factory=dict, repr=False)
    author: str = ""
    """The engine that derived it, where that need not be the one that found the verdict."""
    prefix: Prefix | None = field(default=None, repr=False, compare=False)
    """The moves of the game that it is for. A strategy that is still being built has none."""

    def function(self, literal: int) -> Node:
        """Return the node that holds when the strategy makes one of its player's literals true."""
        node = self.functions.get(abs(literal), FALSE)
        return node if literal > 0 else -node

    def value(self, literal: int, prefix: Prefix) -> Node:
        """Return the node that holds when a literal of either player is true, in a play that follows the strategy."""
        return self.function(literal) if prefix.owner(literal) is self.player else self.logic.read(literal)

    def play(self, variables: Iterable[int], played: Iterable[int] = ()) -> tuple[int, ...]:
        """Return the literals that the strategy picks for these variables, after the literals played so far."""
        nodes = {variable: self.function(variable) for variable in map(self._require_own, variables)}
        holding = self.logic.evaluate(set(played), max(map(abs, nodes.values()), default=0))
        return tuple(variable if node in holding else -variable for variable, node in nodes.items())

    def _require_own(self, variable: int) -> int:
        """Return a variable as it is, or raise `QbfError` if it is not this player's to set."""
        if self.prefix is None:
            return variable
        if variable not in self.prefix.depths:
            raise QbfError(f"{variable!r} is not the number of a variable that is played in this formula.")
        if self.prefix.owner(variable) is not self.player:
            mine, theirs = self.player.symbol, self.player.opponent.symbol
            raise QbfError(f"variable {abs(variable)} is {theirs}'s, and this is a strategy of {mine}.")
        return variable
