import pytest
from hypothesis import given

from benchmarks.naive_players import earns_a_star, past_the_tutorial, winners
from puzzles.catalogue import find_puzzle
from puzzles.families.board_games import nim, tic_tac_toe
from puzzles.families.random_models import two_cnf
from qbftui.course.glance import Glance
from qbftui.course.naive import NAIVE_PLAYERS, is_obvious
from qbftui.course.rating import Rating, Thought, rate, rate_puzzle
from solvers.formula import EXISTS, Player
from tests.support.formulas import formulas
from tests.support.oracle import truth_by_enumeration


@given(formulas())
def test_a_glance_never_hides_every_winning_move(formula):
    glance, side = Glance(formula, None), Player.winning(truth_by_enumeration(formula))
    if glance.winner:
        assert glance.winner is side
    elif glance.to_move is side:
        positions = (formula.restrict([*glance.trail.true, *move]) for move in glance.next_decision())
        assert side in {Player.winning(truth_by_enumeration(position)) for position in positions}


def test_a_look_ahead_is_all_that_a_true_2cnf_needs():
    ratings = [rate(*two_cnf("e4,a1,e4", 8, seed)) for seed in range(40)]
    assert {rating.thoughts for rating in ratings if rating.side is EXISTS} == {()}


def test_winning_at_once_needs_no_thought_and_evening_the_heaps_does():
    assert rate(*tic_tac_toe("X.O/.../O.X", "X")).thoughts == ()
    assert rate(*nim("5,2")).thoughts == (Thought(plausible=5, winning=1),)  # Two of the seven moves lose at once.
    assert (is_obvious(*tic_tac_toe("X.O/.../O.X", "X")), is_obvious(*nim("5,2"))) == (True, False)


def test_levels_4_and_5_take_three_thoughts_however_unlikely_a_guess_is():
    assert [Rating(EXISTS, (Thought(16, 1),) * count).level for count in range(4)] == [1, 3, 3, 5]


@pytest.mark.parametrize("puzzle", past_the_tutorial(), ids=lambda puzzle: puzzle.id)
def test_past_the_tutorial_each_puzzle_needs_thought_and_has_the_computed_level(puzzle):
    rating = rate_puzzle(puzzle)
    assert (rating.side, rating.level) == (puzzle.side, puzzle.difficulty)
    assert len(rating.thoughts) >= (3 if puzzle.difficulty >= 4 else 1)


def test_the_naive_players_together_earn_a_star_on_under_a_tenth_of_the_puzzles():
    won = [(puzzle, winners(puzzle)) for puzzle in past_the_tutorial()]
    starred = [puzzle.id for puzzle, by in won if any(earns_a_star(puzzle, name, by) for name in NAIVE_PLAYERS)]
    assert len(starred) < len(won) / 10, starred
    assert "propagation and purity" in winners(find_puzzle("hard/kbkf-3"))
