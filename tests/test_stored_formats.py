"""What a release stored must open whole in every later one. The samples are never changed."""

import shutil

import pytest

from puzzles.manifest import read_set
from puzzles.pictures.lookup import find_picture
from qbftui import Game, load, solve
from qbftui.debugger.inputs import open_subject
from qbftui.playing.draft import load_draft
from qbftui.playing.formula_drafts import formula_drafts
from qbftui.playing.results import read_results
from qbftui.playing.saved_game import named_moves
from qbftui.playing.session import Session
from qbftui.playing.store import Medal, Store
from solvers.outline.comments import gate_titles
from tests.support.outside import VERSION_1, VERSION_2, VERSION_3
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


def test_a_store_keeps_its_drafts_the_answers_seen_and_its_backlog(tmp_path):
    shutil.copytree(VERSION_2 / "home", tmp_path, dirs_exist_ok=True)
    store = Store(tmp_path)
    assert store.medals() == {"strategies/copycat": Medal.CLEAN, "tutorial/copycat": Medal.WON}
    assert (store.has_seen_answer("boards/pincer"), load_draft(store, "strategies/adder").text) == (True, "s0 = a0 ^")
    ((session, lost),) = (Session.resumed(saved.data) for saved in store.saved_games())
    assert (len(session.game.moves), lost) == (1, 0)


def test_a_recorded_run_keeps_its_outline():
    subject = open_subject(str(VERSION_2 / "outlined.jsonl"), 1 << 20)
    assert whole(subject.start()).truth is True
    assert [value.name for value in subject.outline.values] == ["coat", "layers"]
    assert {"no storms", "stay dry", "stay warm"} <= {rule.name for rule in subject.outline.rules}


def test_a_recorded_circuit_of_the_first_release_keeps_its_headings():
    assert gate_titles(open_subject(str(VERSION_1 / "circuit.jsonl"), 1 << 20).formula) == {4: "Answer the door"}


def test_a_store_keeps_its_winning_moves_and_its_typed_formulas(tmp_path):
    shutil.copy(VERSION_3 / "qbftui.sqlite", tmp_path)
    store = Store(tmp_path)
    assert store.win_record("tutorial/first-move") == ("2026-12-24", ("exists ¬tea",))
    assert [*formula_drafts(store).values()] == ["∀x ∃y (x ↔ y)"]
    ((session, lost),) = (Session.resumed(saved.data) for saved in store.saved_games())
    assert (session.game.formula.typed.as_typed, session.game.assignment, lost) == ("∀x ∃y (x ↔ y)", (1,), 0)


@pytest.mark.parametrize("name", ["results.csv", "results.json"])
def test_a_students_results_can_still_be_checked(name):
    won, unplayed = read_results(str(VERSION_3 / name))
    assert (won, unplayed.medal) == (("set/umbrella", Medal.CLEAN, ("forall ¬rain",)), Medal.NONE)
