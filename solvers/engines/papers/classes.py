"""The classes of formulas that the papers' algorithms cover. Each test names what lies outside."""

from solvers.formula import EXISTS, Formula


def too_wide(formula: Formula, width: int) -> str | None:
    """Return a phrase that cites the first clause with more than `width` literals, or None if there is none."""
    if max(map(len, formula.clauses), default=0) <= width:
        return None
    wide = (index for index, clause in formula.normal_clauses.items() if len(clause) > width)
    index = next(wide, None)
    return None if index is None else f"{formula.cite(index)} has {len(formula.normal_clauses[index])} literals"


def outside_2cnf(formula: Formula) -> str | None:
    return too_wide(formula, 2)


def outside_3cnf(formula: Formula) -> str | None:
    return too_wide(formula, 3)


def outside_pi2_3cnf(formula: Formula) -> str | None:
    """Return why a formula is not ∀∃ 3-CNF, or None if it is."""
    blocks = formula.prefix.blocks
    for depth, block in enumerate(blocks[:-1]):
        if block.player is EXISTS:
            first = formula.name(blocks[depth + 1].variables[0])
            return f"block {depth + 2} (∀ {first}) comes after an existential block"
    return outside_3cnf(formula)


def outside_one_two(formula: Formula) -> str | None:
    """Return why a formula is not (1,2)-QSAT, or None if it is."""
    if refusal := outside_pi2_3cnf(formula):
        return refusal
    for index, clause in formula.normal_clauses.items():
        if len(clause) == 3 and (count := len(formula.prefix.universals.intersection(clause))) != 1:
            return f"{formula.cite(index)} has {count} universals among its three literals"
    return None
