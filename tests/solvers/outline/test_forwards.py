from hypothesis import given

from solvers.outline.demands import complete_play
from solvers.outline.forwards import compute_forwards, forward_order
from solvers.outline.inference.finder import find_outline
from tests.support.encodings import encodings
from tests.support.formulas import rngs


@given(encodings(["clauses", "tseitin"]), rngs())
def test_each_computed_value_is_forced_by_its_reason_and_a_clash_is_false(sample, rng):
    formula, outline = sample.formula, find_outline(sample.formula)
    play = [rng.choice((variable, -variable)) for variable in formula.prefix.variables]
    true, reasons, clash = compute_forwards(formula, outline, play, outline.helpers - formula.prefix.universals)
    for literal, index in reasons.items():
        assert {each for each in formula.clauses[index] if -each not in true} == {literal}
    if clash:
        assert all(-each in true for each in formula.clauses[clash.clause])
    else:
        assert all(true.intersection(clause) for clause in formula.clauses)


@given(encodings(["clauses", "tseitin"]), rngs())
def test_a_winning_play_is_completed_so_that_it_wins(sample, rng):
    formula = sample.formula
    play = {rng.choice((variable, -variable)) for variable in formula.prefix.variables}
    given_part = set(rng.sample(sorted(play), len(play) // 2))
    completed = set(complete_play(formula, find_outline(formula), given_part, lambda: None))
    assert given_part <= completed
    if all(play.intersection(clause) for clause in formula.clauses):
        assert all(completed.intersection(clause) for clause in formula.clauses)


@given(encodings(["tseitin"]))
def test_the_order_covers_what_is_left_after_a_move(sample):
    rest = sample.formula.restrict([1])
    assert forward_order(rest, find_outline(sample.formula)).keys() == set(rest.prefix.variables)
