"""Whatever a diagnosis calls proved is checked here by enumeration."""

from dataclasses import replace

import pytest
from hypothesis import given, settings

from solvers.explaining import stages
from solvers.explaining.blocks import Misplacement
from solvers.explaining.explanation import explain
from solvers.explaining.idle_rules import IdleRule
from solvers.explaining.repairs import RemovableStatement, Repair
from solvers.explaining.siblings import MissingRows, OddRows
from solvers.formats.formulas import parse_formula
from solvers.formula import EXISTS, Circuit, Formula, Gate, Prefix
from solvers.runs.run import Limits
from tests.solvers.notation.meaning import random_game
from tests.support.formulas import circuits, formulas, named_formula, rngs
from tests.support.oracle import matrix_holds, truth_by_enumeration


def without(formula, keys):
    if not (circuit := formula.circuit):
        return replace(formula, clauses=[each for index, each in enumerate(formula.clauses) if index not in keys])
    gates = {number: gate for number, gate in circuit.gates.items() if number not in keys}
    return Formula.of_circuit(Prefix([*formula.game_prefix, (EXISTS, keys)]), Circuit(gates, circuit.output))


def edited(formula, changes):
    if not (circuit := formula.circuit):
        clauses = dict(enumerate(formula.clauses)) | {key: row.literals for key, row in changes.items()}
        return replace(formula, clauses=list(clauses.values()))
    gates = circuit.gates | {key: Gate(row.operator, row.literals) for key, row in changes.items()}
    return Formula.of_circuit(formula.game_prefix, Circuit(gates, circuit.output))


def with_moved(formula, groups):
    """The formula in which each group is chosen just after its block of ∀."""
    moved = {variable for group in groups for variable in group.variables}
    blocks = []
    for depth, (player, variables) in enumerate(formula.game_prefix):
        late = [variable for group in groups if group.after == depth for variable in group.variables]
        blocks += [(player, [each for each in variables if each not in moved]), (EXISTS, late)]
    prefix = Prefix(blocks)
    return Formula.of_circuit(prefix, formula.circuit) if formula.circuit else replace(formula, prefix=prefix)


def proved_variant(formula, evidence):
    """The formula of which the evidence claims the other verdict, if it makes such a claim."""
    match evidence:
        case Repair() | OddRows(is_proved=True):
            return edited(formula, evidence.changes)
        case MissingRows(is_proved=True):
            return edited(formula, dict(enumerate(evidence.rows, len(formula.clauses))))
        case RemovableStatement():
            return without(formula, evidence.keys)
        case Misplacement():
            return with_moved(formula, evidence.groups)
    return None


def rows_of(formula, rules):
    return {key for rule in rules for key in (rule.gates if formula.circuit else rule.clauses)}


@pytest.fixture(autouse=True)
def _blocks_are_moved_in_small_formulas_too(monkeypatch):
    monkeypatch.setattr(stages, "is_small", lambda formula: False)


@settings(max_examples=150)
@given(formulas(max_variables=7) | circuits(max_inputs=4) | rngs().map(named_formula), rngs())
def test_all_that_a_diagnosis_claims_is_so(formula, rng):
    variables = formula.game_prefix.variables
    assumed = [rng.choice((v, -v)) for v in rng.sample(variables, rng.choice((0, 0, 1)))]
    explanation = explain(formula, Limits(60), assumed)
    assert explanation.truth == truth_by_enumeration(formula, assumed)
    diagnosis, rules = explanation.diagnosis, explanation.outline.rules
    played = diagnosis.matrix.played

    assert set(diagnosis.story.play) >= set(played)
    assert matrix_holds(formula, diagnosis.story.play) == explanation.truth
    assert explanation.truth or not truth_by_enumeration(formula, diagnosis.story.decisive)
    assert explanation.errors == []
    for variant in filter(None, (proved_variant(formula, evidence) for evidence in diagnosis.evidence)):
        assert truth_by_enumeration(variant, played) != explanation.truth
    for rule, is_needed in diagnosis.true_without.items():
        assert truth_by_enumeration(without(formula, rows_of(formula, [rules[rule]])), played) == is_needed
    if not explanation.truth:
        core = [rules[suspect.rule] for suspect in diagnosis.suspects()]
        others = rows_of(formula, rules) - rows_of(formula, core)
        assert diagnosis.is_minimal
        assert not truth_by_enumeration(without(formula, others), played)
        assert all(truth_by_enumeration(without(formula, others | rows_of(formula, [rule])), played) for rule in core)


@given(formulas(max_variables=7))
def test_each_reason_of_a_story_is_a_clause_that_forces_it_in_the_play(formula):
    explanation = explain(formula, Limits(60))
    if not explanation.truth:
        play, _, reasons, broken = explanation.diagnosis.story
        assert set(play).isdisjoint(formula.clauses[broken])
        for reason in reasons:
            assert set(play).intersection(formula.clauses[reason.key]) == {reason.literal}
            assert set(play) >= set(reason.causes)


@given(formulas(max_variables=6))
def test_a_rule_that_is_never_needed_decides_no_play(formula):
    explanation = explain(formula, Limits(60))
    idle = [each.rule for each in explanation.diagnosis.evidence if isinstance(each, IdleRule)]
    rest = without(formula, rows_of(formula, [explanation.outline.rules[rule] for rule in idle]))
    plays = [[]]
    for variable in formula.prefix.variables:
        plays = [[*play, literal] for play in plays for literal in (variable, -variable)]
    assert [matrix_holds(formula, play) for play in plays] == [matrix_holds(rest, play) for play in plays]


@given(rngs())
def test_names_with_any_numbers_in_them_mislead_no_search_into_a_crash(rng):
    """Inputs and gates then share a series, so a gate's sibling at another step may be no gate at all."""
    formula = parse_formula(random_game(rng).text)
    variables = formula.prefix.variables
    names = {variable: f"{rng.choice('ab')}{place // 2}_{place % 2}" for place, variable in enumerate(variables)}
    renamed = Formula.of_circuit(formula.game_prefix, formula.circuit)
    for each in (formula, replace(renamed, names=dict(rng.sample(sorted(names.items()), len(names) * 3 // 4)))):
        explanation = explain(each, Limits(60))
        assert (explanation.truth, explanation.errors) == (truth_by_enumeration(formula), [])


def test_a_sum_of_moves_at_two_steps_is_explained():
    moves = "forall a1 in 1..2\nexists b1 in 1..2\nforall a2 in 1..2\nexists b2 in 1..2"
    formula = parse_formula(f"qbf 1\n{moves}\nlet total = a1 + b1 + a2 + b2\nrule: total == 6")
    assert explain(formula, Limits(60)).truth
