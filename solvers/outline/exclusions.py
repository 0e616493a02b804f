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
    """Groups of three or more in one block. No two share a clause."""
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
            members = _grow(variable, other, rivals, names)
            indices = sorted(rivals[a][b] for a, b in combinations(members, 2))
            if len(members) > 2 and _is_meant(members, indices, names):
                yield Statement("at most one", tuple(sorted(members)), indices)
            else:
                members = [variable, other]
            for a, b in combinations(members, 2):
                del rivals[a][b], rivals[b][a]


def _grow(first: int, second: int, rivals: _Rivals, names: Names) -> list[int]:
    """The variables that all exclude each other, taken in the order of the file."""
    members = [first, second]
    common = rivals[first].keys() & rivals[second].keys()
    family = names.family.get(first)
    if family is names.family.get(second):
        common = {variable for variable in common if names.family.get(variable) is family}
    for variable in sorted(common, key=rivals[first].__getitem__):
        if variable in common:
            members.append(variable)
            common = common & rivals[variable].keys()
    return members


def _is_meant(members: list[int], indices: list[int], names: Names) -> bool:
    """Three unrelated rules can make three variables exclude each other by chance."""
    families = set(map(names.family.get, members))
    written_together = indices[-1] - indices[0] < len(indices)
    return written_together or (len(families) == 1 and (None not in families or len(members) > 3))
