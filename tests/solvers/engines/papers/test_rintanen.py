"""Rintanen's Examples 5 and 6, his branching heuristic, and what unfolding costs and saves."""

from itertools import product

import pytest
from hypothesis import given

from benchmarks.papers.rintanen import example_6
from benchmarks.papers.runs import measure
from puzzles.families.halved_plans import hanoi_squaring
from puzzles.families.planning import chain
from solvers.engines.papers.lookahead import branching_literal, fails, new_short_clauses
from solvers.engines.papers.unfolding import Unfolding
from solvers.engines.registry import find_engine
from solvers.formula.trail import PureTrail
from solvers.runs.run import Run
from tests.support import formulas as f


def valuations(formula, form, strict=False):
    """Those that are tried, in a formula where unfolding finds nothing."""
    events = []
    assert form(Unfolding(PureTrail(formula), formula.normal_clauses, Run(observer=events.append), strict)) is None
    return [set(event.literals) for event in events]


def test_example_5_only_the_values_that_make_a_unit_clause_are_tried():
    formula = f.qdimacs("a 1 2 3 0 / e 4 5 6 0 / 1 2 4 0 / 3 5 6 0 / -3 -4 5 6 0")
    assert valuations(formula, Unfolding.complete) == [{-1}, {-1, -2}]
    assert valuations(formula, Unfolding.polynomial) == [{-1, -2}]


@pytest.mark.parametrize("count", [1, 3, 6])
def test_example_6_takes_every_valuation_or_in_the_polynomial_form_two(count):
    universals = range(1, count + 1)
    formula = example_6(count)
    whole = {frozenset(each) for each in valuations(formula, Unfolding.complete) if len(each) == count}
    assert whole == set(map(frozenset, product(*((u, -u) for u in universals))))
    assert valuations(formula, Unfolding.polynomial) == [{-u for u in universals}, set(universals)]


@pytest.mark.parametrize(
    ("other", "tried"),
    [("-2 3", [{-1}]), ("-2 3 4", []), ("2 3", []), ("1 -2 3 4", []), ("-1 -2 3 4", [])],
)
def test_the_stricter_test_wants_the_complement_in_a_clause_of_under_three_literals(other, tried):
    formula = f.qdimacs(f"a 1 0 / e 2 3 4 0 / 1 2 0 / {other} 0")
    assert {-1} in valuations(formula, Unfolding.complete)
    assert valuations(formula, Unfolding.complete, strict=True) == tried


def test_each_level_of_a_chain_only_doubles_the_valuations():
    counts = [find_engine("unfold").solve(chain(levels, True).formula).stats["valuations"] for levels in range(1, 9)]
    assert counts == [2 ** (levels + 1) - 2 for levels in range(1, 9)]  # The edges of ∀'s tree, once each.


def test_the_solver_without_unfolding_tries_no_valuation_and_needs_a_tree():
    stats = find_engine("unfold-off").solve(chain(4, True).formula).stats
    assert stats["valuations"] == 0 < stats["failed_literals"]
    assert stats["nodes"] > 2**4


def test_unfolding_refutes_a_plan_that_is_too_short_with_a_fraction_of_the_tree():
    formula = hanoi_squaring("AAA", 2).formula
    assert measure("unfold", formula, most_nodes=2).truth is False
    assert measure("unfold-off", formula, most_nodes=40).truth is None


@given(f.formulas())
def test_remembering_harmless_literals_hides_no_failed_one(formula):
    trail, harmless = PureTrail(formula), set()
    for by_empty_clause in (True, False):
        for literal in formula.prefix.depths:
            assert fails(trail, literal, by_empty_clause, harmless) == fails(trail, literal, by_empty_clause, set())


def test_what_a_universal_implies_may_fail_without_it():
    trail, harmless = PureTrail(f.qdimacs("e 1 0 / a 2 0 / -2 1 0 / 2 -1 0")), set()
    assert [fails(trail, literal, False, harmless) for literal in (2, 1)] == [False, True]


def test_the_branching_variable_makes_the_most_clauses_of_one_and_two_literals():
    trail = PureTrail(f.qdimacs("e 1 2 3 4 5 6 0 / -2 3 0 / -3 4 5 0 / 2 4 6 0 / 1 4 5 6 0 / -1 5 6 0"))
    assert [new_short_clauses(trail, literal) for literal in (1, -1, 2, -2)] == [1, 0, 2, 1]
    assert branching_literal(trail, [1, 2], lambda: None) == -2
    assert len(trail) == 0
