"""The lines in which `compare` says where two versions of an encoding differ."""

from collections.abc import Iterator, Sequence

from solvers.checking.constraints import Demand
from solvers.checking.demand_text import show_demand
from solvers.checking.differences import Structure, Versions, carried_play
from solvers.formula import Formula
from solvers.outline.siblings import rule_source
from solvers.text import counted

_MOST_SHOWN = 3


def difference_lines(versions: Versions, play: Sequence[int]) -> Iterator[str]:
    """Yield what only one version has. Rules that are false in this play of the second version come first."""
    if not versions.are_related:
        return
    first, second = versions.first, versions.second
    for ours, theirs in versions.requantified()[:1]:
        one, other = first.system.formula, second.system.formula
        yield f"{one.name(ours)} is {_place(one, ours)}, but {_place(other, theirs)}."
    yield from _own_rules(second, first, second.system.evaluate(play))
    yield from _own_rules(first, second, carried_play(play, second, first))


def _place(formula: Formula, variable: int) -> str:
    """Return text that says who owns a variable, and in which block of which file."""
    prefix = formula.prefix
    return f"{prefix.owner(variable).symbol}'s in block {prefix.depth(variable) + 1} of {formula.source}"


def _own_rules(own: Structure, other: Structure, true: set[int]) -> Iterator[str]:
    """Yield a heading, and one line for each statement of the generator that has no equal in the other version."""
    system = own.system

    def is_broken(constraint: Demand) -> bool:
        return all(-literal in true for literal in constraint.literals)

    lines = {}
    for constraint, parts in sorted(own.missing_from(other), key=lambda each: not is_broken(each.constraint)):
        for part in parts:
            rule = system.rule_of(part.clause)
            if (source := rule and rule_source(rule)) not in lines:
                lines[source] = show_demand(system, part) + "  ← false in this play" * is_broken(constraint)
    if lines:
        yield f"Only {system.formula.source} has:"
        yield from (f"  {line}" for line in [*lines.values()][:_MOST_SHOWN])
    if len(lines) > _MOST_SHOWN:
        yield f"  and {counted(len(lines) - _MOST_SHOWN, 'more rule')}"
