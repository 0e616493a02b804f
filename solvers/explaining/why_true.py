"""The search for the mistake in a true formula, which may well have none."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property
from random import Random

from solvers.explaining.diagnosis import Finding
from solvers.explaining.edits import Edit
from solvers.explaining.inquiry import Inquiry, Stage
from solvers.explaining.plays import at_random, play_out
from solvers.explaining.scores import CURE, score_of_gaps
from solvers.explaining.siblings import Gap, Siblings
from solvers.explaining.slack import carried_by, drifts_in, idle_rules
from solvers.explaining.story import Story

_MOST_OMISSIONS_TRIED = 6
_PLAYS_TRIED = 12


class WhyTrue(Inquiry):
    @cached_property
    def siblings(self) -> list[Siblings]:
        """Only those in time. Almost any added demand makes a formula false, so a cure proves little here."""
        return [Siblings(self.matrix, axis) for axis in self.axes[:1]]

    def stages(self) -> Iterator[Stage]:
        if not self.is_too_large:
            yield self.compare_siblings, 0.3
            yield self._fill_omissions, 0.3
        yield self._find_play, 0.7
        if not self.is_too_large:
            yield self._find_idle_rules, 0.5

    def _fill_omissions(self) -> None:
        """A finding's keys are those of the siblings, since the rows that it is about are not there."""
        groups: defaultdict[tuple[int, int], list[Gap]] = defaultdict(list)
        for siblings in self.siblings:
            for gap in siblings.omissions():
                groups[self.statements.of[min(gap.siblings.values())], gap.step].append(gap)
        for gaps in sorted(groups.values(), key=lambda gaps: -len(gaps[0].siblings))[:_MOST_OMISSIONS_TRIED]:
            edit = Edit("siblings", dict(enumerate((gap.row for gap in gaps), len(self.matrix.rows))))
            keys, score = tuple(gaps[0].siblings.values()), score_of_gaps(gaps, is_in_time=True)
            is_cure = bool(self.turns(self.matrix.changed(edit.changes)))
            is_frame = any(carried_by(gaps[0].row.literals, self.time))
            stands_out = gaps[0].is_inside or (is_cure and (is_frame or len(keys) > 1))
            total = CURE + score if is_cure else score / 2
            self.diagnosis.findings.append(Finding([*keys], total, edit, is_cure, keys, stands_out=stands_out))

    def _find_play(self) -> None:
        """Against the strategy that wins the cured formula, ∃ must use the slack. Else it may against chance."""
        matrix, diagnosis, exists = self.matrix, self.diagnosis, self.winner_of(self.verdict)
        opponents = [at_random(Random(0))] * _PLAYS_TRIED
        for cure in [each.edit for each in diagnosis.best_findings() if each.edit and each.is_cure and each.stands_out][
            :1
        ]:
            if result := self.solved(matrix.changed(cure.changes)):
                opponents = [self.winner_of(result)]
        for forall in opponents:
            self.run.tick()
            play = play_out(matrix.formula, matrix.played, exists, forall)
            diagnosis.story = diagnosis.story or Story(tuple(play), [], None)
            if drifts := drifts_in(matrix, self.time, play):
                diagnosis.story, diagnosis.drifts = Story(tuple(play), [], None), drifts
                return

    def _find_idle_rules(self) -> None:
        """A rule that is idle only at some steps, such as the first, is no sign of anything."""
        idle, told = set(idle_rules(self.matrix)), set[int]()
        for rule in sorted(idle):
            if rule not in told and idle >= (alike := self._rules_like(rule)):
                told.update(alike)
                self.diagnosis.idle.append(rule)

    def _rules_like(self, rule: int) -> set[int]:
        matrix = self.matrix
        if matrix.has_stated_gates:
            return next(set(rules) for rules in self.calls.whole() if rule in rules)
        numbers = {self.statements.of[key] for key in matrix.keys_of[rule]}
        return set(matrix.rules_with(key for number in numbers for key in self.statements.all[number].terms))
