"""A circuit as a QCIR file has it: wires known by their names, and quantifiers among the gates."""

from dataclasses import dataclass, field
from typing import NamedTuple

from solvers.formula import Player


class Reference(NamedTuple):
    """A use of a wire by its name, negated if `sign` is -1."""

    name: str
    sign: int = 1

    def negated(self) -> Reference:
        return Reference(self.name, -self.sign)


class WireDefinition(NamedTuple):
    """A gate of a netlist. If it is a quantifier gate, `bound` lists its variables."""

    kind: str
    inputs: tuple[Reference, ...]
    bound: tuple[str, ...]
    line: int

    @property
    def is_quantifier(self) -> bool:
        return self.kind in ("exists", "forall")


@dataclass
class Netlist:
    """The quantifier blocks, gates and output of a circuit whose wires have names."""

    source: str
    blocks: list[tuple[Player, list[str]]] = field(default_factory=list)
    gates: dict[str, WireDefinition] = field(default_factory=dict)
    output: Reference | None = None
    output_line: int = 0


def is_number(name: str) -> bool:
    """Return whether a wire's name is a positive number, which can then serve as its variable."""
    return name.isascii() and name.isdecimal() and len(name) < 18 and name[0] != "0"
