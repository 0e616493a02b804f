import hashlib
import json
from datetime import date, timedelta

import pytest

from puzzles.catalogue import bundled_set, find_puzzle, path_puzzles
from puzzles.mined import LEVELS, rows_of
from puzzles.pictures.lookup import find_picture
from puzzles.puzzle import Prediction
from qbftui import load
from qbftui.course.endless import endless_puzzle, unwon_by_level
from qbftui.course.order import puzzle_after
from qbftui.course.quiz import Quiz
from qbftui.course.rating import rate
from solvers.errors import QbfError


def test_one_puzzle_leads_to_the_next():
    assert puzzle_after(find_puzzle("tutorial/first-repair")).id == "boards/hex-bridge"
    assert puzzle_after(find_puzzle("boards/hex-bridge")).id == "strategies/eight-stones"
    assert puzzle_after(find_puzzle("repairs/pairs-1")).id == "repairs/pairs-2"
    assert puzzle_after(path_puzzles()[-1]).id == "mined/3-1"
    assert puzzle_after(find_puzzle("papers/apt-figure")).id == "papers/backtrack-once"
    assert [puzzle_after(endless_puzzle(each)).id for each in ("endless/3-9", "mined/3-9")] == [
        "endless/3-10",
        "mined/3-10",
    ]
    assert [puzzle.id for puzzle in unwon_by_level({"mined/1-1"})[:2]] == ["mined/1-2", "mined/2-1"]


def test_a_retired_puzzle_leads_back_into_its_set():
    assert puzzle_after(find_puzzle("hard/kbkf-3")) == bundled_set("hard").puzzles[0]


def test_the_days_of_three_months_all_have_puzzles_of_their_own():
    days = [endless_puzzle(f"day/{date(2030, 1, 1) + timedelta(days)}") for days in range(91)]
    assert len({json.dumps(day.recipe) for day in days}) == len(days)
    assert load("daily/today") == load(f"daily/{date.today()}") != load("day/today")
    assert endless_puzzle("day/2030-13-45") is None


@pytest.mark.parametrize("level", LEVELS)
def test_mined_puzzles_are_won_by_their_side_and_have_their_level(level):
    for number in (1, 2, 10**17):
        puzzle = endless_puzzle(f"mined/{level}-{number}")
        rating = rate(*puzzle.load())
        assert (rating.side, rating.level, bool(rating.thoughts)) == (puzzle.side, level, True)
        assert all((puzzle.title, puzzle.story, puzzle.rules, puzzle.hint))
        assert puzzle.shows_graph or find_picture(*puzzle.load(), puzzle)


def test_a_mined_id_keeps_its_formula():
    samples = [load(f"mined/{level}-{number}") for level in LEVELS for number in range(1, 13)] + [
        load("day/2030-01-07")
    ]
    content = [[*map(rows_of, LEVELS)], [(each.prefix.blocks, each.clauses, each.names) for each in samples]]
    assert hashlib.sha256(json.dumps(content).encode()).hexdigest()[:16] == "3ef73e3a0db0e181"


def test_a_quiz_asks_its_questions_in_turn_and_judges_each_answer():
    questions = [Prediction("First?", ("a", "b"), 2, "So."), Prediction("Second?", ("c", "d"), 1, "Thus.")]
    quiz, sloppy = Quiz(questions), Quiz(questions)
    with pytest.raises(QbfError, match="from 1 to 2"):
        quiz.answer(3)
    assert (quiz.answer(2), quiz.lines()) == (True, ["Second?", "  predict 1: c", "  predict 2: d"])
    assert (quiz.answer(1), quiz.question, quiz.verdict()) == (True, None, "Right. Thus.")
    assert (sloppy.answer(1), sloppy.verdict()) == (False, "No. The answer: b. So.")
