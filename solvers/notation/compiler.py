"""From an expression to gates: the walk over it, and what its names and labels mean."""

from collections.abc import Iterator
from contextlib import contextmanager

from solvers.notation import choices
from solvers.notation.choices import Cases, Choice
from solvers.notation.errors import NotationError, Place, closest
from solvers.notation.expression import Expression
from solvers.notation.gates import FALSE, TRUE, ExpressionTooLarge, Gates
from solvers.notation.numbers import Number
from solvers.notation.operations import Operations, cited
from solvers.notation.scope import Meaning, Read, Scope
from solvers.recursion import Recursion, recurse
from solvers.text import listed, quoted


class Compiler(Operations):
    """Compiles expressions to gates. A part that several expressions share is compiled once."""

    def __init__(self, scope: Scope, gates: Gates) -> None:
        super().__init__(gates)
        self.scope = scope
        self._known: dict[Expression, Meaning | None] = {}

    @contextmanager
    def statement(self, place: Place) -> Iterator[None]:
        """Attribute the gates and errors of a block to this place. An expression's own place comes first in errors."""
        self.place = place
        self.gates.start_line(place.line)
        try:
            yield
        except ExpressionTooLarge as limit:
            raise NotationError(place, str(limit)) from None

    def compile(self, expression: Expression, wanted: Choice | None = None) -> Meaning:
        """Compile an expression to gates. If it should be an option of `wanted`, those labels hide other names."""
        return recurse(self._meaning(expression, wanted))

    def _meaning(self, expression: Expression, wanted: Choice | None = None) -> Recursion[Meaning]:
        """Compile an expression and its operands recursively, and cache the result."""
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
        term = self.apply(operator, [(each, meaning.term) for each, meaning in zip(operands, meanings, strict=True)])
        known = self._known[expression] = Meaning(term, max([each.latest for each in meanings], default=Read()))
        return known

    def _definition(self, definition: Expression, use: Expression) -> Recursion[Meaning]:
        """Compile the definition that a name stands for, once. Raise an error if it is circular."""
        if definition not in self._known:
            self._known[definition] = None
            try:
                self._known[definition] = yield self._meaning(definition)
            finally:
                if self._known[definition] is None:
                    del self._known[definition]
        if not (meaning := self._known[definition]):
            raise self.error(use, f"{cited(use)} is defined in a circle.")
        return meaning

    def _sides(self, left: Expression, right: Expression) -> Recursion[list[Meaning]]:
        """Compile both sides of a comparison. A possible bare label comes second, so that its value is known."""
        swapped = self._may_be_label(left) and not self._may_be_label(right)
        first: Meaning = yield self._meaning(right if swapped else left)
        wanted = first.term if isinstance(first.term, Choice) else None
        second = yield self._meaning(left if swapped else right, wanted)
        return [second, first] if swapped else [first, second]

    def _may_be_label(self, expression: Expression) -> bool:
        """Return whether an expression could be an option's label, as `red` is in `colour == red`."""
        if expression.operator != "name":
            return expression.operator in ("label", "number")
        found = self.scope.find(str(expression.atom))
        return found is None or (expression.atom in self.scope.labels and not _is_choice(found))

    def _leaf(self, leaf: Expression, wanted: Choice | None) -> Meaning | Expression:
        """Resolve a constant, a label or a name. For a name that is compiled on use, return its definition."""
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


def _is_choice(found: Meaning | Expression) -> bool:
    return isinstance(found, Meaning) and isinstance(found.term, Choice) and not found.term.is_numeric
