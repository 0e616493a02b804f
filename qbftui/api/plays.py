"""What checking example plays found, as data and as the lines that `qbftui check --plays` prints."""

from collections import Counter
from dataclasses import replace

from qbftui.api.explain import Suspect
from qbftui.api.reports import Failure, Report
from solvers.checking.plays.examples import Examples
from solvers.checking.plays.failures import BlamedRule, PlayFailure
from solvers.checking.plays.wording import FailureWording, failure_lines, summary
from solvers.outline.wording.clauses import first_line


def plays_report(examples: Examples, failures: list[PlayFailure]) -> Report:
    """Return a report with all failures as data. Its text explains the most telling failure of each kind."""
    if not failures:
        return Report("passed", tuple(summary(examples, failures)))
    kinds = Counter(failure.kind for failure in failures)
    shown = [next(failure for failure in failures if failure.kind is kind) for kind in kinds]
    lines = [line for failure in shown for line in (*failure_lines(examples, failure), "")]
    first_lines = {id(rule): first_line(examples.formula, rule) for rule in examples.outline.rules}
    found = tuple(_failure(examples, failure, kinds[failure.kind], first_lines) for failure in failures)
    rule = found[0].rules[0].name if found[0].rules else None
    return replace(Report("failed", (*lines, *summary(examples, failures))), rule=rule, failures=found)


def _failure(examples: Examples, failure: PlayFailure, alike: int, first_lines: dict[int, int | None]) -> Failure:
    """Return a failure as plain data. `alike` is the number of failures of its kind."""
    wording = FailureWording(examples, failure)

    def suspect(blamed: BlamedRule) -> Suspect:
        """Return a blamed rule as a `Suspect`, with the evidence against it as text."""
        rule = blamed.rule
        share = f"It has a share in {blamed.failures:,} of the {alike:,} {failure.kind} plays." if alike > 1 else ""
        evidence = [wording.statement(blamed), wording.reason(blamed), share]
        return Suspect(
            name=rule.name,
            clauses=[index + 1 for index in rule.clauses],
            section=rule.section or None,
            line=first_lines.get(id(rule)),
            origin=rule.origin or None,
            true_without=None,
            evidence=list(filter(None, evidence)),
        )

    rules = tuple(map(suspect, failure.blamed))
    return Failure(failure.line_number, failure.kind.value, rules, wording.variable(), wording.headline())
