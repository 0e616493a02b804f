"""The pieces of which statements are worded: literals, options of values, and the operators between them."""

from collections.abc import Sequence
from typing import NamedTuple

from solvers.formula import BinaryOptions, Formula, Outline, Value
from solvers.formula.operands import atom, operand
from solvers.outline.statements import Kind

_SIGNS = {"and": " ∧ ", "or": " ∨ ", "xor": " ⊕ "}


class Fragment(NamedTuple):
    """A piece of a reading. It reads true when `literal` is: `a` in `a → b` has the literal a, not the clause's ¬a."""

    text: str
    literal: int = 0
    code: tuple[int, ...] = ()
    """For a value's option that several literals spell, those. `literal` is then 0."""
    denied: bool = False
    """Whether the text says that `code` does not hold."""


class Part(NamedTuple):
    """A literal or an option as it is worded, and whether the statement has it plain or negated."""

    text: str
    positive: bool
    literal: int = 0
    code: tuple[int, ...] = ()
    opposite: str = ""

    def token(self, positive: bool) -> Fragment:
        if positive:
            return Fragment(operand(self.text), self.literal, self.code)
        return Fragment(self.opposite or f"¬{atom(self.text)}", -self.literal, self.code, denied=bool(self.code))


def phrase(kind: Kind, parts: Sequence[Part], direction: int = 0) -> list[Fragment]:
    """Word a statement of this kind about these parts. `direction` is as in `Statement`."""
    tokens = [part.token(part.positive) for part in parts]
    if kind == "clause":
        return _implication(parts)
    if kind == "at most one":
        return [Fragment("at most one of "), *_joined(tokens, ", ")]
    if kind == "output":
        return [Fragment("the output "), *tokens, Fragment(" is true")]
    if kind == "ite":
        output, test, then, otherwise = tokens
        return [output, Fragment(" ↔ if "), test, Fragment(" then "), then, Fragment(" else "), otherwise]
    body = _joined(tokens[1:], _SIGNS[kind]) or [Fragment("true" if kind == "and" else "false")]
    return definition(tokens[0], body, direction)


def definition(output: Fragment, body: Sequence[Fragment], direction: int) -> list[Fragment]:
    """Join a gate's output to what defines it, by ↔, or by → if only one direction holds."""
    if direction < 0:
        return [*body, Fragment(" → "), output]
    return [output, Fragment(" → " if direction else " ↔ "), *body]


def _implication(parts: Sequence[Part]) -> list[Fragment]:
    """Word a clause as an implication, with its negative literals as the conditions."""
    conditions = [part for part in parts if not part.positive]
    results = [part.token(True) for part in parts if part.positive]
    if conditions and not results:
        results = [conditions.pop().token(False)]
    conclusion = _joined(results, " ∨ ") or [Fragment("⊥")]
    if not conditions:
        return conclusion
    return [*_joined([part.token(True) for part in conditions], " ∧ "), Fragment(" → "), *conclusion]


def _joined(tokens: Sequence[Fragment], sign: str) -> list[Fragment]:
    return [each for token in tokens for each in (Fragment(sign), token)][1:]


def spelled_parts(formula: Formula, outline: Outline, literals: Sequence[int], sign: int) -> list[Part]:
    """Return the literals, with those that together spell an option as one part.

    In a disjunction their negations do.
    """
    spelling = {sign * literal for literal in literals}
    parts = []
    spelled: set[int] = set()
    tried: set[str] = set()
    for literal in literals:
        value = outline.spelled_by.get(abs(literal))
        if value and value.name not in tried:
            tried.add(value.name)
            option = value.option(spelling)
            if option and spelling.issuperset(option.literals) and _is_exact(value, option.label):
                spelled.update(sign * each for each in option.literals)
                text, opposite = f"{value.name} = {option.label}", f"{value.name} ≠ {option.label}"
                parts.append(Part(text, sign > 0, code=option.literals, opposite=opposite))
        if literal not in spelled:
            parts.append(literal_part(formula, outline, literal))
    return parts


def _is_exact(value: Value, label: str) -> bool:
    """Return whether an option has only one code. Spare codes also spell a binary value's last option."""
    options = value.options
    return (
        not isinstance(options, BinaryOptions)
        or len(options) == 2 ** len(value.variables)
        or label != options[-1].label
    )


def literal_part(formula: Formula, outline: Outline, literal: int) -> Part:
    """Return a literal's wording: `value = option` if it stands for an option, and else its variable's name."""
    variable = abs(literal)
    value = outline.value_of.get(variable)
    if value and variable not in formula.domain_of and (label := _own_label(value, variable)):
        return Part(f"{value.name} = {label}", literal > 0, variable, opposite=f"{value.name} ≠ {label}")
    return Part(formula.name(variable), literal > 0, variable)


def _own_label(value: Value, variable: int) -> str:
    """Return the option of a one-of-many value that this variable stands for."""
    if isinstance(value.options, BinaryOptions) or len(value.options) - len(value.variables) not in (0, 1):
        return ""
    place = value.variables.index(variable)
    own = value.options[place]
    others = (option for option in value.options if option is not own)
    is_own = value.move(own) == own.literals and [each for each in own.literals if each > 0] == [variable]
    return own.label if is_own and all(option.literals[place : place + 1] == (-variable,) for option in others) else ""
