"""Play from a game that `bdd` has solved, and guesses where nothing has."""

from dataclasses import replace
from itertools import product
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from qbftui import Game, load
from qbftui.analysis import fallback_move, position_solver
from qbftui.analysis.fallback_move import best_guess
from qbftui.analysis.hints import hint_for_win
from qbftui.analysis.position_solver import PositionSolver
from qbftui.game.position import Position
from solvers.engines.registry import find_engine
from solvers.formula import EXISTS, FORALL, Player, Prefix
from solvers.runs.run import Limits
from solvers.strategy.checker import find_flaw
from tests.support.formulas import circuits, formulas, qdimacs, rngs
from tests.support.oracle import truth_by_enumeration
from tests.support.outside import CORPUS, needs_corpus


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
    monkeypatch.setattr(fallback_move, "_SECONDS_TO_BEGIN_ONE", 60)
    assert best_guess(Position.start(formula), solver, Random(0)) == (1,)


@needs_corpus
@pytest.mark.parametrize("name", ["C4-6x6_11_connect4", "httt-4x4_9_tippy"])
def test_a_guess_in_a_board_game_is_a_legal_move(name, monkeypatch):
    """After an illegal move, ∃ loses even if it may choose all of ∀'s moves but the last, which points at the fault."""
    monkeypatch.setattr(fallback_move, "_SECONDS_TO_BEGIN_ONE", 60)
    monkeypatch.setattr(position_solver, "_QUICK_SECONDS", 0)
    formula = load(CORPUS / "games" / f"{name}.qcir.xz")
    solver, position = PositionSolver(formula, Limits(0.1)), Position.start(formula)
    assert solver.judge(position).winner is None
    rest = formula.restrict(best_guess(position, solver, Random(0)))
    *moves, cell, last = rest.prefix.blocks
    friendly = Prefix([*((EXISTS, block.variables) for block in moves), cell, last])
    assert find_engine("circuit").solve(replace(rest, prefix=friendly), Limits(60)).truth
