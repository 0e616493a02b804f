from itertools import product

import pytest
from hypothesis import given

import qbftui
from tests.solvers.notation.meaning import Drawer, moves_of, random_game
from tests.solvers.notation.test_formula_text import every_play
from tests.support.formulas import qdimacs, rngs
from tests.support.oracle import matrix_holds
from tests.support.outside import VERSION_2

NAMED = "c VarName 1 : a / c VarName 2 : and / c VarName 3 : x-y / p cnf 3 1 / a 1 0 / e 2 3 0 / 1 2 3 0"


@given(rngs(), rngs())
def test_an_assertion_is_broken_just_if_one_of_the_plays_in_question_breaks_it(rng, other):
    game = random_game(rng, 3)
    formula = qbftui.loads(game.text)
    text, holds = Drawer(other, game.moves).draw(bool, 2)
    given_one, every_win = other.choice([(True, True), (True, False), (False, True)])
    strategy = qbftui.solve(formula, jobs=1).strategy if given_one else None
    own = formula.game_prefix.variables_of(strategy.player) if strategy else []
    plays = [play for play in every_play(formula) if matrix_holds(formula, play) or not every_win]
    plays = [play for play in plays if not strategy or set(strategy.play(own, play)) <= set(play)]
    breaking = [play for play in plays if not holds(moves_of(game, formula, play))]
    report = qbftui.check(formula, strategy, assertions=[text], every_win=every_win)
    assert report.play in (breaking or [None])
    assert bool(report) == (not breaking)
    assert not breaking or report.moves == moves_of(game, formula, report.play)


@pytest.mark.parametrize(
    ("line", "meaning"),
    [
        ("1 -2 0", lambda a, b, c: a or not b),
        ("a | 3", lambda a, b, c: a or c),
        ("a and x-y", lambda a, b, c: a or b or c),
        ("-a ¬and # not & this", lambda a, b, c: not a or not b),
        ("c a & b\np cnf 3 1\n0", lambda a, b, c: False),
        ("a & `x-y` -> x2", lambda a, b, c: not (a and c) or b),
        ("count(a, x2) == 0", lambda a, b, c: not a and not b),
    ],
)
def test_a_line_that_can_be_a_clause_is_one_and_any_other_is_an_expression(line, meaning):
    for bits in product((False, True), repeat=3):
        units = " / ".join(f"{variable if bit else -variable} 0" for variable, bit in enumerate(bits, 1))
        formula = qdimacs(NAMED.replace("1 2 3 0", units).replace("3 1", "3 3"))
        assert qbftui.check(formula, assertions=line, every_win=True).ok == meaning(*bits)


@pytest.mark.parametrize(
    ("line", "words"),
    [("rain -wndy", "column 6: 'wndy' is no variable .* 'windy'"), ("rain -> wndy", "column 9"), ("99", "'99' is no")],
)
def test_a_slip_in_an_assertion_is_told_with_its_place(line, words):
    with pytest.raises(qbftui.QbfError, match=f"line 2, .*{words}"):
        qbftui.check(qbftui.load(VERSION_2 / "coat.qbf"), assertions=["rain", line])


def test_a_value_called_c_is_no_comment():
    formula = qbftui.loads("qbf 1\nexists c in red green\nrule c == red")
    assert qbftui.check(formula, assertions=["c is a colour", "c == green"]).rule == "c == green"


def test_holding_for_want_of_any_play_is_said():
    assert "no such play" in str(qbftui.check(qbftui.loads("qbf 1\nrule false"), assertions="false", every_win=True))


def test_the_files_of_version_2_still_mean_the_same():
    formula = qbftui.load(VERSION_2 / "coat.qbf")
    report = qbftui.check(formula, VERSION_2 / "coat-plan.txt", assertions=VERSION_2 / "coat-expected.txt")
    assert report.verdict == "holds"
    assert report.strategy.play([3, 4, 5, 6], [1, -2]) == (-3, 4, -5, 6)
