"""Finding the rules of a true formula that make no difference to any play. One may have been left unconnected."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from solvers.explaining.budget import VariantSolver
from solvers.explaining.diagnosis import Diagnosis, Evidence
from solvers.explaining.matrix import RowMatrix
from solvers.formula import Circuit
from solvers.sat import Sat


@dataclass(frozen=True)
class IdleRule(Evidence):
    """A rule that the other rules imply or, if `is_unread`, whose gates the output does not depend on."""

    rule: int
    is_unread: bool


def find_idle_rules(diagnosis: Diagnosis, solver: VariantSolver) -> Iterator[IdleRule]:
    """Yield one rule of each statement that is idle at all steps. Being idle at some, such as the first, is normal."""
    matrix = diagnosis.matrix
    circuit = None if matrix.has_stated_rules else matrix.formula.circuit
    idle = set(_unread_rules(matrix, circuit) if circuit else _implied_rules(matrix))
    by_source = defaultdict(list)
    for rule in matrix.keys_of:
        by_source[matrix.source(rule)].append(rule)
    for rules in by_source.values():
        if idle.issuperset(rules):
            yield IdleRule(matrix.keys_of[rules[0]], 0, rules[0], is_unread=bool(circuit))


def _unread_rules(matrix: RowMatrix, circuit: Circuit) -> Iterator[int]:
    """Yield the rules from which no path of gates leads to the output."""
    read = {abs(circuit.output)}
    for key, row in reversed(matrix.rows.items()):
        if key in read:
            read.update(row.variables)
    return (rule for rule, keys in matrix.keys_of.items() if read.isdisjoint(keys))


def _implied_rules(matrix: RowMatrix) -> Iterator[int]:
    """Yield rules that the remaining rules imply, from the last to the first."""
    formula, rules = matrix.formula, matrix.outline.rules
    sat = Sat(matrix.tick)
    clauses_of: dict[int, list[Sequence[int]]]
    if formula.circuit:
        sat.add_all(clause for number, gate in formula.circuit.gates.items() for clause in gate.definition(number))
        clauses_of = {rule: [[rules[rule].holds]] for rule in matrix.constraints}
    else:
        clauses_of = {rule: [formula.clauses[key] for key in keys] for rule, keys in matrix.keys_of.items()}
    switches = {rule: sat.fresh() for rule in clauses_of}
    for rule, clauses in clauses_of.items():
        matrix.tick()
        for clause in clauses:
            sat.add([-switches[rule], *map(sat.literal, clause)])
    if not sat.solve(list(switches.values())):
        return
    for rule in reversed(clauses_of):
        others = [switch for other, switch in switches.items() if other != rule]
        if not any(sat.solve([*others, *(sat.literal(-each) for each in clause)]) for clause in clauses_of[rule]):
            del switches[rule]
            yield rule
