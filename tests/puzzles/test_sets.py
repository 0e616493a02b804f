from collections import Counter
from random import Random

import pytest

from puzzles.catalogue import SET_NAMES, bundled_set, bundled_sets
from qbftui import Game, load, solve
from qbftui.course.difficulty import rate
from qbftui.course.endless import LEVELS, endless_puzzle, endless_set
from qbftui.course.order import puzzle_after
from qbftui.course.random_letters import random_formula
from qbftui.game.simple_play import random_move
from solvers.engines.registry import find_engine
from solvers.formats.qdimacs import write_qdimacs
from solvers.formula import EXISTS, FORALL
from solvers.strategy.checker import find_flaw
from tests.support.outside import needs_depqbf, truth_by_depqbf

PUZZLES = [puzzle for each in bundled_sets() for puzzle in each.puzzles]
each_puzzle = pytest.mark.parametrize("puzzle", PUZZLES, ids=lambda puzzle: puzzle.id)


def test_there_are_enough_puzzles_and_each_has_its_words():
    assert len(PUZZLES) >= 80
    assert Counter(puzzle.side for puzzle in PUZZLES)[FORALL] >= 20
    for puzzle in PUZZLES:
        formula, _ = puzzle.load()
        assert all((puzzle.title, puzzle.story, puzzle.hint, puzzle.lesson)), puzzle.id
        assert (set(formula.names), formula.warnings) == (set(formula.prefix.variables), ()), puzzle.id
        assert not find_engine(puzzle.engine or "auto").refusal(formula), puzzle.id
        assert all(formula.find_literal(when.partition("=")[0]) for line in puzzle.coach for when in line.when)


@each_puzzle
def test_the_truth_is_proved_and_the_stated_side_wins_by_a_move_of_its_own(puzzle):
    formula, board = puzzle.load()
    result = solve(formula, "cegar")
    assert (result.truth, result.winner) == (puzzle.truth, puzzle.side)
    assert find_flaw(formula, result.strategy) is None
    game = Game(formula, puzzle.side, board=board)
    while game.reply() is not None and not game.winner:
        game.play(*result.strategy.play(game.playable, game.assignment))
    assert game.winner is puzzle.side
    assert any(move.player is puzzle.side for move in game.moves)


@needs_depqbf
@each_puzzle
def test_depqbf_agrees(puzzle):
    assert truth_by_depqbf(write_qdimacs(puzzle.load()[0])) == puzzle.truth


@pytest.mark.parametrize("name", SET_NAMES)
def test_difficulty_is_the_computed_one_and_rises_and_luck_is_not_enough(name):
    puzzles = bundled_set(name).puzzles
    ratings = [rate(*puzzle.load()) for puzzle in puzzles]
    levels = [rating.level for rating in ratings]
    assert [puzzle.difficulty for puzzle in puzzles] == levels == sorted(levels)
    assert levels[0] < levels[-1]
    for puzzle, rating in zip(puzzles, ratings, strict=True):
        is_exempt = name == "tutorial" or (name == "papers" and "seed" not in puzzle.recipe)
        assert is_exempt or rating.random_wins <= 0.25, puzzle.id


def test_the_rating_agrees_with_real_games_against_perfect():
    formula, wins = load("hard/equality-3"), 0
    for seed in range(200):
        game = Game(formula, FORALL, "cegar")
        while game.reply() is not None and not game.winner:
            game.play(*random_move(game.position, Random(seed)))
        wins += game.winner is FORALL
    assert rate(formula).random_wins == 1 / 8 == pytest.approx(wins / 200, abs=0.05)


@pytest.mark.parametrize("side", [EXISTS, FORALL])
@pytest.mark.parametrize("level", LEVELS)
def test_endless_puzzles_have_their_level_and_can_be_won(level, side):
    formula = random_formula(level, 11, side)
    assert (solve(formula, "qdpll").winner, rate(formula).level) == (side, level)


def test_the_puzzle_of_a_day_is_always_the_same():
    assert load("daily/2030-01-07") == load("daily/2030-01-07") != load("daily/2030-01-08")
    assert endless_puzzle("daily/2030-13-45") is None


def test_one_puzzle_leads_to_the_next():
    assert puzzle_after(bundled_set("tutorial").puzzles[-1]) == bundled_set("implications").puzzles[0]
    assert puzzle_after(PUZZLES[-1]) is None
    assert puzzle_after(endless_puzzle("endless/3-9")).id == "endless/3-10"
    assert endless_set({"endless/1-1"}).puzzles[1].id == "endless/1-2"
