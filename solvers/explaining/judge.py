"""Many formulas that are much alike, each decided by the engine that has been doing best on them."""

import math
from dataclasses import replace

from solvers.engines.registry import find_engine
from solvers.engines.result import Result
from solvers.errors import LimitReached
from solvers.formula import Formula
from solvers.runs.run import Run

_FIRST_TURN = 0.25
_FEWEST_CLAUSES = 20
_MOST_CLAUSES = 30_000
_SHARE_BEFORE_A_RACE = 0.25
_SECONDS_BEFORE_A_RACE = 1.5


class VariantSolver:
    """The engines take turns in this process, since starting a race costs more than most of these questions."""

    def __init__(self, formula: Formula) -> None:
        self._engines = ["circuit", "cegar", "expansion"] if formula.circuit else ["cegar", "circuit", "expansion"]
        self._turn = _FIRST_TURN

    def verdict(self, formula: Formula, run: Run) -> Result:
        """The first question. If it is hard, it and all later ones go to `auto`."""
        if _FEWEST_CLAUSES < len(formula.clauses) <= _MOST_CLAUSES:
            seconds = min(_SECONDS_BEFORE_A_RACE, _SHARE_BEFORE_A_RACE * run.seconds_left)
            if result := self.decide(formula, run, seconds):
                return result
        result = find_engine("auto").solve(formula, replace(run.limits, seconds=run.seconds_left))
        if len(formula.clauses) > _FEWEST_CLAUSES:
            self._engines, self._turn = ["auto"], max(self._turn, result.seconds)
        return result

    def decide(self, formula: Formula, run: Run, most_seconds: float = math.inf) -> Result | None:
        """None if so many seconds are not enough."""
        end, turn = run.seconds + most_seconds, self._turn
        while True:
            for place, name in enumerate(self._engines):
                if run.seconds_left <= 0:
                    raise LimitReached("out of time")
                run.tick()
                seconds = min(turn if place else 3 * turn, end - run.seconds, run.seconds_left)
                if seconds <= 0:
                    return None
                result = find_engine(name).solve(formula, replace(run.limits, seconds=seconds))
                if result.truth is not None:
                    self._engines.insert(0, self._engines.pop(place))
                    self._turn = max(self._turn, result.seconds)
                    return result
            turn *= 3


def part_of(run: Run, share: float) -> Run:
    """A run that ends when this share of the time that is left has gone."""
    return Run(replace(run.limits, seconds=run.seconds_left * share))
