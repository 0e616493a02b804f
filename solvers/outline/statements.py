"""Statements: the single things that a formula says, which rules then gather."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

from solvers.formula import Formula
from solvers.formula.circuit import GateKind

Kind = GateKind | Literal["clause", "at most one", "output"]
GATE_KINDS = frozenset({"and", "or", "xor", "ite"})

JOINING = "all rules together"
"""The rule for the gates that join a circuit's stated rules into its output."""

_SMALL = 20


class Statement(NamedTuple):
    """A clause, a gate with its output first, or variables of which at most one is true."""

    kind: Kind
    literals: tuple[int, ...]
    clauses: Sequence[int]
    direction: int = 0
    """For a gate with one direction only: 1 if the output implies the inputs' function, and -1 for the converse."""


def is_small(formula: Formula) -> bool:
    """Return whether a formula is short enough to be read clause by clause, so that little should be guessed."""
    return len(formula.clauses) <= _SMALL


def circuit_statements(formula: Formula) -> list[Statement]:
    """Return a circuit's gates and its output, each with its clauses."""
    assert formula.circuit
    gates = formula.circuit.gates
    clauses: dict[int, list[int]] = {number: [] for number in gates}
    others = []
    for index, clause in enumerate(formula.clauses):
        is_output = index == len(formula.clauses) - 1 and clause == (formula.circuit.output,)
        if not is_output and clause and abs(clause[0]) in gates:
            clauses[abs(clause[0])].append(index)
        else:
            others.append(Statement("output" if is_output else "clause", clause, (index,)))
    defined = [Statement(gate.kind, (number, *gate.inputs), clauses[number]) for number, gate in gates.items()]
    return [statement for statement in defined if statement.clauses] + others
