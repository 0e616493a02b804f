"""The bundled strategy puzzles, and how a strategy is judged."""

from collections import Counter
from functools import cache

import pytest

from puzzles.catalogue import bundled_set, find_puzzle
from puzzles.pictures.lookup import find_picture
from qbftui.playing.attempts import open_attempt
from solvers.formula import EXISTS, FORALL
from solvers.notation.scope import FormulaScope
from solvers.runs.run import Limits
from solvers.strategy_text.compiler import propose
from solvers.strategy_text.parser import parse_strategy
from tests.support.oracle import beats_every_reply, matrix_holds

PUZZLES = (
    find_puzzle("tutorial/first-strategy"),
    *bundled_set("strategies").retired,
    *bundled_set("strategies").puzzles,
)
each_puzzle = pytest.mark.parametrize("puzzle", PUZZLES, ids=lambda puzzle: puzzle.id)


@cache
def task_of(address):
    puzzle = find_puzzle(address)
    return open_attempt(puzzle).task


def judged(address, text):
    return task_of(address).judge(text, Limits(jobs=1))


def test_there_are_enough_for_both_sides_and_they_get_harder():
    sides = Counter(puzzle.side for puzzle in PUZZLES)
    assert (len(PUZZLES) >= 20, sides[FORALL] >= 5, sides[EXISTS] >= 10) == (True, True, True)
    levels = [puzzle.difficulty for puzzle in PUZZLES]
    assert levels == sorted(levels)


@pytest.mark.parametrize("name", ["strategies", "repairs"])
def test_each_has_its_words_and_fits_a_small_screen(name):
    for puzzle in bundled_set(name).puzzles:
        texts = (puzzle.title, puzzle.story, puzzle.hint, puzzle.lesson)
        assert all(texts), puzzle.id
        assert len(puzzle.story) <= 350, puzzle.id
        if picture := find_picture(*puzzle.load(), puzzle):
            lines = picture.lines(())
            assert (max(map(len, lines)) <= 29, len(lines) <= 5) == (True, True), puzzle.id


@each_puzzle
def test_the_answer_wins_every_play_and_has_the_smallest_known_size(puzzle):
    task = task_of(puzzle.id)
    verdict = judged(puzzle.id, task.answer)
    assert (verdict.kind, verdict.size) == ("right", task.smallest)
    formula = task.model.formula
    proposal = propose(FormulaScope(formula, formula.stated), parse_strategy(task.answer))
    assert (proposal.strategy.player, proposal.omitted) == (puzzle.side, ())
    assert beats_every_reply(formula, proposal.strategy)
    assert puzzle.truth is (puzzle.side is EXISTS)


@each_puzzle
def test_no_answer_wins_that_is_empty_unfinished_or_leaves_a_move_out(puzzle):
    task = task_of(puzzle.id)
    lines = task.answer.split("\n")
    shortened = ["\n".join(lines[:place] + lines[place + 1 :]) for place in range(len(lines))]
    for text in ("", "# nothing", "true", "let a9 = true", task.start, *shortened):
        assert judged(puzzle.id, text).kind == "unreadable", text


@each_puzzle
@pytest.mark.parametrize("place", [0, -1])
def test_playing_all_false_or_all_true_is_beaten_by_a_play_that_follows_it(puzzle, place):
    task = task_of(puzzle.id)
    labels = {move.name: move.value.options[place].label for move in task.wanted}
    verdict = judged(puzzle.id, "\n".join(f"{name} = {label}" for name, label in labels.items()))
    assert verdict.kind == "wrong"
    assert {move.name: move.label(verdict.play) for move in task.wanted} == labels
    assert matrix_holds(task.model.formula, verdict.play) is (puzzle.side is FORALL)


@pytest.mark.parametrize(
    ("name", "text", "place", "words"),
    [
        ("forecast", "pack = rain\nopen = rain", (1, 8), "played later"),
        ("forecast", "pack = clody\nopen = rain", (1, 8), "Did you mean 'cloudy'"),
        ("forecast", "pack = cloudy\nopen = rain\nrain = false", (3, 1), "not ∃'s to play"),
        ("forecast", "pack = cloudy", (0, 0), "no line yet for open"),
        ("copycat", "x = `never on alone`", (1, 1), "depends on itself"),
        ("rock-paper-scissors", "mine = if theirs.0 then rock else paper", (1, 11), "used whole"),
    ],
)
def test_a_mistake_is_told_with_its_place(name, text, place, words):
    verdict = judged(f"strategies/{name}", text)
    assert (verdict.kind, (verdict.line, verdict.column)) == ("unreadable", place)
    assert words in verdict.message


def test_a_number_that_is_no_option_does_not_win():
    verdict = judged("strategies/eight-stones", "reply1 = 0\nreply2 = 8 - take1 - take2")
    assert (verdict.kind, verdict.line) == ("wrong", 1)
    assert "no legal move" in verdict.message


def test_the_order_of_play_cannot_be_dodged_through_a_let_of_the_formula():
    verdict = judged("strategies/water-tank", "pump1 = true\npump2 = level2 < 3\npump3 = level2 < 3")
    assert (verdict.kind, verdict.line) == ("unreadable", 2)


def test_plays_are_counted_only_where_all_of_them_are_legal():
    assert judged("strategies/fox", "look1 = 2\nlook2 = 3\nlook3 = 3\nlook4 = 2").message == "No play beats it."
    assert "all 9 plays" in judged("strategies/eight-stones", "reply1 = 4 - take1\nreply2 = 4 - take2").message


@pytest.mark.parametrize(("reply", "number"), [("take2 + 1", 4), ("0", 0), ("7", 7), ("0 - 2", -2)])
def test_a_number_out_of_range_is_named_with_its_range(reply, number):
    verdict = judged("strategies/eight-stones", f"reply1 = 4 - take1\nreply2 = {reply}")
    assert f"reply2 would be {number}; it must be 1 to 3" in verdict.message
