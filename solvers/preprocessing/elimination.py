"""Variable elimination: an existential that is innermost in all its clauses gives way to their resolvents.

Source: Biere, "Resolve and expand" (2004).
"""

from collections.abc import Collection
from itertools import chain
from operator import neg

from solvers.preprocessing.matrix import Matrix
from solvers.preprocessing.repairs import Literals
from solvers.preprocessing.rules import units

_MOST_PAIRS = 1_000
_LONGEST_RESOLVENT = 40


def variable_elimination(matrix: Matrix, touched: Collection[int], growth: int = 0) -> None:
    """Eliminate, the cheapest first, each variable for which that adds no more than `growth` clauses."""
    occurrences = matrix.occurrences

    def pairs(variable: int) -> int:
        return len(occurrences[variable]) * len(occurrences[-variable])

    for variable in sorted(set(map(abs, touched)) - matrix.universals, key=pairs):
        if not matrix.can_go_on:
            return
        if not 0 < pairs(variable) <= _MOST_PAIRS:
            continue
        positive, negative = occurrences[variable], occurrences[-variable]
        matrix.spend(2 * (len(positive) + len(negative)))
        if max(map(len, chain(positive, negative))) > _LONGEST_RESOLVENT + 1:
            continue
        depth = matrix.depths[variable]
        if depth < matrix.innermost and any(matrix.depth(clause) > depth for clause in chain(positive, negative)):
            continue
        resolvents = _resolvents(matrix, variable, len(positive) + len(negative) + growth)
        if resolvents is not None:
            _eliminate(matrix, variable if len(positive) <= len(negative) else -variable, resolvents)


def _resolvents(matrix: Matrix, variable: int, most: int) -> set[Literals] | None:
    """Return the non-tautological resolvents on a variable, or None if there are over `most` or one is too long."""
    resolvents: set[Literals] = set()
    negative = [clause - {-variable} for clause in matrix.occurrences[-variable]]
    for clause in matrix.occurrences[variable]:
        matrix.work += len(negative) * (1 + len(clause) // 4) + len(clause)
        rest = clause - {variable}
        clashes = set(map(neg, rest))
        resolvents.update(map(rest.union, filter(clashes.isdisjoint, negative)))
        if len(resolvents) > most:
            return None
    return resolvents if max(map(len, resolvents), default=0) <= _LONGEST_RESOLVENT else None


def _eliminate(matrix: Matrix, literal: int, resolvents: set[Literals]) -> None:
    """Replace a variable's clauses by their resolvents. ∃ will make the literal true only when a clause needs it."""
    matrix.run.counters["eliminated"] += 1
    for clause in matrix.remove_all(literal):
        matrix.play_unless(literal, clause - {literal})
    matrix.play_unless(-literal, ())
    matrix.remove_all(-literal)
    for resolvent in resolvents:
        matrix.add(resolvent)
    units(matrix)
