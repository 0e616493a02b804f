"""From an expression to gates."""

from collections.abc import Iterator
from contextlib import contextmanager

from solvers.notation import choices, numbers
from solvers.notation.choices import Cases, Choice
from solvers.notation.errors import NOWHERE, NotationError, Place, closest
from solvers.notation.expression import Expression
from solvers.notation.gates import FALSE, TRUE, Gates, TooLarge
from solvers.notation.numbers import Number
from solvers.notation.printing import show
from solvers.notation.scope import Meaning, Read, Scope, Term
from solvers.recursion import Recursion, recurse
from solvers.text import listed, quoted

Operand = tuple[Expression, Term]


class Compiler:
    """A part that several expressions share is compiled once."""

    def __init__(self, scope: Scope, gates: Gates) -> None:
        self.scope = scope
        self.gates = gates
        self._known: dict[Expression, Meaning | None] = {}
        self._place = NOWHERE

    @contextmanager
    def statement(self, place: Place) -> Iterator[None]:
        """Errors within are at this place, unless an expression has one of its own."""
        self._place = place
        self.gates.start_line(place.line)
        try:
            yield
        except TooLarge as limit:
            raise NotationError(place, str(limit)) from None

    def compile(self, expression: Expression, wanted: Choice | None = None) -> Meaning:
        """`wanted` is the value that it is to be an option of, whose labels then come before other names."""
        return recurse(self._meaning(expression, wanted))

    def error(self, expression: Expression, problem: str, suggestion: str = "") -> NotationError:
        return NotationError(expression.place if expression.place.line else self._place, problem, suggestion)

    def condition(self, expression: Expression, term: Term) -> int:
        """A term as a literal. 0 and 1 will do for false and true."""
        if isinstance(term, int):
            return term
        if isinstance(term, Number) and term in (Number(0), Number(1)):
            return TRUE if term.offset else FALSE
        raise self.error(expression, f"{_cited(expression)} is {_kind(term)}, not true or false. Compare it with '=='.")

    def number(self, expression: Expression, term: Term) -> Number:
        if isinstance(term, Number):
            return term
        if isinstance(term, Choice) and term.is_numeric:
            return term.number(self.gates)
        advice = " count(…) makes a number of it." if isinstance(term, int) else ""
        raise self.error(expression, f"{_cited(expression)} is {_kind(term)}, not a number.{advice}")

    def choice(self, expression: Expression, term: Term) -> Choice:
        if isinstance(term, Choice) and not term.is_numeric:
            return term
        if isinstance(term, Cases):
            return term
        if isinstance(term, Number) and not term.bits:
            return Cases({str(term.offset): TRUE})
        raise self.error(expression, f"{_cited(expression)} is {_kind(term)}, where a named option is needed.")

    def _meaning(self, expression: Expression, wanted: Choice | None = None) -> Recursion[Meaning]:
        operator, operands = expression.operator, expression.operands
        if not operands and operator != "count":
            leaf = self._leaf(expression, wanted)
            return leaf if isinstance(leaf, Meaning) else (yield self._definition(leaf, expression))
        if known := self._known.get(expression):
            return known
        meanings: list[Meaning] = []
        if operator in ("==", "!="):
            meanings = yield self._sides(*operands)
        else:
            for place, operand in enumerate(operands):
                meanings.append((yield self._meaning(operand, wanted if operator == "if" and place else None)))
        term = self._apply(operator, [(each, meaning.term) for each, meaning in zip(operands, meanings, strict=True)])
        known = self._known[expression] = Meaning(term, max([each.latest for each in meanings], default=Read()))
        return known

    def _definition(self, definition: Expression, use: Expression) -> Recursion[Meaning]:
        if definition not in self._known:
            self._known[definition] = None
            try:
                self._known[definition] = yield self._meaning(definition)
            finally:
                if self._known[definition] is None:
                    del self._known[definition]
        if not (meaning := self._known[definition]):
            raise self.error(use, f"{_cited(use)} is defined in a circle.")
        return meaning

    def _sides(self, left: Expression, right: Expression) -> Recursion[list[Meaning]]:
        """The side that may be a bare label comes second, so that the other says whose label it is."""
        swapped = self._may_be_label(left) and not self._may_be_label(right)
        first: Meaning = yield self._meaning(right if swapped else left)
        wanted = first.term if isinstance(first.term, Choice) else None
        second = yield self._meaning(left if swapped else right, wanted)
        return [second, first] if swapped else [first, second]

    def _may_be_label(self, expression: Expression) -> bool:
        if expression.operator != "name":
            return expression.operator in ("label", "number")
        found = self.scope.find(str(expression.atom))
        return found is None or (expression.atom in self.scope.labels and not _is_choice(found))

    def _leaf(self, leaf: Expression, wanted: Choice | None) -> Meaning | Expression:
        word = str(leaf.atom)
        options = wanted.labels if wanted and not wanted.is_numeric else ()
        if leaf.operator == "truth":
            return Meaning(TRUE if leaf.atom else FALSE)
        if leaf.operator == "number" and word not in options:
            return Meaning(Number(int(word)))
        found = self.scope.find(word) if leaf.operator == "name" else None
        if found and (word not in options or _is_choice(found)):
            return found
        if word in options or (word in self.scope.labels and not isinstance(wanted, choices.Spelled)):
            return Meaning(Cases({word: TRUE}))
        if leaf.operator == "label" and choices.is_number(word):
            return Meaning(Number(int(word)))
        if options:
            problem = f"{quoted(word)} is none of the options {listed([*options])}."
            raise self.error(leaf, problem, closest(word, options) or closest(word, self.scope.names))
        if leaf.operator == "label" and not wanted:
            return Meaning(Cases({word: TRUE}))
        known = [*self.scope.names, *self.scope.labels, "true", "false"]
        raise self.error(leaf, f"{quoted(word)} is not declared.", closest(word, known))

    def _apply(self, operator: str, operands: list[Operand]) -> Term:
        gates = self.gates
        if operator in ("==", "!="):
            return self._equal(*operands) * (1 if operator == "==" else -1)
        if operator == "if":
            return self._choose(self.condition(*operands[0]), *operands[1:])
        if operator in ("negate", "+", "-", "*", "<", "<=", ">", ">="):
            return _reckon(gates, operator, *(self.number(*operand) for operand in operands))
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
        if isinstance(one[1], int) or isinstance(other[1], int):
            return -self.gates.xor(self.condition(*one), self.condition(*other))
        for term, constant in ((one[1], other[1]), (other[1], one[1])):
            if isinstance(term, Choice) and term.is_numeric and isinstance(constant, Number) and not constant.bits:
                return term.literal(self.gates, str(constant.offset))
        if _is_numeric(one[1]) and _is_numeric(other[1]):
            return numbers.equal(self.gates, self.number(*one), self.number(*other))
        left, right = self.choice(*one), self.choice(*other)
        if not any(label in left.labels for label in right.labels):
            problem = f"{_cited(other[0])} is never one of the options {listed([*left.labels])}."
            raise self.error(other[0], problem)
        return choices.equal(self.gates, left, right)

    def _choose(self, condition: int, then: Operand, otherwise: Operand) -> Term:
        if isinstance(then[1], int) or isinstance(otherwise[1], int):
            return self.gates.choose(condition, self.condition(*then), self.condition(*otherwise))
        if _is_numeric(then[1]) and _is_numeric(otherwise[1]) and not isinstance(then[1], Cases):
            return numbers.choose(self.gates, condition, self.number(*then), self.number(*otherwise))
        return choices.choose(self.gates, condition, self.choice(*then), self.choice(*otherwise))


def _reckon(gates: Gates, operator: str, one: Number, other: Number = Number(0)) -> Term:  # noqa: B008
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


def _is_choice(found: Meaning | Expression) -> bool:
    return isinstance(found, Meaning) and isinstance(found.term, Choice) and not found.term.is_numeric


def _is_numeric(term: Term) -> bool:
    return isinstance(term, Number) or (isinstance(term, Choice) and term.is_numeric)


def _kind(term: Term) -> str:
    return "true or false" if isinstance(term, int) else "a number" if _is_numeric(term) else "a named option"


def _cited(expression: Expression) -> str:
    return quoted(show(expression, most=40), 41)
