"""The rules that simplify clauses. Each keeps the truth; most take the variables that are worth a new look."""

from collections.abc import Collection
from operator import neg

from solvers.formula.implications import ImplicationGraph
from solvers.preprocessing.matrix import Literals, Matrix

_MOST_OCCURRENCES = 60
_MOST_OF_THE_RARER_SIGN = 10
_MOST_CLAUSES_RESOLVED = 200
_LONGEST_RESOLVENT = 40
_WIDEST_EXPANDED_BLOCK = 8
_MOST_SUBSUMPTION_CANDIDATES = 400


def units(matrix: Matrix) -> None:
    while matrix.units and not matrix.is_decided:
        matrix.run.tick()
        literal = matrix.units.pop()
        if matrix.occurrences[literal]:
            matrix.run.counters["units"] += 1
            matrix.assign(literal)


def pure_literals(matrix: Matrix, variables: Collection[int]) -> None:
    for variable in variables:
        for literal in (variable, -variable):
            if matrix.occurrences[literal] and not matrix.occurrences[-literal]:
                matrix.run.tick()
                matrix.run.counters["pure_literals"] += 1
                matrix.assign(-literal if literal in matrix.universals else literal)


def equivalences(matrix: Matrix, variables: Collection[int]) -> None:
    """In a cycle of implications, the outermost literal stands in for the existential ones."""
    binary = [tuple(clause) for clause in matrix.clauses if len(clause) == 2]
    ordered = sorted({abs(literal) for clause in binary for literal in clause}, key=lambda v: (matrix.depths[v], v))
    graph = ImplicationGraph(ordered, binary, matrix.run.tick)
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
    matrix.run.counters["equivalences"] += 1
    for sign in (1, -1):
        matrix.play_unless(sign * old, (-sign * new,))
    for sign, clauses in [(sign, matrix.remove_all(sign * old)) for sign in (1, -1)]:
        for clause in clauses:
            if -sign * new not in clause:
                matrix.add(clause - {sign * old} | {sign * new})


def subsumption(matrix: Matrix, variables: Collection[int] = ()) -> None:
    """Drop a clause that contains another. Shorten one that does so but for one literal's sign."""
    occurrences = matrix.occurrences
    while matrix.fresh_clauses and not matrix.is_decided:
        fresh, matrix.fresh_clauses = matrix.fresh_clauses, set()
        for clause in sorted(fresh, key=len):
            if clause not in matrix.clauses or not clause:
                continue
            matrix.run.tick()
            rarest = min(clause, key=lambda literal: len(occurrences[literal]) + len(occurrences[-literal]))
            if len(occurrences[rarest]) + len(occurrences[-rarest]) > _MOST_SUBSUMPTION_CANDIDATES:
                continue
            for other in [*occurrences[rarest], *occurrences[-rarest]]:
                if len(missing := clause - other) > 1 or other == clause or other not in matrix.clauses:
                    continue
                if not missing:
                    matrix.run.counters["subsumed"] += 1
                    matrix.remove(other)
                elif (clash := -min(missing)) in other:
                    matrix.run.counters["strengthened"] += 1
                    matrix.remove(other)
                    matrix.add(other - {clash})


def blocked_clauses(matrix: Matrix, variables: Collection[int]) -> None:
    """Drop a clause if ∃ can always satisfy it by one literal, and that can falsify no other clause."""
    depths = matrix.depths
    for literal in (sign * variable for variable in variables if variable not in matrix.universals for sign in (1, -1)):
        partners = matrix.occurrences[-literal]
        if len(partners) > _MOST_OCCURRENCES:
            continue
        matrix.run.tick()
        for clause in list(matrix.occurrences[literal]):
            clashes = {-other for other in clause if other != literal and depths[other] <= depths[literal]}
            if not any(map(clashes.isdisjoint, partners)):
                matrix.run.counters["blocked"] += 1
                matrix.play_unless(literal, [*map(neg, clashes)])
                matrix.remove(clause)


def variable_elimination(matrix: Matrix, variables: Collection[int]) -> None:
    """Replace the clauses of an existential that is innermost in all of them by their resolvents, if no more."""
    occurrences = matrix.occurrences
    existentials = (variable for variable in variables if variable not in matrix.universals)
    for variable in sorted(existentials, key=lambda v: len(occurrences[v]) * len(occurrences[-v])):
        positive, negative = occurrences[variable], occurrences[-variable]
        fewer, more = sorted((len(positive), len(negative)))
        if not 0 < fewer <= _MOST_OF_THE_RARER_SIGN or fewer + more > _MOST_CLAUSES_RESOLVED:
            continue
        matrix.run.tick()
        if matrix.depth(frozenset().union(*positive, *negative)) > matrix.depths[variable]:
            continue
        if (resolvents := _resolvents(matrix, variable, len(positive) + len(negative))) is None:
            continue
        matrix.run.counters["eliminated"] += 1
        for clause in matrix.remove_all(variable):
            matrix.play_unless(variable, clause - {variable})
        matrix.play_unless(-variable, ())
        matrix.remove_all(-variable)
        for resolvent in resolvents:
            matrix.add(resolvent)
        units(matrix)


def _resolvents(matrix: Matrix, variable: int, most: int) -> set[Literals] | None:
    resolvents: set[Literals] = set()
    negative = [clause - {-variable} for clause in matrix.occurrences[-variable]]
    for clause in matrix.occurrences[variable]:
        rest = clause - {variable}
        clashes = set(map(neg, rest))
        resolvents.update(rest | other for other in negative if clashes.isdisjoint(other))
        if len(resolvents) > most:
            return None
    return resolvents if max(map(len, resolvents), default=0) <= _LONGEST_RESOLVENT else None


def innermost_universals(matrix: Matrix) -> list[int]:
    """Those worth expanding: a small block, and not the outermost, whose winning move must stay known."""
    occurrences, depths = matrix.occurrences, matrix.depths
    live = [v for v in matrix.universals if v > 0 and depths[v] > 0 and (occurrences[v] or occurrences[-v])]
    depth = matrix.depth(live)
    block = sorted(variable for variable in live if depths[variable] == depth)
    return block if len(block) <= _WIDEST_EXPANDED_BLOCK else []


def universal_expansion(matrix: Matrix, universal: int, most_clauses: int) -> bool:
    """Replace an innermost universal by a copy, for each value, of the clauses that it reaches, if there is room."""
    occurrences, depths, depth = matrix.occurrences, matrix.depths, matrix.depths[universal]
    inner: set[int] = set()
    clauses = occurrences[universal] | occurrences[-universal]
    waiting = list(clauses)
    while waiting:
        matrix.run.tick()
        for variable in {abs(literal) for literal in waiting.pop() if depths[literal] > depth} - inner:
            inner.add(variable)
            reached = (occurrences[variable] | occurrences[-variable]) - clauses
            clauses |= reached
            waiting += reached
    if len(matrix.clauses) + len(clauses) > most_clauses:
        return False

    matrix.run.counters["expanded"] += 1
    copies = matrix.copy_for(universal, sorted(inner))
    for clause in clauses:
        matrix.remove(clause)
    for clause in clauses:
        if -universal not in clause:
            matrix.add(clause - {universal})
        if universal not in clause:
            matrix.add(frozenset(copies.get(literal, literal) for literal in clause if literal != -universal))
    return True
