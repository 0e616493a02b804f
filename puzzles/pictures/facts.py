"""Evaluating a picture's expressions in a position, where many values are not known yet."""

import operator
from collections.abc import Callable, Collection, Mapping
from typing import Any

from solvers.formula import Formula
from solvers.notation.expression import Expression

Fact = bool | int | str | None
"""The value of an expression. None means that it is not known yet, or that it has none."""

IS_SET = "set."
"""`set.x` is whether `x` is known."""

_LARGEST = 1 << 256
_ARITHMETIC: dict[str, Callable[..., Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "negate": operator.neg,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "!": operator.not_,
    "^": lambda one, other: bool(one) != bool(other),
    "<->": lambda one, other: bool(one) == bool(other),
    "count": lambda *parts: sum(map(bool, parts)),
}


class Facts:
    """The values of names and expressions in one position, in three-valued logic."""

    def __init__(
        self, formula: Formula, true: Collection[int], marks: Mapping[str, str], definitions: Mapping[str, Expression]
    ) -> None:
        self._formula = formula
        self._true = formula.circuit.evaluate(true) if formula.circuit else true
        self._known: dict[str, Fact] = {}
        for value in (*formula.domains, *formula.stated.values):
            option = value.option(self._true)
            self._known[value.name] = _as_number(option.label) if option else None
        self._known.update(marks)
        for name, expression in definitions.items():
            self._known[name] = self.evaluate(expression)

    def named(self, name: str) -> Fact:
        """Look a name up as a definition, a board's cell, a value or a variable, in that order."""
        if name in self._known:
            return self._known[name]
        if literal := self._formula.find_literal(name):
            return True if literal in self._true else False if -literal in self._true else None
        return self.named(name.removeprefix(IS_SET)) is not None if name.startswith(IS_SET) else None

    def evaluate(self, expression: Expression) -> Fact:
        """Return the value of an expression, or None if it depends on something that is not known."""
        if expression.operator == "name":
            return self.named(str(expression.atom))
        if expression.operator in ("number", "truth", "label"):
            return expression.atom
        parts = [self.evaluate(operand) for operand in expression.operands]
        truths = [None if part is None else bool(part) for part in parts]
        match expression.operator:
            case "if" if truths[0] is None:
                return parts[1] if parts[1] == parts[2] else None
            case "if":
                return parts[1] if truths[0] else parts[2]
            case "&":
                return _decided_by(False, truths)
            case "|":
                return _decided_by(True, truths)
            case "->":
                return _decided_by(True, [None if truths[0] is None else not truths[0], truths[1]])
            case _ if None in parts:
                return None
            case "==" | "!=":
                return (shown(parts[0]) == shown(parts[1])) == (expression.operator == "==")
        if any(isinstance(part, str) for part in parts):
            return None
        result: int = _ARITHMETIC[expression.operator](*parts)
        return result if abs(result) < _LARGEST else None


def _decided_by(deciding: bool, truths: list[bool | None]) -> bool | None:
    """Return the three-valued disjunction of these values if `deciding` is True, and else their conjunction."""
    return deciding if deciding in truths else None if None in truths else not deciding


def _as_number(label: str) -> int | str:
    is_number = label.removeprefix("-").isdecimal() and len(label) < 30 and label == str(int(label))
    return int(label) if is_number else label


def names_in(expression: Expression) -> list[str]:
    """Return the names that an expression reads."""
    return [str(part.atom) for part in expression.parts() if part.operator == "name"]


def shown(fact: Fact) -> str:
    """Return a value as a picture prints it: 0 and 1 for truth values, and `?` for the unknown."""
    return "?" if fact is None else str(int(fact) if isinstance(fact, bool) else fact)
