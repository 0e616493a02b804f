"""What is slack in a true formula: where a missing or weak rule may let ∃ win."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from solvers.explaining.axis import Axis
from solvers.explaining.matrix import RowMatrix
from solvers.sat import Sat


class Drift(NamedTuple):
    """In a play `literal` is true, though it was false a step before, as `past`, and no clause links the two."""

    literal: int
    past: int


def drifts_in(matrix: RowMatrix, time: Axis, play: Collection[int]) -> list[Drift]:
    """The state variables that change for no reason. State is what some clause carries on from step to step."""
    if matrix.formula.circuit:
        return []
    true = set(play)
    carried = {literal for row in matrix.rows.values() for literal in carried_by(row.literals, time)}
    tracks = {time.places[abs(literal)][0] for literal in carried}
    drifts = []
    for literal in play:
        matrix.tick()
        past = time.shift(literal, -1)
        is_state = abs(literal) in time.places and time.places[abs(literal)][0] in tracks
        if (
            is_state
            and past
            and -past in true
            and -literal not in carried
            and not _is_forced(matrix, time, literal, true)
        ):
            drifts.append(Drift(literal, -past))
    return [drift for drift in drifts if _matters(matrix, time, drift.literal, true)]


def carried_by(clause: Sequence[int], time: Axis) -> Iterator[int]:
    """The literals that this clause keeps true from the step before, unless something else happens."""
    return (each for each in clause if abs(each) in time.places and -(time.shift(each, -1) or 0) in clause)


def _is_forced(matrix: RowMatrix, time: Axis, literal: int, true: set[int]) -> bool:
    """Whether a clause that looks no further than its step rests on this literal alone."""
    step = time.places[abs(literal)][1]
    return any(time.step(matrix.rows[key]) == step for key in _resting_on(matrix, literal, true))


def _matters(matrix: RowMatrix, time: Axis, literal: int, true: set[int]) -> bool:
    """Whether ∃ gains by it: its value is carried on until another clause rests on it."""
    while resting := _resting_on(matrix, literal, true):
        later = time.shift(literal, 1)
        if not later or any(-later not in matrix.rows[key].literals for key in resting):
            return True
        literal = later
    return False


def _resting_on(matrix: RowMatrix, literal: int, true: set[int]) -> list[int]:
    return [key for key in matrix.mentions[abs(literal)] if true.intersection(matrix.rows[key].literals) == {literal}]


def idle_rules(matrix: RowMatrix) -> Iterator[int]:
    """The rules that make no difference to any play: gates that nothing reads, or clauses that the others imply."""
    circuit = matrix.formula.circuit
    if not circuit or matrix.has_stated_gates:
        yield from _implied_rules(matrix)
        return
    read = {abs(circuit.output)}
    for key, row in reversed(matrix.rows.items()):
        if key in read:
            read.update(row.variables)
    yield from (rule for rule, keys in matrix.keys_of.items() if read.isdisjoint(keys))


def _implied_rules(matrix: RowMatrix) -> Iterator[int]:
    formula, rules = matrix.formula, matrix.outline.rules
    sat = Sat(matrix.tick)
    demands: defaultdict[int, list[Sequence[int]]] = defaultdict(list)
    if formula.circuit:
        sat.add_all(clause for number, gate in formula.circuit.gates.items() for clause in gate.definition(number))
        demands.update((rule, [[rules[rule].holds]]) for rule in matrix.handles if rules[rule].holds)
    else:
        demands.update((rule, [formula.clauses[key] for key in keys]) for rule, keys in matrix.keys_of.items())
    switches = {rule: sat.fresh() for rule in demands}
    for rule, clauses in demands.items():
        matrix.tick()
        for clause in clauses:
            sat.add([-switches[rule], *map(sat.literal, clause)])
    if not sat.solve([*switches.values()]):
        return
    for rule in reversed(demands):
        others = [switch for other, switch in switches.items() if other != rule]
        if not any(sat.solve([*others, *(sat.literal(-each) for each in clause)]) for clause in demands[rule]):
            del switches[rule]
            yield rule
