"""Groups of variables of which at most one may be true, written as a clause for each pair."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from itertools import combinations

from solvers.formula import Clause, Prefix
from solvers.outline.names import Names
from solvers.outline.statements import Statement

_Rivals = Mapping[int, dict[int, int]]
"""For a variable, those that it excludes, each with the clause that says so."""


def find_exclusions(
    clauses: Iterable[tuple[int, Clause]], prefix: Prefix, names: Names, tick: Callable[[], None]
) -> Iterator[Statement]:
    """Yield the at-most-one groups of three or more variables in one block. No two share a clause."""
    depths = prefix.depths
    rivals: defaultdict[int, dict[int, int]] = defaultdict(dict)
    for index, clause in clauses:
        if len(clause) == 2 and clause[0] < 0 > clause[1] and depths[clause[0]] == depths[clause[1]]:
            a, b = -clause[0], -clause[1]
            if a != b and b not in rivals[a]:
                rivals[a][b] = rivals[b][a] = index
    for variable, others in rivals.items():
        tick()
        for other in list(others) if len(others) > 1 else ():
            if other not in others:
                continue
            tick()
            group = _group(variable, other, rivals, names)
            if group:
                yield group
            for a, b in combinations(group.literals if group else (variable, other), 2):
                del rivals[a][b], rivals[b][a]


def _group(first: int, second: int, rivals: _Rivals, names: Names) -> Statement | None:
    """Return the at-most-one group that holds these two variables, or None if there is none but by chance.

    Unrelated rules can make variables exclude each other. So a group must be written together, or be of one family.
    """
    common = rivals[first].keys() & rivals[second].keys()
    if not common:
        return None
    group = _grow([first, second], common, rivals)
    if group.clauses[-1] - group.clauses[0] < len(group.clauses):
        return group
    family = names.family.get(first)
    if family is not names.family.get(second):
        return None
    kin = {variable for variable in common if names.family.get(variable) is family}
    group = group if kin == common else _grow([first, second], kin, rivals)
    return group if len(group.literals) > (2 if family else 3) else None


def _grow(members: list[int], common: set[int], rivals: _Rivals) -> Statement:
    """Extend a group of variables that exclude each other by as many more as possible, in the order of the file."""
    for variable in sorted(common, key=rivals[members[0]].__getitem__):
        if variable in common:
            members.append(variable)
            common = common & rivals[variable].keys()
    return Statement("at most one", tuple(sorted(members)), sorted(rivals[a][b] for a, b in combinations(members, 2)))
