"""Expressions as trees. Those built in Python may share parts and be very deep, so nothing here recurses."""

from collections.abc import Iterator
from dataclasses import dataclass

from solvers.notation.errors import NOWHERE, Place

COMPARISONS = ("==", "!=", "<", "<=", ">", ">=")

STRENGTH = {"if": 0, "<->": 1, "->": 2, "|": 3, "^": 4, "&": 5, "!": 6, "+": 8, "-": 8, "*": 9, "negate": 10}
"""How tightly each operator binds."""
STRENGTH |= dict.fromkeys(COMPARISONS, 7)


@dataclass(slots=True, eq=False, repr=False)
class Expression:
    """An operator of `STRENGTH` or `count` with its operands, or a leaf with its `atom`.

    The leaves are `name`, `number`, `truth`, and `label` for an option that cannot be mistaken for a name.
    `&` and `|` take any number of operands.
    """

    operator: str
    operands: tuple["Expression", ...] = ()
    atom: str | int = ""
    place: Place = NOWHERE

    def parts(self) -> Iterator["Expression"]:
        """This and all that it is made of, each once."""
        seen, waiting = {self}, [self]
        while waiting:
            part = waiting.pop()
            yield part
            new = [operand for operand in dict.fromkeys(part.operands) if operand not in seen]
            seen.update(new)
            waiting += reversed(new)

    @property
    def size(self) -> int:
        """Its names, constants and operators: `a & b & !c` has six. Brackets are free, and `if` counts once."""
        return sum(max(1, len(part.operands) - 1) if part.operator in ("&", "|") else 1 for part in self.parts())


def name(word: str) -> Expression:
    return Expression("name", atom=word)


def constant(value: bool | int | str) -> Expression:
    """A truth value, a number, or for a string an option's label."""
    operator = "truth" if isinstance(value, bool) else "number" if isinstance(value, int) else "label"
    return Expression(operator, atom=value)


def apply(operator: str, *operands: Expression) -> Expression:
    if operator in ("&", "|") and len(operands) < 2:
        return operands[0] if operands else constant(operator == "&")
    return Expression(operator, operands)
