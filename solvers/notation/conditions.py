"""An expression about a finished formula, as gates on top of it."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import NamedTuple

from solvers.formula import Circuit, Formula, Gate
from solvers.notation.compiler import Compiler
from solvers.notation.errors import Place
from solvers.notation.gates import Gates, needed_by
from solvers.notation.limits import MOST_GATES
from solvers.notation.parser import parse_expression
from solvers.notation.scope import FormulaScope, Read


class Condition(NamedTuple):
    """A compiled condition: `gates` numbered after the formula's own, of which `holds` is the last."""

    holds: int
    gates: Mapping[int, Gate]
    latest: Read


def compiler_for(scope: FormulaScope, characters: int = 0) -> Compiler:
    """Return a compiler whose gates are numbered after the formula's own.

    Conditions that one compiler makes can be used together. `characters`, the length of their text, raises the limit on
    gates.
    """
    return Compiler(scope, Gates(scope.formula.largest_variable + 1, MOST_GATES + characters))


def compile_condition(compiler: Compiler, text: str, source: str = "expression", line: int = 1) -> Condition:
    """Parse a Boolean expression, and compile it to gates on top of the formula."""
    expression = parse_expression(text, source, line)
    with compiler.statement(Place(source, line, 1)):
        term, latest = compiler.compile(expression)
        holds = compiler.gates.own(compiler.condition(expression, term))
    return Condition(holds, needed_by([holds], compiler.gates.made), latest)


def gates_above(formula: Formula, gates: Iterable[int] = ()) -> Gates:
    """Return a builder for new gates that are numbered after a formula's variables and these gates."""
    return Gates(max(formula.largest_variable, max(gates, default=0)) + 1)


def matrix_literal(formula: Formula, gates: Gates) -> int:
    """Return a literal that is true in exactly the plays that ∃ wins, adding gates if need be."""
    if formula.circuit:
        return formula.circuit.output
    return gates.all_of([gates.any_of(clause) for clause in formula.clauses])


def with_output(formula: Formula, gates: Mapping[int, Gate], output: int) -> Formula:
    """Return a formula with the same prefix, whose matrix is `output` of these further gates."""
    own = formula.circuit.gates if formula.circuit else {}
    circuit = Circuit({**own, **dict(sorted(gates.items()))}, output)
    return replace(Formula.of_circuit(formula.game_prefix, circuit), names=formula.names, source=formula.source)
