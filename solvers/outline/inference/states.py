"""Families of variables that follow from the moves though no gate defines them, such as a board's state."""

import math
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from itertools import pairwise

from solvers.formula import EXISTS, TIME, BinaryOptions, Family, Formula, Slot, Value
from solvers.outline.inference.comparisons import Pairs
from solvers.outline.inference.numbers import compared_classes
from solvers.outline.names import Names

_ENOUGH = 1 / 3


def state_variables(formula: Formula, names: Names, values: Sequence[Value], tick: Callable[[], None]) -> set[int]:
    """Return the variables of the families that look like a game's state.

    A family is a state if its members are carried over from earlier ones, and are also the effects of others.

    Its first members, which nothing causes, may well be ∃'s to choose, and so are left out.
    """
    place = {variable: place for place, variable in enumerate(formula.prefix.variables)}
    family_of = names.family.get
    carried: set[int] = set()
    caused: set[int] = set()
    moved: set[int] = set()  # Carried and caused by the same clause.
    follows: set[int] = set()
    for clause in formula.normal_clauses.values():
        if len(clause) < 2 or max(clause) < 0:
            continue
        tick()
        kin: dict[Family | None, list[int]] = {}
        for literal in clause:
            kin.setdefault(family_of(abs(literal)), []).append(literal)
        for family, literals in kin.items():
            head = max(literals)
            if head < 0 or not family:
                continue
            sources = [literal for literal in literals if literal != head] if len(literals) > 1 else []
            if sources and any(each > 0 or place[-each] > place[head] for each in sources):
                continue
            if sources:
                carried.add(head)
            if len(kin) > 1:
                caused.add(head)
            if sources and len(kin) > 1:
                moved.add(head)
            if head not in follows and (sources or all(place[abs(each)] <= place[head] for each in clause)):
                follows.add(head)
    chosen = {variable for value in values for variable in value.variables}
    found: set[int] = set()
    for family in names.families:
        signs = [moved] if chosen.intersection(family.members) else [carried, caused]
        if all(_share(family.members, sign) >= _ENOUGH for sign in signs):
            found.update(follows.intersection(family.members))
    return {variable for variable in found if formula.prefix.is_existential(variable)}


def framed_states(formula: Formula, comparisons: Collection[Pairs]) -> Iterator[Family]:
    """Yield a family for each chain of nameless vectors in ∃'s last block, of which each is compared with the next.

    That is how a circuit's frame axioms say that a state stays the same. Step 0 is the vector with the lowest numbers.
    """
    blocks = formula.game_prefix.blocks
    if len(blocks) < 2 or blocks[-1].player is not EXISTS:
        return
    candidates = set(blocks[-1].variables).difference(formula.names) if comparisons else set()
    for vectors in compared_classes(formula, comparisons):
        members = {bit: (step, place) for step, bits in enumerate(vectors) for place, bit in enumerate(bits)}
        links = {pairs for pairs in comparisons if pairs[0][0] in members and len(pairs) == len(vectors[0])}
        is_a_chain = links == {tuple(zip(*neighbours, strict=True)) for neighbours in pairwise(vectors)}
        if len(vectors) > 2 and is_a_chain and candidates.issuperset(members):
            yield Family("state", (Slot("state[", "", True), Slot(",", "", True)), "]", {**members}, loops={TIME: 0})


def decoded_variables(formula: Formula, names: Names, values: Sequence[Value], tick: Callable[[], None]) -> set[int]:
    """Return the variables of the families and values whose members are each implied by a binary value's code."""
    number_of = {bit: value for value in values if isinstance(value.options, BinaryOptions) for bit in value.variables}
    bits = {sign * bit for bit in number_of for sign in (1, -1)}
    depths = formula.prefix.depths
    codes: dict[int, int] = {}  # For a variable that a number implies, how many settings that has.
    for clause in formula.normal_clauses.values() if bits else ():
        spelled = bits.intersection(clause)
        if len(spelled) < 2:
            continue
        tick()
        value = number_of[abs(min(spelled))]
        heads = [literal for literal in clause if literal > 0 and literal not in bits]
        if heads and set(map(abs, spelled)) == set(value.variables):
            head = max(heads, key=lambda variable: (depths[variable], variable))
            if depths[head] >= depths[value.variables[0]] and formula.prefix.is_existential(head):
                codes[head] = 2 ** len(value.variables)
    found = set(codes)
    families = [family for family in names.families if len(family.members) > 2]
    decoded = {v for family in families if _share(family.members, found) > 1 / 2 for v in family.members if v in found}
    for value in values:  # One of many, with an option for each setting, leaves nothing to choose.
        if all(codes.get(variable, math.inf) <= len(value.variables) for variable in value.variables):
            decoded.update(value.variables)
    return decoded


def _share(members: Iterable[int], marked: set[int]) -> float:
    members = list(members)
    return len(marked.intersection(members)) / len(members)
