"""Each rule alone: it keeps the truth, and any winning strategy for what is left maps back to one."""

import random

import pytest
from hypothesis import given

from solvers.engines.registry import find_engine
from solvers.engines.run import Run
from solvers.preprocessing import rules
from solvers.preprocessing.matrix import Matrix
from solvers.preprocessing.simplify import RULES
from tests.support.formulas import drawn, formulas, qdimacs, random_2cnf, random_3cnf
from tests.support.oracle import beats_every_reply, truth_by_enumeration


def units(matrix, variables):
    rules.units(matrix)


def universal_expansion(matrix, variables):
    for universal in rules.innermost_universals(matrix):
        rules.universal_expansion(matrix, universal, 1_000)


each_rule = pytest.mark.parametrize("rule", [units, *RULES, universal_expansion])


def applied(rule, formula):
    matrix = Matrix(formula, Run())
    rule(matrix, formula.prefix.variables)
    return matrix


@each_rule
@given(formulas() | drawn(random_2cnf) | drawn(random_3cnf))
def test_the_truth_the_move_and_the_strategy_survive(rule, formula):
    matrix = applied(rule, formula)
    result = find_engine("qdpll").solve(matrix.formula())
    assert result.truth == truth_by_enumeration(formula)
    if matrix.can_repair[result.winner]:
        strategy = matrix.repair(result.strategy, Run())
        assert beats_every_reply(formula, strategy)
        first = formula.prefix.blocks[0]
        assert (
            first.player is not result.winner
            or truth_by_enumeration(formula, strategy.play(first.variables)) == result.truth
        )


@each_rule
def test_the_test_formulas_give_the_rule_work(rule):
    rng = random.Random(0)
    assert sum(bool(applied(rule, random_3cnf(rng, 7)).run.counters) for _ in range(100)) >= 5


def test_a_clause_that_was_removed_and_added_again_does_not_subsume_itself():
    matrix = Matrix(qdimacs("e 1 2 0 / 1 2 0"), Run())
    matrix.remove(frozenset([1, 2]))
    matrix.add(frozenset([2, 1]))
    rules.subsumption(matrix)
    assert matrix.clauses == {frozenset([1, 2])}
