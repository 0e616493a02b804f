"""Inputs on which a command once said something false, crashed, or made a move that was not asked for."""

import shlex

import pytest

from tests.support.outside import ROOT, run_qbftui

CASES = [
    ("explain explain-indexerror.qdimacs", "", 0, "is true: ∃ wins.\n\n∃'s plan (checked)"),
    ("play option-case.qbf --plain", "piece=k\n", 0, "result: exists wins"),
    ("explain name-case.qbf --assume n=1", "", 0, "With n = 1 fixed, name-case.qbf is true"),
    ("play t-sets-helper.qdimacs --plain --as exists", "pick=1\nt\n", 0, "exists plays right = 1"),
    ("trace unsound-cube.qrp --plain", "", 1, "step 3 (line 6 of the proof) is unsound"),
    ("trace parentless-empty.qrp --plain", "", 1, "step 3 (line 6 of the proof) is unsound"),
    ("explain assume-dropped.qdimacs --assume 2", "", 0, "For example:\n  x1 = 0, x2 = 1"),
    ("explain core-not-minimal.qbf", "", 0, 'false by itself:\n   1.* line 5: "impossible"'),
    ("explain first-moves-repeat.qbf", "", 0, "First moves that win:\n  a = 4\n  a = 3\n"),
    ("explain play-breaks-other-rule.qbf", "", 0, 'That breaks line 4: "one"'),
    ("explain its-like.qbf", "", 0, "1 of the 2 rules is false by itself"),
    ("explain alternations300.qdimacs --timeout 3", "", 0, "is false: ∀ wins"),
    ("check check-blames-later-rule.qbf -", "a = true\nn = true\n", 3, 'breaks the rule "early"'),
    ("trace brackets.qbf --engine qdpll --plain", "", 0, "¬((m | n) & (!n | k))"),
    ("solve lost-output.qcir", "", 1, "line 3: the output 'top' is defined nowhere"),
    ("trace unsound-run.jsonl --plain", "", 1, "step 1 is unsound: the clause is not unit"),
]


@pytest.mark.parametrize(("command", "typed", "status", "said"), CASES, ids=[case[0] for case in CASES])
def test_the_command_now_gives_the_right_result(command, typed, status, said):
    done = run_qbftui(*shlex.split(command), stdin=typed, cwd=ROOT / "tests" / "faults")
    assert done.returncode == status
    assert said in done.stdout + done.stderr
