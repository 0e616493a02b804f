import pysolvers
import pytest
from hypothesis import given

from solvers.formula import EXISTS, FORALL
from solvers.strategy.checker import find_breach, find_flaw
from solvers.strategy.logic import FALSE, TRUE
from solvers.strategy.strategy import Strategy
from tests.support.formulas import circuits, formulas, qdimacs, rngs
from tests.support.oracle import beats_every_reply, matrix_holds
from tests.support.strategies import random_strategy


@given(formulas(max_variables=6) | circuits(), rngs())
def test_a_strategy_is_accepted_exactly_if_it_beats_every_reply(formula, rng):
    for player in (EXISTS, FORALL):
        strategy = random_strategy(rng, formula, player)
        flaw = find_flaw(formula, strategy)
        assert (flaw is None) == beats_every_reply(formula, strategy)
        if flaw:
            assert matrix_holds(formula, flaw.play) == (player is FORALL)
            assert set(strategy.play(formula.game_prefix.variables_of(player), flaw.play)) <= set(flaw.play)


def test_a_move_that_reads_ahead_is_illegal_although_it_would_win():
    strategy = Strategy(EXISTS)
    strategy.functions[1] = strategy.logic.read(2)
    flaw = find_flaw(qdimacs("e 1 0 / a 2 0 / 1 -2 0 / -1 2 0"), strategy)
    assert (flaw.message, flaw.play) == ("the move x1 reads x2, which is played later", None)


def test_a_strategy_may_not_set_the_opponents_variable():
    flaw = find_flaw(qdimacs("e 1 0 / a 2 0 / 2 0"), Strategy(EXISTS, functions={1: FALSE, 2: TRUE}))
    assert flaw.message == "it sets x2, which is not ∃'s to play"


def test_a_breach_is_a_play_of_the_strategy_that_falsifies_the_clause():
    formula, strategy = qdimacs("a 1 0 / e 2 0 / 1 -2 0 / -1 2 0"), Strategy(EXISTS)
    strategy.functions[2] = strategy.logic.read(1)
    assert find_breach(formula, strategy, [(-1, 2)]) is None
    assert find_breach(formula, strategy, [(-1, 2), (-2,)]) == (1, 2)


def test_a_move_that_reads_an_earlier_and_a_later_move_is_illegal_for_the_later():
    strategy = Strategy(EXISTS)
    strategy.functions[2] = strategy.logic.all_of(map(strategy.logic.read, (1, 3)))
    flaw = find_flaw(qdimacs("a 1 0 / e 2 0 / a 3 0 / 1 2 3 0"), strategy)
    assert flaw.message == "the move x2 reads x3, which is played later"


def test_a_move_may_not_read_its_own_players_move():
    strategy = Strategy(EXISTS, functions={1: TRUE})
    strategy.functions[3] = strategy.logic.read(1)
    flaw = find_flaw(qdimacs("e 1 0 / a 2 0 / e 3 0 / 1 2 3 0"), strategy)
    assert flaw.message == "the move x3 reads x1, which is no move of the opponent"


def test_a_breach_need_not_be_a_win_unless_that_is_asked_for():
    formula = qdimacs("e 1 0 / 1 0")
    assert find_breach(formula, None, [(1,)]) == (-1,)
    assert find_breach(formula, None, [(1,)], satisfying=True) is None


def test_ctrl_c_inside_the_sat_solver_is_an_interrupt_and_no_verdict():
    def interrupted():
        raise pysolvers.error

    with pytest.raises(KeyboardInterrupt):
        find_flaw(qdimacs("e 1 0 / 1 0"), Strategy(EXISTS), interrupted)


def test_a_variable_with_no_function_is_played_false():
    assert find_flaw(qdimacs("e 1 0 / a 2 0 / -1 2 0"), Strategy(EXISTS)) is None
    assert find_flaw(qdimacs("e 1 0 / a 2 0 / 1 2 0"), Strategy(EXISTS)).play == (-1, -2)
