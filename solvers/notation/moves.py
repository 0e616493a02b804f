"""Moves as people type them: `a -b 7 c=0 coat=heavy`."""

import re
from collections.abc import Iterable
from functools import cache

from solvers.errors import QbfError
from solvers.formula import Formula, Value
from solvers.text import quoted

_SIGNS = {"t": 1, "true": 1, "1": 1, "f": -1, "false": -1, "0": -1}
_MOST_OPTIONS_LISTED = 12


class IllegalMove(QbfError):
    """The move cannot be read, or cannot be made in this position."""


class UnknownName(IllegalMove):
    """A typed move has a `word` that names no variable and no value."""

    def __init__(self, word: str) -> None:
        super().__init__(word)
        self.word = word

    def __str__(self) -> str:
        return f"there is no variable {quoted(self.word)}. Type names such as: a -b c=0"


class MoveParser:
    """Reads typed moves as literals of a formula. Names and options must match exactly, letter case included."""

    def __init__(self, formula: Formula, values: Iterable[Value]) -> None:
        self.formula = formula
        self.values = {value.name: value for value in values}
        self._parse_word = cache(self._word_literals)  # A file of plays repeats few words many times.

    def parse(self, text: str) -> list[int]:
        """Return the literals that the text means, in order, without checking whose they are or when they are due.

        Raises `UnknownName`, or `IllegalMove` if a value has no such option.
        """
        text = text.strip()
        if literal := self.literal(text):  # A name may contain spaces.
            return [literal]
        if literals := self._value_literals(text):
            return literals
        return [literal for word in split_words(text) for literal in self._parse_word(word)]

    def literal(self, word: str) -> int | None:
        """Return the literal that `a`, `-a`, `7` or `a=false` means, or None if the word is no variable."""
        name, _, setting = word.rpartition("=")
        sign = truth_sign(setting.strip())
        if (literal := self.formula.find_literal(word)) or not sign:
            return literal
        literal = self.formula.find_literal(name.strip())
        return literal and literal * sign

    def _value_literals(self, word: str) -> list[int]:
        """Return the literals of `coat=heavy`, or none if there is no such value or option."""
        name, _, label = word.partition("=")
        value = self.values.get(name.strip())
        option = value.labelled(label.strip()) if value else None
        return list(value.move(option)) if value and option else []

    def _meaning(self, word: str) -> list[int]:
        """Return a word's literals as a variable or as a value. In a constraint problem the value comes first."""
        literal = self.literal(word)
        as_variable, as_value = [literal] if literal else [], self._value_literals(word)
        return (as_value or as_variable) if self.formula.domains else (as_variable or as_value)

    def _word_literals(self, word: str) -> list[int]:
        """Return the literals of one word, in which commas may be part of a name or may separate names."""
        for parts in ([word], [word.rstrip(",")], word.split(",")):
            meanings = [self._meaning(part) for part in parts]
            if all(meanings):
                return [literal for meaning in meanings for literal in meaning]
        name, _, label = word.rstrip(",").partition("=")
        if value := self.values.get(name):
            raise IllegalMove(f"{value.name} cannot be {quoted(label)}. Choose from {show_range(value)}.")
        raise UnknownName(word)


def truth_sign(word: str) -> int | None:
    """Return 1 for `t`, `true` or `1`, -1 for `f`, `false` or `0`, in either letter case, and else None."""
    return _SIGNS.get(word.lower())


def split_words(text: str) -> list[str]:
    """Split a typed move at spaces, keeping `a = 1` together and dropping the `V` and `0` of a solver's output."""
    words = [word for word in re.sub(r"\s*=\s*", "=", text).split() if word != ","]
    if len(words) > 1 and words[-1] == "0":
        return words[1:-1] if words[0] in ("V", "v") else words[:-1]
    return words


def show_range(value: Value) -> str:
    """Return a value's options as text: `none, light, heavy`, or for many `0, 1, 2, …, 999`."""
    options = value.options
    labels = [option.label for option in options[:_MOST_OPTIONS_LISTED]]
    return ", ".join(labels if len(options) <= _MOST_OPTIONS_LISTED else [*labels[:3], "…", options[-1].label])
