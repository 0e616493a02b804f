"""The trail: the literals set so far, each with its reason, under unit propagation with undo."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from solvers.formula.formula import Clause, Formula


class Step(NamedTuple):
    """A literal on the trail. `reason` is the index of the clause that forced it, if one did."""

    literal: int
    reason: int | None = None


class Trail:
    """A partial assignment with reasons, which tracks the clauses that are satisfied, unit or lost.

    It keeps two counters for each clause instead of watched literals, because the panes and the pure-literal rule ask
    which clauses are satisfied, and watches do not know.
    """

    def __init__(self, formula: Formula) -> None:
        self.formula = formula
        self.clauses = formula.normal_clauses
        self.steps: list[Step] = []
        self.true: dict[int, int] = {}
        """Each true literal, with its place in `steps`."""
        self.open_count = len(self.clauses)
        self.satisfied = bytearray(b"\1" * len(formula.clauses))
        """A 1 for each satisfied clause, and for each tautology."""
        self.conflicts: set[int] = set()
        """The open clauses that have no existential left: false, or ∀'s for the taking."""
        self.occurrences: defaultdict[int, list[int]] = defaultdict(list)

        self._universals = formula.prefix.universals
        self.existentials_left = [0] * len(formula.clauses)
        self._enter_clauses()
        self._true_count = list(self.satisfied)
        left = self.existentials_left
        self.conflicts.update(index for index in self.clauses if not left[index])
        self._candidates = [index for index in self.clauses if left[index] == 1]
        """Clauses that may be unit; those before `_checked` are not."""
        self._checked = 0
        self._units = [index for index in self._candidates if len(self.clauses[index]) == 1]
        self._marks: list[tuple[int, int]] = []

    def _enter_clauses(self) -> None:
        """Fill the occurrence lists, mark each clause as open, and count its existential literals."""
        occurrences, satisfied, left = self.occurrences, self.satisfied, self.existentials_left
        for index, clause in self.clauses.items():
            satisfied[index] = 0
            left[index] = len(clause)
            for literal in clause:
                occurrences[literal].append(index)
        for literal in self._universals:
            for index in occurrences.get(literal, ()):
                left[index] -= 1

    def __len__(self) -> int:
        return len(self.steps)

    def is_set(self, literal: int) -> bool:
        return literal in self.true or -literal in self.true

    def remainder(self, index: int) -> Clause:
        """Return the literals of an open clause that are still unset."""
        return tuple(lit for lit in self.clauses[index] if -lit not in self.true)

    def open_clauses_with(self, literal: int) -> list[int]:
        return [index for index in self.occurrences.get(literal, ()) if not self._true_count[index]]

    def assign(self, literal: int, reason: int | None = None) -> None:
        """Make an unset literal true, without propagating."""
        self._marks.append((len(self._candidates), self._checked))
        self.true[literal] = len(self.steps)
        self.steps.append(Step(literal, reason))
        true_count, left = self._true_count, self.existentials_left
        for index in self.occurrences.get(literal, ()):
            true_count[index] += 1
            if true_count[index] == 1:
                self._close(index)
        existential = literal not in self._universals
        for index in self.occurrences.get(-literal, ()):
            left[index] -= existential
            if left[index] <= 1 and not true_count[index]:
                if left[index]:
                    self._candidates.append(index)
                else:
                    self.conflicts.add(index)

    def undo_to(self, size: int) -> None:
        """Take steps back until `size` are left."""
        true_count, left = self._true_count, self.existentials_left
        while len(self.steps) > size:
            literal = self.steps.pop().literal
            del self.true[literal]
            candidate_count, self._checked = self._marks.pop()
            del self._candidates[candidate_count:]
            if literal not in self._universals:
                for index in self.occurrences.get(-literal, ()):
                    left[index] += 1
                    if left[index] == 1:
                        self.conflicts.discard(index)
            for index in self.occurrences.get(literal, ()):
                true_count[index] -= 1
                if not true_count[index]:
                    self._reopen(index)

    def _close(self, index: int) -> None:
        """Record that a clause has become satisfied."""
        self.open_count -= 1
        self.satisfied[index] = 1
        self.conflicts.discard(index)

    def _reopen(self, index: int) -> None:
        """Record that a clause is no longer satisfied."""
        self.open_count += 1
        self.satisfied[index] = 0
        if not self.existentials_left[index]:
            self.conflicts.add(index)

    def next_unit(self) -> Step | None:
        """Return a literal that is forced on ∃, with the clause that universal reduction makes unit, or None."""
        while self._checked < len(self._candidates):
            index = self._candidates[self._checked]
            if not self._true_count[index] and self.existentials_left[index]:
                reduced = self.formula.prefix.reduce(self.remainder(index))
                if len(reduced) == 1:
                    return Step(reduced[0], index)
            self._checked += 1
        return None

    def units(self) -> Iterator[Step]:
        """Yield the same literals as `next_unit`, to a caller that sets some of them and passes others over."""
        place = self._checked
        while place < len(self._candidates):
            index = self._candidates[place]
            if not self._true_count[index] and self.existentials_left[index]:
                reduced = self.formula.prefix.reduce(self.remainder(index))
                if len(reduced) == 1:
                    yield Step(reduced[0], index)
            place += 1

    def plain_units(self, since: int) -> Iterator[tuple[int, int]]:
        """Yield the unit literals, without universal reduction, that follow from the steps from `since` on.

        Each comes with its clause. The caller sets each one, and those steps are followed up too. From 0, the formula's
        own unit clauses count.
        """
        indices: Iterable[int] = self._units if since == 0 else ()
        while True:
            for index in indices:
                if not self.satisfied[index] and self.existentials_left[index] <= 1:
                    remainder = self.remainder(index)
                    if len(remainder) == 1:
                        yield remainder[0], index
            if since >= len(self.steps):
                return
            indices = self.occurrences.get(-self.steps[since].literal, ())
            since += 1


class PureTrail(Trail):
    """A trail that also counts each literal's open clauses, and so finds pure literals as they arise."""

    def __init__(self, formula: Formula) -> None:
        super().__init__(formula)
        self.live = dict.fromkeys(formula.prefix.depths, 0)
        self.live.update((literal, len(indices)) for literal, indices in self.occurrences.items())
        self._pure = [literal for literal in self.live if not self.live[-literal]]
        """Literals whose complement is in no open clause; those before `_pure_checked` no longer matter."""
        self._pure_checked = 0
        self._pure_existentials_checked = 0
        self._pure_marks: list[tuple[int, int]] = []

    def assign(self, literal: int, reason: int | None = None) -> None:
        self._pure_marks.append((len(self._pure), self._pure_checked))
        super().assign(literal, reason)

    def undo_to(self, size: int) -> None:
        """Take steps back until `size` are left, and forget the pure literals found since."""
        if size < len(self.steps):
            pure_count, self._pure_checked = self._pure_marks[size]
            self._pure_existentials_checked = self._pure_checked
            del self._pure[pure_count:], self._pure_marks[size:]
        super().undo_to(size)

    def _close(self, index: int) -> None:
        """Record that a clause has become satisfied, and queue the literals that this makes pure."""
        super()._close(index)
        live = self.live
        for literal in self.clauses[index]:
            live[literal] -= 1
            if not live[literal]:
                self._pure.append(-literal)

    def _reopen(self, index: int) -> None:
        super()._reopen(index)
        live = self.live
        for literal in self.clauses[index]:
            live[literal] += 1

    def matters(self, variable: int) -> bool:
        """Return whether a variable is unset and occurs in an open clause."""
        return bool(self.live[variable] or self.live[-variable]) and not self.is_set(variable)

    def next_pure(self) -> int | None:
        """Return the literal that its owner would choose for a pure variable, or None if there is none."""
        while self._pure_checked < len(self._pure):
            literal = self._pure[self._pure_checked]
            if self.matters(literal):
                return -literal if literal in self._universals else literal
            self._pure_checked += 1
        return None

    def next_pure_existential(self) -> int | None:
        """Return a pure literal of ∃'s, or None if there is none."""
        while self._pure_existentials_checked < len(self._pure):
            literal = self._pure[self._pure_existentials_checked]
            if literal not in self._universals and self.matters(literal):
                return literal
            self._pure_existentials_checked += 1
        return None
