"""What a formula is. Variables keep the numbers of the user's file, which may be huge and far apart."""

from solvers.formula.circuit import Circuit, Gate
from solvers.formula.domain import Domain, Option
from solvers.formula.formula import Clause, Formula
from solvers.formula.prefix import EXISTS, FORALL, Block, Player, Prefix

__all__ = [
    "EXISTS",
    "FORALL",
    "Block",
    "Circuit",
    "Clause",
    "Domain",
    "Formula",
    "Gate",
    "Option",
    "Player",
    "Prefix",
]
