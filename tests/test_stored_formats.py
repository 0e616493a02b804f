"""What version 1 of each format stored must open whole in every release. The samples are never changed."""

import shutil

import pytest

from puzzles.manifest import read_set
from puzzles.pictures.finding import find_picture
from qbftui import Game, load, solve
from qbftui.debugger.opening import open_subject
from qbftui.playing.saving import named_moves
from qbftui.playing.session import Session
from qbftui.playing.store import Medal, Store
from tests.support.outside import VERSION_1
from tests.support.runs import whole


def test_the_store_keeps_its_medals_settings_and_games(tmp_path):
    shutil.copy(VERSION_1 / "qbftui.sqlite", tmp_path)
    store = Store(tmp_path)
    assert (store.notice, store.medals()) == ("", {"tutorial/copycat": Medal.CLEAN, "endless/1-1": Medal.WON})
    assert (store.setting("theme"), store.setting("propagate")) == ("qbftui-light", "off")
    (piped, piped_lost), (puzzle, puzzle_lost) = (Session.resumed(saved.data) for saved in store.saved_games())
    piped_moves, puzzle_moves = ([move.words for move in named_moves(each.game)] for each in (piped, puzzle))
    assert (piped.game.side, piped_moves, piped_lost) == ("forall", [["¬knock"]], 0)
    assert (puzzle.title, puzzle_moves, puzzle.score.is_helped, puzzle_lost) == ("Look ahead", [["a"], ["x"]], True, 0)


@pytest.mark.parametrize(
    ("name", "engine", "steps", "first_move"),
    [("clauses", "qcdcl", 21, "a"), ("circuit", "cegar", 14, "knock"), ("domains", "subset-dp", 61, "a")],
)
def test_a_recorded_run_replays_to_its_end(name, engine, steps, first_move):
    subject = open_subject(str(VERSION_1 / f"{name}.jsonl"), 1 << 20)
    timeline = whole(subject.start())
    assert (timeline.engine, len(timeline), timeline.truth, subject.warnings) == (engine, steps, True, [])
    assert (subject.formula.move_name(1), solve(subject.formula).truth) == (first_move, True)


def test_a_puzzle_set_keeps_its_texts_and_its_board():
    umbrella, nim = read_set(VERSION_1 / "set").puzzles
    texts = umbrella.title, umbrella.story, umbrella.hint, umbrella.lesson, umbrella.coaching(umbrella.load()[0], {1})
    assert texts == ("Rain", "Stay dry.", "Look up.", "React.", "It is raining.")
    facts = umbrella.side, umbrella.truth, umbrella.difficulty, umbrella.engine, umbrella.shows_graph
    assert facts == ("exists", True, 1, "scc", True)
    formula, board = nim.load()
    game = Game(formula, "both", board=board)
    game.play("b2")
    assert find_picture(formula, board, nim).lines(game.position.true) == ["   1  2", "a  ●", "b  ●  ·"]


def test_a_constraint_problem_keeps_its_values_and_its_truth():
    formula = load(VERSION_1 / "colours.qcsp")
    assert (formula.show_clause(formula.clauses[0]), solve(formula).truth) == ("a ≠ red ∨ b ≠ red", True)
