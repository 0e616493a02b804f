"""The events with which `qcdcl` tells what it has learned."""

from operator import neg

from solvers.engines.modern.qcdcl_constraints import Constraint
from solvers.formula import FORALL, Prefix
from solvers.runs.events import Tracer, mention


def tell_learned(trace: Tracer, learned: Constraint, prefix: Prefix) -> None:
    """The conflict or solution, the constraint, its new merges, and the rule that its last reduction gives."""
    is_cube, opponent = learned.owner is FORALL, learned.owner.opponent
    (trace.solution if is_cube else trace.conflict)(learned.parents[0].index)
    kept = sorted(learned.primary + learned.secondary, key=prefix.depth)
    trace.learn(learned.index, map(neg, kept) if is_cube else kept, is_cube, [each.index for each in learned.parents])

    merged = _merged_variables(learned.secondary + learned.dropped)
    if new := sorted(merged.difference(*(_merged_variables(each.secondary) for each in learned.parents))):
        note = f"both signs of {mention(new)} are merged: {opponent.symbol} can pick one after seeing the pivot"
        trace.remark("merge", note, new, learned.index)
    if learned.dropped and not merged:  # With a merge the rule is a function, which only the strategy spells out.
        trace.rule(opponent, map(neg, learned.dropped), mention(map(neg, kept), " ∧ "))


def tell_dependency(trace: Tracer, pivot: int, variables: list[int], parents: list[Constraint]) -> None:
    """`parents` runs from the constraint that seemed lost to the one that forced the pivot."""
    note = f"{mention([abs(pivot)])} was forced too early: it depends on {mention(variables)}"
    trace.remark("dependency", note, [pivot, *variables], parents[0].index, parents=[each.index for each in parents])


def _merged_variables(literals: tuple[int, ...]) -> set[int]:
    return set(map(abs, set(literals).intersection(map(neg, literals))))
