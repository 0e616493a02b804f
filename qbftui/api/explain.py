"""The public function `explain`."""

from dataclasses import dataclass
from typing import NamedTuple

from qbftui.analysis.explanation_text import explanation_lines
from qbftui.analysis.explanation_text.as_json import rules_json
from qbftui.analysis.explanation_text.assumptions import parse_assumption
from qbftui.api.arguments import Given, as_formula
from solvers.errors import LimitReached
from solvers.explaining import explanation as explaining
from solvers.formula import Outline
from solvers.outline.inference.finder import find_outline
from solvers.runs.run import Limits, Run


class Suspect(NamedTuple):
    """A rule that is false together with the others. Its fields are those of `explain --json`."""

    name: str
    clauses: list[int]
    section: str | None
    line: int | None
    origin: str | None
    true_without: bool | None
    evidence: list[str]


@dataclass(frozen=True, repr=False)
class Explanation:
    """The answer of `explain`. It prints as the command does. `truth` is None if the time was not enough."""

    truth: bool | None
    rules: tuple[Suspect, ...]
    lines: tuple[str, ...]

    def __repr__(self) -> str:
        return "\n".join(self.lines)


def explain(formula: Given, timeout: float | None = None, *, assume: str = "") -> Explanation:
    """Say which rules make a formula false, the most suspect first, or how it is won and what is slack."""
    formula = as_formula(formula)
    run = Run(Limits(timeout))
    try:
        outline = find_outline(formula, run.tick) if assume else Outline()
    except LimitReached:
        return Explanation(None, (), tuple(explanation_lines(formula, explaining.Analysis())))
    assumed = parse_assumption(assume, formula, outline) if assume else []
    limits = Limits(None if timeout is None else run.seconds_left)
    found = explaining.explain(formula, limits, assumed, is_assumed=True, outline=outline)
    lines = explanation_lines(formula, found, assumed, is_assumed=True)
    return Explanation(found.truth, tuple(Suspect(**rule) for rule in rules_json(found)), tuple(lines))
