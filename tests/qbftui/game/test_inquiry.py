"""The answers to "why?" are checked by enumeration, and a game that is saved as a play is read back."""

from dataclasses import replace
from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from qbftui import check, loads
from qbftui.game.as_example import as_example
from qbftui.game.inquiry import Ground, Inquiry
from qbftui.game.state_tables import state_pages
from solvers.checking.plays.writer import plays_text
from solvers.formula import EXISTS, FORALL
from solvers.notation.moves import MoveParser
from solvers.outline.inference.finder import find_outline
from tests.support.formulas import named_formula, random_circuit, rngs
from tests.support.oracle import matrix_holds

FORMULAS = st.one_of(rngs().map(named_formula), rngs().map(lambda rng: random_circuit(rng, 5)))


def random_inquiry(formula, rng):
    play = [rng.choice((variable, -variable)) for variable in formula.game_prefix.variables]
    inquiry = Inquiry(formula, find_outline(formula), play)
    return inquiry, [literal for literal in inquiry.reasoner.true if literal in formula.game_prefix.depths]


def can_hold(formula, literals):
    rest = [variable for variable in formula.game_prefix.variables if not {variable, -variable} & set(literals)]
    return any(matrix_holds(formula, [*literals, *signs]) for signs in product(*((each, -each) for each in rest)))


def literals_of(facts):
    return [literal for fact in facts for literal in fact.literals]


@given(FORMULAS, rngs())
def test_the_premises_of_a_lost_game_are_enough_to_lose_it(formula, rng):
    inquiry, play = random_inquiry(formula, rng)
    assert (inquiry.winner is EXISTS) == matrix_holds(formula, play)
    if inquiry.winner is FORALL:
        assert set(literals_of(inquiry.answer.premises)) <= set(play)
        assert not can_hold(formula, literals_of(inquiry.answer.premises))


@given(FORMULAS, rngs())
def test_a_forced_value_cannot_differ_while_its_premises_stay(formula, rng):
    inquiry, play = random_inquiry(formula, rng)
    for literal in play:
        for rule in inquiry.reasoner.forcing(literal):
            others = set(literals_of([*rule.premises, inquiry.reasoner.fact(abs(literal))])) - {literal}
            assert others <= set(play)
            assert not can_hold(formula, [*others, -literal])


@given(FORMULAS, rngs())
def test_a_value_of_a_won_game_that_no_rule_forces_can_be_changed(formula, rng):
    inquiry, play = random_inquiry(formula, rng)
    for literal in play if inquiry.winner is EXISTS else ():
        changed = inquiry.system.evaluate({*play} - {literal} | {-literal})
        assert any(inquiry.reasoner.forcing(literal)) or matrix_holds(formula, [*changed])


@given(FORMULAS, rngs())
def test_following_reasons_never_leads_in_a_circle(formula, rng):
    inquiry, play = random_inquiry(formula, rng)
    inquiry.ask(inquiry.reasoner.fact(abs(rng.choice(play))))
    while premises := [fact for rule in inquiry.answer.rules for fact in rule.premises]:
        inquiry.follow(rng.choice(premises))
        assert len(set(inquiry.path)) == len(inquiry.path)


@given(rngs().map(named_formula), rngs())
def test_a_won_game_with_its_values_confirmed_passes_as_a_play(formula, rng):
    inquiry, play = random_inquiry(formula, rng)
    confirmed = {inquiry.reasoner.fact(abs(literal)): True for literal in play}
    example = as_example(formula, inquiry.system.outline, play, confirmed, EXISTS)
    assert check(formula, plays=plays_text([example])).ok == matrix_holds(formula, play)


LAMP = """c 1 on(0)\nc 2 push(1)\nc 3 on(1)\nc 4 push(2)\nc 5 on(2)
p cnf 5 6\ne 1 0\na 2 0\ne 3 0\na 4 0\ne 5 0
-1 0\n-2 3 0\n-3 1 2 0\n-4 5 0\n{frame}\n5 0
"""


def lamp(frame, play):
    formula = loads(LAMP.format(frame=frame))
    return Inquiry(formula, find_outline(formula), play)


def test_a_wrong_value_with_right_premises_ends_at_its_rule():
    inquiry = lamp("-3 -5 4 0", [-1, 2, 3, -4, -5])
    assert inquiry.answer.ground is Ground.BROKEN
    (dark,) = inquiry.answer.premises
    inquiry.toggle_objection(dark)
    inquiry.follow(dark)
    assert [*map(str, inquiry.answer.premises)] == ["push(2) = 0", "on(1) = 1"]
    assert not inquiry.is_settled
    inquiry.confirm_premises()
    assert inquiry.is_settled
    assert inquiry.answer.rules[0].demands[0].clause == 4


def test_a_wrong_value_that_no_rule_forbids_is_the_choice_of_exists():
    inquiry = lamp("-3 5 0", [-1, -2, -3, -4, 5])
    inquiry.expect([-1, -3, -5])
    assert str(inquiry.subject) == "on(2) = 1"
    assert inquiry.answer.ground is Ground.FORCED
    assert inquiry.is_settled


def test_indexed_names_become_a_table_for_each_step():
    names = [f"at({x},{y},{t})" for t in range(3) for x in (1, 2) for y in (1, 2, 3)]
    comments = "".join(f"c {number} {name}\n" for number, name in enumerate(names, 1))
    blocks = "".join(f"{'eae'[t]} {' '.join(str(6 * t + k) for k in range(1, 7))} 0\n" for t in range(3))
    frames = "".join(f"-{variable} {variable + 6} 0\n" for variable in range(1, 13))
    formula = loads(f"{comments}p cnf 18 12\n{blocks}{frames}")
    pages = state_pages(formula, find_outline(formula))
    assert [page.step for page in pages] == [0, 1, 2]
    (table,) = pages[1].tables
    assert (table.title, table.columns, table.rows) == ("at(→,↑,1)", [1, 2], [3, 2, 1])
    assert formula.name(table.variables[2, 3]) == "at(2,3,1)"


def test_a_judged_family_is_saved_as_state_even_where_it_looks_like_moves():
    inquiry = lamp("-3 5 0", [-1, -2, -3, -4, 5])
    formula, outline = inquiry.system.formula, replace(inquiry.system.outline, helpers=frozenset())
    example = as_example(formula, outline, [-1, -2, -3, -4, 5], {inquiry.reasoner.fact(5): False}, FORALL)
    assert str(example) == "forall -push(1)\nforall -push(2)\nexpect -on(2)\nwinner forall\n"


def inquiry_into(text, moves):
    formula = loads(text)
    outline = find_outline(formula)
    return Inquiry(formula, outline, MoveParser(formula, outline.all_values).parse(moves))


@pytest.mark.parametrize(("rule", "ground"), [("n == 0 | n == 3", Ground.CHOSEN), ("n == 0", Ground.FORCED)])
def test_a_number_is_forced_only_if_every_other_value_breaks_a_rule(rule, ground):
    inquiry = inquiry_into(f"qbf 1\nexists n in 0..3\nrule {rule}", "n=0")
    inquiry.ask(inquiry.reasoner.fact(1))
    assert inquiry.answer.ground is ground


def test_a_choice_in_a_won_game_comes_with_the_rule_that_needs_it():
    inquiry = inquiry_into("qbf 1\nexists a\nforall b\nrule a | b", "a -b")
    inquiry.ask(inquiry.reasoner.fact(1))
    assert inquiry.answer.ground is Ground.CHOSEN
    assert [[*map(str, rule.premises)] for rule in inquiry.answer.motives] == [["b = 0"]]
