import sys
from dataclasses import replace

import pytest
from hypothesis import given

from solvers.engines.registry import find_engine
from solvers.engines.result import Verdict
from solvers.engines.run import Limits
from solvers.errors import LimitReached
from solvers.formula import EXISTS, FORALL, Formula, Prefix
from tests.support.engines import assert_solves, assert_traces
from tests.support.formulas import circuits, formulas

each_engine = pytest.mark.parametrize("engine", [find_engine("qdpll"), find_engine("cegar")], ids=lambda e: e.name)


def pigeonhole(holes):
    sits = [[pigeon * holes + hole + 1 for hole in range(holes)] for pigeon in range(holes + 1)]
    apart = [(-a[hole], -b[hole]) for hole in range(holes) for a in sits for b in sits if a < b]
    return Formula(Prefix((EXISTS, row) for row in sits), [*map(tuple, sits), *apart])


@each_engine
@given(formulas(max_variables=9) | circuits())
def test_the_truth_the_move_and_the_strategy_are_right(engine, formula):
    assert_solves(engine, formula)


@each_engine
@given(formulas())
def test_watching_a_run_does_not_change_it(engine, formula):
    assert_traces(engine, formula)


@given(formulas() | circuits())
def test_an_algorithm_that_gives_only_the_truth_is_asked_for_the_rest(formula):
    qdpll = find_engine("qdpll")
    assert_solves(replace(qdpll, algorithm=lambda *given: Verdict(qdpll.algorithm(*given).truth)), formula)


@each_engine
def test_a_run_out_of_time_claims_nothing(engine):
    result = engine.solve(pigeonhole(14), Limits(seconds=0.1))
    assert (result.truth, result.move, result.strategy, result.stopped) == (None, None, None, "out of time")


@each_engine
def test_the_progress_callback_can_stop_a_run(engine):
    def cancel(counters):
        raise LimitReached("cancelled")

    assert engine.solve(pigeonhole(14), Limits(progress=cancel)).stopped == "cancelled"


@each_engine
def test_depth_is_not_bound_by_the_recursion_limit(engine):
    pairs = [(2 * i + 1, 2 * i + 2) for i in range(sys.getrecursionlimit() + 100)]
    prefix = Prefix([(EXISTS, range(1, 2 * len(pairs) + 1)), (FORALL, [10**9])])
    clauses = [clause for a, b in pairs for clause in ((a, b), (-a, -b))]
    assert engine.solve(Formula(prefix, clauses)).strategy.player is EXISTS
