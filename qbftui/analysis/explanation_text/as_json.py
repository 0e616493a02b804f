"""An explanation for programs."""

from collections.abc import Iterator
from typing import Any

from qbftui.analysis.explanation_text.clauses import describe_members
from qbftui.analysis.explanation_text.plays import reason_lines
from qbftui.analysis.explanation_text.slack import slack_lines
from qbftui.analysis.explanation_text.suspects import evidence, misplacement_lines
from solvers.explaining.diagnosis import Diagnosis, SuspectRule
from solvers.explaining.explanation import Analysis
from solvers.formula import Formula
from solvers.outline.wording.clauses import first_line
from solvers.outline.wording.plays import show_moves
from solvers.strategy_text.readable import reading_lines


def explanation_json(formula: Formula, explanation: Analysis) -> dict[str, Any]:
    core, moves, strategy = explanation.core, explanation.first_moves, explanation.strategy
    diagnosis = explanation.diagnosis
    story = diagnosis and diagnosis.story
    return {
        "truth": explanation.truth,
        "slips": [slip._asdict() for slip in explanation.slips],
        "core": core and describe_members(formula, core.members),
        "minimal": core and core.is_minimal,
        "strategy": None if strategy is None else list(reading_lines(formula, strategy)),
        "checked": explanation.is_checked,
        "play": explanation.play or None,
        "first_moves": moves and {"winning": moves.winning, "complete": moves.is_complete, "needed": moves.needed},
        "rules": [*rules_json(explanation)],
        "misplaced": [*_misplaced(diagnosis)] if diagnosis else [],
        "moves": show_moves(formula, explanation.outline, story.play) if story else [],
        "reasons": [*reason_lines(diagnosis.matrix, story)] if diagnosis and story else [],
        "slack": [line.strip() for line in slack_lines(diagnosis)] if diagnosis and explanation.truth else [],
    }


def _false_rules(diagnosis: Diagnosis) -> list[SuspectRule]:
    """The suspects, and in a circuit the rule that asserts the output, since gates alone are never false."""
    matrix, suspects = diagnosis.matrix, diagnosis.suspects()
    if matrix.formula.circuit and not matrix.has_stated_gates:
        output = matrix.outline.rule_of[len(matrix.formula.clauses) - 1]
        place = next(place for place, rule in enumerate(matrix.outline.rules) if rule is output)
        if all(suspect.rule != place for suspect in suspects):
            suspects.append(SuspectRule(place, None))
    return suspects


def rules_json(explanation: Analysis) -> Iterator[dict[str, Any]]:
    if explanation.truth or not (diagnosis := explanation.diagnosis):
        return
    matrix = diagnosis.matrix
    for suspect in _false_rules(diagnosis):
        rule = matrix.outline.rules[suspect.rule]
        finding = suspect.finding
        moved = misplacement_lines(matrix, finding.misplacement) if finding and finding.misplacement else ()
        yield {
            "name": rule.name,
            "clauses": [index + 1 for index in rule.clauses],
            "section": rule.section or None,
            "line": first_line(matrix.formula, rule),
            "origin": rule.origin or None,
            "true_without": diagnosis.needed.get(suspect.rule),
            "evidence": [*moved, *evidence(diagnosis, suspect)],
        }


def _misplaced(diagnosis: Diagnosis) -> Iterator[dict[str, Any]]:
    if misplacement := diagnosis.misplacement():
        for group in misplacement.groups:
            yield {"variables": group.variables, "after": group.moves, "likely": misplacement.is_likely}
