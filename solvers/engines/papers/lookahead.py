"""What Rintanen's solver learns by setting a literal on trial: whether it fails, and how good it is to branch on.

Source: Rintanen, "Partial implicit unfolding in the Davis-Putnam procedure for quantified Boolean formulae",
sections 7 and 9, which name these techniques and leave their details open.
"""

from collections.abc import Callable, Iterable

from solvers.formula.trail import Trail


def fails(trail: Trail, literal: int, by_empty_clause: bool, harmless: set[int]) -> bool:
    """Return whether propagating a literal ends in a conflict. With `by_empty_clause`, a clause of universals is none.

    What follows from a literal with no conflict and no universal set cannot fail either. `harmless` collects that, for
    one position.
    """
    if literal in harmless:
        return False

    def has_failed() -> bool:
        if by_empty_clause:
            return any(not trail.remainder(index) for index in trail.conflicts)
        return bool(trail.conflicts)

    size = len(trail)
    trail.assign(literal)
    for unit, clause in trail.plain_units(size):
        if has_failed():
            break
        trail.assign(unit, clause)
    outcome = has_failed()
    implied = [step.literal for step in trail.steps[size:]]
    if not trail.conflicts and trail.formula.prefix.universals.isdisjoint(implied):
        harmless.update(implied)
    trail.undo_to(size)
    return outcome


def new_short_clauses(trail: Trail, literal: int) -> int:
    """Count the unit and binary clauses that propagating a literal creates."""
    size = len(trail)
    trail.assign(literal)
    for unit, clause in trail.plain_units(size):
        if trail.conflicts:
            break
        trail.assign(unit, clause)
    units = len(trail) - size - 1
    shortened = {index for step in trail.steps[size:] for index in trail.open_clauses_with(-step.literal)}
    binaries = sum(len(trail.remainder(index)) == 2 for index in shortened)
    trail.undo_to(size)
    return units + binaries


def branching_literal(trail: Trail, variables: Iterable[int], tick: Callable[[], None]) -> int:
    """Return the variable that makes the most short clauses either way.

    ∃ first tries the side with fewer, and ∀ the other.
    """
    counts = {}
    for variable in variables:
        tick()
        counts[variable] = new_short_clauses(trail, variable)
        counts[-variable] = new_short_clauses(trail, -variable)
    best = max(counts, key=lambda literal: (counts[literal] + 1) * (counts[-literal] + 1))
    milder, harsher = sorted((best, -best), key=counts.__getitem__)
    return milder if trail.formula.prefix.is_existential(best) else harsher
