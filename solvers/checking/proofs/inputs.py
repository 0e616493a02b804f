"""The formula that a proof is about: its prefix, and those of its opening steps that are input clauses.

QRP does not mark where the clauses end and the initial cubes begin, and its header repeats the formula's own count,
right or wrong. The header is believed unless the opening then fails to check, and checks with another count.
"""

from collections.abc import Iterator, Sequence
from contextlib import closing
from itertools import chain, islice

from solvers.checking.proofs.calculus import Unsound
from solvers.checking.proofs.checker import ProofChecker
from solvers.errors import InputError, LimitReached, located
from solvers.formats.qrp import ProofStep, QrpReader
from solvers.formula import EXISTS, Formula, Prefix
from solvers.runs.run import Limits, Run
from solvers.text import counted

_STEPS_ON_TRIAL = 100
_MOST_TRIALS = 20
_SECONDS_FOR_SAT_ON_TRIAL = 3


class OpenedProof:
    def __init__(self, reader: QrpReader, trust_header: bool = False) -> None:
        self.reader = reader
        self.warnings: list[str] = []
        self._rest = reader.steps()
        self._opening: list[ProofStep] = []
        self._error: InputError | None = None
        for step in self._rest:
            self._opening.append(step)
            if len(step.parents) > 1 or step.is_cube:
                break
        self._axioms = [step for step in self._opening if not step.parents and not step.is_cube]
        self.input_count = self._declared_count()
        if reader.declared_clauses is not None and not trust_header:
            self._correct_the_count()
        self.formula = self._formula(self.input_count)

    def steps(self) -> Iterator[ProofStep]:
        yield from self._opening
        if self._error:
            raise self._error
        yield from self._rest

    def _formula(self, input_count: int) -> Formula:
        inputs, blocks = self._axioms[:input_count], self.reader.blocks
        clauses = [step.literals for step in inputs]
        free = set(map(abs, chain(*clauses))).difference(*(block.variables for block in blocks))
        if max(free, default=0).bit_length() > 60 or 0 in free:
            raise InputError(located(self.reader.source, None, "a clause holds a number that can be no variable."))
        lines = [step.line for step in inputs]
        return Formula(Prefix([(EXISTS, sorted(free)), *blocks]), clauses, source=self.reader.source, lines=lines)

    def _declared_count(self) -> int:
        if (last_input := self.reader.declared_clauses) is None:
            return len(self._axioms)
        count = 0
        for step in self._opening:
            last_input += len(step.parents) == 1  # Tautologies use up a number unseen, and reductions push the rest on.
            if step.number > last_input:
                break
            count += not step.parents
        return count

    def _correct_the_count(self) -> None:
        try:
            self._opening.extend(islice(self._rest, _STEPS_ON_TRIAL))
        except InputError as error:
            self._error = error
        steps_hold, claim_holds = self._trial(self.input_count)
        if steps_hold and claim_holds:
            return
        # A wrong last line alone is no reason to drop clauses: that could make a false formula true.
        fewest = self.input_count + 1 if steps_hold else 1
        for count in islice(_possible_counts(self._axioms, fewest), _MOST_TRIALS):
            if count != self.input_count and all(self._trial(count)):
                declared = counted(self.reader.declared_clauses or 0, "clause")
                warning = f"the header says {declared}, but the steps show {count:,}. The result is about those."
                self.warnings.append(located(self.reader.source, None, warning))
                self.input_count = count
                return

    def _trial(self, input_count: int) -> tuple[bool, bool]:
        """Whether the opening's steps hold with this many inputs, and whether they agree with the last line."""
        formula = self._formula(input_count)
        # A clause that is taken for a cube can pose a hard SAT problem, which must not hold up the opening.
        checker = ProofChecker(formula, input_count, Run(Limits(_SECONDS_FOR_SAT_ON_TRIAL)).tick)
        with closing(checker.store):
            try:
                for step in self._opening:
                    checker.take(step)
            except (Unsound, LimitReached):
                return False, False
        return True, self.reader.claim in (None, checker.proved)


def _possible_counts(axioms: Sequence[ProofStep], fewest: int) -> Iterator[int]:
    """From the largest down, each count at which all further axioms satisfy all earlier ones, as cubes would."""
    satisfied = len(axioms)
    for count in range(len(axioms), fewest - 1, -1):
        if count <= satisfied:
            yield count
        cube = frozenset(axioms[count - 1].literals)
        missed = (place for place in range(min(satisfied, count - 1)) if cube.isdisjoint(axioms[place].literals))
        satisfied = next(missed, satisfied)
