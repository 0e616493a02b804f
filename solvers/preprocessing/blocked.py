"""Blocked clauses and blocked literals.

A literal is blocked in a clause if each clause with its negation clashes with that clause on another variable, one
that is set no later. So when the clause's outer literals are false, all those others are satisfied already, and
the literal's owner can set it at will: ∃ to satisfy the clause, which can go, or ∀ not to, and the literal can go.

Sources: Biere, Lonsing and Seidl, "Blocked clause elimination for QBF" (2011); Heule, Seidl and Biere, "Blocked
literals are universal" (2015).
"""

from collections.abc import Collection
from itertools import filterfalse
from operator import neg

from solvers.preprocessing.matrix import Matrix
from solvers.preprocessing.repairs import Literals

_MOST_PAIRS = 40_000
_LONGEST_PARTNER = 200


def blocked_clauses(matrix: Matrix, touched: Collection[int]) -> None:
    """Remove the clauses that have become blocked on an existential literal."""
    for literal in map(neg, touched):
        if literal not in matrix.universals:
            for clause in _blocked_on(matrix, literal):
                matrix.run.counters["blocked"] += 1
                matrix.play_unless(literal, matrix.outer(clause, literal))
                matrix.remove(clause)


def blocked_literals(matrix: Matrix, touched: Collection[int]) -> None:
    """Remove the universal literals that have become blocked in their clauses."""
    for literal in map(neg, touched):
        if literal in matrix.universals:
            for clause in _blocked_on(matrix, literal):
                matrix.run.counters["blocked_literals"] += 1
                matrix.play_unless(-literal, matrix.outer(clause, literal))
                matrix.shorten(clause, literal)


def _blocked_on(matrix: Matrix, literal: int) -> list[Literals]:
    """Return the clauses in which a literal is blocked. Most often the first partner or two rule out them all."""
    if not matrix.can_go_on:
        return []
    candidates = list(matrix.occurrences[literal])
    tried = 0
    for partner in matrix.occurrences[-literal]:
        if not candidates or tried > _MOST_PAIRS or len(partner) > _LONGEST_PARTNER:
            candidates = []
            break
        tried += len(candidates) + len(partner)
        clashes = set(map(neg, matrix.outer(partner, -literal)))
        candidates = list(filterfalse(clashes.isdisjoint, candidates))
    matrix.spend(tried)
    return candidates
