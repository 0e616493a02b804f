"""A student's results on a folder of puzzles, the teacher's check of them, and the daily puzzle."""

import json
from datetime import date, timedelta

import pytest

from qbftui.playing.daily import streak
from qbftui.playing.store import Medal, Store
from tests.support.outside import run_qbftui

MANIFEST = """version = 2
title = "Week 1"
[[puzzle]]
name = "tea"
title = "=Tea"
side = "exists"
prefix = "exists tea cake"
clauses = ["tea cake", "-tea -cake", "-tea cake"]
[[puzzle]]
name = "other"
title = "Other"
side = "exists"
prefix = "exists a b"
clauses = ["a b"]
"""


@pytest.fixture
def week(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "week").mkdir()
    (tmp_path / "week/puzzles.toml").write_text(MANIFEST)
    run_qbftui("play", "week/tea", "--plain", stdin="f\n")
    return tmp_path


def test_json_has_the_medal_and_the_moves(week):
    rows = json.loads(run_qbftui("puzzles", "week", "--json").stdout)
    assert [(row["medal"], row["answer"]) for row in rows] == [("star", ["exists ¬tea"]), (None, [])]


@pytest.mark.parametrize("form", ["--json", "--csv"])
def test_results_are_checked_again_and_a_forged_win_is_refused(week, form):
    results = run_qbftui("puzzles", "week", form).stdout
    (week / "honest").write_text(results)
    (week / "forged").write_text(results.replace("¬tea", "tea").replace("\\u00actea", "tea"))
    honest, forged = (run_qbftui("puzzles", "week", "--check", name) for name in ("honest", "forged"))
    assert (honest.returncode, honest.stdout.splitlines()[-1]) == (0, "honest: 1 of 2 right (1 not won)")
    both = run_qbftui("puzzles", "week", "--check", "honest", "forged")
    assert (both.returncode, both.stdout) == (3, honest.stdout + forged.stdout)
    assert (forged.returncode, forged.stdout.splitlines()[-1]) == (3, "forged: 0 of 2 right (1 not won)")


def test_results_that_a_spreadsheet_has_saved_again_are_read(week):
    saved = run_qbftui("puzzles", "week", "--csv").stdout.replace(",", ";").replace("id;", "ID;")
    (week / "saved").write_text(f"{saved};;;;;;\n")
    assert run_qbftui("puzzles", "week", "--check", "saved").stdout.splitlines()[0] == "★ week/tea: right"


def test_results_of_another_set_are_not_marked_wrong(week):
    (week / "honest").write_text(run_qbftui("puzzles", "week", "--csv").stdout)
    done = run_qbftui("puzzles", "--check", "honest")
    assert (done.returncode, done.stdout) == (1, "")
    assert "Name their folder" in done.stderr


def test_a_title_is_no_formula_in_a_spreadsheet(week):
    assert ",'=Tea," in run_qbftui("puzzles", "week", "--csv").stdout


def test_a_win_of_todays_puzzle_starts_a_streak_and_a_late_win_does_not_lengthen_it():
    store, today = Store.shared(), date.today()
    store.award(f"day/{today - timedelta(1)}", Medal.CLEAN, ["exists a"])
    assert streak(store, today) == 0
    store.award(f"day/{today}", Medal.CLEAN, ["exists a"])
    assert (streak(store, today), streak(store, today + timedelta(1)), streak(store, today + timedelta(2))) == (1, 1, 0)
    assert f"1-day streak · qbftui play day/{today}" in run_qbftui("puzzles", "--daily").stdout
