import csv

import pytest

from qbftui import load
from solvers.engines.registry import find_engine
from solvers.runs.run import Limits
from solvers.strategy.checker import find_flaw
from tests.support.outside import CORPUS, needs_corpus

pytestmark = needs_corpus


def easy_rows(folder):
    """Those that a peer solves within a tenth of a second."""
    rows = csv.DictReader((CORPUS / "expected.tsv").read_text().splitlines(), delimiter="\t")
    return [
        row for row in rows if row["file"].startswith(folder) and row["caqe_s"] != "-" and float(row["caqe_s"]) <= 0.1
    ]


@pytest.mark.parametrize(
    ("name", "folder"),
    [("auto", "apps"), ("cegar", "apps"), ("auto", "games"), ("pre-cegar", "apps"), ("pre-cegar", "games")],
)
def test_public_instances_get_the_peers_verdict_and_a_checked_strategy(name, folder):
    rows = easy_rows(folder)
    assert len(rows) >= 5
    for row in rows:
        formula = load(CORPUS / row["file"])
        result = find_engine(name).solve(formula, Limits(60))
        assert str(result.truth).lower() == row["truth"], row["file"]
        assert find_flaw(formula, result.strategy) is None, row["file"]


def test_preprocessing_keeps_the_truth_of_a_game_that_it_once_got_wrong():
    assert (
        find_engine("pre-cegar").solve(load(CORPUS / "games" / "hex-browne_5x5_07.qcir.xz"), Limits(120)).truth is False
    )
