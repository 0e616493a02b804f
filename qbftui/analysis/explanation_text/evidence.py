"""The wording of each kind of evidence. `Proved` marks what an engine decided, and `may` marks a guess."""

from collections import defaultdict
from collections.abc import Iterator

from qbftui.analysis.explanation_text.layout import cite, show_literals, show_row, show_rule
from solvers.explaining.blocks import LatenessSign, Misplacement
from solvers.explaining.calls import OddRule
from solvers.explaining.diagnosis import Diagnosis, Evidence
from solvers.explaining.idle_rules import IdleRule
from solvers.explaining.matrix import Changes, Row, RowMatrix
from solvers.explaining.repairs import RemovableStatement, Repair
from solvers.explaining.siblings import MissingRows, OddRows
from solvers.outline.statements import is_small
from solvers.text import counted, listed, shortened

_MOST_GROUPS = 2
_HINTS = {
    LatenessSign.LATER_STEP: "its name has a later step",
    LatenessSign.BEFORE_ITS_PAST: "it is quantified before its own previous step",
    LatenessSign.READS_NEXT_MOVE: "its clauses make it depend on that",
}


def evidence_lines(diagnosis: Diagnosis, evidence: Evidence | None, rule: int | None = None) -> Iterator[str]:
    """Yield what a piece of evidence says about one of its rules, by default the first."""
    if evidence is None:
        return
    matrix = diagnosis.matrix
    key = next((key for key in evidence.keys if matrix.rule_of.get(key) == rule), min(evidence.keys, default=0))
    match evidence:
        case OddRows(changes=changes, siblings=siblings):
            guess = _guess(matrix, matrix.rows[key], changes[key])
            yield f"It differs from the other steps ({cite(matrix, siblings)}){f', and {guess}' if guess else ''}."
            if evidence.is_proved:
                yield _proof(diagnosis, changes, key)
        case OddRule(sibling=sibling):
            yield f"It differs from the rules like it, such as  {shortened(matrix.outline.rules[sibling].text, 60)}"
        case Repair(changes=changes) if not (matrix.has_stated_rules or is_small(matrix.formula)):
            yield _proof(diagnosis, changes, key)
        case RemovableStatement() if rule is not None and not diagnosis.true_without.get(rule):
            if others := [each for each in matrix.rules_with(evidence.keys) if each != rule]:
                places = cite(matrix, [matrix.removable[each][0] for each in others])
                yield f"Proved: true without it and the same statement at other steps ({places})."
        case Misplacement():
            yield from _misplacement_lines(matrix, evidence)
        case MissingRows(rows=[row, *others]):
            yield f"A rule may be missing: {show_row(matrix, row)}{_likewise(len(others))}."
            proof = " Proved: false with it." if evidence.is_proved else ""
            yield f"  Other steps have it ({cite(matrix, evidence.keys)}).{proof}"
        case IdleRule():
            why = "the output does not depend on it" if evidence.is_unread else "the other rules imply it"
            yield f"Never needed, as {why}: {show_rule(matrix, evidence.rule)}"


def _likewise(count: int) -> str:
    return f", and {count:,} more likewise" if count else ""


def _proof(diagnosis: Diagnosis, changes: Changes, key: int) -> str:
    """Say that the formula has the other verdict with these changes, and show the change to one row."""
    matrix, outcome = diagnosis.matrix, "false" if diagnosis.truth else "true"
    reading = show_row(matrix, changes[key])
    return f"Proved: {outcome} if {cite(matrix, [key])} reads  {reading}{_likewise(len(changes) - 1)}."


def _guess(matrix: RowMatrix, old: Row, new: Row) -> str:
    """Say what a row would need to become the `new` one."""
    lost = [literal for literal in old.literals if literal not in new.literals]
    gained = [literal for literal in new.literals if literal not in old.literals]
    if old.operator != new.operator:
        negated = f", with {show_literals(matrix, gained)}" if gained else ""
        return f"may need `{new.operator}` for `{old.operator}`{negated}"
    if lost and {-literal for literal in lost} == set(gained):
        return f"may have a wrong sign on {show_literals(matrix, [*map(abs, lost)])}"
    if lost and gained:
        return f"may need {show_literals(matrix, gained)} for {show_literals(matrix, lost)}"
    if gained:
        return f"may lack {show_literals(matrix, gained)}"
    return f"may have {show_literals(matrix, lost)} by mistake" if lost else ""


def _misplacement_lines(matrix: RowMatrix, misplacement: Misplacement) -> Iterator[str]:
    """Yield sentences on the variables that ∃ may be choosing too early in the prefix."""
    by_moves = defaultdict(list)
    for group in misplacement.groups:
        by_moves[group.moves].append(group)
    for moves, groups in [*by_moves.items()][:_MOST_GROUPS]:
        early = _show_block(matrix, [variable for group in groups for variable in group.variables])
        late, hint = _show_block(matrix, [*moves]), _HINTS.get(max(group.hint for group in groups))
        yield f"{early} may belong after ∀'s {late}: {hint}." if hint else f"∃ chooses {early} before ∀'s {late}."
    more = len(by_moves) - _MOST_GROUPS
    likewise = f", and likewise at {counted(more, 'more block')}" if more > 0 else ""
    yield f"Proved: true if ∃ chooses after that{likewise}. That is right only if ∃ may know so much."


def _show_block(matrix: RowMatrix, variables: list[int]) -> str:
    """Return the names of some variables or of their values, with their lines of the prefix."""
    formula, values = matrix.formula, matrix.outline.value_of
    names = listed(
        [*dict.fromkeys(values[each].name if each in values else formula.name(each) for each in variables)], 3
    )
    lines = [str(line.line) for line in formula.prefix_lines if not set(variables).isdisjoint(line.variables)]
    return f"{names} (line {listed(lines, 2)})" if lines and lines != ["0"] else names
