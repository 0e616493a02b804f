"""`--memory` covers reading, our own children and outside solvers, all together."""

import json

import pytest

from solvers.errors import EngineFailure
from solvers.processes.child import Child
from solvers.processes.memory_budget import MemoryBudget
from tests.support.outside import run_qbftui
from tests.support.processes import are_gone, eventually, scripted_solver

MEBIBYTE = 1 << 20
FORMULA = "p cnf 2 1\na 1 0\ne 2 0\n1 2 0\n"


def solved(*options, stdin=FORMULA):
    outcome = run_qbftui("solve", "-", "--json", *options, stdin=stdin)
    answer = json.loads(outcome.stdout)
    return outcome.returncode, answer["truth"], answer["stopped"]


def hold(parent, mebibytes):
    held = b"x" * (mebibytes * MEBIBYTE)
    parent.send("holding")
    while parent.receive():
        parent.send(len(held) // MEBIBYTE)


@pytest.mark.parametrize("memory", [2, 20], ids=["the text", "the clauses"])
def test_reading_counts(memory):
    large = "p cnf 3000 500000\n" + "1001 1002 1003 0\n" * 500_000
    assert solved("--memory", memory, "--engine", "cmd:false", stdin=large) == (0, None, "out of memory")


def test_an_outside_solver_counts_and_is_stopped_with_what_it_started(tmp_path):
    body = f"""
import os, time
if os.fork():
    os.wait()
    sys.exit(20)
open({str(tmp_path / "pid")!r}, "w").write(str(os.getpid()))
held = b"x" * (200 << 20)
time.sleep(100)"""
    assert solved("--memory", 150, "--engine", scripted_solver(tmp_path, body)) == (0, None, "out of memory")
    assert eventually(lambda: are_gone([int((tmp_path / "pid").read_text())]))


def test_a_run_within_its_limit_gets_its_answer_and_certificate(tmp_path):
    assert solved("--memory", 100, "--certificate", tmp_path / "c.aag") == (10, True, None)
    assert (tmp_path / "c.aag").read_text().startswith("aag")


def test_children_count_together_and_the_largest_goes_first():
    left_by_other_tests = sum(MemoryBudget(0).descendant_sizes(exclude_shared=True).values())
    budget = MemoryBudget(left_by_other_tests + 180 * MEBIBYTE)
    with Child(hold, 70) as small, Child(hold, 120) as large:
        assert small.receive() == large.receive() == "holding"
        assert budget.enforce()
        assert budget.stopped_children == {large.pid}
        small.send("how much?")
        assert small.receive() == 70
        with pytest.raises(EngineFailure):
            large.receive()
