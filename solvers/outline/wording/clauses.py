"""Clauses and gates as people read them: as implications, definitions and `at most one`, and in values."""

from collections.abc import Iterable, Sequence

from solvers.formula import Formula, Outline, Rule
from solvers.outline.statements import Kind, Statement
from solvers.outline.wording.phrases import Fragment, definition, literal_part, phrase, spelled_parts
lazy from solvers.outline.wording.expressions import expression_tokens

_NO_OUTLINE = Outline()


def clause_tokens(formula: Formula, outline: Outline, index: int) -> list[Fragment]:
    """Return the clause as an implication: `mx1 = b2 → X1_b2`."""
    return statement_tokens(formula, "clause", formula.clauses[index], outline)


def gate_tokens(formula: Formula, outline: Outline, output: int) -> list[Fragment]:
    """Return a gate of the circuit or of the outline's definitions: `mo2_a1 ↔ o2 = 0`."""
    body = expression_tokens(formula, outline, output, is_operand=True)
    return definition(literal_part(formula, outline, output).token(True), body, outline.one_way.get(output, 0))


def rule_rows(formula: Formula, rule: Rule) -> Sequence[int]:
    """Return the rows to list under a rule: in a circuit its gates, and else its clauses."""
    return rule.gates if formula.circuit and rule.gates else rule.clauses


def row_tokens(formula: Formula, outline: Outline, rule: Rule, row: int) -> list[Fragment]:
    """Return the text of one of a rule's `rule_rows`."""
    read = gate_tokens if formula.circuit and rule.gates else clause_tokens
    return read(formula, outline, row)


def show_clause(formula: Formula, outline: Outline, index: int) -> str:
    return text_of(clause_tokens(formula, outline, index))


def show_gate(formula: Formula, outline: Outline, output: int) -> str:
    return text_of(gate_tokens(formula, outline, output))


def show_statement(formula: Formula, statement: Statement, most: int | None = None) -> str:
    """Word a statement in the names of its variables. It ends in `…` if it has over `most` literals."""
    literals = statement.literals[:most]
    outline = Outline(one_way={literals[0]: statement.direction}) if statement.direction else _NO_OUTLINE
    text = text_of(statement_tokens(formula, statement.kind, literals, outline))
    if literals == statement.literals:
        return text
    return text.replace(" → ", " … → ") if statement.direction < 0 else f"{text} …"


def text_of(tokens: Iterable[Fragment]) -> str:
    return "".join(token.text for token in tokens)


def first_line(formula: Formula, rule: Rule) -> int | None:
    return min(filter(None, map(formula.line, rule.clauses)), default=None)


def where(formula: Formula, rule: Rule) -> str:
    """Return where a rule starts: `game.py, line 12`, `line 562`, or without a file `clause 7`."""
    if rule.origin:
        return rule.origin
    if line := first_line(formula, rule):
        return f"line {line}"
    return f"clause {min(rule.clauses) + 1}" if rule.clauses else ""


def statement_tokens(
    formula: Formula, kind: Kind, literals: Sequence[int], outline: Outline = _NO_OUTLINE
) -> list[Fragment]:
    """Return the text of a statement. For a gate, the output comes first among the literals."""
    if kind == "clause":
        return phrase(kind, spelled_parts(formula, outline, literals, -1))
    if kind in ("and", "or"):
        inputs = spelled_parts(formula, outline, literals[1:], 1 if kind == "and" else -1)
        return phrase(kind, [literal_part(formula, outline, literals[0]), *inputs], outline.one_way.get(literals[0], 0))
    return phrase(kind, [literal_part(formula, outline, literal) for literal in literals])
