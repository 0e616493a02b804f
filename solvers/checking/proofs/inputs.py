"""Find the formula that a proof is about: its prefix, and those of its first steps that are input clauses.

QRP does not mark where the clauses end and the initial cubes begin. Its header repeats the clause count of the
formula's own header, which may be wrong. So a proof can have two readings: with the header's count, and with another
count under which its steps hold. The second is used only for a verdict that is right under both.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import closing
from itertools import chain, islice
from typing import NamedTuple

from solvers.engines.registry import find_engine
from solvers.errors import InputError, LimitReached, located
from solvers.formats.qrp import ProofStep, QrpReader
from solvers.formula import EXISTS, Formula, Prefix
from solvers.runs.run import Limits, Run
from solvers.text import counted
lazy from solvers.checking.formula_match import prefix_mismatch
lazy from solvers.checking.proofs.calculus import Unsound
lazy from solvers.checking.proofs.checker import ProofChecker

_STEPS_ON_TRIAL = 100
_MOST_TRIALS = 20
_SECONDS_A_TRIAL = 3


class ProofReading(NamedTuple):
    """How many of a proof's steps without parents are input clauses.

    If that is not the header's count, `only_verdict` is the one verdict that the header's formula is known to share.
    """

    input_count: int
    only_verdict: bool | None = None


class OpenedProof:
    """A proof whose first steps have been read, so that its formula is known.

    Give `formula` if the user supplied it, and `reading` to repeat that of an earlier opening. With `trust_header`
    no other count is tried.
    """

    def __init__(
        self,
        reader: QrpReader,
        formula: Formula | None = None,
        reading: ProofReading | None = None,
        trust_header: bool = False,
    ) -> None:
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
        if reading:
            self.reading = reading
        elif formula:
            self.reading = self._reading_against(formula)
        elif trust_header or reader.declared_clauses is None:
            self.reading = ProofReading(self._declared_count())
        else:
            self.reading = self._best_reading()
        self.formula = formula or self._formula(self.reading.input_count)

    def steps(self) -> Iterator[ProofStep]:
        """Yield every step of the proof. This can be done only once."""
        yield from self._opening
        if self._error:
            raise self._error
        yield from self._rest

    def _warn(self, message: str) -> None:
        self.warnings.append(located(self.reader.source, None, message))

    def _formula(self, input_count: int) -> Formula:
        """Return the formula that has the first `input_count` steps without parents as its clauses."""
        inputs, blocks = self._axioms[:input_count], self.reader.blocks
        clauses = [step.literals for step in inputs]
        free = set(map(abs, chain(*clauses))).difference(*(block.variables for block in blocks))
        if max(free, default=0).bit_length() > 60 or 0 in free:
            raise InputError(located(self.reader.source, None, "a clause holds a number that can be no variable."))
        lines = [step.line for step in inputs]
        return Formula(Prefix([(EXISTS, sorted(free)), *blocks]), clauses, source=self.reader.source, lines=lines)

    def _reading_against(self, formula: Formula) -> ProofReading:
        """Take the first steps as inputs for as long as each is a clause of the formula that was not yet listed."""
        unlisted = Counter(map(frozenset, formula.clauses))
        count = 0
        for step in self._axioms:
            if step.is_cube is None and not unlisted[frozenset(step.literals)]:
                break
            unlisted[frozenset(step.literals)] -= 1
            count += 1
        listed = {frozenset(step.literals) for step in self._axioms[:count]}
        missing = (index for index, clause in formula.normal_clauses.items() if frozenset(clause) not in listed)
        if (index := next(missing, None)) is not None:
            self._warn(f"it does not list {formula.cite(index)} of {formula.source}. Is it a proof of that file?")
        elif mismatch := prefix_mismatch(self._formula(count).prefix, formula):
            self._warn(f"its prefix is not that of {formula.source}, which is used instead: {mismatch}.")
        return ProofReading(count)

    def _declared_count(self) -> int:
        """Return how many steps are input clauses if the header is right."""
        if (last_input := self.reader.declared_clauses) is None:
            return len(self._axioms)
        count = 0
        for step in self._opening:
            last_input += len(step.parents) == 1  # Tautologies use up a number unseen, and reductions push the rest on.
            if step.number > last_input:
                break
            count += not step.parents
        return count

    def _best_reading(self) -> ProofReading:
        """Return the header's reading, unless the first steps fail under it and hold under one that agrees with it."""
        try:
            self._opening.extend(islice(self._rest, _STEPS_ON_TRIAL))
        except InputError as error:
            self._error = error
        declared = self._declared_count()
        steps_hold, claim_holds = self._trial(declared)
        if steps_hold and claim_holds:
            return ProofReading(declared)
        counts = islice(_possible_counts(self._axioms, declared + 1 if steps_hold else 1), _MOST_TRIALS)
        count = next((count for count in counts if count != declared and all(self._trial(count))), None)
        if count is None:
            return ProofReading(declared)

        header = f"the header says {counted(self.reader.declared_clauses or 0, 'clause')}"
        verdict = find_engine("cegar").solve(self._formula(declared), Limits(_SECONDS_A_TRIAL)).truth
        if verdict is None:  # A true formula stays true with fewer clauses, and a false one false with more.
            verdict = count > declared
        if self.reader.claim in (None, verdict):
            self._warn(f"{header}, but the steps show {count:,}. A verdict is given only if it holds for both.")
            return ProofReading(count, verdict)
        self._warn(f"{header}. With {count:,} the steps would hold, for another formula. --formula FILE settles it.")
        return ProofReading(declared)

    def _trial(self, input_count: int) -> tuple[bool, bool]:
        """Return whether the first steps hold with this many inputs, and whether they agree with the last line."""
        formula = self._formula(input_count)
        # A clause that is taken for a cube can pose a hard SAT problem, which must not hold up the opening.
        checker = ProofChecker(formula, input_count, Run(Limits(_SECONDS_A_TRIAL)).tick)
        with closing(checker.store):
            try:
                for step in self._opening:
                    checker.take(step)
            except Unsound, LimitReached:
                return False, False
        return True, self.reader.claim in (None, checker.proved)


def _possible_counts(axioms: Sequence[ProofStep], fewest: int) -> Iterator[int]:
    """Yield each count, largest first, at which the later axioms satisfy all earlier ones, as initial cubes would."""
    satisfied = len(axioms)
    for count in range(len(axioms), fewest - 1, -1):
        if count <= satisfied:
            yield count
        cube = frozenset(axioms[count - 1].literals)
        missed = (place for place in range(min(satisfied, count - 1)) if cube.isdisjoint(axioms[place].literals))
        satisfied = next(missed, satisfied)
