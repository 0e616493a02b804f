from dataclasses import replace
from itertools import product

import pytest
from hypothesis import given

from qbftui import load
from solvers.explaining import core
from solvers.explaining.budget import Budget, VariantSolver
from solvers.explaining.choices import choices_in
from solvers.explaining.explanation import explain
from solvers.explaining.slips import find_slips
from solvers.formula import Circuit, Formula, Gate
from solvers.runs.run import Limits
from tests.support.formulas import circuits, formulas, qdimacs, rngs
from tests.support.oracle import matrix_holds, truth_by_enumeration
from tests.support.outside import CORPUS, ROOT, needs_corpus


def with_only(formula, members):
    if not formula.circuit:
        return replace(formula, clauses=[formula.clauses[index] for index in members])
    return Formula.of_circuit(
        formula.game_prefix, Circuit({**formula.circuit.gates, 999: Gate("and", tuple(members))}, 999)
    )


def solver_for(formula):
    solver = VariantSolver(Budget(Limits(), 60))
    solver.first_verdict(formula)
    return solver


def assert_minimal_and_false(formula, members, played=()):
    assert not truth_by_enumeration(with_only(formula, members), played)
    for member in members:
        assert truth_by_enumeration(with_only(formula, [other for other in members if other != member]), played)


@given(formulas() | circuits())
def test_a_core_is_false_and_true_without_any_member_and_first_moves_are_those_that_win(formula):
    explanation = explain(formula, Limits(60))
    assert explanation.truth == truth_by_enumeration(formula)
    assert explanation.is_checked
    if not explanation.truth:
        assert explanation.core.is_minimal
        assert_minimal_and_false(formula, explanation.core.members)
        unused = [-v for v in formula.game_prefix.variables if v not in map(abs, explanation.play)]
        assert not matrix_holds(with_only(formula, explanation.core.members), [*explanation.play, *unused])
    elif moves := explanation.first_moves:
        block = formula.game_prefix.blocks[0].variables
        winning = {move for move in product(*((v, -v) for v in block)) if truth_by_enumeration(formula, move)}
        assert set(moves.winning) == winning if moves.is_complete else set(moves.winning) <= winning
        assert moves.is_complete or set(moves.needed) == set.intersection(*map(set, winning))


@given(formulas())
def test_in_a_position_the_core_is_given_by_the_whole_formulas_clauses(formula):
    played = [formula.prefix.variables[0]]
    if found := explain(formula, Limits(60), played).core:
        assert_minimal_and_false(formula, found.members, choices_in(formula, played))


@given(formulas(), rngs())
def test_a_position_has_the_same_winner_without_its_forced_values(formula, rng):
    played = [rng.choice((v, -v)) for v in formula.prefix.variables[: rng.randint(0, len(formula.prefix.variables))]]
    assert truth_by_enumeration(formula, choices_in(formula, played)) == truth_by_enumeration(formula, played)


def test_in_a_position_the_core_holds_the_clause_that_forced_a_value():
    stones = load(ROOT / "docs" / "examples" / "stones.qdimacs")
    played = [-1, 2, -3, -4, 5, 6, 7]
    assert 19 in map(stones.line, explain(stones, Limits(60), played).core.members)


@given(formulas() | circuits())
def test_the_core_is_as_minimal_when_every_question_goes_to_the_portfolio(monkeypatch, formula):
    monkeypatch.setattr(core, "_SHARE_FOR_A_FIRST_CORE", 0)
    if not truth_by_enumeration(formula):
        assert_minimal_and_false(formula, core.minimal_core(formula, solver_for(formula)).members)


def test_out_of_time_the_core_is_still_false_but_not_called_minimal():
    solver = solver_for(formula := load("bug-hunts/adder"))
    solver.budget.allowed = 0
    found = core.minimal_core(formula, solver)
    assert (found.is_minimal, len(found.members)) == (False, 8)


@pytest.mark.parametrize(
    ("text", "slips"),
    [
        ("p cnf 2 2 / a 2 0 / 2 1 0 / 1 -2 0", [("free-variable", 3)]),
        ("p cnf 3 2 / a 1 2 0 / e 3 0 / 1 3 0 / 1 -2 0", [("universal-clause", 5)]),
        ("p cnf 3 3 / e 3 0 / a 1 2 0 / -3 1 0 / -3 2 0 / 3 -1 -2 0", [("early-gate", 4)]),
        ("p cnf 3 4 / e 3 0 / a 1 2 0 / -3 1 2 0 / -3 -1 -2 0 / 3 -1 2 0 / 3 1 -2 0", [("early-gate", 4)]),
        ("p cnf 3 3 / a 1 2 0 / e 3 0 / -3 1 0 / -3 2 0 / 3 -1 -2 0", []),
        ("p cnf 3 4 / e 1 0 / a 2 0 / e 3 0 / -3 1 2 0 / -3 -1 -2 0 / 3 -1 2 0 / 3 1 -2 0", []),
        ("p cnf 2 1 / 1 2 0", []),
        ("p cnf 4 6 / e 1 2 0 / a 3 0 / e 4 0 / -1 -2 0 / -1 4 0 / -2 4 0 / -4 1 2 0 / -3 1 0 / 3 2 0", []),
    ],
)
def test_the_usual_slips_are_pointed_out_and_sound_gates_are_not(text, slips):
    assert [(slip.kind, slip.line) for slip in find_slips(qdimacs(text))] == slips


@needs_corpus
@pytest.mark.parametrize("name", ["p5-5.pddl_planlen=2", "dungeon_i25-m125-u3-v0.pddl_planlen=13"])
def test_an_effect_is_not_read_as_defining_its_cause(name):
    assert find_slips(load(CORPUS / "apps" / f"{name}.qdimacs.xz")) == []
