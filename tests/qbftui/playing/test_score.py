"""What a game earns, case by case."""

from dataclasses import replace

import pytest

from puzzles.catalogue import find_puzzle
from puzzles.puzzle import Prediction
from qbftui import loads
from qbftui.course.quiz import Quiz
from qbftui.game.game import GameState, Reserve
from qbftui.playing.score import Score
from qbftui.playing.store import Medal

PUZZLE = find_puzzle("boards/edge-reply")
QUESTIONS = [Prediction("?", ("a", "b"), 2, "")] * 2


def played(*moves, side="exists", note=""):
    game = GameState(loads("exists a b (a | b)"), side)
    for move in moves:
        game.play(move, note=note if move == moves[-1] else "")
    return game


@pytest.mark.parametrize(
    ("puzzle", "game", "medal"),
    [
        (PUZZLE, played("a"), Medal.CLEAN),
        (PUZZLE, played(), Medal.NONE),
        (PUZZLE, played("-a -b"), Medal.NONE),
        (PUZZLE, played("a", side="both"), Medal.NONE),
        (replace(PUZZLE, side=PUZZLE.side.opponent), played("a"), Medal.NONE),
    ],
)
def test_only_a_win_on_the_puzzles_side_earns_a_medal(puzzle, game, medal):
    assert Score(puzzle).medal(game) is medal


def test_a_win_without_a_move_counts_only_for_a_script():
    game = GameState(loads("exists a (a)"), "exists")
    assert Score(PUZZLE).medal(game) is Medal.CLEAN
    game.reserve = Reserve.ONE_MOVE
    assert Score(PUZZLE).medal(game) is Medal.NONE


def test_one_guessed_move_costs_the_star():
    game = GameState(loads("exists a b (a | b)"), "exists", propagate=False)
    game.play("-a")
    game.play("b", note="a guess")
    assert Score(PUZZLE).medal(game) is Medal.WON


@pytest.mark.parametrize(("answers", "medal"), [([2, 2], Medal.CLEAN), ([2, 1], Medal.WON), ([2], Medal.WON)])
def test_the_star_needs_every_prediction_right(answers, medal):
    score = Score(PUZZLE, Quiz(QUESTIONS))
    for answer in answers:
        score.quiz.answer(answer)
    assert score.medal(played("a")) is medal


@pytest.mark.parametrize("note", [Score.note_help, Score.note_slip])
def test_help_and_a_slip_each_count_as_help(note):
    note(score := Score(PUZZLE), "why")
    assert score.is_helped


def test_a_weaker_opponent_costs_the_star():
    game = played("a")
    game.setup = replace(game.setup, opponent="greedy")
    assert Score(PUZZLE).medal(game) is Medal.WON
