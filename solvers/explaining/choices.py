"""Telling the moves that were chosen in a position from the values that were forced."""

from collections import defaultdict
from collections.abc import Callable, Iterable

from solvers.formula import Clause, Formula


def choices_in(formula: Formula, played: Iterable[int], tick: Callable[[], None] = lambda: None) -> list[int]:
    """Return those literals of a play that no clause forced. The winner after them is the same.

    Taking a forced value as given would hide the clause that forced it, and that may be the faulty one.
    """
    order = list(played)
    if formula.circuit or not order:
        return order
    prefix, true = formula.prefix, set(order)
    satisfied_alone: defaultdict[int, list[Clause]] = defaultdict(list)
    for clause in formula.normal_clauses.values():
        tick()
        if len(satisfying := true.intersection(clause)) == 1:
            satisfied_alone[satisfying.pop()].append(clause)

    false: set[int] = set()
    chosen = []
    for literal in order:
        remainders = ([each for each in clause if each not in false] for clause in satisfied_alone[literal])
        if (literal,) not in map(prefix.reduce, remainders):
            chosen.append(literal)
        false.add(-literal)
    return chosen
