"""What a formula is. Variables keep the numbers of the user's file, which may be huge and far apart."""

from solvers.formula.circuit import Circuit, Gate
from solvers.formula.formula import Clause, Comment, Formula, PrefixLine
from solvers.formula.outline import Outline, Rule
from solvers.formula.prefix import EXISTS, FORALL, Block, Player, Prefix
from solvers.formula.value import BinaryOptions, Option, Value

__all__ = [
    "EXISTS",
    "FORALL",
    "BinaryOptions",
    "Block",
    "Circuit",
    "Clause",
    "Comment",
    "Formula",
    "Gate",
    "Option",
    "Outline",
    "Player",
    "Prefix",
    "PrefixLine",
    "Rule",
    "Value",
]
