import subprocess

import pytest
from hypothesis import given
from hypothesis import strategies as st

from qbftui import Game, load, solve
from solvers.checking.strategy_files import load_strategy
from solvers.errors import InputError
from solvers.formats.certificates import save_certificate
from solvers.strategy.checker import find_flaw
from tests.support.formulas import circuits, formulas, qdimacs
from tests.support.oracle import beats_every_reply
from tests.support.outside import CORPUS, needs_abc, needs_corpus

COPY = "c 1 a / c 2 y / p cnf 2 2 / a 1 0 / e 2 0 / 1 -2 0 / -1 2 0"
PUBLIC = [f"{kind}_hein_04_3x3_{end}" for kind in ("LN", "SN") for end in ("03_UNSAT", "05_SAT")]


def certificate(text, formula, tmp_path):
    (tmp_path / "c.aag").write_text(text.replace(" / ", "\n") + "\n")
    return load_strategy(tmp_path / "c.aag", formula)


@given(formulas() | circuits(), st.sampled_from(["aag", "aig"]))
def test_a_written_certificate_reads_back_as_a_winning_strategy(tmp_path, formula, suffix):
    result = solve(formula)
    save_certificate(tmp_path / f"c.{suffix}", formula, result.strategy)
    strategy = load_strategy(tmp_path / f"c.{suffix}", formula)
    assert strategy.player is result.winner
    assert beats_every_reply(formula, strategy)


def test_text_aiger_has_literal_2v_and_a_symbol_table(tmp_path):
    formula = qdimacs("p cnf 7 2 / a 3 0 / e 7 0 / 3 7 0 / -3 -7 0")
    save_certificate(tmp_path / "c.aag", formula, solve(formula).strategy)
    assert (tmp_path / "c.aag").read_text().split("\n")[:6] == ["aag 7 1 0 1 1", "6", "14", "14 7 1", "i0 3", "o0 7"]


@pytest.mark.parametrize(
    "text",
    [
        pytest.param("aag 2 1 0 1 1 / 2 / 4 / 4 2 1", id="QBFcert"),
        pytest.param("aag 1 1 0 2 0 / 2 / 2 / 1 / i0 1 / o0 2 / o1 result", id="CADET"),
        pytest.param("aag 1 1 0 1 0 / 2 / 2 / i0 1 a / o0 2 y", id="QAIGER"),
    ],
)
def test_other_tools_dialects_are_read(text, tmp_path):
    assert beats_every_reply(qdimacs(COPY), certificate(text, qdimacs(COPY), tmp_path))


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("aag 2 1 0 1 1 / 2 / 4", "line 3: the file ends where a gate should be"),
        ("aag 2 1 1 1 0", "latches"),
        ("aag 2 1 0 1 1 / 2 / 4 / 4 4 1", "cycle"),
        ("aag 3 1 0 1 1 / 2 / 4 / 4 6 1", "literal 6 is used, but"),
        ("aag 1 1 0 1 0 / 2 / 2 / i0 a / o0 nobody", "'nobody' is no variable"),
    ],
)
def test_a_damaged_certificate_is_refused_with_the_cause(text, complaint, tmp_path):
    with pytest.raises(InputError, match=complaint):
        certificate(text, qdimacs(COPY), tmp_path)


@needs_corpus
@pytest.mark.parametrize("name", PUBLIC)
def test_public_certificates_win_and_spoiled_ones_do_not(name):
    formula = load(CORPUS / "certificates" / f"{name}.qdimacs")
    strategy = load_strategy(CORPUS / "certificates" / f"{name}.aag", formula)
    assert strategy.player == ("forall" if "UNSAT" in name else "exists")
    assert find_flaw(formula, strategy) is None
    game = Game(formula, opponent=strategy)
    while game.reply() is not None and not game.winner:
        game.play(*game.playable)
    assert game.winner is strategy.player
    strategy.functions = {variable: -node for variable, node in strategy.functions.items()}
    assert find_flaw(formula, strategy).play


@needs_abc
@pytest.mark.parametrize("puzzle", ["tutorial/strategy", "hard/parity-3x3", "boards/hex-empty", "tutorial/first-move"])
def test_abc_reads_our_binary_files_and_we_read_what_it_makes_of_them(puzzle, tmp_path):
    formula = load(puzzle)
    save_certificate(tmp_path / "ours.aig", formula, solve(formula).strategy)
    subprocess.run(["berkeley-abc", "-c", "read ours.aig; strash; write_aiger -s theirs.aig"], cwd=tmp_path, check=True)
    assert find_flaw(formula, load_strategy(tmp_path / "theirs.aig", formula)) is None
