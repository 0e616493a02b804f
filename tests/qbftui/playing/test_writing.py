"""An attempt at a strategy or a repair: its score, its draft, and users' own sets."""

import os
import shutil
import signal
from contextlib import closing, contextmanager

import pytest

from puzzles.catalogue import find_puzzle
from qbftui.course.notation_help import completions
from qbftui.playing.attempts import open_attempt
from qbftui.playing.draft import AttemptStage
from qbftui.playing.store import Medal, Store
from solvers.errors import InputError, QbfError
from solvers.processes.child import Child
from tests.support.outside import ROOT

SET = ROOT / "tests" / "fixtures" / "v2" / "writing"


@contextmanager
def attempt_at(address):
    with closing(open_attempt(find_puzzle(str(address)))) as attempt:
        attempt.start(Store.shared())
        yield attempt


def verdict_on(attempt, text):
    attempt.write(text)
    attempt.test()
    return attempt.poll(timeout=60)


def test_failed_tests_are_free_and_the_best_size_is_kept():
    with attempt_at("strategies/copycat") as attempt:
        assert verdict_on(attempt, "x = true").kind == "wrong"
        assert Store.shared().medals() == {}
        verdict_on(attempt, "x = a & a")
        assert "It has 3 symbols, and 1 can be done" in attempt.praise()
        verdict_on(attempt, "x = !!!!a")
        attempt.restart()
    with attempt_at("strategies/copycat") as attempt:
        assert (attempt.draft.text, attempt.sizes()) == ("x = ", "your best: 3 symbols · shortest known: 1 symbol")
    assert Store.shared().medals() == {"strategies/copycat": Medal.CLEAN}
    assert Store.shared().saved_games() == []


@pytest.mark.parametrize("help_taken", ["hint", "reveal"])
def test_help_costs_the_star_for_good(help_taken):
    with attempt_at("strategies/copycat") as attempt:
        getattr(attempt, help_taken)()
        attempt.restart()
    with attempt_at("strategies/copycat") as attempt:
        verdict_on(attempt, "x = a")
    assert Store.shared().medals() == {"strategies/copycat": Medal.WON}


def test_a_repair_goes_by_its_steps_and_a_wrong_claim_costs_the_star_until_a_restart():
    with attempt_at(SET / "door") as attempt:
        with pytest.raises(QbfError, match="by the story too"):
            attempt.claim_play()
        assert not attempt.is_helped
        with pytest.raises(QbfError, match="there is such a play"):
            attempt.claim_no_play()
        assert attempt.is_helped
        attempt.restart()
        attempt.turn_move(attempt.model.moves[1], 1)
        attempt.claim_play()
        assert (attempt.draft.step, attempt.is_helped) == (AttemptStage.ACCUSE, False)
        with pytest.raises(QbfError, match="not “be polite”"):
            attempt.accuse(1)
        attempt.accuse(2)
        assert attempt.draft.text == 'rule "keep the warmth in":\n    knock -> !open'
        assert verdict_on(attempt, "rule: knock | !open").kind == "right"
        assert attempt.medal is Medal.WON


def test_a_draft_of_version_1_opens_whole():
    Store.shared().set_setting(f"draft {SET / 'door'}", (SET / "draft.json").read_text())
    with attempt_at(SET / "door") as attempt:
        assert (attempt.draft.step, attempt.draft.text, attempt.play) == (AttemptStage.WRITE, "rule: open ->", (1, 2))
        assert attempt.is_helped


@pytest.mark.parametrize("stored", ["{", "[]", '{"version": 2}', '{"version": 1, "step": "?", "play": 3}'])
def test_a_damaged_draft_is_passed_over(stored):
    Store.shared().set_setting("draft strategies/copycat", stored)
    with attempt_at("strategies/copycat") as attempt:
        assert attempt.draft.text == "x = "


def test_an_engine_plays_the_moves_that_need_no_line_and_a_dead_judge_is_replaced():
    with attempt_at(SET / "echo") as attempt:
        assert "“differ”" in verdict_on(attempt, attempt.draft.text).message
        (judge,) = Child.running
        os.kill(judge, signal.SIGKILL)
        assert "could not be judged" in verdict_on(attempt, "x = !a").message
        assert verdict_on(attempt, "y = true").kind == "unreadable"
        assert verdict_on(attempt, "x = !a").kind == "right"


@pytest.mark.parametrize(
    ("name", "old", "new", "message"),
    [
        ("echo", 'write = ["x"]', 'write = ["a"]', "line 12: .*'a' is none of ∃'s moves"),
        ("echo", '"x = !a"', '"x = !b"', "line 14: .*'b' is not declared"),
        ("echo", "start =", "begin =", "line 13: .*'begin' is no key"),
        ("door", 'fault = "keep', 'fault = "kept', "line 24: .*is none of 'order', 'be polite'"),
        ("door", "open -> knock", "open -> !knock", "line 25: .*changes what the formula means"),
        ("door", "open -> knock", "open ->", "line 25: .*expected a name"),
        ("door", 'file = "door.qbf"', 'prefix = "exists x"\nclauses = ["x"]', "needs a 'file' in the notation"),
    ],
)
def test_a_mistake_in_a_task_is_told_with_its_line(tmp_path, name, old, new, message):
    manifest = shutil.copytree(SET, tmp_path / "set") / "puzzles.toml"
    manifest.write_text(manifest.read_text().replace(old, new))
    with pytest.raises(InputError, match=message):
        open_attempt(find_puzzle(str(tmp_path / "set" / name)))


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ("x = co", ["coat", "count"]),
        ("x = count(coat,ra", ["rain"]),
        ("x = m[1,", ["m[1,2]"]),
        ("x = fr", ["`free(a)`"]),
        ("x = bo", ["both"]),
        ("x = coat", []),
        ('rule "co', []),
        ("# co", []),
    ],
)
def test_completion(typed, expected):
    assert completions(["coat", "rain", "m[1,2]", "`free(a)`", "count"], "let both = rain", typed)[1] == expected
