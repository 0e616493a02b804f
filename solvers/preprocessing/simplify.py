"""The order in which the rules are applied."""

from solvers.engines.run import Run
from solvers.formula import Formula
from solvers.preprocessing import rules
from solvers.preprocessing.matrix import Matrix

RULES = (rules.pure_literals, rules.equivalences, rules.subsumption, rules.blocked_clauses, rules.variable_elimination)

_MOST_ROUNDS = 6
_MOST_CLAUSES_AFTER_EXPANSION = 8_000


def simplify(formula: Formula, run: Run, expand: bool = True) -> Matrix:
    """Apply the rules while they find work. Then expand one block of universals, if it is small, and go on."""
    matrix = Matrix(formula, run)
    matrix.touched.update(formula.prefix.variables)
    _apply_rules(matrix)
    for universal in rules.innermost_universals(matrix) if expand else ():
        if matrix.is_decided or not rules.universal_expansion(matrix, universal, _MOST_CLAUSES_AFTER_EXPANSION):
            break
        _apply_rules(matrix)
    return matrix


def _apply_rules(matrix: Matrix) -> None:
    for _ in range(_MOST_ROUNDS):
        variables = sorted(matrix.touched)
        matrix.touched.clear()
        for rule in RULES:
            rules.units(matrix)
            if variables and not matrix.is_decided:
                rule(matrix, variables)
