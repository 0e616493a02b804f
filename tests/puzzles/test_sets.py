"""The bundled puzzles of the kind `play`."""

import re
from collections import Counter
from statistics import mean

import pytest

from puzzles.catalogue import bundled_set, bundled_sets, chapters, path_puzzles
from puzzles.pictures.lookup import find_picture
from qbftui import Game, solve
from solvers.engines.registry import find_engine
from solvers.formats.qdimacs import write_qdimacs
from solvers.formula import FORALL
from solvers.strategy.checker import find_flaw
from tests.support.outside import needs_depqbf, truth_by_depqbf

LISTED = [puzzle for each in bundled_sets() for puzzle in each.puzzles if puzzle.kind == "play"]
PUZZLES = LISTED + [puzzle for each in bundled_sets() for puzzle in each.retired if puzzle.kind == "play"]
each_puzzle = pytest.mark.parametrize("puzzle", PUZZLES, ids=lambda puzzle: puzzle.id)


def test_there_are_enough_puzzles_and_each_has_its_words():
    assert len(LISTED) >= 50
    assert Counter(puzzle.side for puzzle in LISTED)[FORALL] >= 15
    for puzzle in PUZZLES:
        formula, _ = puzzle.load()
        assert all((puzzle.title, puzzle.story, puzzle.hint, puzzle.lesson)), puzzle.id
        assert not find_engine(puzzle.engine or "auto").refusal(formula), puzzle.id
        assert all(formula.find_literal(when.partition("=")[0]) for line in puzzle.coach for when in line.when)


def test_only_the_first_lesson_shows_which_move_wins():
    assert [puzzle.id for puzzle in LISTED if puzzle.assist] == ["tutorial/first-move"]


def test_the_path_starts_with_the_tutorial_mixes_the_kinds_and_gets_harder():
    path = path_puzzles()
    assert chapters()[0].puzzles == bundled_set("tutorial").puzzles
    assert len(set(path)) == len(path)
    assert not any(puzzle.retired for puzzle in path)
    assert all({puzzle.kind for puzzle in each.puzzles} >= {"play", "strategy", "repair"} for each in chapters())
    levels = [mean(puzzle.difficulty for puzzle in each.puzzles) for each in chapters()]
    assert levels[0] < levels[1] < mean(levels[2:-1]) < levels[-1]


def test_a_puzzle_that_is_about_something_states_all_its_rules_and_is_drawn_on_a_small_screen():
    for puzzle in (puzzle for puzzle in PUZZLES if puzzle.set_name != "papers"):
        formula, board = puzzle.load()
        stated = sorted(index for rule in formula.stated.rules for index in rule.clauses)
        assert formula.circuit or stated == [*range(len(formula.clauses))], puzzle.id
        if picture := find_picture(formula, board, puzzle):
            lines = picture.lines(())
            assert (max(map(len, lines)) <= 38, len(lines) <= 11) == (True, True), puzzle.id
        else:
            assert puzzle.shows_graph or puzzle.retired or puzzle.set_name == "tutorial", puzzle.id


@each_puzzle
def test_the_truth_is_proved_and_the_stated_side_wins_by_a_move_of_its_own(puzzle):
    formula, board = puzzle.load()
    result = solve(formula, "cegar")
    assert (result.truth, result.winner) == (puzzle.truth, puzzle.side)
    assert find_flaw(formula, result.strategy) is None
    game = Game(formula, puzzle.side, "greedy", board=board, propagate=not puzzle.is_lesson)
    while game.reply() is not None and not game.winner:
        game.play(*result.strategy.play(game.playable, game.assignment))
    assert game.winner is puzzle.side
    assert any(move.player is puzzle.side for move in game.moves)


@needs_depqbf
@pytest.mark.parametrize(
    "puzzle", [puzzle for puzzle in PUZZLES if len(puzzle.load()[0].clauses) < 1_000], ids=lambda puzzle: puzzle.id
)
def test_depqbf_agrees(puzzle):
    assert truth_by_depqbf(write_qdimacs(puzzle.load()[0])) == puzzle.truth


EXPLAINED_IN = {
    "literal|clause": "tutorial/first-move",
    "prefix": "tutorial/penalty-save",
    "QBF": "tutorial/penalty-shot",
    "encod|solver": "tutorial/a-real-game",
    "propagat|unit": "tutorial/forced-moves",
    "universal": "tutorial/universal-reduction",
    "pure": "tutorial/pure-literals",
    "resolution": "tutorial/the-bridge",
    "strateg|Skolem|Herbrand": "tutorial/first-strategy",
    "invariant": "strategies/eight-stones",
    "frame axiom": "repairs/poltergeist",
    "fork": "tutorial/a-real-game",
    "assume": "strategies/two-guards",
    "resolvent": "proofs/one-step",
    "tautolog": "proofs/tautology",
    "xor": "strategies/third-heap",
    "long-distance": "proofs/merge",
    r"cegar|qcdcl|existential|CNF|SAT\b|a block|backjump|gate|Copycat|way to lose|tank again": None,
}


@pytest.mark.parametrize(("term", "home"), EXPLAINED_IN.items())
def test_on_the_path_a_term_first_appears_where_it_is_explained(term, home):
    def words(puzzle):
        return repr([puzzle.title, puzzle.story, puzzle.rules, puzzle.hint, puzzle.lesson, *puzzle.coach])

    uses = (puzzle.id for puzzle in path_puzzles() if re.search(rf"\b(?:{term})", words(puzzle)))
    assert next(uses, None) == home


def test_a_boards_story_counts_moves_as_the_board_does():
    numbers = ["three", "four", "five", "six", "seven"]
    told = [(puzzle, re.search(rf"({'|'.join(numbers)}|two)(?: more)? moves", puzzle.story)) for puzzle in LISTED]
    counts = {puzzle.id: (match[1], board) for puzzle, match in told if match and (board := puzzle.load()[1])}
    assert "tutorial/a-real-game" in counts
    assert [name for name, (word, board) in counts.items() if word != numbers[len(board.turns) - 3]] == []


STEPS_PREDICTED = {
    "apt-figure": "infer a, infer b, infer ¬c",
    "backtrack-once": "decide ant, conflict, decide ¬ant, decide dog, conflict, decide ¬dog, decide eel, decide ¬eel",
    "mixed-clauses": "decide e1, infer ¬e4, decide e2, decide e3, infer ¬u1, decide u2, solution, decide ¬u2, conflict",
    "rintanen-2": "infer a, infer x1, infer x2",
    "rintanen-4": "infer mid1, infer b",
    "rintanen-hanoi": "infer ¬mid1.disc3@B, decide ¬mid1.disc1@A, infer ¬mid1.disc2@C",
    "small-sets": "decide e3, decide e5, decide ¬e6, entry, conflict, decide ¬e3, decide ¬e6, conflict",
    "few-clauses": "decide e1, decide e2, decide e3, decide u1, infer e6, decide e4, conflict, decide ¬e4",
    "three-literals": "decide ¬e1, decide e2, infer e6, infer ¬e5, solution",
    "one-round": "decide u3, decide u4, decide ¬u1, decide ¬u2, solution",
    "yin-switches": "decide ¬x4, decide ¬x3, decide ¬x2, infer ¬x5, infer x1",
    "qcdcl-learns": "decide ¬a, decide ¬b, decide ¬u, force, conflict, learn a, backtrack, force a",
    "expansion-refines": "decide ¬a, decide ¬u, expand, decide a, decide u, expand, decide b",
}


@pytest.mark.parametrize("puzzle", bundled_set("papers").puzzles, ids=lambda puzzle: puzzle.id)
def test_the_engine_takes_the_steps_that_the_user_is_to_predict(puzzle):
    formula, events = puzzle.load()[0], []
    find_engine(puzzle.engine).solve(formula, observer=events.append)
    steps = iter({event.kind, *(f"{event.kind} {formula.show_literal(x)}" for x in event.literals)} for event in events)
    assert puzzle.predictions
    for wanted in STEPS_PREDICTED[puzzle.id.removeprefix("papers/")].split(", "):
        assert any(wanted in step for step in steps), wanted
