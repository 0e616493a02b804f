"""From tokens to an expression, by precedence climbing.

A parser library would cost more to import and set up than a small formula takes to read and solve.
"""

from solvers.notation.errors import NotationError, closest
from solvers.notation.expression import COMPARISONS, STRENGTH, Expression
from solvers.notation.limits import MOST_BITS, MOST_NESTING
from solvers.notation.tokens import Token, Tokens
from solvers.recursion import Recursion, recurse

_BINARY = STRENGTH.keys() - {"if", "!", "negate"}


def parse_expression(text: str, source: str = "expression", line: int = 1) -> Expression:
    """A text that is one expression."""
    tokens = Tokens(text, source, line)
    expression = take_expression(tokens)
    tokens.expect("end", "an operator")
    return expression


def take_expression(tokens: Tokens) -> Expression:
    """The longest expression that starts at the next token. It may run over several lines."""
    return recurse(_expression(tokens, 0, 0))


def take_number(tokens: Tokens) -> int:
    sign = -1 if tokens.accept("-") else 1
    token = tokens.expect("number", "a number")
    digits = token.text.lstrip("0") or "0"
    if len(digits) > MOST_BITS or int(digits).bit_length() > MOST_BITS:
        raise NotationError(token.place, f"this number is over the limit of {MOST_BITS} bits.")
    return sign * int(digits)


def _expression(tokens: Tokens, weakest: int, nesting: int) -> Recursion[Expression]:
    """An expression that ends before the first operator that binds less tightly than `weakest`."""
    if nesting > MOST_NESTING:
        message = f"this is nested over the limit of {MOST_NESTING:,} levels. Name a part of it with 'let'."
        raise NotationError(tokens.last.place, message)
    left: Expression = yield _operand(tokens, nesting + 1)
    while (operator := tokens.next.kind) in _BINARY and STRENGTH[operator] >= weakest:
        place = tokens.take().place
        right_side = STRENGTH[operator] + (operator != "->")
        operands = [left, (yield _expression(tokens, right_side, nesting + 1))]
        while operator in ("&", "|") and tokens.accept(operator):
            operands.append((yield _expression(tokens, right_side, nesting + 1)))
        if operator in COMPARISONS and tokens.next.kind in COMPARISONS:
            raise NotationError(tokens.next.place, "comparisons do not chain. Join two of them with '&'.")
        left = Expression(operator, tuple(operands), place=place)
    return left


def _operand(tokens: Tokens, nesting: int) -> Recursion[Expression]:
    kind, place = tokens.next.kind, tokens.next.place
    if tokens.last.width and tokens.at_statement:
        raise tokens.missing("a name or an expression")
    if kind == "number" or (kind == "-" and tokens.second.kind == "number"):
        return Expression("number", atom=take_number(tokens), place=place)
    if kind not in ("name", "string", "true", "false", "!", "-", "(", "if"):
        raise tokens.unexpected("a name or an expression")
    token = tokens.take()
    match kind:
        case "name" if tokens.next.kind == "(" and not tokens.next.starts_line:
            return Expression("count", (yield _arguments(tokens, token, nesting)), place=place)
        case "name" | "string":
            return Expression("name" if kind == "name" else "label", atom=token.text, place=place)
        case "true" | "false":
            return Expression("truth", atom=kind == "true", place=place)
        case "!" | "-":
            operator = "!" if kind == "!" else "negate"
            return Expression(operator, ((yield _expression(tokens, STRENGTH[operator], nesting)),), place=place)
        case "(":
            inner: Expression = yield _expression(tokens, 0, nesting)
            _close(tokens, token)
            return inner
    condition = yield _expression(tokens, 0, nesting)
    tokens.expect("then")
    then = yield _expression(tokens, 0, nesting)
    tokens.expect("else")
    return Expression("if", (condition, then, (yield _expression(tokens, 0, nesting))), place=place)


def _arguments(tokens: Tokens, function: Token, nesting: int) -> Recursion[tuple[Expression, ...]]:
    if function.text != "count":
        message = f"{function} is no function. A name with brackets in it needs backticks."
        raise NotationError(function.place, message, closest(function.text, ["count"]))
    opening = tokens.take()
    arguments = []
    while tokens.next.kind != ")":
        arguments.append((yield _expression(tokens, 0, nesting)))
        if not tokens.accept(","):
            break
    _close(tokens, opening)
    return tuple(arguments)


def _close(tokens: Tokens, opening: Token) -> None:
    if tokens.at_statement:
        raise NotationError(opening.place, "this '(' is never closed.")
    tokens.expect(")", "an operator or ')'")
