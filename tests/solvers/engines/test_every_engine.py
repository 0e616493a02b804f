"""What all engines owe, each on formulas of its own class."""

import csv
import random
import sys
from dataclasses import replace

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from benchmarks.workloads import pigeonhole
from solvers.engines.registry import ENGINE_NAMES, find_engine
from solvers.engines.result import Verdict
from solvers.errors import LimitReached, OutsideClass
from solvers.formats.qdimacs import write_qdimacs
from solvers.formula import EXISTS, FORALL, Formula, Prefix
from solvers.runs.run import Limits
from solvers.strategy.checker import find_flaw
from tests.support import formulas as f
from tests.support.engines import assert_solves, assert_traces
from tests.support.oracle import truth_by_enumeration
from tests.support.outside import INPUTS, needs_depqbf, truth_by_depqbf

GENERATORS = dict.fromkeys(ENGINE_NAMES, f.random_formula) | {
    "scc": f.random_2cnf,
    "bto": f.random_2cnf,
    "branch-3cnf": f.random_3cnf,
    "branch-pi2": f.random_pi2,
    "one-two": f.random_one_two,
}
GENERAL = [name for name in ENGINE_NAMES if GENERATORS[name] is f.random_formula]
PITFALLS = list(csv.reader((INPUTS / "pitfalls.tsv").read_text().splitlines()[1:], delimiter="\t"))

each_engine = pytest.mark.parametrize("name", ENGINE_NAMES)


def implication_chain(length):
    return Formula(Prefix([(EXISTS, range(1, length + 1))]), [(-v, v % length + 1) for v in range(1, length + 1)])


@each_engine
@given(st.data())
def test_the_truth_the_move_and_the_strategy_are_right(name, data):
    assert_solves(find_engine(name), data.draw(f.drawn(GENERATORS[name])))


@each_engine
@given(f.odd_formulas(max_width=3))
def test_empty_clauses_tautologies_and_repeats_are_handled(name, formula):
    assume(not find_engine(name).refusal(formula))
    assert_solves(find_engine(name), formula)


@pytest.mark.parametrize("name", GENERAL)
@given(f.circuits())
def test_circuits_are_solved_and_their_gates_stay_out_of_the_strategy(name, formula):
    assert_solves(find_engine(name), formula)


@pytest.mark.parametrize("generator", dict.fromkeys(GENERATORS.values()))
def test_the_test_formulas_are_true_about_as_often_as_false(generator):
    rng = random.Random(1)
    assert 90 <= sum(truth_by_enumeration(generator(rng, rng.randint(3, 9))) for _ in range(300)) <= 210


@needs_depqbf
@each_engine
def test_larger_formulas_get_the_answer_of_depqbf(name):
    rng = random.Random(name)
    truths = set()
    for _ in range(40):
        formula = GENERATORS[name](rng, rng.randint(13, 60 if name in ("scc", "bto") else 24))
        result = find_engine(name).solve(formula)
        assert result.truth == truth_by_depqbf(write_qdimacs(formula))
        assert find_flaw(formula, result.strategy) is None
        truths.add(result.truth)
    assert truths == {True, False}


@each_engine
@given(st.data())
def test_watching_a_run_does_not_change_it(name, data):
    assert assert_traces(find_engine(name), data.draw(f.drawn(GENERATORS[name])))


@pytest.mark.parametrize(("name", "truth", "text", "trap"), PITFALLS, ids=[f"{row[0]}: {row[3]}" for row in PITFALLS])
def test_the_papers_misprints_are_not_followed(name, truth, text, trap):
    assert assert_solves(find_engine(name), f.qdimacs(text)).truth == (truth == "true")


@given(f.formulas() | f.circuits())
def test_an_algorithm_that_gives_only_the_truth_is_asked_for_the_rest(formula):
    qdpll = find_engine("qdpll")
    assert_solves(replace(qdpll, algorithm=lambda *given: Verdict(qdpll.algorithm(*given).truth)), formula)


@pytest.mark.parametrize("name", GENERAL)
def test_a_run_out_of_time_claims_nothing(name):
    result = find_engine(name).solve(pigeonhole(), Limits(seconds=0.1))
    assert (result.truth, result.move, result.strategy, result.stopped) == (None, None, None, "out of time")


@each_engine
def test_the_progress_callback_can_stop_a_run(name):
    def cancel(counters):
        raise LimitReached("cancelled")

    assert find_engine(name).solve(implication_chain(50), Limits(progress=cancel)).stopped == "cancelled"


@pytest.mark.parametrize("name", GENERAL)
def test_a_run_that_outgrows_its_memory_is_stopped(name, monkeypatch):
    growing = iter(range(0, 10**12, 10**6))
    monkeypatch.setattr("solvers.runs.run.resident_bytes", lambda: next(growing))
    assert find_engine(name).solve(pigeonhole(), Limits(memory=3 * 10**6)).stopped == "out of memory"


@pytest.mark.parametrize("name", [name for name in ENGINE_NAMES if name not in ("branch-pi2", "one-two")])
def test_depth_is_not_bound_by_the_recursion_limit(name):
    pairs = [(2 * i + 1, 2 * i + 2) for i in range(300)]
    prefix = Prefix([(EXISTS, range(1, 2 * len(pairs) + 1)), (FORALL, [10**9])])
    formula = Formula(prefix, [clause for a, b in pairs for clause in ((a, b), (-a, -b))])
    engine, limit = find_engine(name), sys.getrecursionlimit()
    sys.setrecursionlimit(200)
    try:
        assert engine.solve(formula).strategy.player is EXISTS
    finally:
        sys.setrecursionlimit(limit)


@pytest.mark.parametrize(
    ("name", "text", "named"),
    [
        ("scc", "p cnf 3 2 / 1 2 0 / 1 2 3 0", r"clause 2 \(line 3\) has 3 literals"),
        ("bto", "p cnf 3 1 / 1 2 3 0", "clause 1"),
        ("branch-3cnf", "p cnf 4 1 / 1 2 3 4 0", "4 literals"),
        ("branch-pi2", "p cnf 2 1 / e 1 0 / a 2 0 / 1 2 0", r"block 2 \(∀ x2\)"),
        ("one-two", "p cnf 3 1 / e 1 2 3 0 / 1 2 3 0", "clause 1 .* has 0 universals"),
    ],
)
def test_a_formula_outside_the_class_is_refused_by_its_clause_or_block(name, text, named):
    with pytest.raises(OutsideClass, match=named):
        find_engine(name).solve(f.qdimacs(text))
