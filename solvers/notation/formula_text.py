"""The `qbf 1` format: a formula as declarations, definitions, rules and assumptions."""

from solvers.formula import EXISTS, FORALL, Formula, Player
from solvers.notation.builder import FormulaBuilder
from solvers.notation.errors import NotationError, closest
from solvers.notation.limits import MOST_GATES
from solvers.notation.parser import take_expression, take_number
from solvers.notation.tokens import STATEMENTS, Token, Tokens

VERSION = 1


def read_notation(text: str, source: str = "formula") -> Formula:
    tokens = Tokens(text, source)
    builder = FormulaBuilder(source, MOST_GATES + len(text))
    if tokens.next.text != "qbf":
        raise NotationError(tokens.next.place, f"a formula in the notation starts with the line 'qbf {VERSION}'.")
    take_version(tokens, VERSION)
    tokens.expect_line_end()
    while tokens.next.kind != "end":
        keyword = tokens.take()
        match keyword.kind:
            case "forall" | "exists":
                _declaration(tokens, builder, Player(keyword.kind))
            case "let":
                name = tokens.expect("name", "a name")
                tokens.expect("=")
                builder.define(name.text, take_expression(tokens), name.place)
            case "rule" | "assume":
                title = _title(tokens)
                duty = EXISTS if keyword.kind == "rule" else FORALL
                expression = take_expression(tokens)
                tokens.expect_line_end("an operator")
                builder.require(duty, title, expression, keyword.place)
            case _:
                problem = f"a line starts with {', '.join(STATEMENTS[:-1])} or {STATEMENTS[-1]}, not with {keyword}."
                raise NotationError(keyword.place, problem, closest(keyword.text, STATEMENTS))
        tokens.expect_line_end("an operator")
    return builder.formula()


def take_version(tokens: Tokens, known: int) -> None:
    """A format's name, and then its version."""
    name = tokens.take().text
    version = tokens.expect("number", f"the version, as in '{name} {known}',")
    if version.text != str(known):
        problem = f"this is version {version} of the format, and this qbftui reads version {known}. Upgrade qbftui."
        raise NotationError(version.place, problem)


def _title(tokens: Tokens) -> str:
    """What stands before the colon. Both may be left out."""
    if tokens.next.kind == "string" or (tokens.next.kind == "name" and tokens.second.kind == ":"):
        title = tokens.take().text
        tokens.expect(":")
        return title
    tokens.accept(":")
    return ""


def _declaration(tokens: Tokens, builder: FormulaBuilder, player: Player) -> None:
    names: list[Token] = []
    while not tokens.next.starts_line and not (names and tokens.next.kind == "in"):
        names.append(tokens.expect("name", "a name"))
        tokens.accept(",")
    if not names:
        raise tokens.missing("a name")
    options = _options(tokens) if not tokens.next.starts_line and tokens.accept("in") else None
    for name in names:
        builder.declare(player, name.text, options, name.place)


def _options(tokens: Tokens) -> list[str] | range:
    labels: list[str] = []
    while not tokens.next.starts_line:
        if tokens.next.kind in ("number", "-"):
            number = take_number(tokens)
            if not labels and tokens.accept(".."):
                options = range(number, take_number(tokens) + 1)
                tokens.expect_line_end()
                return options
            labels.append(str(number))
        else:
            labels.append(tokens.expect("string" if tokens.next.kind == "string" else "name", "an option's name").text)
        tokens.accept(",")
    if not labels:
        raise tokens.missing("options, such as 'red green' or '0..3',")
    return labels
