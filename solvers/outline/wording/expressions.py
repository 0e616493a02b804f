"""Wording a gate as the expression that its author wrote, with its nameless inner gates written out."""

from collections.abc import Iterator, Sequence
from itertools import islice

from solvers.formula import BinaryOptions, Formula, Outline
from solvers.outline.names import has_name
from solvers.outline.wording.phrases import Fragment, Part, literal_part, spelled_parts

_MOST_FRAGMENTS = 32
_DEEPEST = 4
_IFF, _IMPLIES, _OR, _XOR, _AND, _ATOM = range(6)  # The precedences, from the loosest.

_Operand = Part | int
"""Text that needs no further wording, or the literal of a gate to write out."""


def expression_tokens(formula: Formula, outline: Outline, literal: int, is_operand: bool = False) -> list[Fragment]:
    """Word what a gate's literal says: `move1 = position → ¬occupied[0]`.

    Inner gates are written out while the text stays short. If it `is_operand`, it is bracketed to stand by an arrow.
    """
    writer = _ExpressionWriter(formula, outline)
    context = _OR if is_operand else _IFF
    for depth in range(_DEEPEST, 1, -1):
        tokens = list(islice(writer.gate(literal, depth, context), _MOST_FRAGMENTS + 1))
        if len(tokens) <= _MOST_FRAGMENTS:
            return tokens
    return list(writer.gate(literal, 1, context))


class _ExpressionWriter:
    """Writes gates as nested expressions.

    `depth` is how many more levels of gates to write out, and `context` the precedence of the operator outside.
    """

    def __init__(self, formula: Formula, outline: Outline) -> None:
        self.formula = formula
        self.outline = outline
        self.gates = formula.circuit.gates if formula.circuit else outline.definitions

    def gate(self, literal: int, depth: int, context: int) -> Iterator[Fragment]:
        """Yield the text of a gate literal, in brackets if its context needs them."""
        if comparison := self._comparison_of_numbers(literal):
            yield comparison
            return
        precedence, tokens = self._operation(literal, depth)
        yield from [Fragment("(")] * (precedence < context)
        yield from tokens
        yield from [Fragment(")")] * (precedence < context)

    def _operation(self, literal: int, depth: int) -> tuple[int, Iterator[Fragment]]:
        """Return the precedence of a gate's operator, and the wording without brackets."""
        kind, inputs, _ = self.gates[abs(literal)]
        sign = 1 if literal > 0 else -1
        for each, sign_text, precedence in ((literal, " ↔ ", _IFF), (-literal, " ⊕ ", _XOR)):
            if kind != "xor" and len(pairs := self.outline.comparisons.get(each, ())) == 1:
                return precedence, self._joined(self._operands(pairs[0]), sign_text, depth, _ATOM)
        if kind == "xor":
            return _XOR, self._joined(self._operands((inputs[0], sign * inputs[1])), " ⊕ ", depth, _AND)
        if kind == "ite":
            return _IFF, self._choice(self._operands((inputs[0], sign * inputs[1], sign * inputs[2])), depth)
        is_conjunction = (kind == "and") == (literal > 0)
        if not inputs:
            return _ATOM, iter([Fragment("true" if is_conjunction else "false")])
        operands = self._operands([sign * each for each in inputs], 1 if is_conjunction else -1)
        if is_conjunction:
            return _AND, self._joined(operands, " ∧ ", depth, _AND)
        conditions = [each for each in operands if _is_negative(each)]
        results = [each for each in operands if not _is_negative(each)]
        if not conditions or not results:
            return _OR, self._joined(operands, " ∨ ", depth, _OR)
        return _IMPLIES, self._implication([*map(_negated, conditions)], results, depth)

    def _operands(self, literals: Sequence[int], sign: int = 0) -> list[_Operand]:
        """Return the operands for these literals. With a `sign`, those that spell an option become one."""
        formula, outline = self.formula, self.outline
        parts = spelled_parts(formula, outline, literals, sign) if sign else None
        parts = parts or [literal_part(formula, outline, literal) for literal in literals]
        return [(part.literal if part.positive else -part.literal) if self._is_inner(part) else part for part in parts]

    def _is_inner(self, part: Part) -> bool:
        """Return whether a part is a nameless gate that equals its definition."""
        variable = part.literal
        return variable in self.gates and variable not in self.outline.one_way and not has_name(self.formula, variable)

    def _operand(self, operand: _Operand, depth: int, context: int) -> Iterator[Fragment]:
        """Yield an operand's text: written out as an expression while `depth` allows, and else by its name."""
        if isinstance(operand, Part):
            yield operand.token(operand.positive)
        elif depth > 1 or self._comparison_of_numbers(operand):
            yield from self.gate(operand, depth - 1, context)
        else:
            yield literal_part(self.formula, self.outline, operand).token(operand > 0)

    def _joined(self, operands: Sequence[_Operand], sign: str, depth: int, context: int) -> Iterator[Fragment]:
        for place, operand in enumerate(operands):
            yield from [Fragment(sign)] * (place > 0)
            yield from self._operand(operand, depth, context)

    def _implication(self, causes: Sequence[_Operand], results: Sequence[_Operand], depth: int) -> Iterator[Fragment]:
        yield from self._joined(causes, " ∧ ", depth, _AND if len(causes) > 1 else _OR)
        yield Fragment(" → ")
        yield from self._joined(results, " ∨ ", depth, _OR)

    def _choice(self, operands: Sequence[_Operand], depth: int) -> Iterator[Fragment]:
        for word, operand in zip(("if ", " then ", " else "), operands, strict=True):
            yield Fragment(word)
            yield from self._operand(operand, depth, _OR)

    def _comparison_of_numbers(self, literal: int) -> Fragment | None:
        """Return `a = b` or `a ≠ b`, if the gate compares all the bits of two numbers, each with its like."""
        pairs = self.outline.comparisons.get(literal) or self.outline.comparisons.get(-literal)
        one, other = map(self.outline.spelled_by.get, pairs[0]) if pairs else (None, None)
        if not pairs or not one or not other or len(one.variables) != len(other.variables):
            return None
        if not (isinstance(one.options, BinaryOptions) and isinstance(other.options, BinaryOptions)):
            return None
        is_aligned = set(pairs) == set(zip(one.options.variables, other.options.variables, strict=True))
        if not is_aligned or one.options.labels != other.options.labels or len(one.options) != 2 ** len(pairs):
            return None
        return Fragment(f"{one.name} {'=' if literal in self.outline.comparisons else '≠'} {other.name}", literal)


def _is_negative(operand: _Operand) -> bool:
    return not operand.positive if isinstance(operand, Part) else operand < 0


def _negated(operand: _Operand) -> _Operand:
    return operand._replace(positive=not operand.positive) if isinstance(operand, Part) else -operand
