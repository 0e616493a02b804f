"""Williams's table, his cases, and his three bounds."""

import math
import random
from itertools import combinations

import pytest
from hypothesis import given
from hypothesis import strategies as st

from benchmarks.papers import bounds
from benchmarks.papers.runs import measure, most_leaves
from puzzles.families.crafted import one_two_tight
from puzzles.families.random_models import model_b, qcsp
from puzzles.families.tournament import tournament
from solvers.engines.papers.constraints import variables_of
from solvers.engines.papers.subset_dp import best_delta
from solvers.engines.papers.subset_table import SubsetTable
from solvers.engines.registry import find_engine
from solvers.errors import QbfError
from solvers.formula import Formula
from solvers.runs.run import Limits, Run
from solvers.strategy.checker import find_flaw
from tests.support import formulas as f
from tests.support.engines import assert_solves, assert_traces
from tests.support.oracle import truth_by_enumeration


@given(f.formulas(max_variables=5))
def test_the_table_has_just_the_small_monotone_sets_and_the_truth_of_each(formula):
    clauses = list(formula.normal_clauses.values())[:6]
    formula = Formula(formula.prefix, clauses)
    lowest = len(clauses) // 2
    table = SubsetTable(variables_of(formula, lambda: None), len(clauses), lowest, Run())
    expected = {}
    for level in range(lowest, len(formula.prefix.variables) + 1):
        early = formula.prefix.variables[:level]
        expected[level] = {}
        for size in range(len(clauses) - lowest + 1):
            for chosen in combinations(range(len(clauses)), size):
                literals = {literal for index in chosen for literal in clauses[index]}
                if not any({variable, -variable} <= literals for variable in early):
                    played = [-variable if variable in literals else variable for variable in early]
                    rest = Formula(formula.prefix, [clauses[index] for index in chosen])
                    expected[level][sum(1 << index for index in chosen)] = truth_by_enumeration(rest, played)
    assert table.levels == expected


@pytest.mark.parametrize("name", ["subset-table", "subset-dp"])
def test_with_a_small_delta_the_table_gives_truth_move_and_strategy(name):
    rng, truths = random.Random(1), []
    engine = find_engine(f"{name}:0.15")
    for seed in range(150):
        for formula in (f.random_formula(rng, 4), qcsp("e1,a1,e2", 3, 12, 2, seed).formula):
            result = engine.solve(formula)
            if result.stats["look_ups"]:
                truths.append((bool(formula.domains), assert_solves(engine, formula).truth))
                assert_traces(engine, formula)
    assert len(set(truths)) == 4


@pytest.mark.parametrize(("players", "domain"), [(9, 2), (12, 2), (8, 3), (11, 3), (10, 4)])
def test_tournaments_reach_the_table_at_the_papers_delta_and_stay_within_theorem_4_1(players, domain):
    formula, delta = tournament(players, domain).formula, best_delta(domain)
    result = find_engine("subset-table").solve(formula)
    assert result.truth
    assert find_flaw(formula, result.strategy) is None
    assert result.stats["table_hits"] == result.stats["look_ups"] > 0
    assert result.stats["leaves"] + result.stats["look_ups"] <= bounds.stage_1_leaves(players, delta, domain)
    assert result.stats["widest_level"] <= bounds.sets_in_a_level(players, delta)


def test_a_tournament_meets_the_bound_of_stage_1():
    counts = measure("subset-table", tournament(12).formula).counts
    assert counts["leaves"] + counts["look_ups"] == 2 ** math.ceil(0.7729 * 12)


@given(f.formulas(max_variables=7), st.sampled_from([0.51, 0.6, 0.7729]))
def test_random_formulas_stay_within_theorem_4_1(formula, delta):
    counts, clauses = measure(f"subset-table:{delta}", formula).counts, len(formula.normal_clauses)
    assert counts["leaves"] + counts["look_ups"] <= bounds.stage_1_leaves(clauses, delta, 2)
    assert counts["widest_level"] <= bounds.sets_in_a_level(clauses, delta)


@pytest.mark.parametrize("domain", [2, 3, 4])
def test_the_default_delta_balances_the_stages(domain):
    assert best_delta(domain) == pytest.approx(bounds.balanced_delta(domain), abs=0.0011)


def test_a_table_that_is_too_large_heeds_the_time_limit():
    result = find_engine("subset-table:0.05").solve(tournament(40).formula, Limits(seconds=0.1))
    assert result.stopped == "out of time"


@pytest.mark.parametrize("delta", ["", "0", "1.5", "-1", "nan", "inf", "half", "0.5:0.6"])
def test_a_delta_that_is_no_share_is_refused(delta):
    with pytest.raises(QbfError, match="δ is a number above 0 and up to 1"):
        find_engine(f"subset-dp:{delta}")


SET_IN_EACH_BRANCH = {"1": [1, 1], "2.1": [1, 3], "2.2": [1, 2], "3.1": [3, 3], "3.2": [2, 2], "3.3": [2, 3]}


def test_each_case_sets_as_many_variables_as_the_print_says():
    rng, engine, seen = random.Random(4), find_engine("branch-3cnf"), set()
    for _ in range(1_500):
        events = []
        engine.solve(f.random_3cnf(rng, rng.randint(6, 12)), observer=events.append)
        for place, event in enumerate(events):
            if event.kind != "case" or not event.note.startswith("case"):
                continue
            sides = [side.count("{") for side in event.note.split(" or ")]
            assert sorted(sides) == SET_IN_EACH_BRANCH[event.data["case"]]
            steps = events[place + 1 : place + 1 + sides[0]]
            if all(step.kind != "conflict" for step in steps):
                assert [step.kind for step in steps] == ["decide", *["force"] * (sides[0] - 1)]
                assert ", ".join(f"{{{step.literals[0]}}}" for step in steps) + " or " in event.note
                seen.add(event.data["case"])
    assert seen == set(SET_IN_EACH_BRANCH)


RECURRENCE = bounds.recurrence(30, 60)


@given(f.drawn(f.random_3cnf, largest=16) | f.drawn(f.random_pi2, largest=16))
def test_branch_3cnf_stays_within_its_recurrence(formula):
    size = len(formula.prefix.variables), sum(len(clause) == 3 for clause in formula.clauses)
    assert measure("branch-3cnf", formula).counts["leaves"] <= RECURRENCE.get(size, 1)


def test_the_recurrence_has_the_base_of_theorem_5_1():
    assert RECURRENCE[30, 30] / RECURRENCE[29, 29] == pytest.approx(1.618, abs=0.001)


def test_a_formula_that_is_bred_to_be_hard_comes_near_the_recurrence_and_stays_within_it():
    leaves = most_leaves("branch-3cnf", lambda seed: model_b("a4,e2", 6, 3, 1 + seed % 2, seed).formula)
    assert RECURRENCE[6, 6] / 2 <= leaves <= RECURRENCE[6, 6]


@given(f.drawn(lambda rng, count: f.random_pi2(rng, count, [(0, 3), (1, 2), (1, 2), (2, 1)]), largest=18))
def test_branch_pi2_stays_within_theorem_6_1(formula):
    assert measure("branch-pi2", formula).counts["leaves"] <= bounds.theorem_6_1(formula)


def test_yins_tight_family_meets_theorem_6_1():
    formula = one_two_tight(8).formula
    assert measure("branch-pi2", formula).counts["leaves"] == pytest.approx(bounds.theorem_6_1(formula), rel=0.01)
