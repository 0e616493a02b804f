"""`perfect` against a user who plays at random, judged after every move by enumeration."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from puzzles.catalogue import find_puzzle
from qbftui import Game
from qbftui.analysis.position_solver import PositionSolver
from qbftui.game.position import Position
from solvers.formula import EXISTS, FORALL, Player
from solvers.runs.run import Limits
from solvers.strategy.checker import find_flaw
from tests.support.formulas import circuits, formulas, qdimacs, rngs
from tests.support.oracle import truth_by_enumeration

games = formulas() | circuits()


def true_winner(game):
    return Player.winning(truth_by_enumeration(game.formula, game.assignment))


def blunder_about(game, rng):
    variables = rng.sample(game.playable, rng.randint(1, len(game.playable)))
    game.play(*(rng.choice((variable, -variable)) for variable in variables))


@pytest.mark.parametrize("opponent", ["perfect", "qdpll", "cegar"])
@given(games, st.sampled_from([EXISTS, FORALL]), st.booleans(), rngs())
def test_a_won_position_is_never_given_up_and_any_slip_is_punished(opponent, formula, side, propagate, rng):
    game = Game(formula, side, opponent, propagate=propagate)
    user_is_lost = true_winner(game) is not side
    while not game.winner:
        if game.is_users_turn:
            blunder_about(game, rng)
        else:
            game.reply()
        assert not (user_is_lost and true_winner(game) is side)
        user_is_lost = true_winner(game) is not side
        if rng.random() < 0.15 and game.undo():
            user_is_lost = true_winner(game) is not side
    assert game.winner is true_winner(game)


@given(games, st.booleans(), rngs())
def test_every_verdict_and_every_strategy_on_the_way_is_right(formula, propagate, rng):
    game = Game(formula, "both", propagate=propagate)
    solver = PositionSolver(formula, Limits(10))
    while not game.winner:
        assert solver.judge(game.position).winner is true_winner(game)
        assert solver.probe(game.position, 10) is true_winner(game)
        assert find_flaw(solver.solved.formula, solver.solved.built(Limits())) is None
        blunder_about(game, rng)


@given(games, st.booleans())
def test_following_the_hints_wins_a_won_game(formula, propagate):
    side = Player.winning(truth_by_enumeration(formula))
    game = Game(formula, side, propagate=propagate)
    while game.reply() is not None and not game.winner:
        hint = game.hint()
        assert hint.proven
        game.play(*hint.move)
    assert game.winner is side


@pytest.mark.parametrize("trap", [1, -1])
def test_when_lost_it_takes_the_line_where_the_user_can_go_wrong(trap):
    formula = qdimacs(f"a 1 0 / e 2 3 0 / a 4 0 / e 5 0 / {-trap} 2 4 5 0 / {-trap} 2 4 -5 0 / {trap} 3 4 5 0")
    assert Game(formula, "exists").reply() == (trap,)


def test_out_of_time_it_says_that_its_move_is_a_guess():
    game = Game(qdimacs("a 1 0 / e 2 3 0 / 1 2 3 0 / -1 -2 -3 0"), "exists", think=0)
    game.reply()
    assert game.moves[0].note == "a guess: out of time"
    assert not game.hint().proven


@pytest.mark.parametrize("opponent", ["greedy", "random"])
@given(games, rngs())
def test_simple_opponents_finish_the_game_the_same_way_for_a_seed(opponent, formula, rng):
    seed = rng.randrange(100)
    one, other = (Game(formula, "none", opponent, seed=seed) for _ in range(2))
    assert one.reply() == other.reply()
    assert one.winner is true_winner(one)


@given(formulas())
def test_forced_values_never_change_who_wins(formula):
    position = Position.start(formula)
    position.propagate()
    assert truth_by_enumeration(formula, position.literals) == truth_by_enumeration(formula)


def lost_replies(puzzle_id):
    """Win a puzzle by its hints. Return the game, and the positions before and after each reply."""
    formula, board = (puzzle := find_puzzle(puzzle_id)).load()
    game, replies = Game(formula, puzzle.side, board=board), []
    while not game.winner:
        game.play(*game.hint().move)
        before = set(game.assignment)
        game.reply()
        replies.append((before, set(game.assignment)))
    return game, replies


def test_when_lost_it_does_not_give_the_same_answer_every_time():
    game, _ = lost_replies("riddles/two-eggs")
    breaks = [game.formula.find_literal(f"breaks{drop}") in game.assignment for drop in (1, 2)]
    assert sorted(breaks) == [False, True]


def test_when_lost_it_does_not_only_nibble():
    game, replies = lost_replies("boards/chomp-staircase")
    state = game.position.board.state
    assert max(len(state(after).marks.items() - state(before).marks.items()) for before, after in replies) > 1
