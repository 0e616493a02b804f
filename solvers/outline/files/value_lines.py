"""The `number`, `choice`, `value` and `option` lines of a stated outline."""

from collections import Counter
from collections.abc import Sequence

from solvers.formula import BinaryOptions, Clause, Formula, Option, Value
from solvers.outline.files.references import Mistake, References, Word
from solvers.outline.value_names import name_and_labels
from solvers.outline.values import one_of
from solvers.text import counted, quoted

_WIDEST_NUMBER = 62
_MOST_CHOICES = 2_000


class ValueMaker:
    """Collects the values that an outline's lines state."""

    def __init__(self, formula: Formula) -> None:
        self._inputs = formula.game_prefix.depths
        self._values: dict[str, Value] = {}
        self._lines: dict[str, int] = {}
        self._owners: dict[int, str] = {}
        self._open: Value | None = None  # The one that `option` lines add to.
        self._options: dict[str, list[Option]] = {}

    def take(self, line: int, keyword: str, name: Word, words: list[Word], references: References) -> None:
        """Read one line that states a value or an option."""
        if keyword == "option":
            self._add_option(name.text, tuple(dict.fromkeys(map(references.literal, words))), references.formula)
            return
        or_none = keyword == "choice" and len(words) > 2 and words[-2].is_keyword("or") and words[-1].is_keyword("none")
        words = words[:-2] if or_none else words
        place = next((place for place, word in enumerate(words) if word.is_keyword("in")), len(words))
        labels = _labels(words[place + 1 :]) if place < len(words) else None
        for each, variables in references.series(name, words[:place]).items():
            self._claim(line, each, variables, references.formula)
            if keyword == "number":
                self._values[each] = _number(each, variables, labels)
            elif keyword == "choice":
                self._values[each] = _choice(each, variables, labels, or_none, references.formula)
            elif labels is None and each == name.text:
                self._values[each] = Value(each, variables, ())
                self._options[each] = []
            else:
                raise Mistake("a 'value' lists its variables, and then has a line for each 'option'.")
        self._open = self._values[name.text] if keyword == "value" else None

    def unfinished_line(self) -> int | None:
        return next((self._lines[name] for name, options in self._options.items() if not options), None)

    def finish(self) -> tuple[Value, ...]:
        """Return the values that were read, or raise `Mistake` for a `value` that has no options."""
        for name, options in self._options.items():
            if not options:
                raise Mistake(f"{quoted(name)} has no options. Add lines such as 'option red = a -b'.")
            self._values[name] = self._values[name]._replace(options=tuple(options))
        return tuple(self._values.values())

    def _claim(self, line: int, name: str, variables: Clause, formula: Formula) -> None:
        """Reserve a name and variables for a value. They must be unused, and the variables inputs of one block."""
        if name in self._lines:
            raise Mistake(f"{quoted(name)} is already a value, on line {self._lines[name]}.")
        if not variables or not name.strip():
            raise Mistake("a value needs a name and some variables.")
        for variable in variables:
            shown = quoted(formula.name(variable))
            if variable not in self._inputs:
                raise Mistake(f"{shown} is a gate, which nobody sets, so it cannot be part of a value.")
            if variable in self._owners:
                raise Mistake(f"{shown} is already part of {quoted(self._owners[variable])}.")
            if self._inputs[variable] != self._inputs[variables[0]]:
                first = quoted(formula.name(variables[0]))
                raise Mistake(f"{first} and {shown} are in different blocks, and a value is set in one move.")
        self._lines[name] = line
        self._owners.update(dict.fromkeys(variables, name))

    def _add_option(self, label: str, literals: Clause, formula: Formula) -> None:
        """Add an option to the `value` above it. No setting may spell both this option and another."""
        if not self._open:
            raise Mistake("'option' belongs below a 'value'.")
        opposite = {-literal for literal in literals}
        for literal in literals:
            if self._owners.get(abs(literal)) != self._open.name:
                raise Mistake(f"{quoted(formula.name(literal))} is no variable of {quoted(self._open.name)}.")
            if literal in opposite:
                raise Mistake(f"{quoted(formula.name(literal))} cannot be both true and false.")
        options = self._options[self._open.name]
        for other in options:
            if other.label == label:
                raise Mistake(f"{quoted(label)} is already an option of {quoted(self._open.name)}.")
            if opposite.isdisjoint(other.literals):
                raise Mistake(f"one setting spells both {quoted(other.label)} and {quoted(label)}. Make them differ.")
        options.append(Option(label, literals))


def _labels(words: Sequence[Word]) -> tuple[str, ...] | range:
    """Return the options listed after `in`: a range of numbers, or distinct labels."""
    if len(words) == 1 and (span := words[0].span()) is not None:
        return span
    labels = tuple(word.text for word in words)
    if not labels or not all(labels):
        raise Mistake("'in' is followed by the options, such as 'in red green' or 'in 1..9'.")
    label, count = Counter(labels).most_common(1)[0]
    if count > 1:
        raise Mistake(f"{quoted(label)} is listed twice.")
    return labels


def _number(name: str, bits: Clause, labels: tuple[str, ...] | range | None) -> Value:
    """Return the binary value that a `number` line states. Without labels, every code is an option."""
    if len(bits) > _WIDEST_NUMBER:
        raise Mistake(f"{quoted(name)} has {len(bits)} bits, and the limit is {_WIDEST_NUMBER}.")
    labels = range(2 ** len(bits)) if labels is None else labels
    if len(labels) > 2 ** len(bits):
        raise Mistake(f"{counted(len(bits), 'bit')} cannot spell {len(labels):,} options.")
    return Value(name, bits, BinaryOptions(bits, labels))


def _choice(
    name: str, variables: Clause, labels: tuple[str, ...] | range | None, or_none: bool, formula: Formula
) -> Value:
    """Return the one-hot value that a `choice` line states. Without labels, its variables' names give them."""
    if len(variables) > _MOST_CHOICES:
        raise Mistake(f"{quoted(name)} has {len(variables):,} variables, and the limit is {_MOST_CHOICES:,}.")
    if labels is None:
        return one_of(name, variables, name_and_labels(formula, variables, "choice")[1], or_none)
    if len(labels) != len(variables):
        raise Mistake(f"{quoted(name)} has {counted(len(variables), 'variable')} but {counted(len(labels), 'option')}.")
    return one_of(name, variables, [str(label) for label in labels], or_none)
