"""`perfect` against a user who plays at random, judged after every move by enumeration."""

from dataclasses import replace
from itertools import product
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from qbftui import Game, load
from qbftui.analysis import guessing, position_solver
from qbftui.analysis.guessing import best_guess
from qbftui.analysis.hints import hint_for_win
from qbftui.analysis.position_solver import PositionSolver
from qbftui.game.position import Position
from solvers.engines.registry import find_engine
from solvers.engines.run import Limits
from solvers.formula import EXISTS, FORALL, Player, Prefix
from solvers.strategy.checker import find_flaw
from tests.support.formulas import circuits, formulas, qdimacs, rngs
from tests.support.oracle import truth_by_enumeration
from tests.support.outside import CORPUS, needs_corpus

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


@given(formulas() | circuits(), st.booleans(), rngs())
def test_its_verdicts_counts_and_strategies_are_right_whatever_is_played(formula, propagate, rng):
    game, solver = Game(formula, "both", propagate=propagate), PositionSolver(formula, Limits(10), "bdd")

    def winner_after(move):
        return Player.winning(truth_by_enumeration(formula, [*game.assignment, *move]))

    while not game.winner:
        judgement = solver.judge(game.position)
        assert judgement.winner is winner_after(()) is winner_after(judgement.move or ())
        assert find_flaw(solver.solved.formula, solver.solved.built(Limits())) is None
        moves = product(*((variable, -variable) for variable in game.playable))
        wins = sum(winner_after(move) is game.position.to_move for move in moves)
        assert solver.winning_moves(game.position, 10) in (wins, None)
        variables = rng.sample(game.playable, rng.randint(1, len(game.playable)))
        game.play(*(rng.choice((variable, -variable)) for variable in variables))


def test_after_a_slip_nothing_is_solved_again(monkeypatch):
    formula = qdimacs("e 1 2 3 0 / a 4 0 / e 5 0 / a 6 0 / e 7 0 / 1 2 4 5 0 / 1 2 4 -5 0 / 3 5 6 7 0")
    solver, position = PositionSolver(formula, Limits(10), "bdd"), Position.start(formula)
    move = solver.judge(position).move
    monkeypatch.setattr("solvers.engines.modern.bdd.attempts.solve", None)
    assert hint_for_win(position, move, solver).stages[0] == "∃ can win with 6 of the 8 moves."
    position.set_all([-1, -2, 3])
    assert solver.judge(position) == (FORALL, "bdd", (-4,), "")


def test_a_guess_passes_over_a_candidate_that_is_refuted(monkeypatch):
    formula = qdimacs("e 1 0 / a 2 0 / e 3 0 / 1 2 3 0 / 1 2 -3 0")
    solver = PositionSolver(formula, Limits(1))
    monkeypatch.setattr(solver, "candidate", lambda position: (-1,))
    monkeypatch.setattr(guessing, "_SECONDS_TO_BEGIN_ONE", 60)
    assert best_guess(Position.start(formula), solver, Random(0)) == (1,)


@needs_corpus
@pytest.mark.parametrize("name", ["C4-6x6_11_connect4", "httt-4x4_9_tippy"])
def test_a_guess_in_a_board_game_is_a_legal_move(name, monkeypatch):
    """After an illegal move, ∃ loses even if it may choose all of ∀'s moves but the last, which points at the fault."""
    monkeypatch.setattr(guessing, "_SECONDS_TO_BEGIN_ONE", 60)
    monkeypatch.setattr(position_solver, "_QUICK_SECONDS", 0)
    formula = load(CORPUS / "games" / f"{name}.qcir.xz")
    solver, position = PositionSolver(formula, Limits(0.1)), Position.start(formula)
    assert solver.judge(position).winner is None
    rest = formula.restrict(best_guess(position, solver, Random(0)))
    *moves, cell, last = rest.prefix.blocks
    friendly = Prefix([*((EXISTS, block.variables) for block in moves), cell, last])
    assert find_engine("circuit").solve(replace(rest, prefix=friendly), Limits(60)).truth
