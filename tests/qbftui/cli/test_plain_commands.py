"""play, trace and shrink in lines."""

import signal
import subprocess
import sys

import pytest

from puzzles.families.random_models import model_a
from qbftui import load
from solvers.formats.qdimacs import write_qdimacs
from tests.support.outside import CORPUS, INPUTS, needs_corpus, needs_depqbf, run_qbftui
from tests.support.processes import eventually, scripted_solver


def last_lines(process, count=2):
    return process.stdout.splitlines()[-count:]


def test_a_game_ends_with_its_assignment_and_result():
    process = run_qbftui("play", "tutorial/first-move", stdin="nonsense\n\nt\n")
    assert last_lines(process) == ["assignment: 1 -2", "result: forall wins"]
    assert (process.returncode, process.stderr[:38]) == (0, "error: there is no variable 'nonsense'")


def test_input_that_ends_early_leaves_the_game_unfinished():
    assert last_lines(run_qbftui("play", "tutorial/first-move")) == ["assignment:", "result: unfinished"]


def test_hints_undo_and_the_engines_finish_work_in_lines():
    process = run_qbftui(
        "play", "tutorial/look-ahead", stdin="f\nreview\nundo\nhint\nhint\nshow\nwhy\n" + "finish\n" * 3
    )
    assert "x = 1 would have won" in process.stdout
    assert process.stdout.count("hint: ") == 2
    assert (last_lines(process, 1), process.stderr) == (["result: exists wins"], "")


def test_a_piped_formula_is_played_by_the_engine_alone():
    process = run_qbftui("play", "-", "--as", "none", stdin=(INPUTS / "free-block.qcir").read_text())
    assert last_lines(process, 1) == ["result: forall wins"]


def test_no_escape_code_from_a_name_reaches_the_terminal():
    for command in ("play", "trace", "explain"):
        output = run_qbftui(command, INPUTS / "names-with-brackets.qdimacs", stdin="t\n").stdout
        assert "at[/x]" in output
        assert "\x1b" not in output


def test_a_board_is_drawn_and_played_by_its_cells():
    process = run_qbftui("play", "boards/three-in-a-row", stdin="b2\n")
    assert "1  X │ · │ O" in process.stdout
    assert last_lines(process, 1) == ["result: exists wins"]


@needs_corpus
@pytest.mark.parametrize(
    ("name", "winner"),
    [("games/hex-hein_04_3x3-05.qcir.xz", "exists"), ("apps/p5-5.pddl_planlen=2.qdimacs.xz", "forall")],
)
@pytest.mark.parametrize("side", ["exists", "forall"])
def test_real_instances_are_played_to_the_end_from_both_sides(name, winner, side):
    assert last_lines(run_qbftui("play", CORPUS / name, "--as", side, stdin="finish\n" * 9), 1) == [
        f"result: {winner} wins"
    ]


def test_a_certificate_is_played_against(tmp_path):
    run_qbftui("solve", "hard/equality-3", "--certificate", tmp_path / "c.aig")
    process = run_qbftui("play", "hard/equality-3", "--strategy", tmp_path / "c.aig", stdin="bit1 -bit2 bit3\n")
    assert "forall plays copy1 = 1, copy2 = 0, copy3 = 1" in process.stdout


@pytest.mark.parametrize(
    ("clauses", "said"),
    [("-a x\na -x 0\n", "Proved: no play"), ("# never both\n-a x\n-a -x\n", "line 3: ¬a ∨ ¬x is broken")],
)
def test_assertions_are_proved_or_broken_by_a_play(clauses, said, tmp_path):
    (tmp_path / "expected").write_text(clauses)
    assert said in run_qbftui("play", "tutorial/copycat", "--assert", tmp_path / "expected").stdout


@pytest.mark.parametrize("source", ["hard/kbkf-4", INPUTS / "free-block.qcir"])
def test_a_replay_prints_exactly_what_the_live_run_printed(source, tmp_path):
    live = run_qbftui("trace", source, "--record", tmp_path / "run")
    assert last_lines(live, 1) == ["result: false"]
    assert run_qbftui("trace", tmp_path / "run").stdout == live.stdout == run_qbftui("trace", source).stdout


def test_a_run_cut_off_in_the_middle_of_a_line_opens_up_to_there(tmp_path):
    live = run_qbftui("trace", "hard/kbkf-3", "--record", tmp_path / "run")
    lines = (tmp_path / "run").read_bytes().splitlines(keepends=True)
    (tmp_path / "run").write_bytes(b"".join(lines[:31]) + lines[31][:9])
    cut = run_qbftui("trace", tmp_path / "run")
    assert cut.stdout.splitlines() == [*live.stdout.splitlines()[:30], "result: unknown"]
    assert (cut.returncode, "line 32: the run is cut off" in cut.stderr) == (0, True)


def test_a_breakpoint_stops_the_lines_and_the_graphs_are_written(tmp_path):
    process = run_qbftui(
        "trace", "hard/kbkf-3", "--break", "conflict", "--tree", tmp_path / "t", "--graph", tmp_path / "g"
    )
    assert ("on conflict" in process.stdout, last_lines(process, 1)) == (True, ["result: unknown"])
    assert (tmp_path / "t").read_text(encoding="utf-8").startswith("digraph search")
    assert '-> "conflict"' in (tmp_path / "g").read_text(encoding="utf-8")


def test_two_engines_are_compared():
    verdicts, parting, _ = last_lines(run_qbftui("trace", "hard/kbkf-3", "--vs", "qdpll"), 3)
    assert (verdicts.split(), parting[:21]) == (["verdict", "false", "false"], "they part at decision")


@needs_depqbf
@pytest.mark.parametrize(
    ("source", "truth"),
    [
        ("tutorial/graduation", "true"),
        (INPUTS / "sparse-numbers.qdimacs", "false"),
        (INPUTS / "no-clauses.qdimacs", "true"),
        (INPUTS / "empty-clause.qdimacs", "false"),
    ],
)
def test_depqbf_makes_a_proof_to_trace(source, truth):
    assert last_lines(run_qbftui("trace", source, "--engine", "depqbf"), 1) == [f"result: {truth}"]


def test_an_unsound_proof_is_a_bad_file():
    process = run_qbftui("trace", "-", stdin="p qrp 1 1\ne 1 0\n1 1 0 0\n2 0 1 0\nr UNSAT\n")
    assert (process.returncode, last_lines(process, 1)) == (1, ["result: unknown"])
    assert "line 4 of the proof" in process.stderr


TAKES_UNIVERSALS_FOR_ITS_OWN = """
from pysat.solvers import Solver
rows = [line.split() for line in open(path) if line[0] not in "cpae"]
clauses = [[int(word) for word in row[:-1]] for row in rows]
sys.exit(10 if all(clauses) and Solver(name="m22", bootstrap_with=clauses).solve() else 20)
"""


def test_shrink_takes_a_solver_with_a_planted_bug_from_200_clauses_to_under_10(tmp_path):
    (tmp_path / "f").write_text(write_qdimacs(model_a("e20,a25,e20", 200, seed=1).formula))
    solver = scripted_solver(tmp_path, TAKES_UNIVERSALS_FOR_ITS_OWN)
    process = run_qbftui("shrink", tmp_path / "f", "--against", solver, "-o", tmp_path / "small")
    assert "says true, but a checked strategy proves it false" in process.stderr
    assert "no clause or literal can go" in process.stderr
    assert 0 < len(load(tmp_path / "small").clauses) < 10


def test_shrink_keeps_a_crash_and_refuses_a_solver_that_is_right(tmp_path):
    crashing = "sh -c 'grep -q -- \"-3 .*0\" $0 && exit 99; exit 0' {}"
    assert run_qbftui("shrink", "tutorial/graduation", "--against", crashing).stdout.endswith("a 3 0\n-3 0\n")
    assert run_qbftui("shrink", "tutorial/graduation", "--against", "sh -c 'exit 10'").returncode == 1


def test_ctrl_c_keeps_the_best_so_far(tmp_path):
    hangs_when_small = "sh -c 'test $(wc -l < $0) -gt 25 || sleep 600; exit 99' {}"
    (tmp_path / "f").write_text(write_qdimacs(model_a(clauses=60).formula))
    command = [
        sys.executable,
        "-m",
        "qbftui",
        "shrink",
        tmp_path / "f",
        "--against",
        hangs_when_small,
        "-o",
        tmp_path / "small",
    ]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
        eventually((tmp_path / "small").exists)
        process.send_signal(signal.SIGINT)
        assert "stopped early" in process.stderr.read()
    assert len(load(tmp_path / "small").clauses) == 30
