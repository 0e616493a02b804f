"""Writing an outline down, in the form that `solvers.outline.files.reader` reads."""

from collections import Counter
from collections.abc import Iterable, Iterator

from solvers.formula import EXISTS, BinaryOptions, Formula, Outline, Rule, Value
from solvers.outline.files.reader import VERSION
from solvers.outline.files.references import write_spans, write_string, write_word
from solvers.outline.statements import circuit_statements
from solvers.outline.values import one_of

_WORDS_A_LINE = 12


def write_outline(formula: Formula, outline: Outline) -> str:
    """Return an outline file, with variables by name so that it still fits when their numbers change."""
    return "".join(f"{line}\n" for line in outline_lines(formula, outline, by_name=True))


def outline_lines(formula: Formula, outline: Outline, by_name: bool = False) -> Iterator[str]:
    return _OutlineWriter(formula, by_name).lines(outline)


class _OutlineWriter:
    def __init__(self, formula: Formula, by_name: bool) -> None:
        self.formula = formula
        uses = Counter(map(formula.name, formula.prefix.variables) if by_name else ())
        self.names = {variable: write_word(name) for variable, name in formula.names.items() if uses[name] == 1}
        statements = circuit_statements(formula) if formula.circuit else []
        self.clauses_of = {each.literals[0]: each.clauses for each in statements if each.kind != "output"}

    def lines(self, outline: Outline) -> Iterator[str]:
        """Yield the lines of an outline file."""
        rules = [rule for rule in outline.rules if rule.clauses]
        counts_clauses = not all(map(self.is_whole_gates, rules))
        yield f"outline {VERSION}" + (f" for {len(self.formula.clauses)} clauses" if counts_clauses else "")
        for value in outline.values:
            yield from self.value(value)
        inputs = self.formula.game_prefix.variables
        for keyword, members in (("helpers", outline.helpers), ("moves", outline.moves)):
            words = self.words(variable for variable in inputs if variable in members)
            for start in range(0, len(words), _WORDS_A_LINE):
                yield " ".join([keyword, *words[start : start + _WORDS_A_LINE]])
        section = ""
        for rule in rules:
            if rule.section != section:
                section = rule.section
                yield f"section {write_string(section)}"
            yield from self.rule(rule)

    def value(self, value: Value) -> Iterator[str]:
        """Yield the lines that state a value."""
        name, variables, options = value
        start = f"{write_word(name)} = {' '.join(self.words(variables))}"
        if isinstance(options, BinaryOptions):
            yield f"number {write_word(name)} = {' '.join(self.words(options.variables))}{_binary_labels(options)}"
            return
        labels = [option.label for option in options[: len(variables)]]
        or_none = len(options) > len(variables)
        if len(labels) == len(variables) and tuple(options) == one_of(name, variables, labels, or_none).options:
            yield f"choice {start} in {_labels(labels)}{' or none' if or_none else ''}"
            return
        yield f"value {start}"
        for label, literals in options:
            yield " ".join([f"  option {_labels([label])} =", *map(self.literal, literals)])

    def rule(self, rule: Rule) -> Iterator[str]:
        """Yield the lines that state a rule."""
        if self.is_whole_gates(rule):
            selection = ["gates", *self.words(rule.gates)]
        else:
            selection = ["clauses", *write_spans(index + 1 for index in sorted(rule.clauses))]
        yield f"rule {write_string(rule.name)} = {' '.join(selection)}"
        if rule.gates and not self.formula.circuit:
            yield f"  defines {' '.join(self.words(rule.gates))}"
        if rule.text:
            yield f"  says {write_string(rule.text)}"
        if rule.holds:
            yield f"  holds {self.literal(rule.holds)}"
        if rule.duty is not EXISTS:
            yield f"  duty {rule.duty}"
        if rule.origin:
            yield f"  origin {write_string(rule.origin)}"

    def is_whole_gates(self, rule: Rule) -> bool:
        return sorted(index for gate in rule.gates for index in self.clauses_of.get(gate, ())) == sorted(rule.clauses)

    def words(self, variables: Iterable[int]) -> list[str]:
        """Return variables as words: by name where they have one, and else as spans of numbers."""
        words: list[str] = []
        numbers: list[int] = []
        for variable in variables:
            if variable in self.names:
                words += [*write_spans(numbers), self.names[variable]]
                numbers.clear()
            else:
                numbers.append(variable)
        return words + write_spans(numbers)

    def literal(self, literal: int) -> str:
        return f"{'-' if literal < 0 else ''}{self.names.get(abs(literal), abs(literal))}"


def _binary_labels(options: BinaryOptions) -> str:
    labels = options.labels
    if not isinstance(labels, range) or abs(labels.step) > 1:
        return f" in {' '.join(write_word(str(label)) for label in labels)}"
    return "" if labels == range(2 ** len(options.variables)) else f" in {labels[0]}..{labels[-1]}"


def _labels(labels: list[str]) -> str:
    return " ".join(label if label.isdecimal() and label[0] != "0" else write_word(label) for label in labels)
