"""An id names the same formula in every release, and `generate` writes the same bytes.

The tables in `tests/fixtures/released` were written by the first release, and their rows never change.
"""

import csv
import hashlib
import json
from pathlib import Path

import pytest
from click.testing import CliRunner

from qbftui.cli.generate import command as generate
from qbftui.sources import open_source


def rows(name):
    with (Path(__file__).parents[1] / "fixtures" / "released" / name).open(encoding="utf-8") as file:
        return [pytest.param(*row, id=row[0]) for row in list(csv.reader(file, delimiter="\t"))[1:]]


def digest(text):
    return hashlib.sha256(text.encode()).hexdigest()[:16]


def formula_digest(formula):
    prefix = [[player, [[variable, formula.name(variable)] for variable in block]] for player, block in formula.prefix]
    return digest(json.dumps([prefix, formula.clauses]))


@pytest.mark.parametrize(("address", "side", "expected"), rows("ids.tsv"))
def test_a_released_id_keeps_its_side_variables_names_and_clauses(address, side, expected):
    opened = open_source(address)
    assert (opened.puzzle.address, opened.puzzle.side, formula_digest(opened.formula)) == (address, side, expected)


@pytest.mark.parametrize(("arguments", "formula", "board"), rows("generated.tsv"))
def test_generate_writes_what_it_always_did(arguments, formula, board, tmp_path):
    path = tmp_path / "board.toml"
    result = CliRunner().invoke(generate, arguments.split() + (["--board", str(path)] if board != "-" else []))
    assert digest(result.output) == formula
    assert board == (digest(path.read_text(encoding="utf-8")) if path.exists() else "-")
