"""Universal expansion: an innermost universal gives way to a copy, for each value, of the clauses that it reaches.

Sources: Biere, "Resolve and expand" (2004); Bubeck and Kleine Büning, "Bounded universal expansion for
preprocessing QBF" (2007).
"""

from typing import NamedTuple

from solvers.formula import EXISTS, FORALL
from solvers.preprocessing.matrix import Matrix
from solvers.preprocessing.repairs import ExpandedUniversal, Literals


class ExpansionScope(NamedTuple):
    """Existentials of the innermost block that clauses link, and all their clauses."""

    variables: set[int]
    clauses: set[Literals]


class Candidate(NamedTuple):
    growth: int
    """How many more clauses there would be, before any rule had simplified them."""
    universal: int
    scopes: list[ExpansionScope]
    block_size: int
    is_in_last_block: bool
    """No other block of universals is left."""


def cheapest_universal(matrix: Matrix) -> Candidate | None:
    """Return the variable of the innermost universal block that is cheapest to expand, or None."""
    matrix.merge_blocks()
    blocks = list(matrix.blocks().values())
    if len(blocks) < 2:
        return None
    *_, universals, existentials = blocks
    reached: dict[int, list[ExpansionScope]] = {universal: [] for universal in universals}
    for scope in _scopes(matrix, set(existentials)):
        for universal in reached.keys() & map(abs, frozenset().union(*scope.clauses)):
            reached[universal].append(scope)

    def candidate(universal: int) -> Candidate:
        scopes = reached[universal]
        copied_once = len(matrix.occurrences[universal]) + len(matrix.occurrences[-universal])
        growth = sum(len(scope.clauses) for scope in scopes) - copied_once
        return Candidate(growth, universal, scopes, len(universals), len(blocks) <= 3)

    return min(map(candidate, universals))


def _scopes(matrix: Matrix, unseen: set[int]) -> list[ExpansionScope]:
    """Partition these variables into groups that clauses connect, each with its clauses. This empties `unseen`."""
    occurrences = matrix.occurrences
    scopes = []
    while unseen:
        scope = ExpansionScope(set(), set())
        found = {unseen.pop()}
        while found:
            scope.variables.update(found)
            clauses = set().union(*[occurrences[sign * variable] for variable in found for sign in (1, -1)])
            clauses -= scope.clauses
            scope.clauses.update(clauses)
            matrix.spend(2 * len(clauses))
            found = unseen.intersection(map(abs, frozenset().union(*clauses)))
            unseen -= found
        scopes.append(scope)
    return scopes


def expand_universal(matrix: Matrix, candidate: Candidate) -> None:
    """Expand a universal variable. The old variables serve where it is false, and new ones where it is true."""
    matrix.run.counters["expanded"] += 1
    universal = candidate.universal
    variables = sorted(variable for scope in candidate.scopes for variable in scope.variables)
    reached = [clause for scope in candidate.scopes for clause in scope.clauses]
    copies = {variable: matrix.copy_of(variable) for variable in variables}
    matrix.spend(len(matrix.clauses))
    others = list(matrix.clauses.difference(reached))
    repair = ExpandedUniversal(universal, matrix.depths[universal] == 0, copies, reached, others)
    matrix.repairs[EXISTS].append(repair)
    matrix.repairs[FORALL].append(repair)

    renamed = copies | {-variable: -copy for variable, copy in copies.items()}
    matrix.remove_all(-universal)
    for clause in matrix.remove_all(universal):
        matrix.add(clause - {universal})
    for clause in reached:
        matrix.run.tick()
        if universal not in clause:
            rest = clause - {-universal}
            matrix.add(frozenset(map(renamed.get, rest, rest, strict=True)))
