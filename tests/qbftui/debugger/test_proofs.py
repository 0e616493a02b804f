import random
import subprocess

import pytest

from qbftui import load
from qbftui.debugger.narration import sentence
from qbftui.debugger.proofs import proof_events
from solvers.formats.qdimacs import write_qdimacs
from solvers.formats.qrp import QrpReader
from tests.support.formulas import random_3cnf, random_formula
from tests.support.oracle import truth_by_enumeration
from tests.support.outside import needs_depqbf
from tests.support.runs import cursor_over, whole

REFUTATION = "p qrp 3 2 / e 1 0 / a 2 0 / e 3 0 / 1 2 3 0 0 / 2 2 -3 0 0 / 3 2 0 1 2 0 / 4 0 3 0 / r UNSAT"
PROOF = "p qrp 2 2 / a 1 0 / e 2 0 / 1 1 -2 0 0 / 2 -1 2 0 0 / 3 1 2 0 0 / 4 -1 -2 0 0 / 5 0 3 4 0 / r SAT"


def opened(text):
    proof = QrpReader(text.replace(" / ", "\n").splitlines(), "proof")
    return whole(cursor_over(proof.formula, proof_events(proof, proof.formula)))


def proof_by_depqbf(formula):
    flags = ["--trace", "--dep-man=simple", "--traditional-qcdcl", "--no-qbce-dynamic"]
    return subprocess.run(["depqbf", *flags], input=write_qdimacs(formula), text=True, capture_output=True).stdout


@pytest.mark.parametrize(("text", "truth"), [(REFUTATION, False), (PROOF, True), (REFUTATION.split(" / 4 ")[0], None)])
def test_a_sound_proof_gives_its_verdict_and_a_short_one_none(text, truth):
    assert opened(text).result.data["truth"] is truth


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (REFUTATION.replace("3 2 0 1 2 0", "3 2 1 0 1 2 0"), "step 3 (line 7 of the proof) is unsound: it has x1"),
        (REFUTATION.replace("3 2 0 1 2 0", "3 2 0 1 1 0"), "clash on no variable"),
        (REFUTATION.replace("2 2 -3 0 0", "2 -2 -3 0 0"), "clash on x2, x3"),
        (REFUTATION.replace("3 2 0 1 2 0", "3 3 0 1 0"), "it drops x2, which reduction may not remove"),
        (REFUTATION.replace("4 0 3 0", "4 0 9 0"), "its parent 9 is no earlier step"),
        (REFUTATION.replace("UNSAT", "SAT"), "claims SAT, but derives no empty cube"),
        (PROOF.replace("3 1 2 0 0", "3 1 -2 0 0"), "the initial cube does not satisfy clause 2"),
        (PROOF.replace("5 0 3 4 0", "5 0 3 2 0"), "both clauses or both cubes"),
    ],
)
def test_the_first_unsound_step_is_shown_with_its_cause(text, cause):
    timeline = opened(text)
    assert cause in sentence(timeline, timeline.steps_of["unsound"][0])
    assert timeline.result.data["truth"] is None


@needs_depqbf
def test_real_proofs_of_true_and_false_formulas_are_sound():
    rng, truths = random.Random(4), set()
    for _ in range(200):
        formula = rng.choice([random_formula, random_3cnf])(rng, rng.randint(3, 9))
        truths.add(truth := truth_by_enumeration(formula))
        assert opened(proof_by_depqbf(formula)).result.data["truth"] is truth, formula
    assert truths == {True, False}


@needs_depqbf
@pytest.mark.parametrize("puzzle", ["hard/kbkf-4", "tutorial/graduation"])
def test_any_step_of_a_real_proof_that_is_spoiled_is_found(puzzle):
    lines = proof_by_depqbf(load(puzzle)).splitlines()
    derived = [
        k for k, line in enumerate(lines) if line[0].isdigit() and not line.endswith(" 0 0") and line.split()[1] != "0"
    ]
    assert len(derived) > 5
    for k in derived:
        number, literal, *rest = lines[k].split()
        timeline = opened("\n".join([*lines[:k], " ".join([number, str(-int(literal)), *rest]), *lines[k + 1 :]]))
        assert timeline.event(timeline.steps_of["unsound"][0]).data["line"] == k + 1
