"""Files of other tools that once got a wrong answer, a needless refusal, or all of the memory."""

import re
from pathlib import Path

import pytest
from click.testing import CliRunner
from hypothesis import given
from hypothesis import strategies as st

from qbftui import load
from qbftui.cli.main import qbftui
from solvers.errors import InputError
from solvers.formats import qdimacs as qdimacs_module
from solvers.formats.formulas import parse_formula
from tests.support.formulas import qdimacs as parse
from tests.support.formulas import random_formula, rngs
from tests.support.oracle import truth_by_enumeration

FAULTS = Path(__file__).parents[2] / "faults"


def run(*words):
    return CliRunner().invoke(qbftui, [*map(str, words)], catch_exceptions=False)


@pytest.mark.parametrize(
    ("command", "status", "said"),
    [
        ("solve clause-across-lines.qdimacs", 10, ""),
        ("solve indented-comment.qdimacs", 10, ""),
        ("solve last-zero-after-plain-clauses.qdimacs", 10, "lacks its final 0"),
        ("solve repeated-gate.qcir", 10, ""),
        ("solve dqcir.qcir", 1, "line 3: .* DQBF"),
        ("solve qaiger-formula.aag", 10, ""),
        ("solve doubling-quantifiers.qcir", 1, "too large"),
        ("solve qute-trace.qrp", 1, "line 3: .* proof"),
        ("solve qrp-with-qdo.qrp", 1, "QRP proof"),
        ("solve ../inputs/fewer-clauses-than-header.qdimacs", 10, "may be cut off"),
        ("check gates-without-outputs.qdimacs gates-without-outputs.aag", 0, ""),
        ("check clause-across-lines.qdimacs huge-header.aig", 1, "10,000,000 inputs"),
    ],
)
def test_each_fault_has_its_right_result(command, status, said, monkeypatch):
    monkeypatch.chdir(FAULTS)
    outcome = run(*command.split())
    assert outcome.exit_code == status
    assert re.search(said, outcome.stderr) if said else not outcome.stderr


def laid_out(formula, rng):
    """Mostly a clause to a line, so that the bulk path starts and stops at every kind of oddity."""

    def gap(usual):
        return (
            usual if rng.random() < 0.85 else rng.choice(["  ", "\t", "\n", " \n ", "\n\n", "\n c 1 0 2\n", " c 0\n"])
        )

    lines = [f"p cnf {formula.largest_variable} {len(formula.clauses)}"]
    lines += (
        f"{'e' if player == 'exists' else 'a'} {' '.join(map(str, variables))} 0"
        for player, variables in formula.prefix
    )
    body = ""
    for clause in formula.clauses:
        body += "".join(f"{literal:{rng.choice(['d'] * 18 + ['+d', '04d'])}}{gap(' ')}" for literal in clause)
        body += "0" + gap("\n")
    if formula.clauses and rng.random() < 0.3:
        body = body.rstrip().removesuffix("0")
    return "\n".join([*lines, body])


@given(rngs(), st.booleans())
def test_however_a_formula_is_laid_out_the_bulk_path_reads_what_the_careful_path_reads(rng, through_pysat):
    formula = random_formula(rng, 12)
    text = laid_out(formula, rng)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("solvers.formats.plain_clauses._WORTH_IMPORTING_PYSAT", 0 if through_pysat else 10**9)
        in_bulk = parse_formula(text)
        patch.setattr(qdimacs_module, "end_of_plain_clauses", lambda text, start: start)
        patch.setattr(qdimacs_module, "_BLOCK_OF_DIGITS", re.compile("(?!)"))
        careful = parse_formula(text)
    assert (in_bulk.prefix, in_bulk.clauses) == (formula.prefix, formula.clauses)
    for field in ("prefix", "clauses", "lines", "warnings", "comments", "prefix_lines"):
        assert getattr(in_bulk, field) == getattr(careful, field)


LOOKALIKES = {
    "qute": "a 1 0 / e 2 0 / 1 0 2 -1 0 0 / 2 0 -2 1 0 0",
    "qute-cut-off": "a 1 0 / e 2 0",
    "qrp-without-header": "a 1 0 / e 2 0 / 1 -1 2 0 0 / 2 1 2 0 0",
    "rup": "1 -2 0 / -1 0 / 0",
    "drat": "1 -2 0 / d -1 2 0 / -1 0",
    "lrat": "5 -1 2 0 1 3 0 / 6 1 0 5 2 0",
    "model": "1 -2 3 0",
    "table": "1 -1 3 / 4 5 6",
    "table-of-edges": "1 2 0 / 2 3 0",
    "matrix": "0 1 0 / 1 0 0",
    "column": "12 / -12 / 0",
    "unfinished.drat": "1 -2 0 / -1 0",
}


@pytest.mark.parametrize("name", LOOKALIKES)
def test_what_only_looks_like_a_formula_gets_no_verdict(name, tmp_path):
    (tmp_path / name).write_text(LOOKALIKES[name].replace(" / ", "\n"))
    with pytest.raises(InputError, match="no 'p cnf' header"):
        load(tmp_path / name)
    for command in ("solve", "explain", "play"):
        assert run(command, tmp_path / name).exit_code == 1


@pytest.mark.parametrize(
    ("text", "truth"), [("1 -2 0 / -1 0 / 2 0", False), ("a 1 0 / e 2 0 / 1 / 2 0 / -1 -2", True), ("e 1 0 / 0", False)]
)
def test_a_formula_in_the_usual_layout_needs_no_header(text, truth):
    assert truth_by_enumeration(parse(text)) is truth


def test_a_repeated_line_is_one_gate_but_two_definitions_are_an_error():
    start = "exists(a, b) / output(g) / g = and(a, -b)"
    assert parse(f"{start} / g=AND(a,-b) / output(g)") == parse(start)
    with pytest.raises(InputError, match="line 4: 'g' is already declared on line 3"):
        parse(f"{start} / g = and(a, b)")


@pytest.mark.parametrize("suffix", [".aag", ".aig"])
@pytest.mark.parametrize(
    "names",
    [
        "02 01 03",
        "0 2 1",
        "g9 x1 1",
        "a\x01 a\x02 a",
        "٢ ١ 3",
        "1 result 000000000000000000001",
        "1 2 result",
        "+1 1 ~1",
    ],
)
def test_a_certificate_is_read_back_whatever_the_variables_are_called(names, suffix, tmp_path):
    first, asked, answer = names.split()
    formula, certificate = tmp_path / "f.qcir", tmp_path / f"c{suffix}"
    prefix = f"exists({first})\nforall({asked})\nexists({answer})\n"
    formula.write_text(f"{prefix}output(9)\nh = xor({asked}, {answer})\n9 = and(h, {first})\n", encoding="utf-8")
    assert run("solve", formula, "--certificate", certificate).exit_code == 10
    assert run("check", formula, certificate).stdout.startswith("winning")


def test_constant_gates_that_set_the_wrong_values_lose(tmp_path):
    (tmp_path / "c.aag").write_text("aag 2 0 0 0 2\n2 1 1\n4 1 1\n")
    assert run("check", FAULTS / "gates-without-outputs.qdimacs", tmp_path / "c.aag").stdout.startswith("losing")


def test_nested_quantifier_gates_are_read_up_to_their_limit():
    def nest(depth):
        gates = (f"g{k} = {('exists', 'forall')[k % 2]}(v{k}; g{k + 1})" for k in range(depth))
        return "\n".join(["output(g0)", *gates, f"g{depth} = or(v0, v1)"])

    assert len(parse_formula(nest(5_000)).game_prefix.blocks) == 5_000
    with pytest.raises(InputError, match="limit of 5,000 deep"):
        parse_formula(nest(12_000))


def test_a_constraint_problem_of_too_many_values_is_refused_at_its_line():
    with pytest.raises(InputError, match=r"line 2: 1,001 variables of 1,000 values .* limit"):
        parse_formula(f"domain 1000\nexists {' '.join(f'v{k}' for k in range(1001))}\n")


def test_the_notation_is_known_by_its_content_and_solve_names_its_values(tmp_path):
    (tmp_path / "coat").write_text('# Hers.\nqbf 1\nexists coat in none light heavy\nrule "warm": coat == light\n')
    assert [line for line in run("solve", tmp_path / "coat").stdout.splitlines() if line[0] == "c"] == [
        "c coat = light"
    ]
    assert parse("forall a exists b / p cnf 1 1 / 1 0").clauses == [(1,)]


def test_an_output_that_nothing_defines_or_quantifies_is_an_error():
    with pytest.raises(InputError, match=r"line 2: the output 'top' is defined nowhere.* 'tpo'"):
        parse("forall(u) / output(top) / tpo = and(u, -u)")


@pytest.mark.parametrize("text", ["p cnf 2 1\n1 –2é 0\n", "qbf 1\nrule § a\n", "output(g)\ng = and(a é b)\n", "\n¬a ·"])
def test_an_error_on_a_line_that_was_not_utf8_says_so(text, tmp_path):
    (tmp_path / "f").write_bytes(text.encode("cp1252"))
    with pytest.raises(InputError, match=r"line 2.* not UTF-8"):
        load(tmp_path / "f")
