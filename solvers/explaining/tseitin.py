"""Reading Tseitin clauses as the circuit that they define, so that a mistake is sought in whole gates."""

from dataclasses import replace

from solvers.checking.constraints import ConstraintSystem
from solvers.formats.circuit_recovery import restored_circuit
from solvers.formula import Circuit, Formula, Gate, Outline


def as_circuit(formula: Formula, outline: Outline) -> tuple[Formula, Outline] | None:
    """Return the formula with its circuit attached, and the outline for that. Clauses and lines stay as they are.

    Return None unless all clauses define gates, except for one unit clause that asserts the output.
    """
    if formula.circuit or formula.domains:
        return None
    if restored := restored_circuit(formula):
        return restored, outline
    if not outline.definitions or outline.one_way or any(rule.holds for rule in outline.rules):
        return None
    system = ConstraintSystem(formula, outline, {})
    roots = system.roots()
    if len(roots) != 1 or len(roots[0].literals) != 1 or roots[0].literals[0] not in system.demands:
        return None
    gates = {}
    for output, gate in system.gates.items():
        clauses = (demand.clause for sign in (1, -1) for demand in system.demands[sign * output])
        line = formula.line(min(clause for clause in clauses if clause is not None)) or 0
        gates[abs(output)] = (gate if output > 0 else _negated(gate))._replace(line=line)
    rules = [
        replace(rule, gates=tuple(each for each in map(abs, rule.gates) if each in gates)) for rule in outline.rules
    ]
    if {gate for rule in rules for gate in rule.gates} != gates.keys():
        return None
    circuit = Circuit(gates, roots[0].literals[0])
    return replace(formula, circuit=circuit), replace(outline, rules=tuple(rules), definitions=gates)


def _negated(gate: Gate) -> Gate:
    """Return the gate that computes the opposite value."""
    first, *others = gate.inputs or (0,)
    if gate.kind in ("xor", "ite"):
        return Gate(gate.kind, (first, *(-literal for literal in others)))
    return Gate("or" if gate.kind == "and" else "and", tuple(-literal for literal in gate.inputs))
