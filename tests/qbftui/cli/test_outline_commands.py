"""`outline` and `convert`, as a user runs them."""

import json

import pytest
from click.testing import CliRunner

from qbftui.cli.main import qbftui
from solvers.formats.formulas import load_formula
from tests.solvers.outline.generators import Marks


def run(*arguments):
    return CliRunner().invoke(qbftui, list(map(str, arguments)))


@pytest.fixture
def marks(tmp_path):
    def slip(marks, step, line, cell, clause):
        return (clause[0], -clause[1]) if (step, line) == (4, "open") else None

    path = tmp_path / "marks.qdimacs"
    path.write_text(Marks("x3_b2", slip=slip).text())
    return path


def test_steps_that_repeat_take_a_line_and_the_odd_one_is_spelled_out(marks):
    output = run("outline", marks).output
    assert "∃ put1 in a1, a2, b1, b2, c1, c2\n" in output
    assert "∀ bar2 in 0..7\n" in output
    assert "put4[c] → shut4[c]" in output
    assert "put3[c]" not in output
    assert "put3[c]" in run("outline", marks, "--all").output


def test_json_numbers_the_clauses_from_one(marks):
    data = json.loads(run("outline", marks, "--json").output)
    numbers = sorted(number for rule in data["rules"] for number in rule["clauses"])
    assert numbers == list(range(1, len(load_formula(marks).clauses) + 1))
    assert data["values"][0] == {"name": "bar1", "variables": [7, 8, 9]}
    assert data["helpers"][:7] == [1, 2, 3, 4, 5, 6, 10]


def test_a_written_outline_can_be_edited_and_is_carried_by_convert(marks, tmp_path):
    file, circuit = tmp_path / "marks.outline", tmp_path / "marks.qcir"
    assert run("outline", marks, "-o", file).exit_code == 0
    file.write_text(file.read_text().replace("number bar1 =", "number first ="))
    assert run("convert", marks, "--outline", file, "-o", circuit).exit_code == 0
    assert "∀ first in 0..7" in run("outline", circuit).output


@pytest.mark.parametrize(("name", "complaint"), [("marks.txt", "must end in"), ("marks.qdimacs", "is an input")])
def test_convert_refuses_an_unknown_suffix_and_its_own_input(marks, name, complaint):
    before = marks.read_text()
    result = run("convert", marks, "-o", marks.parent / name)
    assert (result.exit_code, complaint in result.output, marks.read_text()) == (1, True, before)
