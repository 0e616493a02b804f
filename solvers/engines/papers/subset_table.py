"""Stage 2 of Williams's subset algorithm, bottom up: the truth of every small set of constraints, at every level.

(C, i) is the position in which the first i variables are set, and their pairs in the open constraints C hold.

Source: Williams, "Algorithms for quantified Boolean formulas" (2002), section 4.1.

Departures:
- (C, i) branches on variable i + 1, and every level holds sets of up to m − δm constraints, not m − i.
- All levels are kept, since stage 1 passes over monotone variables and so may arrive at any of them.
- Rule 4.3 is not tried on an entry. The recurrence gives the same value, by one look-up for each value.
"""

from collections.abc import Iterator, Sequence

from solvers.engines.backtracking.proof import Proof
from solvers.engines.papers.constraints import ConstraintSet, Variable
from solvers.formula import EXISTS, Player
from solvers.recursion import Recursion
from solvers.runs.run import Run


class SubsetTable:
    """The table of Stage 2. `levels[i][C]` is the truth of (C, i), for each i from `lowest` on."""

    def __init__(self, variables: Sequence[Variable], constraint_count: int, lowest: int, run: Run) -> None:
        self.variables = variables
        self.run = run
        self.constraint_count = constraint_count
        self.largest_set = constraint_count - lowest
        self.levels: dict[int, dict[ConstraintSet, bool]] = {}
        self._proofs: dict[tuple[ConstraintSet, int], Proof] = {}
        self._with_unset_variable = {len(variables): 0}
        """For each level, the constraints that have a variable which is still to be set."""
        for level in reversed(range(len(variables))):
            self._with_unset_variable[level] = self._with_unset_variable[level + 1] | variables[level].constraints
        for level in range(len(variables), lowest - 1, -1):
            self._fill(level)

    def _fill(self, level: int) -> None:
        """Compute the table's entries for one level from those of the next."""
        run = self.run
        entries = self.levels[level] = {}
        for open_set in self._monotone_sets(level):
            run.tick()
            entries[open_set] = self._truth(open_set, level)
        run.counters["table_entries"] += len(entries)
        run.counters["widest_level"] = max(run.counters["widest_level"], len(entries))
        if run.trace:
            sets = f"{len(entries):,} sets of up to {self.largest_set} clauses"
            note = f"table level i = {level}: {sets}, {sum(entries.values()):,} of them true"
            run.trace.remark("entry", note, level=level)

    def _monotone_sets(self, level: int) -> Iterator[ConstraintSet]:
        """Yield the paper's ℱ: the small sets in which the variables before this level are monotone."""
        clashing = self._clashing(level)
        everything = (1 << self.constraint_count) - 1
        waiting = [(0, everything)]  # A set, and the constraints that may yet join it.
        while waiting:
            open_set, candidates = waiting.pop()
            yield open_set
            while candidates and open_set.bit_count() < self.largest_set:
                bit = candidates.bit_length() - 1
                candidates ^= 1 << bit
                waiting.append((open_set | 1 << bit, candidates & ~clashing[bit]))

    def _clashing(self, level: int) -> list[ConstraintSet]:
        """Return, for each constraint, those that give one of its variables before this level another value."""
        clashing = [0] * self.constraint_count
        for variable in self.variables[:level]:
            self.run.tick()
            for holding in variable.holding.values():
                others = variable.constraints & ~holding
                while holding:
                    bit = holding.bit_length() - 1
                    holding ^= 1 << bit
                    clashing[bit] |= others
        return clashing

    def _is_decided(self, open_set: ConstraintSet, level: int) -> bool:
        """Rule 4.2: no constraint is left, or one that nothing can satisfy any more."""
        return not open_set or bool(open_set & ~self._with_unset_variable[level])

    def _truth(self, open_set: ConstraintSet, level: int) -> bool:
        """Return the truth of (C, i), from the entries of level i + 1."""
        if self._is_decided(open_set, level):
            return not open_set
        variable, next_level = self.variables[level], self.levels[level + 1]
        if not variable.constraints & open_set:
            return next_level[open_set]
        outcomes = (next_level[variable.left_open(open_set, value)] for value in variable.holding)
        return any(outcomes) if variable.player is EXISTS else all(outcomes)

    def proof(self, open_set: ConstraintSet, level: int) -> Recursion[Proof]:
        """Return how the winner of (C, i) plays, read off the table."""
        if known := self._proofs.get((open_set, level)):
            return known
        truth = self.levels[level][open_set]
        proof = self._proofs[open_set, level] = Proof(Player.winning(truth))
        if self._is_decided(open_set, level):
            return proof
        while not self.variables[level].constraints & open_set:
            level += 1
        variable = self.variables[level]
        for value in variable.holding:
            rest = variable.left_open(open_set, value)
            if self.levels[level + 1][rest] == truth:
                below = yield self.proof(rest, level + 1)
                proof.branches.append((value, below))
                if variable.player is proof.winner:
                    break
        return proof
