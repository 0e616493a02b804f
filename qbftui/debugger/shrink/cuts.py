"""Smaller formulas to try. Tautologies and repeated literals are left as they are, since a solver may fail on those."""

from collections.abc import Collection, Iterator, Mapping, Sequence

from solvers.formula import Clause, Formula, Prefix


def with_clauses(formula: Formula, clauses: Sequence[Clause]) -> Formula:
    return Formula(formula.prefix, clauses, formula.names)


def without_variables(formula: Formula, variables: Collection[int]) -> Iterator[Formula]:
    """Yield the formula without some variables: struck from every clause, all true, or all false."""
    gone = set(variables)
    prefix = formula.prefix.without(gone)
    names = {variable: name for variable, name in formula.names.items() if variable not in gone}
    tried: list[list[Clause]] = []
    for true in (set(), gone, {-variable for variable in gone}):
        kept = filter(true.isdisjoint, formula.clauses)
        clauses = [tuple(literal for literal in clause if abs(literal) not in gone) for clause in kept]
        if clauses not in tried:
            tried.append(clauses)
            yield Formula(prefix, clauses, names)


def renumbered(formula: Formula, numbers: Mapping[int, int]) -> Formula:
    """Return the formula with new numbers for its variables. One that `numbers` leaves out keeps its own."""

    def new(literal: int) -> int:
        number = numbers.get(abs(literal), abs(literal))
        return number if literal > 0 else -number

    prefix = Prefix((player, map(new, variables)) for player, variables in formula.prefix)
    names = {new(variable): name for variable, name in formula.names.items() if variable in formula.prefix.depths}
    return Formula(prefix, [tuple(map(new, clause)) for clause in formula.clauses], names)


def halvings(size: int) -> Iterator[int]:
    """Yield the sizes of the runs to cut from so many things: half of them, a quarter, and so on down to one."""
    while size > 2:
        size = (size + 1) // 2
        yield size
    yield 1
