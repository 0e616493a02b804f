"""Computing helper variables forwards, from the moves to what follows from them.

Unit propagation also runs backwards, from a goal into the definitions. Here a clause may force only the last of its
computed variables, so a value has the reason that the encoding's author would give.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable
from typing import NamedTuple

from solvers.formula import Formula, Outline


class Clash(NamedTuple):
    """The false clause at which the computation stopped."""

    clause: int
    opposed: int | None = None
    """A clause that forces the same variable the other way. Either of the two may be the mistake."""


class Computed(NamedTuple):
    """The result of `compute_forwards`."""

    true: set[int]
    reasons: dict[int, int]
    """For each literal that was forced, the index of the clause that forced it. Causes come before effects."""
    clash: Clash | None


def forward_order(formula: Formula, outline: Outline) -> dict[int, int]:
    """Rank all variables in the order in which they are computed.

    That is the order of the prefix, except that in a block earlier steps come first, and that a defined variable
    comes after its inputs. The formula may be what is left of the outline's after some moves.
    """
    steps = outline.time.places
    variables: list[int] = []
    for block in formula.prefix:
        timed = iter(sorted(filter(steps.__contains__, block.variables), key=lambda variable: steps[variable][1]))
        variables += (next(timed) if variable in steps else variable for variable in block.variables)
    order = {variable: (place, 0) for place, variable in enumerate(variables)}
    for output, gate in outline.definitions.items():
        inputs = [order[variable] for variable in map(abs, gate.inputs) if variable in order]
        if inputs and abs(output) in order:
            place, height = max(inputs)
            order[abs(output)] = max(order[abs(output)], (place, height + 1))
    return {variable: rank for rank, variable in enumerate(sorted(variables, key=order.__getitem__))}


def forcing_clauses(formula: Formula, outline: Outline, computed: Collection[int]) -> defaultdict[int, list[int]]:
    """Map each literal of the `computed` variables to the indices of the clauses that may force it.

    A clause may force its last computed variable, unless it has a variable of a later block. Clauses that may force
    nothing are listed under 0.
    """
    order, depths = forward_order(formula, outline), formula.prefix.depths
    found: defaultdict[int, list[int]] = defaultdict(list)
    for index, clause in formula.normal_clauses.items():
        last = max(clause, key=lambda each: (depths[each], abs(each) in computed, order[abs(each)]), default=0)
        found[last if abs(last) in computed else 0].append(index)
    return found


def compute_forwards(formula: Formula, outline: Outline, play: Iterable[int], computed: Collection[int]) -> Computed:
    """Work out the `computed` variables from the rest of a play, block by block, until a clause is false.

    A computed variable that no clause forces keeps its value in the play, if it has one.
    """
    played = set(play)
    true = {literal for literal in played if abs(literal) not in computed}
    clauses, forcing = formula.normal_clauses, forcing_clauses(formula, outline, computed)
    depths, order = formula.prefix.depths, forward_order(formula, outline)
    checks: defaultdict[int, list[int]] = defaultdict(list)
    for index in forcing[0]:
        checks[max(map(depths.__getitem__, clauses[index]), default=0)].append(index)
    reasons: dict[int, int] = {}

    def demanding(indices: list[int], literal: int) -> list[int]:
        return [index for index in indices if all(other == literal or -other in true for other in clauses[index])]

    for depth, variables in enumerate([block.variables for block in formula.prefix] or [()]):
        if false := demanding(checks[depth], 0):
            return Computed(true, reasons, Clash(false[0]))
        for variable in sorted(filter(computed.__contains__, variables), key=order.__getitem__):
            demands = {each: found for each in (variable, -variable) if (found := demanding(forcing[each], each))}
            if len(demands) == 2:
                suspects = [(index, literal) for literal, indices in demands.items() for index in indices]
                index, literal = max(suspects, key=lambda suspect: likeness_to_a_goal(formula, outline, *suspect))
                reasons[-literal] = demands[-literal][0]
                return Computed(true | {-literal}, reasons, Clash(index, reasons[-literal]))
            reasons.update((literal, indices[0]) for literal, indices in demands.items())
            true.update(demands or played.intersection((variable, -variable)))
    return Computed(true, reasons, None)


def likeness_to_a_goal(formula: Formula, outline: Outline, index: int, head: int) -> tuple[int, ...]:
    """Return a sort key that puts a clause which computes `head` before one which only makes a demand on it."""
    clause = formula.normal_clauses[index]
    defining = (
        set(each)
        for output in (head, -head)
        if output in outline.definitions
        for each in outline.definitions[output].definition(output)
    )
    has_one_sign = len({literal > 0 for literal in clause}) == 1
    return set(clause) not in defining, len(clause) == 1, has_one_sign, index


def judging_order(formula: Formula, outline: Outline) -> dict[int, int]:
    """Rank the literals of the stated rules in the order in which a play is judged by them.

    That is the order in which the output reads them. A rule's gates do not show it, since `n & !n` reads no move.
    """
    gates = formula.circuit.gates if formula.circuit else outline.definitions
    stated = {abs(rule.holds): rule.holds for rule in outline.rules if rule.holds}
    reached: dict[int, None] = {}
    waiting = [abs(literal) for literal in formula.clauses[-1]] if stated else []
    while waiting:
        if (variable := waiting.pop()) not in reached:
            reached[variable] = None
            waiting += map(abs, gates[variable].inputs[::-1]) if variable in gates and variable not in stated else ()
    depths = block_depths(formula) if stated else {}
    unreached = sorted((variable for variable in stated if variable not in reached), key=depths.__getitem__)
    ranked = [*filter(stated.__contains__, reached), *unreached]
    return {stated[variable]: rank for rank, variable in enumerate(ranked)}


def block_depths(formula: Formula) -> dict[int, int]:
    """Map each variable to its block, and each gate of a circuit to the innermost block that it reads."""
    depths = {variable: depth for depth, block in enumerate(formula.game_prefix) for variable in block.variables}
    for number, gate in formula.circuit.gates.items() if formula.circuit else ():
        depths[number] = max((depths[abs(literal)] for literal in gate.inputs), default=0)
    return depths
