"""Clauses that turn out subsumed or blocked once hidden and covered literals are added to them.

Suppose that a clause is false. A *hidden* literal is one that unit propagation over the other clauses then makes
false too. A literal is *covered* by an existential of the clause if it is set no later, and is in every clause
with that existential's negation that is not satisfied yet: were it true, ∃ could satisfy the clause at no cost.
Adding either kind keeps the truth. The longer clause is only a means: if it cannot be dropped, the old one stays.

Source: Heule, Järvisalo, Lonsing, Seidl and Biere, "Clause elimination for SAT and QSAT" (2015), where literals
that come from clauses of any length, as here, are called asymmetric.
"""

import math
from collections.abc import Collection
from operator import neg

from solvers.preprocessing.matrix import Matrix
from solvers.preprocessing.repairs import Literals, Override

_MOST_VISITS_A_CLAUSE = 600
_MOST_OCCURRENCES = 200
_MOST_PARTNERS = 32
_FEW_PARTNERS = 4
_FIRST_CREDIT = 100_000
_CREDIT_A_SUCCESS = 3_000


def hidden_and_covered(matrix: Matrix, touched: Collection[int], most_work: float = math.inf) -> None:
    """Try the new clauses, and those that have lost a partner, the longest first, for as long as that pays."""
    waiting, matrix.unextended = matrix.unextended & matrix.clauses, set()
    for literal in touched:
        if len(matrix.occurrences[literal]) <= _FEW_PARTNERS and literal not in matrix.universals:
            waiting |= matrix.occurrences[-literal]
    allowed = matrix.work + _FIRST_CREDIT
    for clause in sorted(waiting, key=len, reverse=True):
        if matrix.work > min(allowed, most_work):
            break
        if len(clause) > 1 and clause in matrix.clauses and _Extension(matrix, clause).simplify():
            allowed += _CREDIT_A_SUCCESS


class _Extension:
    """A clause and the literals added to it, all supposed false."""

    def __init__(self, matrix: Matrix, clause: Literals) -> None:
        self.matrix = matrix
        self.clause = clause
        self.false = set(clause)
        self.true = set(map(neg, clause))
        self.unpropagated = list(clause)
        self.pivots = list(clause - matrix.universals)
        """A hidden literal is no use here: the clause that brought it is a partner that covers nothing."""
        self.repairs: list[Override] = []
        self.visits = 0

    def simplify(self) -> bool:
        """Drop or shorten the clause, if that can be done."""
        done = self.add_hidden()
        for pivot in self.pivots:  # It grows.
            if done:
                break
            done = self.add_covered(pivot) or self.add_hidden()
        self.matrix.spend(self.visits + 5 * len(self.false))
        return done

    def add_hidden(self) -> bool:
        """Extend the clause by its hidden literals. Return whether that shows it to be redundant."""
        clause, false, true, occurrences = self.clause, self.false, self.true, self.matrix.occurrences
        for literal in self.unpropagated:  # It grows.
            others = occurrences[literal]
            if self.visits > _MOST_VISITS_A_CLAUSE:
                break
            if len(others) > _MOST_OCCURRENCES:
                continue
            self.visits += len(others)
            for other in others:
                if len(open_literals := other - false) > 1 or other == clause:
                    continue
                if not open_literals:
                    return self.drop("hidden_tautologies")
                (forced,) = open_literals
                if forced not in true:
                    self.add(-forced)
                elif -forced in clause and len(other - clause) == 1:
                    self.matrix.run.counters["strengthened"] += 1
                    self.matrix.shorten(clause, -forced)
                    return True
        self.unpropagated.clear()
        return False

    def add_covered(self, pivot: int) -> bool:
        """Extend the clause by the literals that a pivot covers. Return whether that shows it to be blocked."""
        matrix = self.matrix
        partners = matrix.occurrences[-pivot]
        if len(partners) > _MOST_PARTNERS:
            return False
        depths, depth = matrix.depths, matrix.depths[pivot]
        clashes: set[int] = set()
        common: Literals | None = None
        for partner in partners:
            self.visits += 3
            for literal in partner & self.true:
                if literal != -pivot and depths[literal] <= depth:
                    clashes.add(-literal)
                    break
            else:
                common = partner - self.false if common is None else common & partner
                if len(common) == 1:  # Only the pivot's negation.
                    return False
        if common is None:
            self.repairs.append(Override(pivot, clashes))
            return self.drop("hidden_blocked")
        for covered in matrix.outer(common, -pivot):
            self.repairs.append(Override(pivot, [*clashes, -covered]))
            self.add(covered)
            if covered not in matrix.universals:
                self.pivots.append(covered)
        return False

    def add(self, literal: int) -> None:
        self.false.add(literal)
        self.true.add(-literal)
        self.unpropagated.append(literal)

    def drop(self, counter: str) -> bool:
        """Remove the clause, count that, and log how to repair a strategy."""
        is_covered = len(self.repairs) > (counter == "hidden_blocked")
        self.matrix.run.counters["covered" if is_covered else counter] += 1
        for repair in self.repairs:
            self.matrix.play_unless(*repair)
        self.matrix.remove(self.clause)
        return True
