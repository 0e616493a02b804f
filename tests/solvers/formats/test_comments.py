"""Names, other comments and the lines of the prefix, as the readers keep them."""

from dataclasses import replace
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from solvers.formats.formulas import load_formula, parse_formula
from solvers.formats.qdimacs import write_qdimacs

FAULTS = Path(__file__).parents[2] / "faults"


def read(text):
    return parse_formula(text.replace(" / ", "\n"))


def test_qdimacs_keeps_its_comments_and_prefix_lines():
    formula = read(
        "c a title / c VarName 1 : a / p cnf 5 2 / c moves / e 1 2 0 / e 3 / 4 0 / a 0 / a 5 0 c hers"
        " / // first rule / 1 2 0 / 3 4 5 0 # why"
    )
    assert formula.comments == [(1, "a title"), (4, "moves"), (9, "hers"), (10, "first rule"), (12, "why")]
    assert formula.prefix_lines == [(5, (1, 2)), (6, (3, 4)), (9, (5,))]


def test_qcir_keeps_its_comments_and_prefix_lines():
    formula = read(
        "#QCIR-G14 / #VarName 7 : a / # hers / forall(7) / exists(b) # his / output(g) / # goal / g = or(7, b)"
    )
    assert formula.comments == [(3, "hers"), (5, "his"), (7, "goal")]
    assert formula.prefix_lines == [(4, (7,)), (5, (formula.find_literal("b"),))]


@pytest.mark.parametrize(
    ("file", "names"),
    [
        ("qcir-names-name-first.qcir", ["request", "grant"]),
        ("qcir-names-number-first.qcir", ["tide", "boat"]),
        ("qcir-names-colon.qcir", ["bell_A[0]", "bell_B[0]"]),
        ("short-names-gaps.cnf", ["sun", "hat", "x3", "cream"]),
    ],
)
def test_names_are_read_as_other_tools_write_them(file, names):
    formula = load_formula(FAULTS / file)
    assert [formula.name(variable) for variable in formula.game_prefix.variables] == names
    assert not any(name in comment.text for name in names for comment in formula.comments)


@pytest.mark.parametrize(
    "prose",
    [
        "c step 1 / c step 2 / c step 3 / c step 4 / c step 5",
        "c 3 pigeons / c 4 holes",
        "c 1 clause / c 6 variables",
        "c rows 2 / c columns 3",
    ],
)
def test_headings_and_sizes_stay_comments(prose):
    formula = read(f"{prose} / p cnf 6 1 / 1 2 3 4 5 6 0")
    assert not formula.names
    assert len(formula.comments) == prose.count("/") + 1


def test_a_number_in_a_comment_does_not_rename_a_variable_that_has_a_word():
    formula = read("# 1: inputs / forall(a) / # 2: outputs / exists(b) / output(g) / g = xor(a, b)")
    assert [formula.name(variable) for variable in formula.game_prefix.variables] == ["a", "b"]


@given(st.text(), st.text(min_size=1))
def test_no_text_breaks_out_of_a_written_comment(comment, name):
    formula = read("p cnf 2 1 / a 1 0 / e 2 0 / 1 -2 0")
    text = write_qdimacs(replace(formula, names={1: f"{name}\n0"}), [f"{comment}\r0\n0"])
    above, _, below = text.rpartition("p cnf")
    assert all(line.startswith("c") and line.isprintable() for line in above.splitlines())
    assert below == " 2 1\na 1 0\ne 2 0\n1 -2 0\n"


@pytest.mark.parametrize(
    "text",
    [
        "c VarName 1 : x2 / p cnf 2 1 / 1 2 0",
        "#VarName 1 : a / exists(1, a) / output(g) / g = or(1, a)",
        "exists(x1, 1, g5) / output(5) / 5 = or(x1, 1, g5)",
    ],
)
def test_no_two_variables_show_under_one_name(text):
    formula = read(text)
    variables = formula.prefix.variables
    assert tuple(formula.find_literal(formula.name(variable)) for variable in variables) == variables
