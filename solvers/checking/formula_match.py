"""Whether the formula that a solver reports is the one in the user's file. A faulty parser makes them differ."""

from solvers.formula import Formula, Prefix

_MOST_LITERALS = 12


def prefix_mismatch(reported: Prefix, formula: Formula) -> str:
    """Return how a prefix differs from the formula's on the variables of its clauses, or "" if it does not."""
    used = {abs(literal) for clause in formula.normal_clauses.values() for literal in clause}
    if missing := used.difference(reported.variables):
        return f"it does not quantify {formula.name(min(missing))}"
    theirs, ours = (
        Prefix((player, used.intersection(block)) for player, block in each) for each in (reported, formula.prefix)
    )
    if moved := next((each for each in sorted(used) if theirs.owner(each) is not ours.owner(each)), 0):
        return f"it gives {formula.name(moved)} to {theirs.owner(moved).symbol}"
    for their_block, our_block in zip(theirs.blocks, ours.blocks, strict=False):
        if late := set(our_block.variables).difference(their_block.variables):
            return f"it quantifies {formula.name(min(late))} later"
        if early := set(their_block.variables).difference(our_block.variables):
            return f"it quantifies {formula.name(min(early))} earlier"
    return ""


def formula_mismatch(reported: Formula, formula: Formula) -> str:
    """Return the first difference between two formulas, or "" if there is none.

    The order of clauses and literals, repetitions and tautologies make no difference.
    """
    theirs, ours = (
        {frozenset(clause): index for index, clause in each.normal_clauses.items()} for each in (reported, formula)
    )
    if extra := [index for clause, index in theirs.items() if clause not in ours]:
        index = min(extra)
        theirs_is = f"its clause {index + 1} is {_shown(reported, index)}"
        if index < len(formula.clauses):
            return f"{theirs_is}, but {formula.cite(index)} is {_shown(formula, index)}"
        return f"{theirs_is}, which that file lacks"
    if lacking := [index for clause, index in ours.items() if clause not in theirs]:
        return f"it lacks {formula.cite(min(lacking))}, {_shown(formula, min(lacking))}"
    return prefix_mismatch(reported.prefix, formula)


def _shown(formula: Formula, index: int) -> str:
    return formula.show_clause(formula.clauses[index], _MOST_LITERALS)
