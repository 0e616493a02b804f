import re

import pytest

from qbftui.debugger.shrink import failures
from qbftui.debugger.shrink.failures import SolverUnderTest, message_of
from qbftui.debugger.shrink.shrinker import Shrinker
from solvers.errors import EngineFailure, LimitReached
from solvers.processes.commands import Outcome
from tests.support.formulas import qdimacs
from tests.support.outside import run_qbftui

START = (
    "p cnf 90 5 / e 10 20 0 / a 30 40 0 / e 50 0 / a 60 0 / e 70 90 0"
    " / 10 -30 50 0 / 20 40 -70 90 0 / -10 -20 0 / 50 -50 60 0 / 70 0"
)


@pytest.fixture
def shrunk(monkeypatch):
    """Shrinks against a solver that is a function of the formula, which saves starting a process for each call."""

    def shrink(solver, **options):
        monkeypatch.setattr(failures, "run_command", lambda words, text, tick: Outcome(*solver(qdimacs(text))))
        shrinker = Shrinker(qdimacs(START), SolverUnderTest(["solver"], 5, **options))
        for _ in shrinker.shrink():
            pass
        return shrinker

    return shrink


def widest(formula):
    return max(map(len, formula.clauses), default=0)


def two_crashes(formula):
    if widest(formula) >= 3:
        return (
            134,
            f"c {len(formula.clauses)} clauses\nassertion failed: watch of {widest(formula)} at 0x7f{widest(formula)}a",
        )
    return (134, "assertion failed: short clause") if len(formula.prefix.variables) > 3 else (0, "")


def test_one_crash_does_not_drift_into_another_with_the_same_status(shrunk):
    shrinker = shrunk(two_crashes)
    assert [len(clause) for clause in shrinker.best.clauses] == [3]
    assert "watch of 3" in shrinker.failure.description


def test_a_pattern_takes_the_place_of_the_message(shrunk):
    assert not shrunk(two_crashes, pattern=re.compile("assertion")).best.clauses
    warns = shrunk(
        lambda formula: (10, "runtime error: overflow" * (widest(formula) > 3)), pattern=re.compile("overflow")
    )
    assert widest(warns.best) == 4
    with pytest.raises(EngineFailure, match="does not match"):
        shrunk(two_crashes, pattern=re.compile("overflow"))


def test_blocks_and_variables_go_and_the_rest_are_renumbered(shrunk):
    shrinker = shrunk(lambda formula: (-11 if len(formula.prefix.blocks) > 3 else 0, ""))
    assert sorted(shrinker.best.prefix.variables) == [1, 2, 3, 4]
    assert all(old in range(10, 100, 10) for old in shrinker.original_numbers.values())


def test_a_number_that_the_failure_needs_is_kept(shrunk):
    shrinker = shrunk(lambda formula: (1 if widest(formula) > 3 and 90 in formula.prefix.variables else 0, ""))
    assert sorted(shrinker.best.prefix.variables) == [1, 2, 3, 90]


def test_a_hang_is_the_failure_only_when_asked(shrunk):
    def hangs(formula):
        if any(-literal in clause for clause in formula.clauses for literal in clause):
            raise LimitReached("out of time")
        return 1, "another fault"

    assert shrunk(hangs, hangs=True).best.clauses == [(1, -1)]
    with pytest.raises(EngineFailure, match="--hang"):
        shrunk(hangs)


def test_messages_differ_by_their_words_and_by_a_tracebacks_last_frame():
    def traceback(function, line):
        return f'Traceback:\n  File "s.py", line {line}, in {function}\n    assert x\nAssertionError'

    assert message_of(traceback("pick", 3)) == message_of(traceback("pick", 40)) != message_of(traceback("undo", 3))
    assert message_of("/tmp/qbftui-ab_c/f: bad clause 1 -2 3") == message_of("/tmp/qbftui-zz9/f: bad clause 7")
    assert message_of("Assertion `a' failed.\nAborted") != message_of("Assertion `b' failed.\nAborted")


@pytest.mark.parametrize("command", ["sh no-such-script.sh {}", "false", "no-such-program"])
def test_a_command_that_shows_no_real_failure_is_refused_and_nothing_is_written(command, tmp_path):
    process = run_qbftui("shrink", "tutorial/graduation", "--against", command, "-o", tmp_path / "small")
    assert (process.returncode, process.stdout, list(tmp_path.glob("small"))) == (1, "", [])


def test_a_real_hang_is_shrunk(tmp_path):
    (tmp_path / "f").write_text("p cnf 9 2\ne 7 9 0\n7 0\n-9 -9 0\n")
    solver = "sh -c 'grep -q -- \"-. -\" $0 && sleep 60; exit 10' {}"
    process = run_qbftui("shrink", tmp_path / "f", "--against", solver, "--hang", "--timeout", 1)
    assert process.stdout.endswith("c of the variables, 1 was 9\np cnf 1 1\ne 1 0\n-1 -1 0\n")


def test_a_solver_that_says_nothing_is_not_taken_to_be_right():
    assert "gives no verdict" in run_qbftui("shrink", "tutorial/copycat", "--against", "true {}").stderr
