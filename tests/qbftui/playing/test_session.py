import os
import signal
from contextlib import closing

from benchmarks.workloads import pigeonhole
from qbftui import Game, load
from qbftui.playing.session import Session
from tests.support.processes import are_gone, eventually


def test_the_opponent_replies_and_the_position_is_judged_and_studied():
    with closing(Session(Game(load("tutorial/strategy"), "exists"))) as session:
        session.resume()
        session.wait()
        assert (session.game.to_move, session.judgement.winner, session.report.check) == ("exists", "exists", "checked")
        assert session.report.readings[0].expression == "a xor b"


def test_an_answer_to_a_position_that_is_gone_is_dropped():
    with closing(Session(Game(load("tutorial/look-ahead"), "both"))) as session:
        session.play("a")
        session.play("-x")
        session.wait()
        assert session.judgement.winner == "forall"


def test_an_engine_that_dies_once_is_started_again():
    with closing(Session(Game(load("tutorial/copycat"), "exists"))) as session:
        session.resume()
        os.kill(session.worker.child.pid, signal.SIGKILL)
        session.wait()
        assert "killed by signal 9" in session.trouble
        assert (session.game.to_move, session.game.moves[0].note) == ("exists", "")


def test_when_it_keeps_dying_the_move_is_a_guess_and_the_game_goes_on():
    with closing(Session(Game(pigeonhole(), "exists"), analyse=False)) as session:
        session.resume()
        while session.task:
            os.kill(session.worker.child.pid, signal.SIGKILL)
            session.poll(timeout=5)
        assert session.game.moves[0].note == "a guess: the engine's process was killed by signal 9"


def test_thinking_shows_progress_and_can_be_cancelled():
    with closing(Session(Game(pigeonhole(), "exists", think=600), analyse=False)) as session:
        session.resume()
        eventually(lambda: session.poll() or session.counters)
        child = session.worker.child.pid
        session.interrupt()
        assert session.game.moves[0].note == "a guess: you stopped the engine"
        assert are_gone([child])
