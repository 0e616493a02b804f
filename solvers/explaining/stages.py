"""The stages of the search for a mistake, with the cheapest and most telling questions first."""

from collections.abc import Callable, Collection, Iterable, Iterator
from functools import partial

from solvers.explaining.blocks import find_misplacement
from solvers.explaining.budget import Solved, VariantSolver
from solvers.explaining.calls import find_odd_rules
from solvers.explaining.core import Test, quickest_test, shrink
from solvers.explaining.diagnosis import Diagnosis, Evidence
from solvers.explaining.idle_rules import find_idle_rules
from solvers.explaining.plays import lost_story, won_story
from solvers.explaining.repairs import find_removable_statements, find_repairs
from solvers.explaining.siblings import find_missing_rows, find_odd_rows
from solvers.outline.statements import is_small

MOST_SHOWN = 10
MOST_ROWS_STUDIED = 30_000

Stage = tuple[Callable[[], None], float]
"""Some work, and the fraction of the remaining budget that it may use."""


class MistakeSearch:
    """Fills in a diagnosis. `position` has the moves of `matrix.played`, and the values that those forced."""

    def __init__(self, diagnosis: Diagnosis, solver: VariantSolver, verdict: Solved, position: Collection[int]) -> None:
        self.diagnosis = diagnosis
        self.matrix = diagnosis.matrix
        self.solver = solver
        self.verdict = verdict
        self.position = position
        self._is_studied = len(self.matrix.rows) <= MOST_ROWS_STUDIED
        if not verdict.truth:
            diagnosis.core = list(self.matrix.constraints)

    def stages(self) -> Iterator[Stage]:
        """Yield the stages. Each must be run before the next is asked for, since it decides what is left to do."""
        if self._is_studied:
            yield self._finding(find_odd_rules if self.matrix.has_stated_rules else find_odd_rows), 0.4
        yield from self._stages_if_true() if self.verdict.truth else self._stages_if_false()

    def _stages_if_true(self) -> Iterator[Stage]:
        """Yield the stages for a true formula: missing clauses, a sample play, and redundant rules."""
        if self._is_studied and not self.matrix.has_stated_rules:
            yield self._finding(find_missing_rows), 0.3
        yield self._find_play, 0.7
        if self._is_studied:
            yield self._finding(find_idle_rules), 0.5

    def _stages_if_false(self) -> Iterator[Stage]:
        """Yield the stages for a false formula: misplaced variables, a core, repairs, and a sample play."""
        if self._needs_evidence and not is_small(self.matrix.formula):
            yield self._finding(find_misplacement), 0.4
        yield self._shrink_core, 0.3 if self._needs_evidence else 0.7
        if self._needs_evidence:
            yield self._finding(find_removable_statements), 0.3
            yield self._finding(partial(find_repairs, effort=self.verdict.effort)), 0.7
        if not self.diagnosis.is_minimal:
            yield self._shrink_core, 0.5
        yield self._remove_each_suspect, 0.4
        yield self._find_play, 1

    @property
    def _needs_evidence(self) -> bool:
        return self._is_studied and not self.diagnosis.has_strong_evidence

    def _finding(self, search: Callable[[Diagnosis, VariantSolver], Iterable[Evidence]]) -> Callable[[], None]:
        """Return a stage that records each piece of evidence as soon as a search yields it."""

        def stage() -> None:
            for evidence in search(self.diagnosis, self.solver):
                self.diagnosis.evidence.append(evidence)

        return stage

    def _shrink_core(self) -> None:
        """Delete rules from the core for as long as it stays false, the least suspect first."""
        diagnosis, matrix = self.diagnosis, self.matrix

        def afresh(rules: list[int]) -> list[int] | None:
            return None if self.solver.solve(matrix.with_only(rules)).truth else rules

        test: Test = afresh
        if not matrix.formula.circuit:
            groups = {rule: matrix.clauses_left(rule) for rule in diagnosis.core}
            test = quickest_test(matrix.formula.restrict(matrix.played), groups, afresh, self.solver.budget)
        in_core = set(diagnosis.core)
        for core in shrink([each.rule for each in reversed(diagnosis.suspects()) if each.rule in in_core], test):
            diagnosis.core, diagnosis.is_minimal = core

    def _remove_each_suspect(self) -> None:
        """Find out which of the first suspects make the formula true when they alone are removed."""
        diagnosis = self.diagnosis
        for _ in range(2 * MOST_SHOWN):
            shown = (each.rule for each in diagnosis.suspects()[:MOST_SHOWN] if each.rule in diagnosis.core)
            rule = next((rule for rule in shown if rule not in diagnosis.true_without), None)
            if rule is None or not (solved := self.solver.attempt(self.matrix.without_rules([rule]))):
                return
            diagnosis.true_without[rule] = solved.truth

    def _find_play(self) -> None:
        """Add a sample play that shows the verdict to the diagnosis."""
        if self.verdict.truth:
            self.diagnosis.story = won_story(self.diagnosis, self.solver, self.verdict)
        else:
            self.diagnosis.story = lost_story(self.diagnosis, self.solver, self.verdict, self.position)
