"""An explanation as JSON."""

from collections.abc import Iterator
from typing import Any

from qbftui.analysis.explanation_text.clauses import describe_members
from qbftui.analysis.explanation_text.evidence import evidence_lines
from qbftui.analysis.explanation_text.plays import outline_showing, reason_lines
from qbftui.analysis.explanation_text.suspects import slack_lines
from solvers.explaining.blocks import Misplacement
from solvers.explaining.diagnosis import Diagnosis, RankedRule
from solvers.explaining.explanation import Analysis
from solvers.formula import Formula
from solvers.outline.wording.clauses import first_line
from solvers.outline.wording.plays import show_moves
from solvers.strategy_text.readable import reading_lines


def explanation_json(formula: Formula, explanation: Analysis) -> dict[str, Any]:
    """Return what `explain --json` prints."""
    core, moves, strategy = explanation.core, explanation.first_moves, explanation.strategy
    diagnosis = explanation.diagnosis
    story = diagnosis and diagnosis.story
    return {
        "truth": explanation.truth,
        "slips": [slip._asdict() for slip in explanation.slips],
        "core": core and describe_members(formula, core.members),
        "minimal": core and core.is_minimal,
        "strategy": None if strategy is None else list(reading_lines(strategy)),
        "checked": explanation.is_checked,
        "play": explanation.play or None,
        "first_moves": moves and {"winning": moves.winning, "complete": moves.is_complete, "needed": moves.needed},
        "rules": [*rules_json(explanation)],
        "misplaced": [*_misplaced(diagnosis)] if diagnosis else [],
        "moves": show_moves(formula, outline_showing(diagnosis.matrix), story.play) if diagnosis and story else [],
        "reasons": [*reason_lines(diagnosis.matrix, story)] if diagnosis and story else [],
        "slack": [line.strip() for line in slack_lines(diagnosis)] if diagnosis and explanation.truth else [],
    }


def _false_rules(diagnosis: Diagnosis) -> list[RankedRule]:
    """List the suspects, and in a circuit the rule that asserts the output, since gates alone are never false."""
    matrix, suspects = diagnosis.matrix, diagnosis.suspects()
    if matrix.formula.circuit and not matrix.has_stated_rules:
        outputs = (place for place in range(len(matrix.outline.rules)) if place not in matrix.keys_of)
        suspects += (RankedRule(place, None) for place in outputs)
    return suspects


def rules_json(explanation: Analysis) -> Iterator[dict[str, Any]]:
    """Yield the rules of a false formula's explanation, the most suspect first."""
    if explanation.truth or not (diagnosis := explanation.diagnosis):
        return
    matrix = diagnosis.matrix
    for suspect in _false_rules(diagnosis):
        rule = matrix.outline.rules[suspect.rule]
        yield {
            "name": rule.name,
            "clauses": [index + 1 for index in rule.clauses],
            "section": rule.section or None,
            "line": first_line(matrix.formula, rule),
            "origin": rule.origin or None,
            "true_without": diagnosis.true_without.get(suspect.rule),
            "evidence": [*evidence_lines(diagnosis, suspect.evidence, suspect.rule)],
        }


def _misplaced(diagnosis: Diagnosis) -> Iterator[dict[str, Any]]:
    """Yield a JSON object for each group of variables that may be quantified too early."""
    for evidence in diagnosis.evidence:
        for group in evidence.groups if isinstance(evidence, Misplacement) else ():
            yield {"variables": group.variables, "after": group.moves, "likely": evidence.is_strong}
