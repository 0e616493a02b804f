"""The order of Gent and Rowley's steps, on which their Figs. 3 to 5 depend."""

from functools import partial

import pytest
from hypothesis import given

from benchmarks.papers.gent_rowley import ScanningTrail
from benchmarks.papers.runs import measure, side_by_side, total
from puzzles.families.random_models import model_a, two_cnf
from solvers.engines.papers import btbto, btqsat
from solvers.engines.registry import find_engine
from tests.support import formulas as f
from tests.support.engines import assert_traces
from tests.support.oracle import truth_by_enumeration


@pytest.mark.parametrize("name", ["btqsat", "btbto"])
def test_a_pure_existential_comes_first_then_a_pure_universal_then_a_unit(name):
    formula = f.qdimacs("a 1 0 / e 2 3 4 5 0 / 2 0 / -2 3 4 0 / 1 -3 -4 0 / 5 3 0")
    steps = [(event.kind, *event.literals) for event in assert_traces(find_engine(name), formula)]
    assert steps[:3] == [("infer", 5), ("infer", -1), ("force", 2)]


def test_bto_sets_a_variable_that_is_in_no_clause():
    events = assert_traces(find_engine("bto"), f.qdimacs("e 1 0 / a 2 0 / e 3 4 0 / 3 4 0"))
    assert [event.literals[0] for event in events if event.kind == "decide"] == [1, 2, -2, 3]


def test_btqsat_has_a_peak_where_bto_only_falls():
    samples = ([two_cnf("e10,a10,e10", clauses, seed).formula for seed in range(30)] for clauses in (10, 30, 100))
    points = [side_by_side(["btqsat", "bto"], sample) for sample in samples]
    search, once = ([total(point[side], "assignments") for point in points] for side in (0, 1))
    assert search[0] < search[1] > search[2]
    assert once[0] > once[1] > once[2]


def test_btbto_saves_checks_of_the_rules():
    formulas = [model_a("e6,a6,e6", 100, 5, seed).formula for seed in range(5)]
    plain, integrated = side_by_side(["btqsat", "btbto"], formulas)
    assert 0 < total(integrated, "rule_checks") < 0.8 * total(plain, "rule_checks")


@pytest.mark.parametrize("module", [btqsat, btbto])
@given(f.formulas())
def test_rules_found_by_scanning_give_the_truth_too(module, formula):
    assert measure(partial(module.decide, trail_type=ScanningTrail), formula).truth == truth_by_enumeration(formula)
