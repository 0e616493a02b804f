"""What is known of the mistake in a formula, and which rules that makes the most suspect."""

from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass, field
from typing import NamedTuple

from solvers.explaining.blocks import Misplacement
from solvers.explaining.edits import Edit
from solvers.explaining.matrix import RowMatrix
from solvers.explaining.slack import Drift
from solvers.explaining.story import Story
from solvers.formula import FORALL

_FEW = 3


class Finding(NamedTuple):
    """Something that speaks against the rows `keys`. The higher its score, the more."""

    keys: list[int]
    score: float
    edit: Edit | None = None
    is_cure: bool = False
    """Whether it was proved that the verdict turns with the edit or the move, or else without the rows."""
    siblings: tuple[int, ...] = ()
    """Rows at other steps, which the edit follows."""
    misplacement: Misplacement | None = None
    stands_out: bool = False
    """Whether it says more than can be said against the rules of a right encoding. Only then is it given as advice."""


class SuspectRule(NamedTuple):
    """`rule` is a place in the outline's rules."""

    rule: int
    finding: Finding | None


@dataclass
class Diagnosis:
    """It is filled in bit by bit, and all that it holds is right at any moment."""

    matrix: RowMatrix
    findings: list[Finding] = field(default_factory=list)
    story: Story | None = None
    is_cut_short: bool = False
    """Whether some question went unanswered for lack of time."""

    core: list[int] = field(default_factory=list)
    """Of a false formula, rules that are false together."""
    is_minimal: bool = False
    needed: dict[int, bool] = field(default_factory=dict)
    """For each rule for which it is settled, whether the formula is true without that rule alone."""
    likes: dict[int, int] = field(default_factory=dict)
    """For each rule, a number that it shares with the rules that the same statement made at other steps."""

    drifts: list[Drift] = field(default_factory=list)
    """Of a true formula, the state that changes for no reason in the story's play."""
    idle: list[int] = field(default_factory=list)
    """Of a true formula, rules that make no difference to any play."""

    def best_findings(self) -> list[Finding]:
        return sorted(self.findings, key=lambda finding: -finding.score)

    def misplacement(self) -> Misplacement | None:
        """One that is not outdone by several other findings."""
        return next((each.misplacement for each in self.best_findings()[:_FEW] if each.misplacement), None)

    def suspects(self) -> list[SuspectRule]:
        """All rules of the core. One rule stands for each finding, and the rules that are like it come last.

        An assumption is in no core, since it only helps ∃. It is suspect if a finding against it stands out.
        """
        core, rules = set(self.core), self.matrix.outline.rules
        ranked: dict[int, Finding | None] = {}
        for finding in self.best_findings():
            counts = Counter(self.matrix.rule_of[key] for key in finding.keys if key in self.matrix.rule_of)
            accused = [rule for rule in counts if rule in core or (finding.stands_out and rules[rule].duty is FORALL)]
            if accused and ranked.keys().isdisjoint(accused) and not self._is_of_a_told_call(accused[0], ranked):
                ranked[max(accused, key=lambda rule: (self.needed.get(rule, False), counts[rule]))] = finding
        first = next(iter(ranked), 0)

        def innocence(rule: int) -> tuple[int, ...]:
            is_definition = self.matrix.has_stated_gates and not rules[rule].holds
            return not self.needed.get(rule, True), is_definition, abs(rule - first), rule

        rest = sorted(core.difference(ranked), key=innocence)
        seen = Counter(self.likes.get(rule) for rule in ranked)
        repeats = {}
        for rule in rest if self.likes else ():
            repeats[rule] = seen[self.likes[rule]]
            seen[self.likes[rule]] += 1
        ranked.update(dict.fromkeys(sorted(rest, key=repeats.__getitem__) if repeats else rest))
        return [SuspectRule(*each) for each in ranked.items()]

    def _is_of_a_told_call(self, rule: int, told: Collection[int]) -> bool:
        return self.matrix.has_stated_gates and self.likes.get(rule, -1) in map(self.likes.get, told)
