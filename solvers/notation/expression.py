"""Expressions as trees. Those built in Python may share parts and be very deep, so nothing here recurses."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

from solvers.notation.errors import NOWHERE, Place
from solvers.recursion import Recursion, recurse

COMPARISONS = ("==", "!=", "<", "<=", ">", ">=")
QUANTIFIERS = ("forall", "exists")

STRENGTH = {"if": 0, "<->": 1, "->": 2, "|": 3, "^": 4, "&": 5, "!": 6, "+": 8, "-": 8, "*": 9, "negate": 10}
"""How tightly each operator binds."""
STRENGTH |= dict.fromkeys(COMPARISONS, 7) | dict.fromkeys(QUANTIFIERS, 0) | {"<-": STRENGTH["->"]}


@dataclass(slots=True, eq=False, repr=False)
class Expression:
    """An operator of `STRENGTH` or `count` with its operands, or a leaf with its `atom`.

    The leaves are `name`, `number`, `truth`, and `label` for an option that cannot be mistaken for a name.
    `&` and `|` take any number of operands. A quantifier's operands are the names that it binds, and then its body.
    """

    operator: str
    operands: tuple[Expression, ...] = ()
    atom: str | int = ""
    place: Place = NOWHERE
    binder: Expression | None = None
    """For a use of a quantified name, that name among the quantifier's operands."""

    def parts(self) -> Iterator[Expression]:
        """Yield this expression and every subexpression, each once, from left to right."""
        seen, waiting = {self}, [self]
        while waiting:
            part = waiting.pop()
            yield part
            new = [operand for operand in dict.fromkeys(part.operands) if operand not in seen]
            seen.update(new)
            waiting += reversed(new)

    @property
    def size(self) -> int:
        """The number of names, constants and operators: `a & b & !c` has six. Brackets do not count."""
        return sum(max(1, len(part.operands) - 1) if part.operator in ("&", "|") else 1 for part in self.parts())


def name(word: str) -> Expression:
    """Return the expression that is just this name."""
    return Expression("name", atom=word)


def constant(value: bool | int | str) -> Expression:
    """Return a truth value, a number or, for a string, an option's label as an expression."""
    operator = "truth" if isinstance(value, bool) else "number" if isinstance(value, int) else "label"
    return Expression(operator, atom=value)


def apply(operator: str, *operands: Expression) -> Expression:
    """Return the operator applied to the operands. `&` and `|` may have one operand or none."""
    if operator in ("&", "|") and len(operands) < 2:
        return operands[0] if operands else constant(operator == "&")
    return Expression(operator, operands)


def is_literal(expression: Expression) -> bool:
    """Return whether an expression is a name or a negated name."""
    return (expression.operands[0] if expression.operator == "!" else expression).operator == "name"


def flattened(expression: Expression, operator: str) -> list[Expression]:
    """Return the operands of nested uses of one operator: `a`, `b` and `c` for `a & (b & c)`."""
    operands: list[Expression] = []
    opened: set[Expression] = set()
    waiting = [expression]
    while waiting:
        part = waiting.pop()
        if part.operator != operator:
            operands.append(part)
        elif part not in opened:
            opened.add(part)
            waiting += reversed(part.operands)
    return operands


def substituted(expression: Expression, replacement: Callable[[Expression], Expression | None]) -> Expression:
    """Return a copy in which each outermost part that has a replacement is replaced. Unchanged parts are shared."""
    copies: dict[Expression, Expression] = {}

    def copy(part: Expression) -> Recursion[Expression]:
        """Return a part's replacement or else its copy, made once for a shared part."""
        if part not in copies:
            copies[part] = replacement(part) or (yield with_copied_operands(part))
        return copies[part]

    def with_copied_operands(part: Expression) -> Recursion[Expression]:
        operands = []
        for operand in part.operands:
            operands.append((yield copy(operand)))
        return part if tuple(operands) == part.operands else replace(part, operands=tuple(operands))

    return recurse(copy(expression))
