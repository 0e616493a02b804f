"""solve, check, explain, engines, generate and puzzles, as real processes."""

import gzip
import json
import subprocess
import sys
from dataclasses import replace

import pytest
from click.testing import CliRunner

from benchmarks.workloads import pigeonhole
from puzzles.families.registry import FAMILIES
from qbftui import load
from qbftui.cli import generate
from qbftui.cli.main import qbftui
from solvers.formats.formulas import parse_formula
from solvers.formats.qdimacs import write_qdimacs
from tests.solvers.formats.test_qdimacs import ROWS
from tests.support.outside import INPUTS, run_qbftui

COPY = "p cnf 2 2\na 1 0\ne 2 0\n1 -2 0\n-1 2 0\n"


def invoke(*arguments):
    return CliRunner().invoke(qbftui, [*map(str, arguments)], catch_exceptions=False)


@pytest.mark.parametrize("row", ROWS, ids=lambda row: row["file"])
def test_solve_exits_and_speaks_as_the_contract_says(row):
    outcome = invoke("solve", INPUTS / row["file"])
    assert outcome.exit_code == {"true": 10, "false": 20, "error": 1}[row["result"]]
    assert outcome.stdout[:7] == {"true": "s cnf 1", "false": "s cnf 0", "error": ""}[row["result"]]
    assert row["stderr_mentions"] in outcome.stderr
    assert len(outcome.stderr.splitlines()) <= 2


def test_the_winning_move_is_printed_whole_and_only_for_the_outermost_player():
    assert invoke("solve", INPUTS / "universal-wins-outermost.qdimacs").stdout == "s cnf 0 2 1\nV -1 0\nV 2 0\n"
    assert invoke("solve", INPUTS / "no-clauses.qdimacs").stdout.count("V ") == 3
    assert invoke("solve", INPUTS / "crlf.qdimacs").stdout == "s cnf 0 2 2\n"


def test_standard_input_may_be_compressed():
    process = subprocess.run(
        [sys.executable, "-m", "qbftui", "solve", "-", "--json"],
        input=gzip.compress(COPY.encode()),
        capture_output=True,
    )
    answer = json.loads(process.stdout)
    assert (process.returncode, answer["truth"], answer["engine"]) == (10, True, "scc")
    assert {"seconds", "stats"} <= set(answer)


def test_out_of_time_the_answer_is_unknown_and_no_certificate_appears(tmp_path):
    process = run_qbftui(
        "solve", "-", "--timeout", "1", "--certificate", tmp_path / "c.aag", stdin=write_qdimacs(pigeonhole())
    )
    assert (process.returncode, process.stdout[:8], list(tmp_path.iterdir())) == (0, "s cnf -1", [])


@pytest.mark.parametrize(
    ("arguments", "status"),
    [
        (["solve", "no-such-file"], 1),
        (["solve", INPUTS], 1),
        (["solve", "tutorial/look-ahead", "--engine", "scc"], 1),
        (["play", "tutorial/look-ahead", "--opponent", "scc"], 1),
        (["trace", "tutorial/look-ahead", "--engine", "scc"], 1),
        (["solve", "tutorial/copycat", "--certificate", "/no/such/folder/c.aag"], 1),
        (["solve", "tutorial/copycat", "--engine", "nobody"], 2),
        (["solve", "tutorial/copycat", "--timeout", "nan"], 2),
        (["trace", "tutorial/copycat", "--break", "nobody"], 2),
        (["generate", "model-a", "--prefix", "a5"], 2),
        (["solve"], 2),
    ],
)
def test_a_bad_file_is_1_and_a_wrong_call_2(arguments, status):
    outcome = invoke(*arguments)
    assert (outcome.exit_code, "rror: " in outcome.stderr) == (status, True)


def test_solve_imports_no_textual():
    process = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "qbftui", "solve", "tutorial/graduation"],
        capture_output=True,
        text=True,
    )
    assert "click" in process.stderr
    assert "textual" not in process.stderr


def test_a_closed_pipe_ends_quietly():
    with subprocess.Popen(
        [sys.executable, "-m", "qbftui", "trace", "boards/hex-duel", "--engine", "qdpll"],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
    ) as process:
        process.stdout.readline()
        process.stdout.close()
        assert process.stderr.read() == b""


@pytest.mark.parametrize(
    ("gate", "status", "said"),
    [("4 2 1", 0, "winning"), ("4 3 1", 3, "play: "), ("4 2", 1, "")],
)
def test_check_accepts_rejects_with_the_play_or_refuses(gate, status, said, tmp_path):
    (tmp_path / "f").write_text(COPY)
    (tmp_path / "c").write_text(f"aag 2 1 0 1 1\n2\n4\n{gate}\n")
    outcome = invoke("check", tmp_path / "f", tmp_path / "c")
    assert (outcome.exit_code, said in outcome.stdout) == (status, True)


def test_check_names_the_move_that_reads_ahead(tmp_path):
    (tmp_path / "c").write_text("aag 2 1 0 1 1\n4\n2\n2 4 1\n")
    outcome = invoke("check", INPUTS / "crlf.qdimacs", tmp_path / "c")
    assert (outcome.exit_code, outcome.stdout) == (3, "illegal: the move x1 reads x2, which is played later\n")


@pytest.mark.parametrize(
    "name",
    [
        "free-block.qcir",
        "negated-quantifier.qcir",
        "nothing-at-all.qdimacs",
        "empty-clause.qdimacs",
        "sparse-numbers.qdimacs",
    ],
)
@pytest.mark.parametrize("suffix", ["aag", "aig"])
def test_our_certificates_pass_our_check(name, suffix, tmp_path):
    invoke("solve", INPUTS / name, "--certificate", tmp_path / f"c.{suffix}")
    assert invoke("check", INPUTS / name, tmp_path / f"c.{suffix}").exit_code == 0


def test_explain_gives_the_core_with_lines_and_names():
    answer = json.loads(invoke("explain", INPUTS / "free-variable.qdimacs", "--json").stdout)
    assert [(member["clause"], member["line"], member["text"]) for member in answer["core"]] == [
        (1, 3, "x1 ∨ ¬x2"),
        (2, 4, "¬x1 ∨ x2"),
    ]
    assert (answer["minimal"], answer["strategy"], answer["slips"][0]["kind"]) == (True, ["x2 = ¬x1"], "free-variable")
    assert "First moves that win:\n  tea = 0, cake = 1\n" in invoke("explain", "tutorial/first-move").stdout


def test_engines_says_which_apply_and_why_not():
    engines = {engine["name"]: engine for engine in json.loads(invoke("engines", "tutorial/copycat", "--json").stdout)}
    assert (engines["branch-pi2"]["applies"], engines["scc"]["refusal"]) == (True, "clause 1 has 3 literals")


@pytest.mark.parametrize("family", FAMILIES)
def test_every_family_generates_the_same_readable_file_for_a_seed(family):
    text = invoke("generate", family, "--seed", 7).stdout
    assert text == invoke("generate", family, "--seed", 7).stdout
    assert parse_formula(text).clauses
    assert not parse_formula(text).warnings


@pytest.mark.parametrize("family", FAMILIES)
def test_odd_parameters_give_a_formula_or_a_usage_error(family):
    for option in generate.command.commands[family].params[1:-2]:
        for value in ("0", "1", ""):
            assert invoke("generate", family, option.opts[0], value).exit_code in (0, 2)


def test_exported_puzzles_are_the_bundled_ones(tmp_path):
    listed = json.loads(invoke("puzzles", "--json", "--export", tmp_path).stdout)
    assert {"id", "set", "title", "truth", "side"} <= set(listed[0])
    for puzzle in listed:
        exported, bundled = load(tmp_path / f"{puzzle['id']}.qdimacs"), load(puzzle["id"])
        assert exported == replace(bundled, circuit=None)
