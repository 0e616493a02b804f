"""The evidence about a formula's mistake, and the order of suspicion that it puts the rules in.

To add a kind of evidence, define its type and its search in one module, add the search to `stages.py`, and give it
a wording in `qbftui/analysis/explanation_text/evidence.py`.
"""

from collections import Counter
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from solvers.explaining.matrix import RowMatrix
from solvers.explaining.story import Story


@dataclass(frozen=True)
class Evidence:
    """Something that speaks against the rows `keys`. The score only orders the suspects, and proves nothing."""

    keys: Sequence[int]
    score: float

    @property
    def is_strong(self) -> bool:
        """Whether right encodings seldom show this. Only such evidence is worded as advice."""
        return False


class StrongEvidence(Evidence):
    """A kind of evidence that is always strong."""

    @property
    def is_strong(self) -> bool:
        return True


class RankedRule(NamedTuple):
    """A rule, by its index in the outline, and the best evidence against it."""

    rule: int
    evidence: Evidence | None


@dataclass
class Diagnosis:
    """What has been found so far. The search may stop at any moment, and all of this still holds."""

    matrix: RowMatrix
    truth: bool
    evidence: list[Evidence] = field(default_factory=list)
    story: Story | None = None
    core: list[int] = field(default_factory=list)
    """For a false formula, rules that are false together."""
    is_minimal: bool = False
    cleared: set[int] = field(default_factory=set)
    """The rows of statements without which the formula is still false."""
    true_without: dict[int, bool] = field(default_factory=dict)
    """For each rule for which it is settled, whether the formula is true without that rule alone."""

    @property
    def has_strong_evidence(self) -> bool:
        return any(each.is_strong for each in self.evidence)

    def best_evidence(self) -> list[Evidence]:
        """List the evidence by falling score, with the strong kinds first."""
        return sorted(self.evidence, key=lambda each: (not each.is_strong, -each.score))

    def suspects(self) -> list[RankedRule]:
        """List the rules of the core, the most suspect first.

        One rule stands for each piece of evidence, so that the first few suspects come from different statements.
        Definitions and ∀'s assumptions are in no core. They are listed only if there is evidence against them.
        """
        matrix, core, constraints = self.matrix, set(self.core), set(self.matrix.constraints)
        ranked: dict[int, Evidence | None] = {}
        for evidence in self.best_evidence():
            counts = Counter(matrix.rule_of[key] for key in evidence.keys if key in matrix.rule_of)
            accused = [rule for rule in counts if rule in core or rule not in constraints]
            if accused and ranked.keys().isdisjoint(accused):
                ranked[max(accused, key=lambda rule: (self.true_without.get(rule, False), counts[rule]))] = evidence
        first = next(iter(ranked), 0)
        seen: Counter[Hashable] = Counter(map(matrix.source, ranked))
        repeats = {}
        unranked = core.difference(ranked)
        for rule in sorted(unranked, key=lambda rule: (not self.true_without.get(rule, True), abs(rule - first), rule)):
            repeats[rule] = seen[matrix.source(rule)]
            seen[matrix.source(rule)] += 1
        ranked.update(dict.fromkeys(sorted(repeats, key=repeats.__getitem__)))
        return [RankedRule(*each) for each in ranked.items()]
