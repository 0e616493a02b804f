"""The circuit of a formula in the notation, or of a `Model`, from the clauses that `convert` wrote for it."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from solvers.formula import Circuit, Clause, Formula, Gate


def restored_circuit(formula: Formula) -> Formula | None:
    """Recover the circuit from which `convert` wrote these clauses, or return None.

    The result has the same clauses in the same order, and so the same outline.
    """
    if formula.circuit or not any(rule.holds for rule in formula.stated.rules) or not all(formula.clauses):
        return None
    *defining, last = formula.clauses
    gates = {}
    for output, run in groupby(defining, lambda clause: abs(clause[0])):
        clauses = list(run)
        fitting = (gate for gate in _candidate_gates(clauses) if [*gate.definition(output)] == clauses)
        if not (gate := next(fitting, None)):
            return None
        gates[output] = gate
    inputs = formula.prefix.without(gates)
    known = set(inputs.variables)
    for output, gate in gates.items():
        if not known.issuperset(map(abs, gate.inputs)):
            return None
        known.add(output)
    restored = Formula.of_circuit(inputs, Circuit(gates, last[0]))
    if (restored.prefix, restored.clauses) != (formula.prefix, list(formula.clauses)):
        return None
    return replace(formula, circuit=restored.circuit)


def _candidate_gates(clauses: Sequence[Clause]) -> Iterator[Gate]:
    """Yield the gates of which these clauses might be the Tseitin encoding."""
    inputs = clauses[-1][1:]
    yield Gate("or", inputs)
    yield Gate("and", tuple(-literal for literal in inputs))
    if len(clauses) == 4 and all(len(clause) == 3 for clause in clauses):
        yield Gate("xor", clauses[0][1:])
        yield Gate("ite", (clauses[1][1], clauses[0][2], clauses[1][2]))
