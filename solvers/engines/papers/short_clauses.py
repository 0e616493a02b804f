"""How the 2-clauses and 3-clauses of a position fit the rules (A) to (C) and the cases of `branch-3cnf`.

The names of the literals are those of Williams, "Algorithms for quantified Boolean formulas" (2002), section 5.1.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from solvers.formula import Clause

Forced = tuple[tuple[int, int], ...]
"""Literals, each with the 2-clause that forces it."""


class BranchingCase(NamedTuple):
    """The first branch makes l_i false, and the second true. `forced` has what each sets besides, by its value."""

    name: str
    l_i: int
    forced: Mapping[int, Forced]


class ShortClauses:
    """An index of a position's 2-clauses and 3-clauses. No clause may be unit, and no variable monotone."""

    def __init__(self, clauses: Mapping[int, Clause]) -> None:
        self.partners: defaultdict[int, dict[int, int]] = defaultdict(dict)
        """For a literal, each one that it shares a 2-clause with, and that clause."""
        self.in_3_clauses: set[int] = set()
        for index, clause in clauses.items():
            if len(clause) == 2:
                one, other = clause
                self.partners[one][other] = index
                self.partners[other][one] = index
            else:
                self.in_3_clauses.update(clause)

    def _pairs(self) -> Iterator[tuple[int, int]]:
        for l_i, partners in list(self.partners.items()):
            for l_j in partners:
                yield l_i, l_j

    def rule_a(self) -> tuple[int, ...] | None:
        """Find two literals that are equal by the clauses {l_i, l_j} and {¬l_i, ¬l_j}."""
        for l_i, l_j in self._pairs():
            if -l_j in self.partners[-l_i]:
                return l_i, -l_j
        return None

    def rule_b(self) -> int | None:
        """Find a literal that is true by the clauses {l_i, l_j} and {¬l_i, l_j}."""
        for l_i, l_j in self._pairs():
            if l_j in self.partners[-l_i]:
                return l_j
        return None

    def rule_c(self) -> tuple[int, ...] | None:
        """Find three literals that are equal by the clauses {l_i, l_j}, {¬l_i, l_k} and {¬l_j, ¬l_k}."""
        for l_i, l_j in self._pairs():
            for l_k in self.partners[-l_i]:
                if -l_k in self.partners[-l_j]:
                    return l_i, -l_j, l_k
        return None

    def case(self, variable: int) -> BranchingCase:
        """Return how to branch on a variable, once none of the rules applies."""
        l_i = variable if variable in self.in_3_clauses or -variable not in self.in_3_clauses else -variable
        if -l_i in self.in_3_clauses:
            return BranchingCase("1", l_i, {-l_i: (), l_i: ()})
        if_true = self._chain(l_i)
        if l_i in self.in_3_clauses:
            name = "2.1" if len(if_true) == 2 else "2.2"
            return BranchingCase(name, l_i, {-l_i: (), l_i: if_true})
        if_false = self._chain(-l_i)
        if len(if_false) != len(if_true):
            name = "3.3"
        elif len(if_true) == 2:
            name = "3.1"
        else:
            name = "3.2"
        return BranchingCase(name, l_i, {-l_i: if_false, l_i: if_true})

    def _chain(self, literal: int) -> Forced:
        """Return an l_j that the literal forces and an l_a that l_j forces, or failing that an l_j alone."""
        firsts = list(self.partners[-literal].items())
        for l_j, index in firsts:
            if second := next(iter(self.partners[-l_j].items()), None):
                return (l_j, index), second
        return (firsts[0],)
