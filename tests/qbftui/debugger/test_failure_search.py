import shlex
import sys

import pytest

from benchmarks.solver_bugs import solver
from qbftui import loads
from qbftui.debugger.shrink.samples import sample
from tests.support.oracle import truth_by_enumeration
from tests.support.outside import needs_depqbf, run_qbftui


def with_bug(bug):
    return shlex.join([sys.executable, "-S", solver.__file__, bug])


def test_samples_repeat_with_their_seed_and_about_half_are_true_in_every_layout():
    samples = [sample(3, number) for number in range(60, 260)]
    assert samples[-5:] == [sample(3, number) for number in range(255, 260)]
    truths = [solver.SmallSolver("none", layout.write(formula)).solve()[0] for formula, layout, _ in samples]
    assert 70 < sum(truths) < 130
    for (formula, *_), truth in zip(samples, truths, strict=True):
        assert len(formula.prefix.variables) > 9 or truth == truth_by_enumeration(formula)


@pytest.mark.parametrize(("bug", "failure"), [("early-unit", "a checked strategy proves it"), ("stale-move", "loses")])
def test_with_no_formula_a_failure_is_found_and_shrunk(bug, failure):
    done = run_qbftui("shrink", "--against", with_bug(bug))
    assert failure in done.stdout.splitlines()[0]
    small = loads(done.stdout)
    assert len(small.clauses) < 6
    truth, move = solver.SmallSolver(bug, done.stdout).solve()
    assert truth != truth_by_enumeration(small, move)


@needs_depqbf
def test_a_search_that_finds_nothing_says_what_it_tried():
    done = run_qbftui("shrink", "--against", "depqbf", "--search", "1")
    assert (done.returncode, done.stdout) == (1, "")
    assert "true" in done.stderr
    assert "no failure was found in 1 s" in done.stderr


@pytest.mark.parametrize(
    ("command", "complaint"),
    [("true", "gives no verdict"), ("false", "check the command"), ("/no/such/solver", "cannot be run")],
)
def test_a_broken_command_ends_the_search_at_once(command, complaint):
    done = run_qbftui("shrink", "--against", command)
    assert (done.returncode, complaint in done.stderr) == (1, True)
