"""Writing formulas by name: blocks, clauses, and gates that fold constants away."""

from collections.abc import Iterable
from typing import NamedTuple

from puzzles.board import Board
from solvers.errors import QbfError
from solvers.formula import EXISTS, Clause, Formula, Player, Prefix

TRUE = 1 << 62
FALSE = -TRUE


class BadParameter(QbfError):
    """A family has no member with these parameters."""


def require(condition: bool, complaint: str) -> None:
    if not condition:
        raise BadParameter(complaint)


class Encoding(NamedTuple):
    formula: Formula
    board: Board | None = None


class Encoder:
    """Variables are quantified in the order in which they are made. `TRUE` and `FALSE` can stand for a literal."""

    def __init__(self) -> None:
        self.blocks: list[tuple[Player, list[int]]] = []
        self.names: dict[int, str] = {}
        self.clauses: list[Clause] = []
        self.unless = FALSE
        """Every clause added holds only unless this does."""

    def variable(self, player: Player, name: str) -> int:
        self.names[number := len(self.names) + 1] = name
        self.blocks.append((player, [number]))
        return number

    def variables(self, player: Player, names: Iterable[str]) -> list[int]:
        return [self.variable(player, name) for name in names]

    def add(self, *literals: int) -> None:
        clause = dict.fromkeys(literal for literal in (*literals, self.unless) if literal != FALSE)
        if TRUE not in clause and not any(-literal in clause for literal in clause):
            self.clauses.append(tuple(clause))

    def all_of(self, name: str, literals: Iterable[int]) -> int:
        """A literal that unit propagation sets to the conjunction: a new existential, unless it is trivial."""
        return self._and_gate(name, 1, literals)

    def any_of(self, name: str, literals: Iterable[int]) -> int:
        return -self._and_gate(name, -1, (-literal for literal in literals))

    def _and_gate(self, name: str, sign: int, literals: Iterable[int]) -> int:
        parts = [literal for literal in dict.fromkeys(literals) if literal != TRUE]
        if FALSE in parts or any(-literal in parts for literal in parts):
            return FALSE
        if len(parts) <= 1:
            return parts[0] if parts else TRUE
        gate = sign * self.variable(EXISTS, name)
        for literal in parts:
            self.add(-gate, literal)
        self.add(gate, *(-literal for literal in parts))
        return gate

    def xor(self, name: str, one: int, other: int) -> int:
        if TRUE in (abs(one), abs(other)):
            constant, rest = sorted((one, other), key=abs, reverse=True)
            return -rest if constant == TRUE else rest
        gate = self.variable(EXISTS, name)
        self.equal(gate, -other, when=one)
        self.equal(gate, other, when=-one)
        return gate

    def equal(self, one: int, other: int, when: int = TRUE) -> None:
        self.add(-when, -one, other)
        self.add(-when, one, -other)

    def done(self, board: Board | None = None) -> Encoding:
        return Encoding(Formula(Prefix(self.blocks), self.clauses, self.names), board)
