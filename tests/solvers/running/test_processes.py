import os
import signal
import subprocess
import sys
import threading
from dataclasses import replace

import pytest

from benchmarks.workloads import pigeonhole
from puzzles.families.crafted import parity
from qbftui import load
from solvers.engines.registry import find_engine
from solvers.engines.run import Limits, Run
from solvers.errors import EngineFailure, InputError
from solvers.formats.qdimacs import write_qdimacs
from solvers.running import portfolio
from solvers.running.child import Child
from solvers.strategy.checker import find_flaw
from tests.support.formulas import qdimacs
from tests.support.processes import are_gone, descendants, eventually


def double(parent, factor):
    print("a stray line, which must not reach the pipe")
    while True:
        if (number := parent.receive()) < 0:
            raise InputError("negative")
        parent.send(factor * number)


def never_done(formula, run):
    while True:
        run.tick()


STUCK = replace(find_engine("qdpll"), name="stuck", algorithm=never_done)


def test_a_child_answers_and_passes_on_its_error():
    with Child(double, 2) as child:
        child.send(21)
        assert child.receive() == 42
        child.send(-1)
        with pytest.raises(InputError, match="negative"):
            child.receive()


def test_a_child_that_is_killed_is_reported():
    with Child(double, 2) as child:
        os.kill(child.pid, signal.SIGKILL)
        with pytest.raises(EngineFailure, match="killed by signal 9"):
            child.receive()


def test_a_module_in_the_users_folder_does_not_shadow_ours_in_the_child(tmp_path, monkeypatch):
    (tmp_path / "pickle.py").write_text("raise SystemExit(3)")
    monkeypatch.chdir(tmp_path)
    with Child(double, 3) as child:
        child.send(1)
        assert child.receive() == 3


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_rival_wins_the_race_when_the_first_engine_is_stuck(jobs):
    threads = threading.active_count()
    result = portfolio.race([STUCK, find_engine("cegar")], load("hard/kbkf-3"), Run(Limits(60, jobs=jobs)))
    assert (result.truth, result.engine, result.can_build_strategy) == (False, "cegar", jobs == 1)
    assert eventually(lambda: threading.active_count() <= threads)


def test_a_race_that_nobody_finishes_ends_with_the_time_limit():
    assert portfolio.race([STUCK, STUCK], load("hard/kbkf-3"), Run(Limits(0.5, jobs=1))).stopped == "out of time"


def test_auto_has_a_strategy_for_a_verdict_from_another_process(monkeypatch):
    monkeypatch.setattr("solvers.engines.modern.cegar.ENGINE", STUCK)
    formula = parity(width=4, rows=3).formula
    result = find_engine("auto").solve(formula, Limits(60, jobs=3))
    monkeypatch.undo()
    assert result.engine in ("expansion", "circuit")
    assert find_flaw(formula, result.strategy) is None


def test_auto_gives_2cnf_to_scc_and_starts_no_process_for_an_easy_formula(monkeypatch):
    monkeypatch.setattr(portfolio, "Child", None)
    monkeypatch.setattr(portfolio, "_HEAD_START", 30)  # However slow the machine is.
    assert find_engine("auto").solve(qdimacs("a 1 0 / e 2 0 / 1 2 0")).engine == "scc"
    assert find_engine("auto").solve(load("boards/nim-five")).engine == "cegar"


@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGKILL])
@pytest.mark.parametrize(
    "options", [["--jobs", "2"], ["--engine", "cmd:sh -c 'sleep 600; true' {}"]], ids=["race", "outside"]
)
def test_no_child_outlives_the_parent(how, options, tmp_path):
    (tmp_path / "hard.cnf").write_text(write_qdimacs(pigeonhole()))
    with subprocess.Popen(
        [sys.executable, "-m", "qbftui", "solve", tmp_path / "hard.cnf", *options], stderr=subprocess.PIPE
    ) as parent:
        wanted = 1 if "--jobs" in options else 3
        children = eventually(lambda: (found := descendants(parent.pid)) and len(found) >= wanted and found)
        parent.send_signal(how)
        assert parent.communicate()[1] == b""
    assert eventually(lambda: are_gone(children))
