"""Work in processes of its own, and the race between them: by fork, and as on systems that have none."""

import gc
import os
import signal
import subprocess
import sys
import threading
import time
from dataclasses import replace
from functools import partial

import pytest
from hypothesis import HealthCheck, given, settings

from benchmarks.workloads import pigeonhole
from puzzles.families.crafted import parity
from qbftui import load
from solvers.engines.modern import auto, auto_race
from solvers.engines.registry import find_engine
from solvers.errors import EngineFailure, InputError, LimitReached
from solvers.processes import worker
from solvers.processes.child import Child
from solvers.processes.fork import has_fork
from solvers.processes.portfolio import Contender, Race
from solvers.processes.worker import WorkerProcess, get_state
from solvers.runs.run import Limits, Run
from solvers.strategy.checker import find_flaw
from tests.support.engines import assert_solves
from tests.support.formulas import circuits, formulas, qdimacs
from tests.support.processes import are_gone, eventually

needs_fork = pytest.mark.usefixtures("forking")


@pytest.fixture
def forking(monkeypatch):
    """Fork in spite of the test runner's own threads, so that a patch reaches the workers."""
    if not has_fork():
        pytest.skip("needs fork")
    monkeypatch.setattr(worker, "can_fork", has_fork)
    monkeypatch.setattr(auto_race, "can_fork", has_fork)


@pytest.fixture(params=["fork", "child"])
def either_start(request, monkeypatch):
    monkeypatch.setattr(worker, "can_fork", has_fork if request.param == "fork" else lambda: False)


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
    return Contender("", WorkerProcess(task), get_state, **options)


def test_work_that_watches_no_clock_ends_with_its_time(either_start):
    before = set(Child.running)
    with pytest.raises(LimitReached, match="out of time"):
        WorkerProcess(deaf).call(get_state, Run(Limits(0.2)))
    assert Child.running <= before


def test_errors_and_deaths_reach_the_caller(either_start):
    with pytest.raises(InputError, match="no"):
        WorkerProcess(refusing).call(get_state, Run())
    with pytest.raises(EngineFailure):
        WorkerProcess(dying).call(get_state, Run())


def test_finished_work_outlives_a_question_that_is_called_off_but_not_its_owner(either_start):
    work = WorkerProcess(own_pid)
    pid = work.call(get_state, Run())
    with pytest.raises(LimitReached):
        work.call(never_done, Run(Limits(0.1)))
    assert work.call(get_state, Run()) == pid != os.getpid()
    del work
    gc.collect()  # The traceback that pytest caught refers to it.
    assert eventually(lambda: are_gone([pid]))


@needs_fork
def test_only_a_few_processes_wait_and_the_others_work_again_when_asked():
    works = [WorkerProcess(own_pid) for _ in range(6)]
    pids = [work.call(get_state, Run()) for work in works]
    assert are_gone(pids[:2])
    assert works[-1].call(get_state, Run()) == pids[-1]
    assert works[0].call(get_state, Run()) not in pids


def test_work_can_be_asked_about_after_the_thread_that_began_it_has_ended():
    work = WorkerProcess(partial(done_after, 0.01))
    thread = threading.Thread(target=work.call, args=(get_state, Run()))
    thread.start()
    thread.join()
    assert work.call(get_state, Run()) == 0.01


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
@settings(max_examples=12, suppress_health_check=list(HealthCheck))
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
    monkeypatch.setattr(auto_race, "has_fork", lambda: False)
    monkeypatch.setattr(auto, "_MOST_CLAUSES_PROBED", 0)
    formula = load("hard/kbkf-3")
    result = auto.ENGINE.solve(formula, Limits(60))
    assert result.truth is False
    assert find_flaw(formula, result.strategy) is None


def test_auto_gives_2cnf_to_scc_and_starts_no_process_for_an_easy_formula(monkeypatch):
    monkeypatch.setattr(WorkerProcess, "submit", None)
    monkeypatch.setattr(auto, "_PROBE_SECONDS", 30)  # However slow the machine is.
    assert auto.ENGINE.solve(qdimacs("a 1 0 / e 2 0 / 1 2 0")).engine == "scc"
    assert auto.ENGINE.solve(load("boards/nim-five")).engine == "cegar"


def test_a_race_that_is_out_of_time_leaves_no_process():
    before = set(Child.running)
    assert auto.ENGINE.solve(pigeonhole(), Limits(0.5)).stopped == "out of time"
    assert Child.running <= before


def report_then_return(name, state, run):
    run.send_interim(f"{name} started")
    while name == "slow" and not state:
        run.tick()
    state.append(name)
    return name


def empty_list(run):
    return []


def test_a_background_request_gives_way_and_starts_again(either_start):
    work = WorkerProcess(empty_list)
    work.submit(partial(report_then_return, "slow"), background=True)
    assert work.poll(None).value == "slow started"
    work.submit(partial(report_then_return, "urgent"))
    assert [work.poll(None).value for _ in range(4)] == ["urgent started", "urgent", "slow started", "slow"]
    assert work.is_idle


def test_a_cancelled_request_stops_and_is_never_answered(either_start):
    work = WorkerProcess(empty_list)
    work.submit(partial(report_then_return, "slow"))
    work.submit(partial(report_then_return, "queued"))
    work.poll(None)
    work.cancel()
    number = work.submit()
    assert work.poll(None) == (number, [], True)


FROM_THREADS = """
import os, qbftui
from concurrent.futures import ThreadPoolExecutor
from solvers.engines.modern import auto
auto._MOST_CLAUSES_PROBED = 0
os.register_at_fork(before=lambda: print("forked"))
jobs = [("boards/nim-xor", "bdd"), ("tutorial/copycat", "bdd"), ("hard/kbkf-3", "auto")]
with ThreadPoolExecutor(3) as pool:
    results = list(pool.map(lambda job: qbftui.solve(qbftui.load(job[0]), job[1]), jobs))
    print([(result.truth, bool(result.strategy)) for result in results])
"""


def test_solving_from_several_threads_never_forks():
    run = subprocess.run([sys.executable, "-c", FROM_THREADS], capture_output=True, text=True, timeout=100)
    assert (run.stdout, run.stderr) == ("[(True, True), (True, True), (False, True)]\n", "")
