"""Delta debugging over clauses, blocks, variables and literals, until none can go."""

from collections.abc import Generator, Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import count
from time import monotonic

from qbftui.debugger.shrink.cuts import halvings, renumbered, with_clauses, without_variables
from qbftui.debugger.shrink.failures import SolverFailure, SolverUnderTest
from qbftui.debugger.shrink.layouts import FileLayout
from solvers.errors import EngineFailure, LimitReached
from solvers.formula import EXISTS, FORALL, Formula, Prefix

_CONTROLS = (
    Formula(Prefix([(FORALL, [1]), (EXISTS, [2])]), [(1, 2), (-1, -2)]),
    Formula(Prefix([(EXISTS, [1]), (FORALL, [2]), (EXISTS, [3])]), [(1, 3), (-1, 3), (2, -3)]),
    Formula(Prefix([(EXISTS, [1])]), [(1,)]),
)
"""A command that fails alike on all of these shows nothing about any formula."""


class Shrinker:
    """Cuts down a formula on which a solver fails.

    `best` is always a formula on which the solver fails as it did at first, so it is safe to stop at any time.
    """

    def __init__(self, formula: Formula, suspect: SolverUnderTest) -> None:
        self.best = Formula(formula.prefix, list(formula.clauses), formula.names)
        self.original_numbers = {variable: variable for variable in formula.prefix.variables}
        self.calls = 1
        self._suspect = suspect
        started = monotonic()
        self.failure = self._first_failure()
        patience = suspect.seconds if suspect.hangs else min(suspect.seconds, 1 + 3 * (monotonic() - started))
        if all(
            self._same_failure(control, replace(suspect, seconds=patience, layout=FileLayout.PLAIN))
            for control in _CONTROLS
        ):
            raise EngineFailure(
                f"{self.failure.description}, and does the same on a formula of one variable."
                " So the fault is not in this formula: check the command."
            )
        plain = replace(suspect, layout=FileLayout.PLAIN)
        if suspect != plain and self._same_failure(self.best, plain):
            self._suspect = plain

    @property
    def layout(self) -> FileLayout:
        """How the formula must be written for the solver to fail."""
        return self._suspect.layout

    def _first_failure(self) -> SolverFailure:
        """Return how the solver fails on the original formula. Raise `EngineFailure` if it does not."""
        suspect = self._suspect
        try:
            truth, failure = suspect.test(self.best)
        except LimitReached:
            advice = "Raise --timeout, or give --hang if that is the failure."
            raise EngineFailure(
                f"there is no checked answer to compare within {suspect.seconds:g} s. {advice}"
            ) from None
        if failure:
            return failure
        if suspect.hangs:
            raise EngineFailure(f"the solver ends within {suspect.seconds:g} s on this formula: nothing to shrink.")
        if suspect.pattern:
            raise EngineFailure("the solver's output on this formula does not match the pattern: nothing to shrink.")
        if truth is None:
            raise EngineFailure("the solver gives no verdict, such as exit status 10 or 20: nothing to shrink.")
        raise EngineFailure("the solver neither crashes on this formula nor gets it wrong: nothing to shrink.")

    def _same_failure(self, formula: Formula, suspect: SolverUnderTest) -> SolverFailure | None:
        """Run the solver on a formula, and return its failure if that equals the original one, and else None."""
        self.calls += 1
        with suppress(LimitReached):
            if (failure := suspect.failure_on(formula)) == self.failure:
                return failure
        return None

    def _try(self, candidates: Iterable[Formula]) -> Generator[bool, None, bool]:
        """Make the first candidate on which the solver still fails the new `best`, and return whether there was one.

        After each call of the solver, yield whether its candidate was taken.
        """
        for candidate in candidates:
            if failure := self._same_failure(candidate, self._suspect):
                self.best, self.failure = candidate, failure
            yield bool(failure)
            if failure:
                return True
        return False

    def shrink(self) -> Iterator[bool]:
        """Try cuts until none is left. After each call of the solver, yield whether `best` got smaller."""
        before = None
        while before is not self.best:
            before = self.best
            yield from self._drop_clauses()
            yield from self._drop_unused_variables()
            yield from self._drop_blocks()
            yield from self._drop_variables()
            yield from self._drop_literals()
            yield from self._renumber()

    def _drop_clauses(self) -> Iterator[bool]:
        """Try to delete runs of clauses, from half of them down to one at a time."""
        for size in halvings(len(self.best.clauses)):
            start = 0
            while start < len(clauses := self.best.clauses):
                if not (yield from self._try([with_clauses(self.best, [*clauses[:start], *clauses[start + size :]])])):
                    start += size

    def _drop_unused_variables(self) -> Iterator[bool]:
        used = {abs(literal) for clause in self.best.clauses for literal in clause}
        if unused := set(self.best.prefix.variables) - used:
            yield from self._try(without_variables(self.best, unused))

    def _drop_blocks(self) -> Iterator[bool]:
        """Try to delete each quantifier block with its variables."""
        depth = 0
        while depth < len(blocks := self.best.prefix.blocks):
            if not (yield from self._try(without_variables(self.best, blocks[depth].variables))):
                depth += 1

    def _drop_variables(self) -> Iterator[bool]:
        """Try to delete runs of variables, from half of them down to one at a time."""
        for size in halvings(len(self.best.prefix.variables)):
            start = 0
            while start < len(variables := self.best.prefix.variables):
                if not (yield from self._try(without_variables(self.best, variables[start : start + size]))):
                    start += size

    def _drop_literals(self) -> Iterator[bool]:
        """Try to delete each literal of each clause."""
        for index in range(len(self.best.clauses)):
            for place in reversed(range(len(self.best.clauses[index]))):
                clauses = list(self.best.clauses)
                clauses[index] = clauses[index][:place] + clauses[index][place + 1 :]
                yield from self._try([with_clauses(self.best, clauses)])

    def _renumber(self) -> Iterator[bool]:
        """Try to number the variables from 1: all at once, and otherwise each with the lowest free number."""
        variables = sorted(self.best.prefix.variables)
        dense = {variable: number for number, variable in enumerate(variables, 1) if number != variable}
        if not dense or (yield from self._try_numbers(dense)):
            return
        for variable in dense:
            lowest = next(number for number in count(1) if number not in self.best.prefix.depths)
            if lowest < variable:
                yield from self._try_numbers({variable: lowest})

    def _try_numbers(self, numbers: dict[int, int]) -> Generator[bool, None, bool]:
        """Try a renumbering of the variables, and return whether the solver still fails with it."""
        variables = self.best.prefix.variables
        origins = {numbers.get(variable, variable): self.original_numbers[variable] for variable in variables}
        for is_taken in self._try([renumbered(self.best, numbers)]):
            if is_taken:
                self.original_numbers = origins
            yield is_taken
        return self.original_numbers is origins
