"""The preprocessor as a whole: what it decides, what it takes back, when it stops, and the engines behind it."""

import random
from functools import partial

import pytest
from hypothesis import given

from solvers.engines.engine import Engine
from solvers.engines.modern import preprocessed
from solvers.engines.registry import find_engine
from solvers.engines.result import Verdict
from solvers.errors import LimitReached
from solvers.formula import EXISTS, FORALL, Formula, Prefix
from solvers.preprocessing import expanded_moves
from solvers.preprocessing import simplify as schedule
from solvers.preprocessing.matrix import Matrix
from solvers.preprocessing.simplified import Simplified
from solvers.preprocessing.simplify import simplify
from solvers.runs.run import Limits, Run
from solvers.strategy.checker import find_flaw
from tests.solvers.engines.modern.test_qcdcl import equality, kbkf
from tests.solvers.preprocessing.cases import assert_maps_back, layered
from tests.solvers.preprocessing.test_rules import expand
from tests.support.engines import assert_solves
from tests.support.formulas import circuits, drawn


def parity(size):
    """∀ wins only by playing the parity of ∃'s whole first move."""
    inputs, guess, sums = range(1, size + 1), size + 1, range(size + 2, 2 * size + 1)
    clauses = [(guess, sums[-1]), (-guess, -sums[-1])]
    for a, b, total in zip([1, *sums], inputs[1:], sums, strict=False):
        clauses += [(-a, -b, -total), (a, b, -total), (-a, b, total), (a, -b, total)]
    return Formula(Prefix([(EXISTS, inputs), (FORALL, [guess]), (EXISTS, sums)]), clauses)


def random_wide(rng, universals):
    """Too dense for any rule, so that an expansion only doubles it."""
    outer, inner = range(1, universals + 1), range(101, 141)
    clauses = [[*rng.sample(outer, 1), *rng.sample(inner, 4)] for _ in range(350)]
    signed = [tuple(rng.choice((variable, -variable)) for variable in clause) for clause in clauses]
    return Formula(Prefix([(FORALL, outer), (EXISTS, inner)]), signed)


@pytest.mark.parametrize("family", [equality, kbkf, parity])
def test_crafted_families_are_decided_by_the_rules_alone_with_a_strategy(family):
    formula = family(30)
    assert simplify(formula, Run()).formula.clauses == [()]
    assert find_flaw(formula, preprocessed.ENGINE.solve(formula, Limits(60)).strategy) is None


def test_one_very_long_clause_does_not_use_up_the_budget():
    assert simplify(equality(2_000), Run()).formula.clauses == [()]


def test_propagation_as_a_rule_picks_the_right_copy(monkeypatch):
    monkeypatch.setattr(expanded_moves, "_CORES_BEFORE_A_CIRCUIT", 1)
    rng, orders = random.Random(0), []
    rule = expanded_moves._RuleSearch.propagation_rule

    def spy(search, order):
        orders.append(order)
        return rule(search, order)

    monkeypatch.setattr(expanded_moves._RuleSearch, "propagation_rule", spy)
    for _ in range(400):
        matrix = Matrix(formula := layered(rng, 7), Run())
        expand(matrix, ())
        assert_maps_back(formula, Simplified.of(matrix), rng)
    assert sum(len(order) > 1 for order in orders) >= 20


@pytest.mark.parametrize(("universals", "expanded"), [(3, 3), (20, 0)])
def test_a_block_is_expanded_wholly_or_not_at_all(universals, expanded, monkeypatch):
    monkeypatch.setattr(schedule, "_WORK_FOR_DEAR_RULES", 0)
    formula, run = random_wide(random.Random(0), universals), Run()
    rest = simplify(formula, run).formula
    assert run.counters["expanded"] == expanded
    assert len(rest.prefix.variables_of(FORALL)) == universals - expanded


@pytest.mark.parametrize("budget", [0, 150, 400, 1_000])
def test_the_budget_may_run_out_at_any_point(budget, monkeypatch):
    monkeypatch.setattr(schedule, "_WORK_FOR_CHEAP_RULES", budget)
    rng = random.Random(budget)
    for _ in range(40):
        formula = layered(rng, 6)
        assert_maps_back(formula, simplify(formula, Run()), rng)


@pytest.mark.parametrize("rule", [schedule.subsumption, schedule.blocked_literals, schedule.variable_elimination])
def test_a_long_pass_ends_with_the_budget(rule):
    formula = equality(30) if rule is schedule.blocked_literals else parity(100)
    loading = Matrix(formula, Run()).work
    whole, cut = Matrix(formula, Run()), Matrix(formula, Run(), most_work=loading + 10)
    for matrix in (whole, cut):
        rule(matrix, list(matrix.depths))
    assert 0 < cut.work - loading < (whole.work - loading) / 5


def test_a_run_out_of_time_stops():
    with pytest.raises(LimitReached):
        simplify(equality(3), Run(Limits(seconds=0)))


def only_the_truth(formula, run):
    return Verdict(find_engine("qdpll").algorithm(formula, run).truth)


@pytest.mark.parametrize("algorithm", [find_engine("qcdcl").algorithm, find_engine("cegar").algorithm, only_the_truth])
@given(drawn(layered, largest=8) | circuits())
def test_any_algorithm_can_stand_behind_the_rules(algorithm, formula):
    def decide(formula, run):
        matrix = Matrix(formula, run)  # All the rules together would leave nothing of so small a formula.
        schedule.blocked_literals(matrix, list(matrix.depths))
        expand(matrix, ())
        return preprocessed.decide_simplified(Simplified.of(matrix), algorithm, run)

    assert_solves(Engine("behind", decide, "", ""), formula)
    assert_solves(Engine("behind", partial(preprocessed.decide, algorithm=algorithm), "", ""), formula)
