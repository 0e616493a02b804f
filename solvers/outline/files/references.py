"""The words of a stated outline, and the variables that they refer to."""

import json
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from difflib import get_close_matches
from functools import cached_property
from typing import NamedTuple

from solvers.formula import Formula
from solvers.text import printable, quoted

_WORD = re.compile(r'\s*(?:(#.*)|(-?)("(?:[^"\\]|\\.)*")|(=|[^\s"=]+)|("))')
_RANGE = re.compile(r"(-?[0-9]{1,18})(?:\.\.(-?[0-9]{1,18}))?")
_PLACEHOLDER = re.compile(r"(\{\w+\})")
_PLAIN = re.compile(r"[^\W\d][\w.:@/'\[\](),]*")
_RETYPED = re.compile("[\u2010-\u2014\u2212]")  # Decoding a file makes hyphens of these.
_KEYWORDS = frozenset({"in", "or", "clauses", "lines", "gates", "over"})
_MOST_WILDCARDS = 3
_MOST_TO_COMPARE = 5_000


class Mistake(Exception):
    """An error in a line of an outline. Its reader adds the file and the line."""


class Word(NamedTuple):
    """A word of an outline. One in quotes is meant as it stands: it is no keyword, number or wildcard."""

    text: str
    in_quotes: bool = False
    negated: bool = False

    def is_keyword(self, *keywords: str) -> bool:
        return not self.in_quotes and self.text.lower() in keywords

    def span(self) -> range | None:
        """Return the numbers of `7` or `3..9`."""
        if self.in_quotes or not (match := _RANGE.fullmatch(self.text)):
            return None
        first, last = int(match[1]), int(match[2] or match[1])
        return range(first, last + 1) if first <= last else range(first, last - 1, -1)


def split_words(line: str) -> list[Word]:
    """Split a line into words, up to a comment."""
    words = []
    for comment, minus, string, bare, stray in _WORD.findall(line.strip()):
        if stray:
            raise Mistake("a quotation mark is not closed.")
        if string:
            try:
                words.append(Word(printable(json.loads(string, strict=False)), True, bool(minus)))
            except ValueError:
                raise Mistake(f"{quoted(string)} has a stray backslash. Write it twice.") from None
        elif not comment and (text := bare.rstrip(",")):
            words.append(Word(printable(text)))
    return words


def write_word(text: str) -> str:
    """Return a text as a word, in quotes unless it reads back without them."""
    is_plain = _PLAIN.fullmatch(text) and text.lower() not in _KEYWORDS and not text.endswith(",")
    return text if is_plain else write_string(text)


def write_string(text: str) -> str:
    return _RETYPED.sub(lambda match: f"\\u{ord(match[0]):04x}", json.dumps(printable(text), ensure_ascii=False))


def write_spans(numbers: Iterable[int]) -> list[str]:
    """Return numbers as words such as `1..4` and `7`, in the order given."""
    runs: list[list[int]] = []
    for number in numbers:
        if runs and number == runs[-1][1] + 1:
            runs[-1][1] = number
        else:
            runs.append([number, number])
    return [str(first) if first == last else f"{first}..{last}" for first, last in runs]


class References:
    """Finds variables by name, by number, by a range of numbers, or by a name with `*` in it."""

    def __init__(self, formula: Formula) -> None:
        self.formula = formula

    @cached_property
    def _by_name(self) -> dict[str, int]:
        return {self.formula.name(variable): variable for variable in self.formula.prefix.variables}

    def variables(self, words: Iterable[Word]) -> tuple[int, ...]:
        return tuple(dict.fromkeys(variable for word in words for variable in self._variables(word)))

    def literal(self, word: Word) -> int:
        """Return the one literal that a word stands for. A leading `-`, `!`, `¬` or `~` negates it."""
        is_negated = not word.in_quotes and word.text.startswith(("-", "!", "¬", "~"))
        variables = self.variables([Word(word.text[is_negated:], word.in_quotes)])
        if len(variables) > 1:
            raise Mistake(f"{quoted(word.text)} stands for {len(variables)} variables, where one is needed.")
        return -variables[0] if is_negated or word.negated else variables[0]

    def series(self, name: Word, words: Sequence[Word]) -> dict[str, tuple[int, ...]]:
        """Return the variables of a value, or of several if its name has a placeholder: `mx{t} = mx{t}_*`."""
        if name.in_quotes or not (found := _PLACEHOLDER.search(name.text)):
            return {name.text: self.variables(words)}
        groups: defaultdict[str, dict[int, None]] = defaultdict(dict)
        for word in words:
            if word.text.count(found[0]) != 1:
                raise Mistake(f"{quoted(word.text)} must hold {found[0]} once, as the value's name does.")
            for variable, match in self._matches(word.text, found[0]):
                groups[name.text.replace(found[0], match[1])][variable] = None
        return {each: tuple(variables) for each, variables in groups.items()}

    def _variables(self, word: Word) -> Iterator[int]:
        """Yield the variables that a number, a range, a name or a wildcard stands for, or raise `Mistake`."""
        depths = self.formula.prefix.depths
        if word.negated:
            raise Mistake(f"{quoted(word.text)} cannot be negated here.")
        if (numbers := word.span()) is not None:
            for number in numbers:
                if number < 1 or number not in depths:
                    raise Mistake(f"the formula has no variable {number}.")
                yield number
        elif word.text in self._by_name:
            yield self._by_name[word.text]
        elif "*" in word.text and not word.in_quotes:
            yield from (variable for variable, _ in self._matches(word.text))
        else:
            close = get_close_matches(word.text, self._by_name, 1) if len(self._by_name) < _MOST_TO_COMPARE else []
            advice = f" Did you mean {quoted(close[0])}?" if close else ""
            raise Mistake(f"the formula has no variable {quoted(word.text)}.{advice}")

    def _matches(self, wildcard: str, placeholder: str = "") -> list[tuple[int, re.Match[str]]]:
        """Return the variables whose names match a wildcard, in natural order, with `b2` before `b10`."""
        if wildcard.count("*") > _MOST_WILDCARDS:
            raise Mistake(f"{quoted(wildcard)} has more than {_MOST_WILDCARDS} stars.")
        pattern = re.escape(wildcard).replace(r"\*", ".*")
        if placeholder:
            pattern = pattern.replace(re.escape(placeholder), r"(?<![0-9])([0-9]+|[^\W_]+)(?![0-9])")
        matches = sorted(filter(None, map(re.compile(pattern).fullmatch, self._by_name)), key=_natural_order)
        if not matches:
            raise Mistake(f"no variable's name matches {quoted(wildcard)}.")
        return [(self._by_name[match[0]], match) for match in matches]


def _natural_order(match: re.Match[str]) -> list[str]:
    return [part.zfill(20) if part.isdecimal() else part for part in re.split(r"([0-9]+)", match[0])]
