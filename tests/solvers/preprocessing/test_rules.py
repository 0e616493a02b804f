"""Each rule alone, and the rules together: the truth is kept, and any winning move or strategy maps back."""

import pickle
import random
from collections import Counter
from functools import partial

import pytest
from hypothesis import given

from solvers.formula import EXISTS, FORALL
from solvers.preprocessing import expansion, rules
from solvers.preprocessing.blocked import blocked_clauses, blocked_literals
from solvers.preprocessing.elimination import variable_elimination
from solvers.preprocessing.hidden import hidden_and_covered
from solvers.preprocessing.matrix import Matrix
from solvers.preprocessing.simplified import Simplified
from solvers.preprocessing.simplify import simplify
from solvers.runs.run import Run
from tests.solvers.preprocessing.cases import any_formula, assert_maps_back
from tests.support.formulas import formulas, qdimacs, rngs


def expand(matrix, touched):
    if not matrix.is_decided and len(matrix.depths) < 24 and (candidate := expansion.cheapest_universal(matrix)):
        expansion.expand_universal(matrix, candidate)


RULES = {
    "units": rules.units,
    "pure_literals": rules.pure_literals,
    "equivalences": rules.equivalences,
    "subsumed": rules.subsumption,
    "strengthened": rules.subsumption,
    "blocked": blocked_clauses,
    "blocked_literals": blocked_literals,
    "hidden_tautologies": hidden_and_covered,
    "hidden_blocked": hidden_and_covered,
    "covered": hidden_and_covered,
    "eliminated": partial(variable_elimination, growth=2),
    "expanded": expand,
}
"""By the counter that shows that it has fired."""


def applied(sequence, formula):
    matrix = Matrix(formula, Run())
    for rule in sequence:
        rule(matrix, sorted(matrix.depths))
        matrix.merge_blocks()
    return matrix


@pytest.mark.parametrize("counter", RULES)
def test_a_rule_that_fires_maps_back_for_both_players(counter):
    rng, wins = random.Random(counter), Counter()
    for _ in range(3_000):
        formula = any_formula(rng, rng.randint(4, 7))
        matrix = applied([RULES[counter]], formula)
        if matrix.run.counters[counter]:
            wins[assert_maps_back(formula, Simplified.of(matrix), rng)] += 1
        if min(wins[EXISTS], wins[FORALL]) >= 40:
            return
    pytest.fail(f"the rule fired too seldom: {wins}")


def test_the_rules_map_back_in_any_order():
    rng, fired = random.Random(0), Counter()
    for _ in range(500):
        formula = any_formula(rng, rng.randint(5, 8))
        matrix = applied(rng.choices([*RULES.values(), expand, expand, blocked_literals], k=5), formula)
        assert_maps_back(formula, Simplified.of(matrix), rng)
        fired.update(matrix.run.counters.keys())
    assert min(fired[counter] for counter in RULES) >= 10


@given(formulas(), rngs())
def test_the_whole_of_preprocessing_maps_back_after_pickling(formula, rng):
    assert_maps_back(formula, pickle.loads(pickle.dumps(simplify(formula, Run()))), rng)


def test_a_clause_that_was_removed_and_added_again_does_not_subsume_itself():
    matrix = Matrix(qdimacs("e 1 2 0 / 1 2 0"), Run())
    matrix.remove(frozenset([1, 2]))
    matrix.add(frozenset([2, 1]))
    rules.subsumption(matrix)
    assert matrix.clauses == {frozenset([1, 2])}
