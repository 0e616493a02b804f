"""The `qbf 1` format: a formula as declarations, definitions, rules and assumptions."""

from contextlib import suppress
from dataclasses import replace
from functools import cached_property

from solvers.formula import EXISTS, FORALL, Formula, Player
from solvers.formula.formula import TypedText
from solvers.notation.builder import FormulaBuilder
from solvers.notation.errors import NotationError, Place, closest
from solvers.notation.expression import QUANTIFIERS, Expression, substituted
from solvers.notation.limits import LONGEST_TEXT, MOST_GATES
from solvers.notation.parser import Parser, take_number
from solvers.notation.printer import show, show_prenex
from solvers.notation.quantifiers import FreshNames, free_uses, has_quantifier, prenex_form
from solvers.notation.tokens import STATEMENTS, Token, Tokens
from solvers.text import quoted

VERSION = 1


def read_notation(text: str, source: str = "formula") -> Formula:
    """Read a formula in the `qbf 1` format."""
    tokens = Tokens(text, source)
    parser = Parser(tokens)
    statements = _Statements(text, source)
    if tokens.next.text != "qbf":
        raise NotationError(tokens.next.place, f"a formula in the notation starts with the line 'qbf {VERSION}'.")
    take_version(tokens, VERSION)
    tokens.expect_line_end()
    while tokens.next.kind != "end":
        keyword = tokens.take()
        match keyword.kind:
            case "forall" | "exists":
                _declaration(tokens, statements.builder, Player(keyword.kind))
            case "let":
                name = tokens.expect("name", "a name")
                tokens.expect("=")
                statements.define(name.text, parser.expression(), name.place)
            case "rule" | "assume":
                title = _title(tokens)
                expression = parser.expression()
                tokens.expect_line_end("an operator")
                statements.require(EXISTS if keyword.kind == "rule" else FORALL, title, expression, keyword.place)
            case _:
                problem = f"a line starts with {', '.join(STATEMENTS[:-1])} or {STATEMENTS[-1]}, not with {keyword}."
                raise NotationError(keyword.place, problem, closest(keyword.text, STATEMENTS))
        tokens.expect_line_end("an operator")
    return replace(statements.formula(), warnings=tuple(parser.readings))


class _Statements:
    """Passes statements on to a `FormulaBuilder`, and prenexes those that have a quantifier inside them."""

    def __init__(self, text: str, source: str) -> None:
        self._text = text
        self.builder = FormulaBuilder(source, MOST_GATES + len(text), LONGEST_TEXT + 3 * len(text))
        self._quantified_lets: dict[str, Expression] = {}
        self._prenexed: list[tuple[Expression, Expression]] = []

    def define(self, name: str, expression: Expression, place: Place) -> None:
        """Add a `let`. One with a quantifier inside is kept to be written out wherever it is used."""
        if whole := self._if_quantified(expression):
            self.builder.define_quantified(name, expression, place)
            self._quantified_lets[name] = whole
        else:
            self.builder.define(name, expression, place)

    def require(self, duty: Player, title: str, expression: Expression, place: Place) -> None:
        """Add a rule, or an assumption if `duty` is ∀. Quantifiers inside it are moved to the prefix."""
        if whole := self._if_quantified(expression):
            form = prenex_form(whole, self._fresh_names, 1 if duty is EXISTS else -1)
            self.builder.require_prenexed(duty, title or show(expression, most=60), form, place)
            self._prenexed.append((expression, form.matrix))
        else:
            self.builder.require(duty, title, expression, place)

    def formula(self) -> Formula:
        """Return the formula that the statements so far make up."""
        formula = self.builder.formula()
        if not self._prenexed:
            return formula
        written, matrices = zip(*self._prenexed, strict=True)
        players = {formula.name(each): formula.prefix.owner(each) for each in formula.game_prefix.variables}
        as_typed = "; ".join(show(expression, most=LONGEST_TEXT) for expression in written)
        return replace(formula, typed=TypedText(as_typed, show_prenex(players, matrices)))

    def _if_quantified(self, expression: Expression) -> Expression | None:
        """Return the expression with its quantified `let`s written out, or None if it has no quantifier."""
        lets, scope = self._quantified_lets, self.builder.scope
        if not (has_quantifier(expression) or (lets and any(use.atom in lets for use in free_uses(expression)))):
            return None
        uses = dict.fromkeys(free_uses(expression))
        for use in uses:
            if (name := str(use.atom)) not in scope and name not in scope.labels and name not in lets:
                raise NotationError(use.place, f"{quoted(name)} is not declared.", closest(name, scope.names))
        return substituted(expression, lambda part: lets.get(str(part.atom)) if part in uses else None)

    @cached_property
    def _fresh_names(self) -> FreshNames:
        """Names for the inner variables that differ from every declared name, on an earlier line or a later one."""
        declared = set(self.builder.scope.names)
        with suppress(NotationError):  # The error is reported when reading gets there.
            tokens, is_declaration = Tokens(self._text, ""), False
            while (token := tokens.take()).kind != "end":
                if token.starts_line:
                    is_declaration = token.kind in QUANTIFIERS
                if token.kind == "let":
                    declared.add(tokens.next.text)
                if is_declaration:
                    declared.add(token.text)
        return FreshNames(declared)


def take_version(tokens: Tokens, known: int) -> None:
    """Consume a header such as `qbf 1`, and refuse any version but the `known` one."""
    name = tokens.take().text
    version = tokens.expect("number", f"the version, as in '{name} {known}',")
    if version.text != str(known):
        problem = f"this is version {version} of the format, and this qbftui reads version {known}. Upgrade qbftui."
        raise NotationError(version.place, problem)


def _title(tokens: Tokens) -> str:
    """Consume a rule's title and the colon after it, and return the title. Both are optional."""
    if tokens.next.kind == "string" or (tokens.next.kind == "name" and tokens.second.kind == ":"):
        title = tokens.take().text
        tokens.expect(":")
        return title
    tokens.accept(":")
    return ""


def _declaration(tokens: Tokens, builder: FormulaBuilder, player: Player) -> None:
    """Parse the rest of a `forall` or `exists` line, and declare its variables or values."""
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
    """Parse the options after `in`: a list of labels, or a range such as `0..3`."""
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
