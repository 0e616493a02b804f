"""The two players, and the order in which they set the variables."""

from collections.abc import Container, Iterable, Iterator
from enum import StrEnum
from functools import cached_property
from typing import NamedTuple

from solvers.formula.pickle_state import PickledWithoutCaches


class Player(StrEnum):
    """∃ or ∀."""

    EXISTS = "exists"
    FORALL = "forall"

    @property
    def symbol(self) -> str:
        return "∃" if self is Player.EXISTS else "∀"

    @property
    def opponent(self) -> Player:
        return Player.FORALL if self is Player.EXISTS else Player.EXISTS

    @staticmethod
    def winning(truth: bool) -> Player:
        """Return the player who wins a formula of this truth value."""
        return Player.EXISTS if truth else Player.FORALL


EXISTS = Player.EXISTS
FORALL = Player.FORALL


class Block(NamedTuple):
    player: Player
    variables: tuple[int, ...]


class Prefix(PickledWithoutCaches):
    """Blocks from the outermost in. None is empty and the players alternate, whatever was passed in."""

    def __init__(self, blocks: Iterable[tuple[Player, Iterable[int]]] = ()) -> None:
        merged: list[tuple[Player, list[int]]] = []
        for player, variables in blocks:
            if merged and merged[-1][0] is player:
                merged[-1][1].extend(variables)
            elif members := list(variables):
                merged.append((player, members))
        self.blocks = tuple(Block(player, tuple(members)) for player, members in merged)

    @cached_property
    def depths(self) -> dict[int, int]:
        """For each literal, of either sign, the index of its block."""
        depths: dict[int, int] = {}
        for depth, block in enumerate(self.blocks):
            depths.update(dict.fromkeys(block.variables, depth))
            depths.update(dict.fromkeys([-variable for variable in block.variables], depth))
        return depths

    @cached_property
    def universals(self) -> frozenset[int]:
        """∀'s literals, of either sign."""
        return frozenset(sign * variable for variable in self.variables_of(FORALL) for sign in (1, -1))

    @cached_property
    def variables(self) -> tuple[int, ...]:
        """All variables, in the order of play."""
        return tuple(variable for block in self.blocks for variable in block.variables)

    @property
    def first_player(self) -> Player:
        return self.blocks[0].player if self.blocks else EXISTS

    def variables_of(self, player: Player) -> list[int]:
        return [variable for block in self.blocks if block.player is player for variable in block.variables]

    def depth(self, literal: int) -> int:
        return self.depths[literal]

    def owner(self, literal: int) -> Player:
        return FORALL if literal in self.universals else EXISTS

    def is_existential(self, literal: int) -> bool:
        return literal not in self.universals

    def reduce(self, clause: Iterable[int]) -> tuple[int, ...]:
        """Universal reduction: drop the universals that ∀ sets after ∃'s last chance in this clause."""
        literals = tuple(clause)
        if self.universals.isdisjoint(literals):
            return literals
        depths = self.depths
        last_chance = max((depths[lit] for lit in literals if lit not in self.universals), default=-1)
        return tuple(lit for lit in literals if depths[lit] <= last_chance)

    def without(self, variables: Container[int]) -> Prefix:
        return Prefix((player, [v for v in members if v not in variables]) for player, members in self)

    def __iter__(self) -> Iterator[Block]:
        return iter(self.blocks)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Prefix) and self.blocks == other.blocks

    def __hash__(self) -> int:
        return hash(self.blocks)

    def __repr__(self) -> str:
        return " ".join(f"{player.symbol}{list(members)}" for player, members in self)
