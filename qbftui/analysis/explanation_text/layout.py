"""Sections, and the short forms of rules and rows that go into them."""

from collections.abc import Iterable, Sequence

from solvers.explaining.matrix import Row, RowMatrix
from solvers.outline.wording.clauses import statement_tokens, text_of, where
from solvers.text import counted, listed, shortened

Section = list[str]

_MOST_LINES = 200
_WIDEST = 90


def section(heading: str, lines: Iterable[str], most: int | None = None) -> Section:
    """Return a heading and its indented lines, cut to `most` lines."""
    content = [f"  {line}" for line in lines]
    most = most or _MOST_LINES
    if len(content) > most:
        content[most:] = [f"  … and {counted(len(content) - most, 'more line')}; `explain --json` has all"]
    return [f"{heading}:", *content]


def show_row(matrix: RowMatrix, row: Row) -> str:
    """Return a clause or a gate as text."""
    literals = (row.output, *row.literals) if row.output else row.literals
    return shortened(text_of(statement_tokens(matrix.formula, row.operator, literals, matrix.outline)), _WIDEST)


def show_rule(matrix: RowMatrix, place: int) -> str:
    """Return a rule with its place: `line 562: mo4[c] ∧ X3[c] → O4[c]  ×9  (O moves at 4)`."""
    rule, count = matrix.outline.rules[place], len(matrix.keys_of[place])
    title = rule.text if rule.is_named_in_text else f'"{rule.name}": {rule.text}' if rule.text else rule.name
    parts = [shortened(title, _WIDEST)]
    if count > 1 and not matrix.has_stated_rules:
        parts.append(f"×{count:,}")
    if rule.section:
        parts.append(f"({shortened(rule.section, 40)})")
    return f"{where(matrix.formula, rule)}: {'  '.join(parts)}".removeprefix(": ")


def cite(matrix: RowMatrix, keys: Sequence[int]) -> str:
    """Return where rows stand, as `lines 5, 9`. Without a file, they go by their numbers or names."""
    formula, lines = matrix.formula, [*dict.fromkeys(map(matrix.line, keys))]
    if all(lines):
        noun, words = "line", [*map(str, lines)]
    elif formula.circuit:
        noun, words = "gate", [*map(formula.name, keys)]
    else:
        noun, words = "clause", [str(key + 1) for key in keys]
    return f"{noun}{'s' if len(words) > 1 else ''} {listed(words, 3)}"


def show_literals(matrix: RowMatrix, literals: Sequence[int], most: int = 3) -> str:
    """Return the first few of these literals as text."""
    return listed([*map(matrix.formula.show_literal, literals[: most + 1])], most, len(literals))
