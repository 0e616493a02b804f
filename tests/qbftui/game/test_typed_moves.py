"""A typed move means what it says, letter case included."""

import pytest

from qbftui import Game, IllegalMove, loads
from solvers.notation.moves import MoveParser, UnknownName
from tests.support.formulas import qdimacs
from tests.support.outside import run_qbftui

PIECES = 'qbf 1\nexists piece in K k Queen\nrule "black king": piece == k\n'
TWO_NUMBERS = 'qbf 1\nexists N in 0..2\nexists n in 0..2\nrule "r": n == 1 & N == 2\n'


@pytest.mark.parametrize(
    ("typed", "winner"),
    [("piece=k", "exists"), ("k", "exists"), ("piece = K", "forall"), ("K", "forall"), ("queen", "forall")],
)
def test_options_that_differ_in_case_are_different_moves(typed, winner):
    game = Game(loads(PIECES), "both")
    game.play(typed)
    assert game.winner == winner


def test_a_label_that_could_be_either_of_two_is_refused():
    game = Game(loads('qbf 1\nexists piece in Ab aB\nrule "r": piece == aB\n'), "both")
    with pytest.raises(IllegalMove):
        game.play("ab")


def test_values_that_differ_in_case_are_different_moves():
    game = Game(loads(TWO_NUMBERS), "both")
    game.play("n=1")
    game.play("N=2")
    assert game.winner == "exists"


def test_a_capital_t_is_the_variable_of_that_name():
    game = Game(qdimacs("c 1 a / c 2 T / p cnf 2 1 / e 1 2 0 / 1 2 0"), "both")
    game.play("T")
    assert game.assignment == (2,)


def test_the_parser_needs_no_position_and_says_which_word_is_unknown():
    formula = loads(TWO_NUMBERS)
    capital, small = formula.stated.values
    parser = MoveParser(formula, formula.stated.values)
    assert parser.parse("n = 1, N=2") == [*small.options[1].literals, *capital.options[2].literals]
    with pytest.raises(UnknownName) as caught:
        parser.parse("n=1 m")
    assert caught.value.word == "m"


def test_t_sets_the_variable_that_the_prompt_names_and_not_a_helper(tmp_path):
    names = "c 1 aux\nc 2 right\n"
    (tmp_path / "f").write_text(f"{names}p cnf 2 2\ne 1 2 0\n1 2 0\n-1 2 0\n")
    (tmp_path / "outline").write_text("outline 1\nhelpers 1\n")
    output = run_qbftui("play", tmp_path / "f", "--outline", tmp_path / "outline", stdin="t\n").stdout
    assert "exists to set: right\nexists plays right = 1" in output
