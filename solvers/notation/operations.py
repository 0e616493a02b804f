"""What the operators do to conditions, numbers and options, and what is said if one is given the wrong kind."""

from solvers.notation import choices, numbers
from solvers.notation.choices import Cases, Choice
from solvers.notation.errors import NOWHERE, NotationError
from solvers.notation.expression import Expression
from solvers.notation.gates import FALSE, TRUE, Gates
from solvers.notation.numbers import Number
from solvers.notation.printer import show
from solvers.notation.scope import Term
from solvers.text import listed, quoted

Operand = tuple[Expression, Term]

_ZERO = Number(0)


class Operations:
    """Applies operators to compiled terms.

    `place` is where an error is reported if its expression has no place of its own.
    """

    def __init__(self, gates: Gates) -> None:
        self.gates = gates
        self.place = NOWHERE

    def error(self, expression: Expression, problem: str, suggestion: str = "") -> NotationError:
        return NotationError(expression.place if expression.place.line else self.place, problem, suggestion)

    def condition(self, expression: Expression, term: Term) -> int:
        """Convert a term to a literal, or raise an error. 0 and 1 count as false and true."""
        if isinstance(term, int):
            return term
        if isinstance(term, Number) and term in (Number(0), Number(1)):
            return TRUE if term.offset else FALSE
        raise self.error(expression, f"{cited(expression)} is {_kind(term)}, not true or false. Compare it with '=='.")

    def number(self, expression: Expression, term: Term) -> Number:
        """Convert a term to a number, or raise an error."""
        if isinstance(term, Number):
            return term
        if isinstance(term, Choice) and term.is_numeric:
            return term.number(self.gates)
        advice = " Write '|' for or and '&' for and; count(…) makes a number of it." if isinstance(term, int) else ""
        raise self.error(expression, f"{cited(expression)} is {_kind(term)}, not a number.{advice}")

    def choice(self, expression: Expression, term: Term) -> Choice:
        """Convert a term to a choice among labels, or raise an error."""
        if isinstance(term, Choice) and not term.is_numeric:
            return term
        if isinstance(term, Cases):
            return term
        if isinstance(term, Number) and not term.bits:
            return Cases({str(term.offset): TRUE})
        raise self.error(expression, f"{cited(expression)} is {_kind(term)}, where a named option is needed.")

    def apply(self, operator: str, operands: list[Operand]) -> Term:
        """Apply an operator to its compiled operands."""
        gates = self.gates
        if operator in ("==", "!="):
            return self._equal(*operands) * (1 if operator == "==" else -1)
        if operator == "if":
            return self._choose(self.condition(*operands[0]), *operands[1:])
        if operator in ("negate", "+", "-", "*", "<", "<=", ">", ">="):
            return _arithmetic(gates, operator, *(self.number(*operand) for operand in operands))
        literals = [self.condition(*operand) for operand in operands]
        match operator:
            case "!":
                return -literals[0]
            case "&":
                return gates.all_of(literals)
            case "|":
                return gates.any_of(literals)
            case "^":
                return gates.xor(*literals)
            case "->":
                return gates.any_of((-literals[0], literals[1]))
            case "<->":
                return -gates.xor(*literals)
        return numbers.count(gates, literals)

    def _equal(self, one: Operand, other: Operand) -> int:
        """Return a literal that is true when two conditions, numbers or options are equal."""
        if isinstance(one[1], int) or isinstance(other[1], int):
            return -self.gates.xor(self.condition(*one), self.condition(*other))
        for term, constant in ((one[1], other[1]), (other[1], one[1])):
            if isinstance(term, Choice) and term.is_numeric and isinstance(constant, Number) and not constant.bits:
                return term.literal(self.gates, str(constant.offset))
        if _is_numeric(one[1]) and _is_numeric(other[1]):
            return numbers.equal(self.gates, self.number(*one), self.number(*other))
        left, right = self.choice(*one), self.choice(*other)
        if not any(label in left.labels for label in right.labels):
            problem = f"{cited(other[0])} is never one of the options {listed([*left.labels])}."
            raise self.error(other[0], problem)
        return choices.equal(self.gates, left, right)

    def _choose(self, condition: int, then: Operand, otherwise: Operand) -> Term:
        """Return the term for if-then-else, whose branches are both conditions, numbers or options."""
        if isinstance(then[1], int) or isinstance(otherwise[1], int):
            return self.gates.choose(condition, self.condition(*then), self.condition(*otherwise))
        if _is_numeric(then[1]) and _is_numeric(otherwise[1]) and not isinstance(then[1], Cases):
            return numbers.choose(self.gates, condition, self.number(*then), self.number(*otherwise))
        return choices.choose(self.gates, condition, self.choice(*then), self.choice(*otherwise))


def _arithmetic(gates: Gates, operator: str, one: Number, other: Number = _ZERO) -> Term:
    """Apply an arithmetic or ordering operator to numbers."""
    match operator:
        case "negate":
            return numbers.negate(one)
        case "+":
            return numbers.add(gates, one, other)
        case "-":
            return numbers.add(gates, one, numbers.negate(other))
        case "*":
            return numbers.multiply(gates, one, other)
        case "<":
            return numbers.less(gates, one, other)
        case ">":
            return numbers.less(gates, other, one)
        case "<=":
            return -numbers.less(gates, other, one)
    return -numbers.less(gates, one, other)


def _is_numeric(term: Term) -> bool:
    return isinstance(term, Number) or (isinstance(term, Choice) and term.is_numeric)


def _kind(term: Term) -> str:
    """Return what a term is, in the words of an error message."""
    return "true or false" if isinstance(term, int) else "a number" if _is_numeric(term) else "a named option"


def cited(expression: Expression) -> str:
    """Return an expression as short quoted text for an error message."""
    return quoted(show(expression, most=40), 41)
