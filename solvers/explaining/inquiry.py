"""What the searches for a mistake share, whichever way the verdict went."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import cached_property

from solvers.engines.result import Result
from solvers.errors import LimitReached
from solvers.explaining.axes import find_axes
from solvers.explaining.axis import Axis
from solvers.explaining.calls import Calls
from solvers.explaining.diagnosis import Diagnosis, Finding
from solvers.explaining.edits import Edit
from solvers.explaining.health import Health
from solvers.explaining.judge import VariantSolver, part_of
from solvers.explaining.plays import Mover
from solvers.explaining.scores import CONVINCING, CURE, TELLING, score_of_edit, score_of_gaps
from solvers.explaining.siblings import Oddity, Siblings
from solvers.explaining.statements import Statements
from solvers.formula import Formula
from solvers.runs.run import Run

Stage = tuple[Callable[[], None], float]
"""Some work, and the share of the time left that it may take."""

_MOST_ROWS_STUDIED = 30_000
_MOST_ODDITIES_TRIED = 8
_SHARE_OF_TIME_FOR_A_QUESTION = 0.35


class Inquiry:
    def __init__(self, diagnosis: Diagnosis, judge: VariantSolver, verdict: Result) -> None:
        self.diagnosis = diagnosis
        self.matrix = diagnosis.matrix
        self.judge = judge
        self.verdict = verdict
        self.run = Run()
        self.is_too_large = len(self.matrix.rows) > _MOST_ROWS_STUDIED

    def stages(self) -> Iterable[Stage]:
        raise NotImplementedError

    def conduct(self, run: Run) -> None:
        """What a stage has found when its time is up is kept."""
        for stage, share in self.stages():
            self.run = part_of(run, share)
            self.matrix.tick = self.run.tick
            try:
                stage()
            except LimitReached:
                self.diagnosis.is_cut_short = True
            run.tick()

    @cached_property
    def axes(self) -> list[Axis]:
        return [] if self.is_too_large else find_axes(self.matrix)

    @property
    def time(self) -> Axis:
        return self.axes[0] if self.axes else Axis({})

    @cached_property
    def statements(self) -> Statements:
        statements = Statements(self.matrix, self.time)
        likes = {rule: statements.of[keys[0]] for rule, keys in self.matrix.keys_of.items()}
        self.diagnosis.likes = self.diagnosis.likes or likes
        return statements

    @cached_property
    def calls(self) -> Calls:
        calls = Calls(self.matrix)
        self.diagnosis.likes = {rule: number for number, rules in enumerate(calls.whole()) for rule in rules}
        return calls

    @cached_property
    def siblings(self) -> list[Siblings]:
        return [Siblings(self.matrix, axis) for axis in self.axes]

    @cached_property
    def health(self) -> Health:
        return Health(self.matrix, self.time)

    @property
    def is_convinced(self) -> bool:
        return any(finding.score >= CONVINCING for finding in self.diagnosis.findings)

    def solved(self, formula: Formula, share: float = _SHARE_OF_TIME_FOR_A_QUESTION) -> Result | None:
        result = self.judge.decide(formula, self.run, share * self.run.seconds_left)
        self.diagnosis.is_cut_short |= result is None
        return result

    def turns(self, formula: Formula) -> bool | None:
        """Whether this formula has the other verdict. None if that was not settled in time."""
        result = self.solved(formula)
        return None if result is None else result.truth != self.verdict.truth

    def winner_of(self, result: Result) -> Mover:
        return result.build_strategy(replace(self.run.limits, seconds=self.run.seconds_left)).play

    def compare_siblings(self) -> None:
        if self.matrix.has_stated_gates:
            self._compare_calls()
        else:
            self._compare_rows()

    def _compare_calls(self) -> None:
        matrix = self.matrix
        for odd, sibling in self.calls.odd_ones():
            keys = [key for rule in odd for key in matrix.handles.get(rule, matrix.keys_of[rule][-1:])]
            is_cure = not self.verdict.truth and bool(self.turns(matrix.without(keys)))
            score = CONVINCING if is_cure else TELLING - CURE
            siblings = tuple(matrix.keys_of[sibling][-1:])
            self.diagnosis.findings.append(Finding(keys, score, None, is_cure, siblings, stands_out=True))

    def _compare_rows(self) -> None:
        scored = [
            (score_of_gaps([each.gap for each in oddities], is_in_time=siblings.axis is self.time), oddities)
            for siblings in self.siblings
            for oddities in self._grouped(list(siblings.oddities()))
        ]
        for score, oddities in sorted(scored, key=lambda each: -each[0])[:_MOST_ODDITIES_TRIED]:
            edit, gaps = (
                Edit("siblings", {each.key: each.gap.row for each in oddities}),
                [each.gap for each in oddities],
            )
            is_inside = all(gap.is_inside for gap in gaps) and score >= TELLING - CURE
            siblings = tuple(gaps[0].siblings.values())
            finding = Finding([*edit.changes], score / 2, edit, siblings=siblings, stands_out=is_inside)
            self.diagnosis.findings.append(finding)
            if self.turns(self.matrix.changed(edit.changes)):
                total = CURE + score + score_of_edit(edit, self.health.relief(edit.changes)) / 2
                stands_out = total >= TELLING and (is_inside or len(siblings) > 1 or self._is_one_slip(edit))
                self.diagnosis.findings[-1] = finding._replace(score=total, is_cure=True, stands_out=stands_out)
            if self.is_convinced:
                return

    def _is_one_slip(self, edit: Edit) -> bool:
        """Whether several rows only lack a literal or have a wrong sign. With a single sibling, less is no evidence."""
        rows = self.matrix.rows
        return len(edit.changes) > 2 and all(
            {*rows[key].variables} <= {*row.variables} for key, row in edit.changes.items()
        )

    def _grouped(self, oddities: list[Oddity]) -> Iterator[list[Oddity]]:
        """Those of each statement. One mistake can reach further, so also those of each step, and all of them."""
        groups: defaultdict[object, list[Oddity]] = defaultdict(list)
        for oddity in oddities:
            groups[self.statements.of[oddity.key], oddity.gap.step].append(oddity)
        for oddity in oddities:
            groups[oddity.gap.step].append(oddity)
        groups[None] = oddities
        yield from {tuple(each.key for each in group): group for group in groups.values() if group}.values()
