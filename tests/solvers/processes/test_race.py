"""Work in processes of its own, and the race between them: by fork, and as on systems that have none."""

import gc
import os
import signal
import threading
import time
from dataclasses import replace
from functools import partial

import pytest
from hypothesis import given, settings

from benchmarks.workloads import pigeonhole
from puzzles.families.crafted import parity
from qbftui import load
from solvers.engines.modern import auto, auto_race
from solvers.engines.registry import find_engine
from solvers.errors import EngineFailure, InputError, LimitReached
from solvers.processes import worker
from solvers.processes.child import Child
from solvers.processes.fork import can_fork
from solvers.processes.portfolio import Contender, Race
from solvers.processes.worker import Apart, the_work_itself
from solvers.runs.run import Limits, Run
from solvers.strategy.checker import find_flaw
from tests.support.engines import assert_solves
from tests.support.formulas import circuits, formulas, qdimacs
from tests.support.processes import are_gone, eventually

needs_fork = pytest.mark.skipif(not can_fork(), reason="needs fork, to pass on a patch")


@pytest.fixture(params=["fork", "child"])
def either_start(request, monkeypatch):
    if request.param == "child":
        monkeypatch.setattr(worker, "can_fork", lambda: False)


def own_pid(run):
    return os.getpid()


def never_done(*arguments):
    while True:
        arguments[-1].counters["steps"] += 1
        arguments[-1].tick()


def deaf(run):
    time.sleep(600)


def dying(run):
    os.kill(os.getpid(), signal.SIGKILL)


def refusing(run):
    raise InputError("no")


def done_after(seconds, run):
    ends = time.process_time() + seconds
    while time.process_time() < ends:
        run.tick()
    return seconds


def contender(task, **options):
    return Contender("", Apart(task), the_work_itself, **options)


def test_work_that_watches_no_clock_ends_with_its_time(either_start):
    before = set(Child.running)
    with pytest.raises(LimitReached, match="out of time"):
        Apart(deaf).ask(the_work_itself, Run(Limits(0.2)))
    assert Child.running <= before


def test_errors_and_deaths_reach_the_caller(either_start):
    with pytest.raises(InputError, match="no"):
        Apart(refusing).ask(the_work_itself, Run())
    with pytest.raises(EngineFailure):
        Apart(dying).ask(the_work_itself, Run())


def test_finished_work_outlives_a_question_that_is_called_off_but_not_its_owner(either_start):
    work = Apart(own_pid)
    pid = work.ask(the_work_itself, Run())
    with pytest.raises(LimitReached):
        work.ask(never_done, Run(Limits(0.1)))
    assert work.ask(the_work_itself, Run()) == pid != os.getpid()
    del work
    gc.collect()  # The traceback that pytest caught refers to it.
    assert eventually(lambda: are_gone([pid]))


@needs_fork
def test_only_a_few_processes_wait_and_the_others_work_again_when_asked():
    works = [Apart(own_pid) for _ in range(6)]
    pids = [work.ask(the_work_itself, Run()) for work in works]
    assert are_gone(pids[:2])
    assert works[-1].ask(the_work_itself, Run()) == pids[-1]
    assert works[0].ask(the_work_itself, Run()) not in pids


def test_work_can_be_asked_about_after_the_thread_that_began_it_has_ended():
    work = Apart(partial(done_after, 0.01))
    thread = threading.Thread(target=work.ask, args=(the_work_itself, Run()))
    thread.start()
    thread.join()
    assert work.ask(the_work_itself, Run()) == 0.01


@pytest.mark.parametrize("jobs", [1, 2])
def test_the_race_goes_on_past_contenders_that_are_stuck_or_dead(either_start, jobs):
    with Race(Run(Limits(60, jobs=jobs))) as race:
        race.enter(contender(never_done), contender(dying), contender(partial(done_after, 0.1)))
        assert next(race.answers())[1] == 0.1


@needs_fork
def test_time_goes_by_share_and_by_promise_and_one_job_is_one_core():
    plain, favourite = contender(never_done), contender(never_done, share=2, promise=lambda told: 3 if told else 1)
    run = Run(Limits(1.5, jobs=1))
    with Race(run) as race, pytest.raises(LimitReached, match="out of time"):  # noqa: PT012
        race.enter(plain, favourite)
        next(race.answers())
    assert favourite.seconds > 3 * plain.seconds > 0
    assert favourite.seconds + plain.seconds <= run.seconds


@needs_fork
@pytest.mark.parametrize("winner", ["bdd", "cegar", "circuit", "expansion", "simplify"])
@settings(max_examples=12)
@given(formulas() | circuits())
def test_each_winner_gives_its_truth_move_and_strategy_from_its_own_process(winner, formula):
    with pytest.MonkeyPatch.context() as patch:
        shares = auto_race.shares
        patch.setattr(auto_race, "shares", lambda each: {winner: 1} if each is formula else shares(each))
        result = assert_solves(replace(auto.ENGINE, algorithm=auto_race.race), formula)
    assert result.engine == winner or (winner == "simplify" and result.engine.startswith("pre-"))


@needs_fork
def test_a_winner_hands_over_its_strategy_without_solving_again(monkeypatch, tmp_path):
    circuit, log = find_engine("circuit"), tmp_path / "runs"

    def counted(formula, run):
        with log.open("a") as file:
            file.write("x")
        return circuit.algorithm(formula, run)

    monkeypatch.setattr("solvers.engines.modern.circuit.ENGINE", replace(circuit, algorithm=counted))
    monkeypatch.setattr(auto_race, "shares", lambda _: {"circuit": 1})
    formula = parity(width=4, rows=3).formula
    result = replace(auto.ENGINE, algorithm=auto_race.race).solve(formula, Limits(60, jobs=1))
    assert find_flaw(formula, result.strategy) is None
    assert (result.strategy.author, log.read_text()) == ("circuit", "x")


def test_auto_races_without_fork_too(monkeypatch):
    monkeypatch.setattr(worker, "can_fork", lambda: False)
    monkeypatch.setattr(auto, "_MOST_CLAUSES_PROBED", 0)
    formula = load("hard/kbkf-3")
    result = auto.ENGINE.solve(formula, Limits(60))
    assert result.truth is False
    assert find_flaw(formula, result.strategy) is None


def test_auto_gives_2cnf_to_scc_and_starts_no_process_for_an_easy_formula(monkeypatch):
    monkeypatch.setattr(Apart, "put", None)
    monkeypatch.setattr(auto, "_PROBE_SECONDS", 30)  # However slow the machine is.
    assert auto.ENGINE.solve(qdimacs("a 1 0 / e 2 0 / 1 2 0")).engine == "scc"
    assert auto.ENGINE.solve(load("boards/nim-five")).engine == "cegar"


def test_a_race_that_is_out_of_time_leaves_no_process():
    before = set(Child.running)
    assert auto.ENGINE.solve(pigeonhole(), Limits(0.5)).stopped == "out of time"
    assert Child.running <= before
