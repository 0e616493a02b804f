"""What is one of several options, as gates: a value of the formula, or what an expression picks."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from functools import cached_property

from solvers.formula import BinaryOptions, Option, Value
from solvers.notation import numbers
from solvers.notation.gates import FALSE, Gates
from solvers.notation.numbers import Number

_WHOLE_NUMBER = re.compile(r"0|-?[1-9][0-9]{0,18}")


def is_number(label: str) -> bool:
    return _WHOLE_NUMBER.fullmatch(label) is not None


class Choice:
    """A term that is one of several options. If all labels are whole numbers, it can be used in arithmetic."""

    @property
    def labels(self) -> Collection[str]:
        raise NotImplementedError

    def literal(self, gates: Gates, label: str) -> int:
        """Return the literal that is true when this option is chosen."""
        raise NotImplementedError

    @cached_property
    def is_numeric(self) -> bool:
        return all(map(is_number, self.labels))

    def number(self, gates: Gates) -> Number:
        """Return the chosen option as a binary number. All labels must be whole numbers."""
        least = min(map(int, self.labels))
        above = {int(label) - least: self.literal(gates, label) for label in self.labels}
        places = range(max(above).bit_length())
        bits = (gates.any_of(literal for step, literal in above.items() if step >> place & 1) for place in places)
        return Number(least, tuple(bits), max(above))


@dataclass
class Cases(Choice):
    """A literal for each label. No two of them hold together."""

    literals: Mapping[str, int]

    @property
    def labels(self) -> Collection[str]:
        return self.literals.keys()

    def literal(self, gates: Gates, label: str) -> int:
        return self.literals.get(label, FALSE)


class Spelled(Choice):
    """A value of the formula. It makes gates only for the options that are asked about."""

    def __init__(self, value: Value) -> None:
        self.value = value
        self.binary = value.options if isinstance(value.options, BinaryOptions) else None
        labels = self.binary.labels if self.binary else None
        self.range = labels if isinstance(labels, range) and labels.step == 1 else None

    @cached_property
    def _by_label(self) -> dict[str, list[Option]]:
        by_label: dict[str, list[Option]] = {}
        for option in self.value.options:
            by_label.setdefault(option.label, []).append(option)
        return by_label

    @property
    def labels(self) -> Collection[str]:
        return self._by_label.keys()

    @cached_property
    def is_numeric(self) -> bool:
        return self.range is not None or super().is_numeric

    def literal(self, gates: Gates, label: str) -> int:
        if self.binary and label == str(self.binary.labels[-1]):
            return -numbers.less(gates, _code(self.binary), Number(len(self.binary) - 1))
        options = filter(None, [self.value.labelled(label)]) if self.range else self._by_label.get(label, ())
        return gates.any_of(gates.all_of(option.literals) for option in options)

    def number(self, gates: Gates) -> Number:
        """Return the value as a binary number. A code past the last option counts as the last."""
        if not (self.binary and self.range):
            return super().number(gates)
        code, last = _code(self.binary), Number(len(self.range) - 1)
        clamped = numbers.choose(gates, numbers.less(gates, last, code), last, code)
        return Number(self.range.start, clamped.bits, last.offset)


def _code(options: BinaryOptions) -> Number:
    """Return the raw binary code of a value's bits as a number."""
    return Number(0, options.variables, (1 << len(options.variables)) - 1)


def equal(gates: Gates, one: Choice, other: Choice) -> int:
    """Return a literal that is true when two choices have the same label."""
    fewer, more = sorted((one, other), key=lambda choice: len(choice.labels))
    return gates.any_of(gates.all_of(each.literal(gates, label) for each in (fewer, more)) for label in fewer.labels)


def choose(gates: Gates, condition: int, then: Choice, otherwise: Choice) -> Cases:
    """Return the choice that is `then` if the condition holds, and else `otherwise`."""
    labels = dict.fromkeys([*then.labels, *otherwise.labels])
    gates.spend(len(labels))
    return Cases(
        {each: gates.choose(condition, then.literal(gates, each), otherwise.literal(gates, each)) for each in labels}
    )
