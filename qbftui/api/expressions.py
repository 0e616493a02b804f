"""The expressions of a `Model`, built with Python's operators."""

from operator import index
from typing import SupportsIndex

from solvers.errors import QbfError
from solvers.notation.expression import Expression, constant
from solvers.notation.printer import show

_LONGEST_TEXT = 2_000


class ModelError(QbfError, TypeError):
    """An expression is used as what it is not."""


class Expr:
    """A variable, a value, or what is made of them. It has no truth until a play gives it one."""

    __slots__ = ("is_boolean", "model", "tree")

    def __init__(self, model: object, tree: Expression, is_boolean: bool) -> None:
        self.model = model
        self.tree = tree
        self.is_boolean = is_boolean

    def __bool__(self) -> bool:
        raise ModelError(
            "an expression has no truth value in Python. Use & for 'and', | for 'or' and ~ for 'not', "
            "and put brackets around comparisons, as in (a < b) & (b < c)."
        )

    def __repr__(self) -> str:
        return show(self.tree, most=_LONGEST_TEXT)

    def __hash__(self) -> int:
        return id(self)

    def _relate(self, operator: str, left: Operand, right: Operand) -> Expr:
        """Return the Boolean expression that applies a connective, `==` or `!=` to two operands."""
        return Expr(self.model, Expression(operator, (tree_of(self.model, left), tree_of(self.model, right))), True)

    def _arithmetic(self, operator: str, *operands: Operand, is_boolean: bool = False) -> Expr:
        """Apply an arithmetic or comparison operator. As in Python, true counts as 1."""
        return Expr(self.model, Expression(operator, tuple(_number(self.model, each) for each in operands)), is_boolean)

    def __invert__(self) -> Expr:
        return Expr(self.model, Expression("!", (self.tree,)), True)

    def __and__(self, other: Operand) -> Expr:
        return self._relate("&", self, other)

    def __rand__(self, other: Operand) -> Expr:
        return self._relate("&", other, self)

    def __or__(self, other: Operand) -> Expr:
        return self._relate("|", self, other)

    def __ror__(self, other: Operand) -> Expr:
        return self._relate("|", other, self)

    def __xor__(self, other: Operand) -> Expr:
        return self._relate("^", self, other)

    def __rxor__(self, other: Operand) -> Expr:
        return self._relate("^", other, self)

    def implies(self, other: Operand) -> Expr:
        return self._relate("->", self, other)

    def iff(self, other: Operand) -> Expr:
        return self._relate("<->", self, other)

    def __eq__(self, other: Operand) -> Expr:  # type: ignore[override]
        return self._relate("==", self, other)

    def __ne__(self, other: Operand) -> Expr:  # type: ignore[override]
        return self._relate("!=", self, other)

    def __lt__(self, other: Operand) -> Expr:
        return self._arithmetic("<", self, other, is_boolean=True)

    def __le__(self, other: Operand) -> Expr:
        return self._arithmetic("<=", self, other, is_boolean=True)

    def __gt__(self, other: Operand) -> Expr:
        return self._arithmetic(">", self, other, is_boolean=True)

    def __ge__(self, other: Operand) -> Expr:
        return self._arithmetic(">=", self, other, is_boolean=True)

    def __neg__(self) -> Expr:
        if self.is_boolean:
            raise ModelError("to negate what is true or false, write ~ and not -.")
        return self._arithmetic("negate", self)

    def __add__(self, other: Operand) -> Expr:
        return self._arithmetic("+", self, other)

    def __radd__(self, other: Operand) -> Expr:
        return self._arithmetic("+", other, self)

    def __sub__(self, other: Operand) -> Expr:
        return self._arithmetic("-", self, other)

    def __rsub__(self, other: Operand) -> Expr:
        return self._arithmetic("-", other, self)

    def __mul__(self, other: Operand) -> Expr:
        return self._arithmetic("*", self, other)

    def __rmul__(self, other: Operand) -> Expr:
        return self._arithmetic("*", other, self)


Operand = Expr | bool | SupportsIndex | str
"""A string is one of a value's options."""


def tree_of(model: object, operand: Operand) -> Expression:
    """Return the expression tree of an operand: an `Expr`, a truth value, a number or an option."""
    if isinstance(operand, Expr):
        if operand.model is not model:
            raise ModelError(f"{show(operand.tree, most=40)} belongs to another model.")
        return operand.tree
    if isinstance(operand, bool | str):
        return constant(operand)
    if isinstance(operand, SupportsIndex):
        return constant(index(operand))
    kind = type(operand).__name__
    raise ModelError(f"expected an expression, True, False, a whole number or an option's name, not a {kind}.")


def is_boolean(operand: Operand) -> bool:
    return operand.is_boolean if isinstance(operand, Expr) else isinstance(operand, bool)


def _number(model: object, operand: Operand) -> Expression:
    """Return an operand's tree as a number, in which true counts as 1."""
    tree = tree_of(model, operand)
    return Expression("count", (tree,)) if is_boolean(operand) else tree
