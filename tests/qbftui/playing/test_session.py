import os
import signal
from contextlib import closing, contextmanager

import pytest

from benchmarks.workloads import pigeonhole
from qbftui.playing.request import Request
from qbftui.playing.session import Session
from qbftui.playing.store import Medal, Store
from qbftui.sources import Opened
from tests.support.processes import are_gone, eventually

LESSON, PUZZLE = "tutorial/first-move", "course/tea"


@pytest.fixture(autouse=True)
def own_puzzle(tmp_path, monkeypatch):
    """The first lesson again, as a puzzle of a user's set."""
    monkeypatch.chdir(tmp_path)
    (tmp_path / "course").mkdir()
    (tmp_path / "course/puzzles.toml").write_text(_MANIFEST)


_MANIFEST = """version = 2
title = "Course"
[[puzzle]]
name = "tea"
title = "Tea"
side = "exists"
prefix = "exists tea cake"
clauses = ["tea cake", "-tea -cake", "-tea cake"]
"""


@contextmanager
def started(source, analyse=True, **options):
    opened = None if isinstance(source, str) else Opened(source)
    with closing(Session.open(Request("-" if opened else source, **options), opened=opened)) as session:
        session.start(Store.shared(), analyse)
        yield session


def test_the_opponent_replies_and_the_position_is_judged_and_its_strategy_read():
    with started("tutorial/strategy", side="exists") as session:
        session.worker.wait()
        assert (session.game.to_move, session.judgement.winner, session.report.check) == ("exists", "exists", "checked")
        assert len(session.report.readings[0].depends_on) == 2


def test_an_answer_to_a_position_that_is_gone_is_dropped():
    with started("tutorial/look-ahead", side="both") as session:
        session.play("a")
        session.play("-x")
        session.worker.wait()
        assert session.judgement.winner == "forall"


def test_an_engine_that_dies_once_is_started_again():
    with started("tutorial/copycat") as session:
        os.kill(session.worker.child.pid, signal.SIGKILL)
        session.worker.wait()
        assert "killed by signal 9" in session.worker.trouble
        assert (session.game.to_move, session.game.moves[0].note) == ("exists", "")


def test_when_it_keeps_dying_the_move_is_a_guess_and_the_game_goes_on():
    with started(pigeonhole(), analyse=False, side="exists") as session:
        while not session.worker.is_idle:
            os.kill(session.worker.child.pid, signal.SIGKILL)
            session.worker.poll(timeout=5)
        assert session.game.moves[0].note == "a guess: the engine's process was killed by signal 9"


def test_thinking_shows_progress_and_can_be_cancelled():
    with started(pigeonhole(), analyse=False, side="exists", think=600) as session:
        eventually(lambda: session.worker.poll() or session.worker.counters)
        child = session.worker.child.pid
        session.interrupt()
        assert session.game.moves[0].note == "a guess: you stopped the engine"
        assert are_gone([child])


def medal_for_a_win(session):
    session.play("f")
    return session.medal


def ignore(*answer):
    pass


LOOKS = {
    "hint": lambda session: session.hint(ignore),
    "why": lambda session: session.explain(ignore),
    "review": lambda session: session.review(ignore),
    "strategy": Session.show_strategy,
    "finish": Session.finish_block,
}


@pytest.mark.parametrize("look", LOOKS)
def test_seeing_the_answer_costs_the_star_after_a_restart_and_in_a_later_run_too(look):
    with started(PUZZLE, analyse=False) as session:
        LOOKS[look](session)
        session.restart()
        assert medal_for_a_win(session) is Medal.WON
    with started(PUZZLE, analyse=False) as session:
        assert medal_for_a_win(session) is Medal.WON


@pytest.mark.parametrize("look", LOOKS)
def test_help_in_a_lesson_costs_the_star_only_until_a_restart(look):
    with started(LESSON, analyse=False) as session:
        LOOKS[look](session)
        assert medal_for_a_win(session) is Medal.WON
        session.restart()
        assert medal_for_a_win(session) is Medal.CLEAN


def test_finding_the_losing_move_and_trying_again_is_free():
    with started(PUZZLE, analyse=False) as session:
        session.play("t")
        found = []
        session.find_losing_move(found.append)
        session.worker.wait()
        session.retry(found[0].number)
        assert medal_for_a_win(session) is Medal.CLEAN


def test_watching_the_engine_play_the_puzzles_side_costs_the_star():
    with started(PUZZLE, analyse=False, side="none"):
        pass
    with started(PUZZLE, analyse=False) as session:
        assert medal_for_a_win(session) is Medal.WON


def test_an_undo_costs_the_star_of_that_attempt_only():
    with started(PUZZLE, analyse=False) as session:
        session.play("t")
        session.undo()
        assert medal_for_a_win(session) is Medal.WON
        session.restart()
        assert medal_for_a_win(session) is Medal.CLEAN
    assert Store().medals() == {session.puzzle.address: Medal.CLEAN}


def test_an_unfinished_game_is_resumed_where_it_stood_and_a_finished_one_is_forgotten():
    store = Store.shared()
    with started("tutorial/look-ahead", analyse=False, opponent="greedy") as session:
        session.worker.wait()
        session.play("x")
        resumed, lost = Session.resumed(store.saved_games()[0].data)
        assert (resumed.game.moves, resumed.game.setup.opponent, lost) == (session.game.moves, "greedy", 0)
        while not session.game.winner:
            session.finish_block()
            session.worker.wait()
    assert (store.saved_games(), store.medals()) == ([], {"tutorial/look-ahead": Medal.WON})
