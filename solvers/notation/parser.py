"""The expression parser, by precedence climbing. It reads every dialect of `spellings`.

A parser library would cost more to import and set up than a small formula takes to read and solve.
"""

from collections import Counter, defaultdict
from collections.abc import Mapping
from itertools import groupby

from solvers.notation.errors import NotationError, Place, closest
from solvers.notation.expression import COMPARISONS, QUANTIFIERS, STRENGTH, Expression, is_literal
from solvers.notation.limits import MOST_BITS, MOST_NESTING
from solvers.notation.spellings import LIMBOOLE, NOTATION
from solvers.notation.tokens import Token, Tokens
from solvers.recursion import Recursion, recurse
from solvers.text import printable
lazy from solvers.notation.printer import show

_BINARY = STRENGTH.keys() - {"if", "!", "negate", *QUANTIFIERS}
_CLOSING = {"(": ")", "[": "]", "{": "}"}
_STARTS_OPERAND = ("name", "string", "true", "false", "!", "-", "if", *_CLOSING)
_FOLLOWS_VARIABLE = (*_STARTS_OPERAND, *QUANTIFIERS, "number", "in", ",", ".", ":")
_UNSETTLED_PRECEDENCE = [{"&", "|"}, {"->"}, {"<->"}, {"->", "<->"}, {"->", "<-"}, {"<-"}, {"^", "&"}, {"^", "|"}]
"""Operators that textbooks group in different ways when they meet without brackets."""
_UNSETTLED_PRECEDENCE += [{comparison, other} for comparison in ("==", "!=") for other in "&|^"]
_MOST_READINGS = 3
_LONGEST_PART_CITED = 60


def parse_expression(text: str, source: str = "expression", line: int = 1) -> Expression:
    """Parse a text that is one expression with no quantifier."""
    tokens = Tokens(text, source, line)
    expression = take_expression(tokens)
    tokens.expect("end", "an operator")
    return expression


def take_expression(tokens: Tokens) -> Expression:
    """Parse the longest quantifier-free expression that starts at the next token. It may run over several lines."""
    return Parser(tokens, quantifiers=False).expression()


def take_number(tokens: Tokens) -> int:
    """Parse a whole number, which may be negative."""
    sign = -1 if tokens.accept("-") else 1
    token = tokens.expect("number", "a number")
    digits = token.text.lstrip("0") or "0"
    if len(digits) > MOST_BITS or int(digits).bit_length() > MOST_BITS:
        raise NotationError(token.place, f"this number is over the limit of {MOST_BITS} bits.")
    return sign * int(digits)


class Parser:
    """Parses expressions from a stream of tokens, and links each quantified name to its quantifier.

    `readings` collects a warning for each place where the text could have meant something else.
    """

    def __init__(
        self, tokens: Tokens, quantifiers: bool = True, run_together: Mapping[str, list[str]] | None = None
    ) -> None:
        self.tokens = tokens
        self._run_together = run_together or {}
        """The names that stand for several variables when they follow a quantifier, as `xy` may."""
        self.readings: list[str] = []
        self._allows_quantifiers = quantifiers
        self._is_typed = tokens.dialect is not NOTATION
        self._binders: defaultdict[str, list[Expression]] = defaultdict(list)
        self._uses: Counter[Expression] = Counter()
        self._bracketed: set[Expression] = set()
        self._sets: set[Expression] = set()

    def expression(self) -> Expression:
        """Parse the longest expression that starts at the next token."""
        return recurse(self._expression(0, 0))

    def note_reading(self, place: Place, reading: str) -> None:
        """Record how an ambiguous piece of the text was read. Only the first few are kept."""
        if len(self.readings) < _MOST_READINGS:
            self.readings.append(f"{place}: {reading}")

    def _expression(self, weakest: int, nesting: int, left: Expression | None = None) -> Recursion[Expression]:
        """Parse up to the first operator that binds less tightly than `weakest`. `left` is a first operand."""
        tokens = self.tokens
        if nesting > MOST_NESTING:
            message = f"this is nested over the limit of {MOST_NESTING:,} levels. Name a part of it with 'let'."
            raise NotationError(tokens.last.place, message)
        result: Expression = left or (yield self._operand(weakest, nesting + 1))
        while (operator := self._next_operator().kind) in _BINARY and STRENGTH[operator] >= weakest:
            token = self._take_operator()
            right_side = STRENGTH[operator] + (operator != "->")
            operands = [result, (yield self._expression(right_side, nesting + 1))]
            while operator in ("&", "|") and self._next_operator().kind == operator:
                self._take_operator()
                operands.append((yield self._expression(right_side, nesting + 1)))
            if operator in COMPARISONS and tokens.next.kind in COMPARISONS:
                raise NotationError(tokens.next.place, "comparisons do not chain. Join two of them with '&'.")
            if operator == "<-":
                operator, operands = "->", operands[::-1]
            result = Expression(operator, tuple(operands), place=token.place)
            if self._is_typed:
                self._note_grouping(result, token)
        return result

    def _next_operator(self) -> Token:
        """Return the next token, or the `∧` that a typed formula leaves out between brackets, as in `(a)(b ∨ c)`."""
        tokens = self.tokens
        is_left_out = self._is_typed and tokens.last.kind == ")" and tokens.next.kind == "("
        return tokens.next._replace(kind="&", text="∧") if is_left_out else tokens.next

    def _take_operator(self) -> Token:
        operator = self._next_operator()
        return self.tokens.take() if operator is self.tokens.next else operator

    def _note_grouping(self, expression: Expression, operator: Token) -> None:
        """Say how an operator was read if its spelling, or its precedence over an operand, is ambiguous."""
        if operator.text == "^" and not any("'^'" in reading for reading in self.readings):
            self.note_reading(operator.place, "'^' is read as exclusive or. Write '&' for and.")
        bare = [
            operand
            for operand in expression.operands
            if {operand.operator, operator.kind} in _UNSETTLED_PRECEDENCE and operand not in self._bracketed
        ]
        if bare and len(self.readings) < _MOST_READINGS:
            parts = [_cited(part, bool(part.operands) and part.operator != "!") for part in expression.operands[:4]]
            sign = "->" if operator.kind == "<-" else operator.text
            reading = f" {sign} ".join(parts + ["…"] * (len(expression.operands) > len(parts)))
            self.note_reading(operator.place, f"this is read as {reading}. Add brackets if you meant otherwise.")

    def _operand(self, weakest: int, nesting: int) -> Recursion[Expression]:
        """Parse an operand: a name, a constant, a call, a negation, a bracket, an `if` or a quantified expression."""
        tokens = self.tokens
        kind, place = tokens.next.kind, tokens.next.place
        if self._at_quantifier():
            return (yield self._quantified(weakest, nesting))  # type: ignore[no-any-return]
        if tokens.last.width and tokens.at_statement:
            raise tokens.missing("a name or an expression")
        if kind == "number" or (kind == "-" and tokens.second.kind == "number"):
            return Expression("number", atom=take_number(tokens), place=place)
        if kind not in _STARTS_OPERAND:
            raise tokens.unexpected("a name or an expression")
        token = tokens.take()
        match kind:
            case "name" if self._is_call(token, tokens.next):
                return Expression("count", (yield self._arguments(token, nesting)), place=place)
            case "name":
                binder = next(reversed(self._binders.get(token.text, ())), None)
                if binder:
                    self._uses[binder] += 1
                return Expression("name", atom=token.text, place=place, binder=binder)
            case "string":
                return Expression("label", atom=token.text, place=place)
            case "true" | "false":
                return Expression("truth", atom=kind == "true", place=place)
            case "!" | "-":
                operator = "!" if kind == "!" or self._is_typed else "negate"
                return Expression(operator, ((yield self._expression(STRENGTH[operator], nesting)),), place=place)
            case "(" | "[" | "{":
                inner: Expression = yield self._expression(0, nesting)
                if kind == "{" and self._is_typed:
                    inner = yield self._set_from(inner, token, nesting)
                self._close(token)
                self._bracketed.add(inner)
                return inner
        condition = yield self._expression(0, nesting)
        tokens.expect("then")
        then = yield self._expression(0, nesting)
        tokens.expect("else")
        return Expression("if", (condition, then, (yield self._expression(0, nesting))), place=place)

    def _set_from(self, first: Expression, opening: Token, nesting: int) -> Recursion[Expression]:
        """Parse the rest of a set. One of literals is a clause, and one of sets is their conjunction."""
        members = [first]
        while self.tokens.accept(","):
            members.append((yield self._expression(0, nesting)))
        are_sets = [member in self._sets for member in members]
        if len(members) > 1 and not all(are_sets) and (any(are_sets) or not all(map(is_literal, members))):
            problem = "a set must hold only literals, as a clause does, or only sets. Write '&' or '|' instead."
            raise NotationError(opening.place, problem)
        whole = Expression("&" if all(are_sets) else "|", tuple(members), place=opening.place) if members[1:] else first
        self._sets.add(whole)
        return whole

    def _is_call(self, name: Token, after: Token) -> bool:
        """Return whether a name is applied to arguments. In typed text, `a (b)` more likely lacks an operator."""
        if after.kind != "(" or after.starts_line:
            return False
        return not self._is_typed or name.text == "count" or _touches(name, after)

    def _arguments(self, function: Token, nesting: int) -> Recursion[tuple[Expression, ...]]:
        """Parse the bracketed arguments of `count`, which is the only function."""
        if function.text != "count":
            raise self._unknown_function(function)
        opening = self.tokens.take()
        arguments = []
        while self.tokens.next.kind != ")":
            arguments.append((yield self._expression(0, nesting)))
            if not self.tokens.accept(","):
                break
        self._close(opening)
        return tuple(arguments)

    def _unknown_function(self, name: Token) -> NotationError:
        advice = "A name with brackets in it needs backticks."
        if self._is_typed:
            advice = "A QBF has no predicates, only variables that are true or false. Is an operator missing?"
        return NotationError(name.place, f"{name} is not a function. {advice}", closest(name.text, ["count"]))

    def _close(self, opening: Token) -> None:
        """Consume the bracket that closes `opening`, or raise an error."""
        if self.tokens.at_statement:
            raise NotationError(opening.place, f"this {opening} is never closed.")
        self.tokens.expect(_CLOSING[opening.kind], f"an operator or '{_CLOSING[opening.kind]}'")

    # Quantifiers

    def _at_quantifier(self) -> bool:
        """Return whether a quantifier comes next. In a `qbf 1` file, one in the first column is a declaration."""
        token = self.tokens.next
        is_declaration = token.starts_line and token.place.column == 1
        return self._allows_quantifiers and token.kind in QUANTIFIERS and not is_declaration

    def _quantified(self, weakest: int, nesting: int) -> Recursion[Expression]:
        """Parse a run of quantifiers and their body, which reaches as far right as it can."""
        before, start = self.tokens.last, self.tokens.next
        bound: list[tuple[str, Expression]] = []
        names: list[Token] = []
        while self._at_quantifier():
            quantifier = self.tokens.take().kind
            names = self._variables()
            for name in names:
                words = self._run_together.get(name.text, [name.text])
                bound += ((quantifier, Expression("name", atom=word, place=name.place)) for word in words)
        may_be_predicate = len(names) > 1 and self.tokens.last is names[-1] and _touches(names[-1], self.tokens.next)
        is_delimited = before.kind in _CLOSING and self.tokens.last.kind in (":", ".")  # As in `(∀x: x → y)`.
        for _, variable in bound:
            self._binders[str(variable.atom)].append(variable)
        first: Expression = yield self._operand(0, nesting + 1)
        uses_in_first = sum(self._uses[variable] for _, variable in bound)
        body: Expression = yield self._expression(0, nesting, first)
        for _, variable in bound:
            self._binders[str(variable.atom)].pop()
        if may_be_predicate and first.operator == "name" and not self._uses[bound[-1][1]]:
            raise self._unknown_function(names[-1])
        # A textbook may end the scope after the first operand. That matters if the rest reads none of the variables,
        # and an operator then takes other operands or sees the quantifier under a negation.
        scope_matters = body is not first and (body.operator not in ("&", "|") or STRENGTH[body.operator] < weakest)
        if scope_matters and not is_delimited and uses_in_first == sum(self._uses[variable] for _, variable in bound):
            symbols = not start.text.isalpha()
            reading = f"{start} reaches as far right as it can, over all of {_cited(body, True, symbols)}."
            narrow = _cited(_under(bound, first), True, symbols)
            self.note_reading(start.place, f"{reading} To end it sooner, which can change the verdict, write {narrow}.")
        return _under(bound, body)

    def _variables(self) -> list[Token]:
        """Parse the names after a quantifier, and the comma, dot or colon that may end them."""
        tokens = self.tokens
        is_set = self._is_typed and tokens.accept("{")
        names = [tokens.expect("name", "a variable's name")]
        if tokens.dialect is LIMBOOLE:
            return names
        tokens.accept(",")
        while self._at_variable() or (is_set and tokens.next.kind == "name"):
            names.append(tokens.take())
            tokens.accept(",")
        if is_set:
            tokens.expect("}")
        if tokens.next.text == "in":
            problem = "this quantifier's variables are true or false. Declare one with options on a line of its own"
            raise NotationError(tokens.next.place, f"{problem}, in a file that starts with 'qbf 1'.")
        if not tokens.accept("."):
            tokens.accept(":")
        return names

    def _at_variable(self) -> bool:
        """Return whether the next name is one more variable, and not the start of the body as in `∀x y | x`."""
        name = self.tokens.next
        if name.kind != "name" or name.text == "in":
            return False
        after = self.tokens.second
        if after.kind not in _FOLLOWS_VARIABLE or (name.text == "count" and after.kind == "("):
            return False
        if after.kind == "-":
            return self._is_typed
        return not (after.starts_line and after.kind in QUANTIFIERS and after.place.column == 1)


def _touches(name: Token, after: Token) -> bool:
    """Return whether an opening bracket follows a name with no space between them."""
    return after.kind == "(" and after.place == name.place._replace(column=name.place.column + name.width)


def _under(bound: list[tuple[str, Expression]], body: Expression) -> Expression:
    """Return a body under these quantifiers, each given with its variable, the outermost first."""
    for quantifier, block in groupby(reversed(bound), key=lambda each: each[0]):
        variables = [variable for _, variable in block][::-1]
        body = Expression(quantifier, (*variables, body), place=variables[0].place)
    return body


def _cited(expression: Expression, in_brackets: bool, symbols: bool = False) -> str:
    """Return an expression as shortened text for a warning."""
    text = printable(show(expression, symbols=symbols, most=_LONGEST_PART_CITED))
    return f"({text})" if in_brackets else text
