"""Prints an expression as text that parses back with the same meaning."""

from collections.abc import Container, Iterable, Iterator, Mapping
from itertools import groupby

from solvers.formula import Player
from solvers.notation.expression import COMPARISONS, QUANTIFIERS, STRENGTH, Expression
from solvers.notation.limits import LONGEST_TEXT
from solvers.notation.tokens import is_plain_name

_SYMBOLS = {"!": "¬", "&": "∧", "^": "xor", "|": "∨", "->": "→", "<->": "↔", "!=": "≠", "<=": "≤", ">=": "≥"}
_TIGHTEST = max(STRENGTH.values()) + 1

Piece = str | Expression


def show(
    expression: Expression, *, symbols: bool = False, most: int | None = None, names: Container[str] | None = None
) -> str:
    """Return an expression as text.

    With `symbols`, ∧ stands for & and so on. Past `most` characters the text ends in `…`.
    Given the `names` in scope, a label that is none of them is written without quotes.
    """
    written: list[str] = []
    length = 0
    waiting: list[Iterator[Piece]] = [iter([expression])]
    while waiting:
        piece = next(waiting[-1], None)
        if piece is None:
            waiting.pop()
        elif most is not None and (len(waiting) if isinstance(piece, Expression) else length + len(piece)) > most:
            return f"{''.join(written)}…"
        elif isinstance(piece, Expression):
            waiting.append(_pieces(piece, symbols, names))
        else:
            written.append(piece)
            length += len(piece)
    return "".join(written)


def show_prenex(players: Mapping[str, Player], matrices: Iterable[Expression]) -> str:
    """Return a prenex formula in symbols, such as `∀x ∃y z: x ∨ y`. Several matrices are separated by semicolons."""
    blocks = (player.symbol + " ".join(names) for player, names in groupby(players, key=players.__getitem__))
    matrix = "; ".join(show(each, symbols=True, most=LONGEST_TEXT) for each in matrices)
    return f"{' '.join(blocks)}: {matrix}" if players else matrix


def show_name(name: str) -> str:
    """Return a name as the notation writes it: in backticks, unless it is plain."""
    return name if is_plain_name(name) else f"`{name.replace('`', '``')}`"


def show_string(text: str) -> str:
    """Return a text in double quotes, with quotes and backslashes escaped."""
    escaped = text.replace("\\", "\\\\").replace('"', '\\"')
    return f'"{escaped}"'


def _pieces(expression: Expression, symbols: bool, names: Container[str] | None) -> Iterator[Piece]:
    """Yield an expression's own text and its operands in the order of printing, with any brackets."""
    operator, operands, atom = expression.operator, expression.operands, str(expression.atom)
    sign = _SYMBOLS.get(operator, operator) if symbols else operator
    match operator:
        case "name":
            yield show_name(atom)
        case "label":
            yield atom if names is not None and atom not in names and is_plain_name(atom) else show_string(atom)
        case "number" | "truth":
            yield atom.lower()
        case "!" | "negate":
            yield sign if operator == "!" else "-"
            yield from _bracketed(operands[0], _strength(operands[0]) < _TIGHTEST)
        case "count":
            yield "count("
            for place, operand in enumerate(operands):
                yield from (", ", operand) if place else (operand,)
            yield ")"
        case "forall" | "exists":
            variables = " ".join(show_name(str(variable.atom)) for variable in operands[:-1])
            yield f"{Player(operator).symbol}{variables}" if symbols else f"{operator} {variables}"
            yield from (" " if operands[-1].operator in QUANTIFIERS else ": ", operands[-1])
        case "if":
            for word, operand in zip(("if ", " then "), operands, strict=False):
                yield word
                yield from _bracketed(operand, operand.operator == "if")
            yield from (" else ", operands[2])
        case _:
            for place, operand in enumerate(operands):
                if place:
                    yield f" {sign} "
                yield from _bracketed(operand, _needs_brackets(operator, operand, is_first=place == 0))


def _strength(expression: Expression) -> int:
    return STRENGTH.get(expression.operator, _TIGHTEST)


def _needs_brackets(operator: str, operand: Expression, is_first: bool) -> bool:
    """Return whether an operand is printed in brackets. It also is where a reader may not know the precedence."""
    if operator in ("|", "^") and operand.operator in ("&", "^") and operand.operator != operator:
        return True
    if _strength(operand) != STRENGTH[operator]:
        return _strength(operand) < STRENGTH[operator]
    if operator in ("&", "|", "^"):
        return False
    return operator in (*COMPARISONS, "->") or not is_first


def _bracketed(expression: Expression, needed: bool) -> tuple[Piece, ...]:
    return ("(", expression, ")") if needed else (expression,)
