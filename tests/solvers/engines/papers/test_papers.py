"""What each paper says of its own algorithm, beyond the right verdict."""

import random
from collections import Counter
from dataclasses import replace
from functools import partial
from itertools import pairwise, product

import pytest
from hypothesis import given

from puzzles.families import crafted, planning
from qbftui import load
from solvers.engines.papers import subset_dp
from solvers.engines.papers.unfolding import Unfolding
from solvers.engines.registry import find_engine
from solvers.formula.trail import PureTrail
from solvers.runs.run import Run
from tests.support import formulas as f
from tests.support.engines import assert_solves, assert_traces


def before_any_branching(name, formula):
    events = assert_traces(find_engine(name), formula)
    first_decision = next((k for k, event in enumerate(events) if event.kind == "decide"), len(events))
    unfolded = (
        event for event in events[:first_decision] if event.note.startswith("unfolding") and event.kind == "infer"
    )
    return {formula.show_literal(event.literals[0]) for event in unfolded}


@pytest.mark.parametrize(
    ("name", "example", "literal"),
    [("unfold", 1, "x"), ("unfold", 2, "a"), ("unfold", 4, "b"), ("unfold-poly", 1, "x")],
)
def test_unfolding_infers_the_literals_of_rintanens_examples(name, example, literal):
    assert literal in before_any_branching(name, load(f"papers/rintanen-{example}"))


@pytest.mark.parametrize("contradict", [False, True])
def test_unfold_needs_no_tree_for_an_implication_chain_and_qdpll_does(contradict):
    formula = planning.chain(5, contradict).formula
    unfold, qdpll = (find_engine(name).solve(formula) for name in ("unfold", "qdpll"))
    assert unfold.truth == qdpll.truth == (not contradict)
    assert unfold.stats["nodes"] == 0 < qdpll.stats["nodes"]


def test_a_conflict_under_a_valuation_needs_no_branching():
    assert find_engine("unfold").solve(f.qdimacs("a 1 0 / e 2 0 / 1 2 0 / 1 -2 0")).stats["nodes"] == 0


def units_of_the_expansion(formula):
    """The outermost literals that unit propagation finds in the full expansion, or None for a conflict."""
    prefix, universals = formula.prefix, formula.prefix.variables_of(formula.prefix.blocks[1].player)
    clauses = []
    for values in product(*((u, -u) for u in universals)):
        for clause in filter(set(values).isdisjoint, formula.normal_clauses.values()):
            copies = (
                (x, tuple(u for u in values if prefix.depth(u) < prefix.depth(x)))
                for x in clause
                if abs(x) not in universals
            )
            clauses.append(set(copies))
    true = set()
    while True:
        rests = [{(x, key) for x, key in clause if (-x, key) not in true} for clause in clauses if not clause & true]
        if set() in rests:
            return None
        if not (unit := next((rest for rest in rests if len(rest) == 1), None)):
            return {x for x, key in true if not key}
        true |= unit


def test_unfolding_infers_exactly_what_unit_propagation_does_on_the_full_expansion():
    rng, outcomes = random.Random(2), Counter()
    for _ in range(4_000):
        formula = f.random_formula(rng, rng.randint(5, 9), max_width=3)
        if len(formula.prefix.blocks) < 3 or formula.prefix.first_player != "exists":
            continue
        trail, literals, conflict = PureTrail(formula), [], False
        while not conflict:
            for literal in (x for x in literals if not trail.is_set(x)):
                trail.assign(literal)
            for unit in trail.plain_units(0):
                if not trail.conflicts:
                    trail.assign(*unit)
            finding = None if trail.conflicts else Unfolding(trail, formula.normal_clauses, Run()).complete()
            conflict = bool(trail.conflicts or (finding and finding.conflict))
            if not finding:
                break
            literals = finding.literals
        outermost = None if conflict else {x for x in trail.true if formula.prefix.depth(x) == 0}
        expected = units_of_the_expansion(formula)
        assert outermost == expected
        outcomes[expected if expected is None else bool(expected)] += 1
    assert min(outcomes[None], outcomes[True], outcomes[False]) > 50


@given(f.drawn(f.random_2cnf))
def test_the_path_that_scc_gives_for_a_condition_follows_the_clauses(formula):
    events = assert_traces(find_engine("scc"), formula)
    edges = {(-a, b) for clause in formula.clauses for a, b in (clause, clause[::-1])}
    for event in (event for event in events if event.kind == "condition"):
        path, owners = event.literals, [formula.prefix.owner(literal) for literal in event.literals]
        assert set(pairwise(path)) <= edges
        if event.data["condition"] == "3(iii)":
            assert owners[0] == owners[-1] == "forall"
        else:
            assert path[0] == path[-1]
            assert -path[0] in path if event.data["condition"] == "3(i)" else "forall" in owners


@given(f.drawn(f.random_2cnf))
def test_bto_backtracks_at_most_once_a_variable(formula):
    decided = Counter(event.literals for event in assert_traces(find_engine("bto"), formula) if event.kind == "decide")
    assert max(decided.values(), default=1) == 1


@pytest.mark.parametrize(
    ("name", "generator", "cases"),
    [
        (
            "branch-3cnf",
            f.random_3cnf,
            ["rule A", "rule B", "rule C", *(f"case {n}" for n in (1, 2.1, 2.2, 3.1, 3.2, 3.3))],
        ),
        ("branch-pi2", f.random_pi2, ["step 1", "step 2", "step 3", "step 4"]),
        ("one-two", f.random_one_two, ["case 4(1)", "case 4(2)", "case 4(3)"]),
        ("btbto", f.random_3cnf, ["bto_nodes"]),
        ("qcdcl", f.random_3cnf, ["conflicts", "solutions"]),
    ],
)
def test_every_case_is_reached_and_solved_right(name, generator, cases):
    rng, engine, missing = random.Random(3), find_engine(name), set(cases)
    for _ in range(30_000):
        formula = generator(rng, rng.randint(5, 10))
        if reached := {case for case, count in engine.solve(formula).stats.items() if count} & missing:
            assert_solves(engine, formula)
            missing -= reached
        if not missing:
            break
    assert not missing


def test_qcdcl_restarts_and_still_finds_the_strategy():
    assert assert_solves(find_engine("qcdcl"), crafted.parity(width=7).formula).stats["restarts"] > 0


@given(f.formulas(max_variables=9))
def test_subset_dp_is_right_when_the_table_does_nearly_all_the_work(formula):
    assert_solves(replace(subset_dp.ENGINE, algorithm=partial(subset_dp.decide, delta=0.01)), formula)


def test_subset_dp_survives_its_pitfall_at_the_lowest_delta():
    formula = f.qdimacs("e 1 2 0 / a 3 0 / e 4 0 / a 5 0 / -4 0 / -1 4 5 0 / -2 4 -5 0 / 2 0 / 1 0")
    assert subset_dp.decide(formula, Run(), delta=0.51).truth is False


def test_subset_dp_reuses_its_table():
    assert not subset_dp.decide(crafted.parity(width=6).formula, run := Run(), delta=0.1).truth
    assert run.counters["table_hits"] > 0


@given(f.drawn(f.random_one_two, largest=16))
def test_one_two_stays_within_its_bound(formula):
    assert find_engine("one-two").solve(formula).stats["leaves"] ** 2 <= 2 ** len(formula.clauses)


def test_the_tight_family_reaches_that_bound():
    assert find_engine("one-two").solve(crafted.one_two_tight(7).formula).stats["leaves"] == 2**7


@pytest.mark.parametrize("name", ["circuit", "pre-cegar"])
@given(f.circuits())
def test_gates_written_as_clauses_are_solved_like_any_other_clauses(name, formula):
    assert_solves(find_engine(name), replace(formula, circuit=None))


def test_gates_are_recovered_from_an_encoders_clauses():
    assert find_engine("circuit").solve(load("refutations/thirty-five")).stats["recovered_gates"] >= 25
