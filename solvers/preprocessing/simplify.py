"""The order in which the rules are applied, and when to stop."""

from solvers.engines.run import Run
from solvers.formula import Formula
from solvers.preprocessing import expansion
from solvers.preprocessing.blocked import blocked_clauses, blocked_literals
from solvers.preprocessing.elimination import variable_elimination
from solvers.preprocessing.hidden import hidden_and_covered
from solvers.preprocessing.matrix import Matrix
from solvers.preprocessing.rules import equivalences, pure_literals, subsumption, units
from solvers.preprocessing.simplified import Simplified

CHEAP_RULES = (pure_literals, equivalences, subsumption, blocked_literals, blocked_clauses, variable_elimination)

_MOST_WORK = 12_000_000
_MOST_GROWTH_AN_EXPANSION = 2_000
_GROWTH = 8


def simplify(formula: Formula, run: Run, expand: bool = True) -> Simplified:
    """Apply the rules while they find work. With `expand`, go on to expand universals while that is cheap."""
    matrix = Matrix(formula, run)
    _apply_rules(matrix)
    while expand and _can_go_on(matrix):
        candidate = expansion.cheapest_universal(matrix)
        if candidate is None or candidate.growth > _MOST_GROWTH_AN_EXPANSION:
            break
        expansion.expand(matrix, candidate)
        _apply_rules(matrix)
    return Simplified.of(matrix)


def _can_go_on(matrix: Matrix) -> bool:
    return not matrix.is_decided and matrix.work < _MOST_WORK


def _apply_rules(matrix: Matrix) -> None:
    for_hidden: set[int] = set()
    for_growth: set[int] = set()
    while _can_go_on(matrix):
        units(matrix)
        if not matrix.touched:
            matrix.merge_blocks()
        if touched := sorted(matrix.touched):
            matrix.touched.clear()
            for_hidden.update(touched)
            for_growth.update(touched)
            for rule in CHEAP_RULES:
                units(matrix)
                if _can_go_on(matrix):
                    rule(matrix, touched)
        elif for_hidden:
            hidden_and_covered(matrix, sorted(for_hidden))
            for_hidden.clear()
        elif for_growth:
            variable_elimination(matrix, sorted(for_growth), _GROWTH)
            for_growth.clear()
        else:
            break
