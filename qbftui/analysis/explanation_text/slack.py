"""What is slack in a true formula."""

from collections.abc import Iterator

from qbftui.analysis.explanation_text.layout import cite, show_literals, show_row, show_rule
from qbftui.analysis.explanation_text.suspects import edit_lines, odd_call_line
from solvers.explaining.diagnosis import Diagnosis, Finding
from solvers.explaining.matrix import RowMatrix
from solvers.text import counted

_MOST_FINDINGS = 2
_MOST_IDLE = 4


def slack_lines(diagnosis: Diagnosis) -> Iterator[str]:
    matrix, told = diagnosis.matrix, set[int]()
    for finding in [each for each in diagnosis.best_findings() if each.stands_out][:_MOST_FINDINGS]:
        if told.isdisjoint(finding.keys):
            told.update(finding.keys)
            yield from _finding_lines(matrix, finding)
    if drifts := diagnosis.drifts:
        now = show_literals(matrix, [drift.literal for drift in drifts])
        before = show_literals(matrix, [drift.past for drift in drifts])
        yield f"In the play below nothing determines {now}, after {before}."
        yield "  No clause carries that on from the step before, so a frame rule may be missing."
    is_of_gates = matrix.formula.circuit and not matrix.has_stated_gates
    why = "the output does not depend on it" if is_of_gates else "the other rules imply it"
    for rule in sorted(diagnosis.idle)[:_MOST_IDLE]:
        yield f"Never needed, as {why}: {show_rule(matrix, rule)}"
    if len(diagnosis.idle) > _MOST_IDLE:
        yield f"  … and {counted(len(diagnosis.idle) - _MOST_IDLE, 'more such rule')}"


def _finding_lines(matrix: RowMatrix, finding: Finding) -> Iterator[str]:
    if not finding.edit:
        yield show_rule(matrix, matrix.rule_of[finding.keys[0]])
        yield f"  {odd_call_line(matrix, finding)}"
        return
    key, row = next(iter(finding.edit.changes.items()))
    if key in matrix.rows:
        yield show_rule(matrix, matrix.rule_of[key])
        yield from (f"  {line}" for line in edit_lines(matrix, finding, key, "false"))
        return
    more = len(finding.edit.changes) - 1
    yield f"A rule may be missing: {show_row(matrix, row)}{f', and {more:,} more likewise' if more else ''}."
    proof = " Proved: false with it." if finding.is_cure else ""
    yield f"  Other steps have it ({cite(matrix, finding.siblings)}).{proof}"
