"""The plain rules: units, pure literals, equivalences and subsumption.

Every rule, here and in the files beside this one, keeps the truth. It takes the literals that have lost a clause
since its last turn, for only those can give it new work.
"""

from collections.abc import Collection
from operator import neg

from solvers.formula.implications import ImplicationGraph
from solvers.preprocessing.matrix import Matrix

_MOST_SUBSUMPTION_CANDIDATES = 400


def units(matrix: Matrix, touched: Collection[int] = ()) -> None:
    """Propagate all known unit clauses at once, so that a long clause is not rewritten for each.

    `solvers.formula.trail` does not serve here, since the clauses keep changing. On seven public files, just building a
    trail for each turn took 2 to 11 times as long as this does.
    """
    while matrix.units:
        known = [literal for literal in matrix.units if frozenset([literal]) in matrix.clauses]
        false = frozenset(map(neg, known))
        matrix.units.clear()
        for literal in known:
            if matrix.occurrences[literal] and not matrix.is_decided:
                matrix.run.counters["units"] += 1
                matrix.assign(literal, false)


def pure_literals(matrix: Matrix, touched: Collection[int]) -> None:
    """Set each variable that has one sign only: ∃ makes that literal true, and ∀ makes it false."""
    for gone in touched:
        if matrix.occurrences[-gone] and not matrix.occurrences[gone]:
            matrix.run.counters["pure_literals"] += 1
            matrix.assign(gone if gone in matrix.universals else -gone)


def equivalences(matrix: Matrix, touched: Collection[int] = ()) -> None:
    """Replace the existential literals of each cycle of implications by its outermost literal."""
    if not matrix.has_new_binary:
        return
    matrix.has_new_binary = False
    binary = [tuple(clause) for clause in matrix.clauses if len(clause) == 2]
    literals = {literal for clause in binary for literal in clause}
    on_paths = [(a, b) for a, b in binary if -a in literals and -b in literals]
    matrix.spend(len(matrix.clauses) // 4 + 10 * len(on_paths))
    variables = {abs(literal) for clause in on_paths for literal in clause}
    ordered = sorted(variables, key=lambda variable: (matrix.depths[variable], variable))
    graph = ImplicationGraph(ordered, on_paths, matrix.run.tick)
    components = graph.components()
    for members in map(components.members, range(len(components))):
        if len(members) == 1:
            continue
        kept, *others = map(graph.literal, sorted(members))
        if kept < 0 or -kept in others:  # Its dual does the same; or it is contradictory, and left to the engine.
            continue
        for other in others:
            if other not in matrix.universals:
                _substitute(matrix, other, kept)


def _substitute(matrix: Matrix, old: int, new: int) -> None:
    """Replace a literal by an equivalent one in all clauses, and log that a strategy must copy its value."""
    matrix.run.counters["equivalences"] += 1
    removed = {sign: matrix.remove_all(sign * old) for sign in (1, -1)}
    for sign in (1, -1):
        matrix.play_unless(sign * old, (-sign * new,))
    for sign, clauses in removed.items():
        for clause in clauses:
            if -sign * new not in clause:
                matrix.add(clause - {sign * old} | {sign * new})


def subsumption(matrix: Matrix, touched: Collection[int] = ()) -> None:
    """Drop a clause that contains a new one. Shorten one that does so but for one literal's sign."""
    occurrences = matrix.occurrences
    while matrix.new_clauses:
        new, matrix.new_clauses = matrix.new_clauses, set()
        for clause in sorted(new, key=len):
            if not matrix.can_go_on:
                return
            if clause not in matrix.clauses:
                continue
            count, rarest = min([(len(occurrences[lit]) + len(occurrences[-lit]), lit) for lit in clause])
            if count > _MOST_SUBSUMPTION_CANDIDATES:
                continue
            matrix.spend(count + 2 * len(clause))
            rest = clause - {rarest}
            candidates = [other for other in occurrences[rarest] if len(rest - other) < 2]
            candidates += filter(rest.issubset, occurrences[-rarest])
            for other in candidates:
                if other == clause or other not in matrix.clauses:
                    continue
                if not (missing := clause - other):
                    matrix.run.counters["subsumed"] += 1
                    matrix.remove(other)
                elif (clash := -min(missing)) in other:
                    matrix.run.counters["strengthened"] += 1
                    matrix.shorten(other, clash)
