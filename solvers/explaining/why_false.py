"""The search for the mistake in a false formula: the cheapest and most telling questions first."""

from collections import Counter
from collections.abc import Iterator
from contextlib import suppress

from solvers.engines.result import Result
from solvers.errors import LimitReached
from solvers.explaining.blocks import find_misplacement
from solvers.explaining.core import Test, quickest_test, shrink
from solvers.explaining.diagnosis import Diagnosis, Finding
from solvers.explaining.edits import EditProposer
from solvers.explaining.inquiry import Inquiry, Stage
from solvers.explaining.judge import VariantSolver, part_of
from solvers.explaining.plays import hopeful, play_out
from solvers.explaining.scores import (
    CURE,
    LOOSENING,
    NEEDED,
    TELLING,
    does_good,
    is_a_loosening,
    score_of_edit,
    score_of_effort,
    score_of_misplacement,
)
from solvers.explaining.statements import RowGroup
from solvers.explaining.story import tell
from solvers.formula import FORALL, Formula, Prefix
from solvers.outline.statements import is_small

MOST_SHOWN = 10
_MOST_EDITS_TRIED = 100
_MOST_CURES = 10
_SHARE_OF_TIME_FOR_A_PREFIX = 0.8
_MOST_CURES_OF_A_STATEMENT = 2


class WhyFalse(Inquiry):
    def __init__(self, diagnosis: Diagnosis, judge: VariantSolver, verdict: Result) -> None:
        super().__init__(diagnosis, judge, verdict)
        diagnosis.core = list(self.matrix.handles)
        self._cleared: set[int] = set()
        """The statements without which the formula is still false."""

    def stages(self) -> Iterator[Stage]:
        if not self.is_too_large:
            yield self.compare_siblings, 0.4
        if not (self.is_too_large or self.is_convinced or is_small(self.matrix.formula)):
            yield self._move_blocks, 0.4
        yield self._find_core, 0.7 if self.is_too_large or self.is_convinced else 0.3
        if not self.is_too_large and not self.is_convinced:
            yield self._try_statements, 0.3
            yield self._try_edits, 0.65
        if not self.diagnosis.is_minimal:
            yield self._find_core, 0.5
        yield self._try_alone, 0.4
        yield self._tell_story, 1

    def _move_blocks(self) -> None:
        matrix = self.matrix
        if found := find_misplacement(self.statements, self._is_true_under):
            keys = sorted({key for group in found.groups for each in group.variables for key in matrix.mentions[each]})
            score = CURE + score_of_misplacement(found)
            self.diagnosis.findings.append(
                Finding(keys, score, is_cure=True, misplacement=found, stands_out=found.is_likely)
            )

    def _is_true_under(self, prefix: Prefix) -> bool:
        """There are few such questions, and the one that finds the right encoding true may be the hardest of all."""
        with suppress(LimitReached):
            result = self.solved(self.matrix.requantified(prefix), _SHARE_OF_TIME_FOR_A_PREFIX)
            return bool(result and result.truth)
        return False

    def _find_core(self) -> None:
        """The least suspect rules are deleted first."""
        diagnosis = self.diagnosis
        members = [each.rule for each in reversed(diagnosis.suspects()) if each.rule in self.matrix.handles]
        for core in shrink(members, self._test_of_rules()):
            diagnosis.core, diagnosis.is_minimal = core

    def _test_of_rules(self) -> Test:
        matrix = self.matrix

        def afresh(rules: list[int]) -> list[int] | None:
            result = self.judge.decide(matrix.without_rules(matrix.handles.keys() - rules), self.run)
            if not result:
                raise LimitReached("out of time")
            return None if result.truth else rules

        if matrix.formula.circuit:
            return afresh
        groups = {rule: matrix.clauses_left(rule) for rule in self.diagnosis.core}
        return quickest_test(matrix.formula.restrict(matrix.played), groups, afresh, self.run)

    def _open_statements(self) -> Iterator[tuple[int, RowGroup]]:
        rules = self.matrix.outline.rules
        open_rules = {*self.diagnosis.core, *(rule for rule in self.matrix.keys_of if rules[rule].duty is FORALL)}
        for number, statement in enumerate(self.statements.all):
            if number not in self._cleared and not open_rules.isdisjoint(self.matrix.rules_with(statement.terms)):
                yield number, statement

    def _try_statements(self) -> None:
        """A mistake that is made at every step is in several rules, and only taking out all of them shows it."""
        for keys, numbers in self._sets_to_take_out():
            turns = self.turns(self.matrix.without(keys))
            if turns:
                self.diagnosis.findings.append(Finding(keys, NEEDED, is_cure=True))
            elif turns is False:
                self._cleared.update(numbers)

    def _sets_to_take_out(self) -> list[tuple[list[int], set[int]]]:
        """Keys, with the statements that go with them. Stated rules go whole, with all from the same call."""
        matrix = self.matrix
        if not matrix.has_stated_gates:
            return [(statement.keys, {number}) for number, statement in self._open_statements()]
        return [
            (
                [key for rule in rules for key in matrix.handles.get(rule, ())],
                {self.statements.of[key] for rule in rules for key in matrix.keys_of[rule]},
            )
            for rules in self.calls.whole()
            if not set(rules).isdisjoint(self.diagnosis.core)
        ]

    def _try_edits(self) -> None:
        editor, health = EditProposer(self.statements), self.health
        scored = []
        weighing = part_of(self.run, 0.6)
        with suppress(LimitReached):
            for edits in (editor.replacements, editor.additions)[: 1 if self.matrix.has_stated_gates else 2]:
                for number, statement in self._open_statements():
                    for edit in edits(statement):
                        weighing.tick()
                        relief = health.relief(edit.changes)
                        is_loose = is_a_loosening(edit, self.matrix)
                        score = score_of_edit(edit, relief) - LOOSENING * is_loose
                        scored.append((score, number, edit, does_good(edit, relief) and not is_loose))
        cures: Counter[int] = Counter()
        for score, number, edit, is_good in sorted(scored, key=lambda each: -each[0])[:_MOST_EDITS_TRIED]:
            if cures[number] == _MOST_CURES_OF_A_STATEMENT or cures.total() == _MOST_CURES:
                continue
            if (result := self.solved(self.matrix.changed(edit.changes))) and result.truth:
                cures[number] += 1
                total = CURE + score + score_of_effort(result, self.verdict)
                stands_out = is_good and total >= TELLING
                self.diagnosis.findings.append(
                    Finding([*edit.changes], total, edit, is_cure=True, stands_out=stands_out)
                )

    def _try_alone(self) -> None:
        diagnosis, matrix = self.diagnosis, self.matrix
        for _ in range(2 * MOST_SHOWN):
            shown = [each.rule for each in diagnosis.suspects()[:MOST_SHOWN] if each.rule in matrix.handles]
            untried = [rule for rule in shown if rule not in diagnosis.needed][:1]
            if not untried or (turns := self.turns(matrix.without_rules(untried))) is None:
                return
            diagnosis.needed[untried[0]] = turns

    def _tell_story(self) -> None:
        """∃ plays to win the formula that is cured, so it can only lose by what the cure changed.

        A doubtful cure would have ∃ cheat, so then ∃ just plays as well as it can.
        """
        matrix, rules = self.matrix, [suspect.rule for suspect in self.diagnosis.suspects()]
        cured = self._cured()
        result = cured and self.solved(cured)
        if cured and result:
            exists = self.winner_of(result)
        else:
            cured, exists = None, hopeful(matrix, rules)
        play = play_out(matrix.formula, matrix.played, exists, self.winner_of(self.verdict))
        if cured and cured.circuit and matrix.formula.circuit:
            play += exists([each for each in cured.game_prefix.variables if each in matrix.formula.circuit.gates], play)
        self.diagnosis.story = tell(matrix, self.time, play, rules, cured)

    def _cured(self) -> Formula | None:
        for rule, finding in self.diagnosis.suspects()[:MOST_SHOWN]:
            is_weak = not (finding and finding.stands_out)
            if (finding and finding.misplacement) or (is_weak and not self.matrix.formula.circuit):
                return None
            if finding and finding.is_cure and finding.edit:
                return self.matrix.changed(finding.edit.changes)
            if self.diagnosis.needed.get(rule):
                return self.matrix.without_rules([rule])
            if finding and finding.is_cure:
                return self.matrix.without(finding.keys)
        return None
