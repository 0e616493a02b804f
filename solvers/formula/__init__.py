"""What a formula is. Variables keep the numbers of the user's file, which may be huge and far apart."""

from solvers.formula.circuit import Circuit, Gate
from solvers.formula.families import TIME, Family, Index, Loop, Slot
from solvers.formula.formula import Clause, Comment, Formula, PrefixLine
from solvers.formula.outline import Outline, Rule, RuleKind
from solvers.formula.prefix import EXISTS, FORALL, Block, Player, Prefix
from solvers.formula.value import BinaryOptions, Option, Value

__all__ = [
    "EXISTS",
    "FORALL",
    "TIME",
    "BinaryOptions",
    "Block",
    "Circuit",
    "Clause",
    "Comment",
    "Family",
    "Formula",
    "Gate",
    "Index",
    "Loop",
    "Option",
    "Outline",
    "Player",
    "Prefix",
    "PrefixLine",
    "Rule",
    "RuleKind",
    "Slot",
    "Value",
]
