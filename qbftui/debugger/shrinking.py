"""Cutting down a formula on which another solver fails, until no clause or literal can go."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from solvers.engines.registry import find_engine
from solvers.engines.run import Limits, Run
from solvers.errors import EngineFailure, LimitReached
from solvers.formats.qdimacs import write_qdimacs
from solvers.formula import Clause, Formula
from solvers.running.commands import run_command
from solvers.strategy.checker import find_flaw


class Failure(NamedTuple):
    """A crash with this exit status, or with None a wrong answer."""

    status: int | None
    description: str


class Shrinker:
    """`best` is always a formula on which the solver fails as it did at first, so it is safe to stop at any time."""

    def __init__(self, formula: Formula, command: Sequence[str], seconds: float) -> None:
        self.best = Formula(formula.prefix, list(formula.clauses), formula.names)
        self.calls = 0
        self._command = command
        self._limits = Limits(seconds, jobs=1)
        try:
            failure = self._failure_on(self.best)
        except LimitReached:
            message = f"there is no checked answer to compare within {seconds:g} s. Raise --timeout."
            raise EngineFailure(message) from None
        if failure is None:
            raise EngineFailure("the solver neither crashes on this formula nor gets it wrong: nothing to shrink.")
        self.failure = failure

    def _failure_on(self, formula: Formula) -> Failure | None:
        self.calls += 1
        outcome = run_command(self._command, write_qdimacs(formula), Run(self._limits).tick)
        if outcome.truth is None:
            return Failure(outcome.status, f"the solver {outcome.describe()}") if outcome.status else None
        result = find_engine("cegar").solve(formula, self._limits)
        if result.truth == outcome.truth:
            return None
        if find_flaw(formula, result.build_strategy(self._limits), Run(self._limits).tick):
            raise EngineFailure("qbftui's own answer failed its check. Please report this formula.")
        said, proved = (str(truth).lower() for truth in (outcome.truth, result.truth))
        return Failure(None, f"the solver says {said}, but a checked strategy proves it {proved}")

    def _try(self, candidate: Formula) -> bool:
        failure = None
        with suppress(LimitReached):
            failure = self._failure_on(candidate)
        if failure and failure.status == self.failure.status:
            self.best, self.failure = candidate, failure
        return self.best is candidate

    def _with(self, clauses: Sequence[Clause]) -> Formula:
        return Formula(self.best.prefix, clauses, self.best.names)

    def shrink(self) -> Iterator[bool]:
        """Yields after each call of the solver whether `best` got smaller."""
        before = None
        while before is not self.best:
            before = self.best
            yield from self._drop_clauses()
            yield from self._drop_unused_variables()
            yield from self._drop_literals()

    def _drop_clauses(self) -> Iterator[bool]:
        for size in _halvings(len(self.best.clauses)):
            start = 0
            while start < len(clauses := self.best.clauses):
                yield (dropped := self._try(self._with([*clauses[:start], *clauses[start + size :]])))
                start += 0 if dropped else size

    def _drop_unused_variables(self) -> Iterator[bool]:
        best = self.best
        if unused := set(best.prefix.variables).difference(abs(lit) for clause in best.clauses for lit in clause):
            yield self._try(Formula(best.prefix.without(unused), best.clauses, best.names))

    def _drop_literals(self) -> Iterator[bool]:
        for index in range(len(self.best.clauses)):
            for place in reversed(range(len(self.best.clauses[index]))):
                clauses = list(self.best.clauses)
                clauses[index] = clauses[index][:place] + clauses[index][place + 1 :]
                yield self._try(self._with(clauses))


def _halvings(size: int) -> Iterator[int]:
    while size > 1:
        size = (size + 1) // 2
        if size > 1:
            yield size
    yield 1
