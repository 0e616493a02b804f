import gzip
import random
import subprocess
import tracemalloc
from io import BytesIO
from itertools import count, product

import pytest
from hypothesis import given

from qbftui import load
from qbftui.debugger.feeds import FileFeed
from qbftui.debugger.inputs import finished_subject
from qbftui.debugger.narration import sentence
from qbftui.debugger.reasons import why_step
from solvers.checking.proofs import store
from solvers.checking.proofs.calculus import Unsound
from solvers.checking.proofs.checker import ProofChecker
from solvers.errors import InputError
from solvers.formats.qdimacs import write_qdimacs
from solvers.formats.qrp import ProofStep
from tests.support.formulas import formulas, random_3cnf, random_formula, rngs
from tests.support.oracle import beats_every_reply, truth_by_enumeration
from tests.support.outside import needs_depqbf, run_qbftui
from tests.support.runs import whole

REFUTATION = "p qrp 3 2 / e 1 0 / a 2 0 / e 3 0 / 1 2 3 0 0 / 2 2 -3 0 0 / 3 2 0 1 2 0 / 4 0 3 0 / r UNSAT"
PROOF = "p qrp 2 2 / a 1 0 / e 2 0 / 1 1 -2 0 0 / 2 -1 2 0 0 / 3 1 2 0 0 / 4 -1 -2 0 0 / 5 0 3 4 0 / r SAT"
LONG = (
    "p qrp 3 3 / e 1 0 / a 2 0 / e 3 0 / 1 1 2 3 0 0 / 2 -1 -2 3 0 0 / 3 -3 0 0"
    " / 4 -2 2 3 0 2 1 0 / 5 0 4 3 0 / r UNSAT"
)
MISCOUNTED = "p qrp 2 2 / a 1 0 / e 2 0 / 1 -1 2 0 0 / 2 1 2 0 0 / 3 1 -2 0 0 / 4 0 3 2 0 / r UNSAT"
HARMLESSLY_MISCOUNTED = "p qrp 2 2 / a 1 0 / e 2 0 / 1 -2 0 0 / 2 1 2 0 0 / 3 1 -2 0 0 / 4 0 3 2 0 / r UNSAT"
UNSOUND_CUBE = "p qrp 2 2 / e 1 0 / a 2 0 / 1 1 2 0 0 / 2 -1 2 0 0 / 3 1 0 0 / 4 0 3 0 / r SAT"
PARENTLESS_EMPTY = "p qrp 2 2 / a 1 0 / e 2 0 / 1 1 -2 0 0 / 2 -1 2 0 0 / 3 0 0 / r UNSAT"
WITH_QDO = (
    "p qrp 2 2 / e 1 0 / a 2 0 / 1 1 2 0 0 / 2 1 0 1 0 / 3 1 -2 0 0 / 4 1 0 3 0 / 5 1 0 0 / 6 0 5 0"
    " / r s cnf 1 2 2 / V 1 0"
)
ONLY_TAUTOLOGIES = "p qrp 1 1 / e 1 0 / 2 0 1 0 / r SAT"
QUTE_CLAUSES = "a 1 0 / e 2 0 / a 3 0 / e 4 0 / {}1 0 -2 1 0 0 / 2 0 2 -1 0 0 / 3 0 2 -4 3 0 0 / 4 0 4 -3 0 0"
QUTE = QUTE_CLAUSES.format("") + (
    " / 5 0 1 3 -4 0 1 3 0 / 6 1 -1 -2 -3 -4 0 0 / 7 1 -1 -2 -3 0 6 0 / 8 1 1 2 -3 0 0 / 9 1 -2 2 -3 0 8 7 0"
    " / 10 1 1 2 4 0 0 / 11 1 1 0 10 0 / 13 1 -1 -2 3 4 0 0 / 14 1 0 13 7 11 0"
)
BINARY = (
    b"p bqrp 200 2\0\0e\x01\0\0a\x02\0\0e\xc8\x01\0\x01\x04\x90\x03\0\0\x02\x04\x91\x03\0\0\x03\0\x01\x02\0\0r UNSAT\n"
)
FLAGS = ["--dep-man=simple", "--traditional-qcdcl", "--no-qbce-dynamic"]


def as_bytes(proof):
    return proof if isinstance(proof, bytes) else proof.replace(" / ", "\n").encode()


def checked(proof, strategy_seconds=0, all_steps=False):
    """The subject, and a cursor at the end of its run."""
    subject = finished_subject(BytesIO(as_bytes(proof)), "proof")
    cursor = subject.start(subject.run(None, strategy_seconds, all_steps), on_screen=False)
    whole(cursor)
    return subject, cursor


def opened(proof):
    return checked(proof)[1].timeline


def proof_by_depqbf(text, *flags):
    trace = [] if any("trace" in flag for flag in flags) else ["--trace"]
    return subprocess.run(["depqbf", *trace, *FLAGS, *flags], input=text.encode(), capture_output=True).stdout


@pytest.mark.parametrize(
    ("proof", "truth"),
    [
        (REFUTATION, False),
        (PROOF, True),
        (BINARY, False),
        (QUTE, True),
        (REFUTATION.split(" / 4 ")[0], None),
        (REFUTATION.split(" / 4 ")[0] + " / r UNKNOWN", None),
        (PROOF.replace("3 1 2 0 0", "3 1 0 0"), True),
        (REFUTATION.replace("p qrp 3 2", "p qrp 3 7"), False),
        (REFUTATION.replace("3 2 0 1 2 0 / 4 0 3 0", "9 2 0 1 2 0 / 4 2 0 9 0 / 5 0 4 0"), False),
        (as_bytes(REFUTATION).decode().encode("utf-16"), False),
    ],
)
def test_a_sound_proof_gives_its_verdict_and_a_short_one_none(proof, truth):
    timeline = opened(proof)
    assert (timeline.result.data["truth"], "unsound" in timeline.steps_of) == (truth, False)


@pytest.mark.parametrize(
    ("proof", "truth", "said", "warned"),
    [
        (QUTE, "true", "the formula is true", ""),
        (HARMLESSLY_MISCOUNTED, "false", "by Q-resolution", "the header says 2 clauses, but the steps show 3"),
        (WITH_QDO, "true", "x1 = 1", ""),
        (LONG, "false", "by long-distance resolution", ""),
        (ONLY_TAUTOLOGIES, "true", "checked", ""),
    ],
)
def test_what_real_solvers_write_is_traced_to_its_verdict(proof, truth, said, warned):
    process = run_qbftui("trace", "-", "--plain", stdin=as_bytes(proof).decode())
    assert (process.returncode, process.stdout.splitlines()[-1]) == (0, f"result: {truth}")
    assert said in process.stdout
    assert warned in process.stderr
    assert bool(warned) == bool(process.stderr)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (REFUTATION.replace("3 2 0 1 2 0", "3 2 1 0 1 2 0"), "step 3 (line 7 of the proof) is unsound: it has x1"),
        (REFUTATION.replace("3 2 0 1 2 0", "3 2 0 1 1 0"), "clash on no variable"),
        (REFUTATION.replace("2 2 -3 0 0", "2 -2 -3 0 0"), "clash on x2, x3, and x2 is too early"),
        (REFUTATION.replace("3 2 0 1 2 0", "3 3 0 1 0"), "it drops x2, which reduction may not remove"),
        (REFUTATION.replace("4 0 3 0", "4 0 9 0"), "its parent 9 is no earlier step"),
        (REFUTATION.replace("UNSAT", "SAT"), "claims SAT, but derives no empty cube"),
        (PROOF.replace("3 1 2 0 0", "3 1 -2 0 0"), "as an initial cube it does not satisfy clause 2"),
        (PROOF.replace("5 0 3 4 0", "5 0 3 2 0"), "both clauses or both cubes"),
        (LONG.replace("5 0 4 3 0", "5 1 3 0 4 1 0"), "resolves on x2, which is merged"),
        ("p qrp 1 1 / a 1 0 / 1 1 -1 0 0 / 2 0 1 0 / r UNSAT", "a parent is a tautology"),
        ("p qrp 1 3 / e 1 0 / 1 1 0 0 / 2 1 0 0 / 3 -1 0 0 / 4 0 2 3 0 / r SAT", "derives no empty cube"),
        (QUTE.replace("5 0 1 3 -4", "5 1 1 3 -4"), "its parents are clauses"),
        (QUTE + " / 15 0 0 0", "does not stand among the formula's clauses"),
    ],
)
def test_the_first_unsound_step_is_shown_with_its_cause(text, cause):
    timeline = opened(text)
    assert cause in sentence(timeline, timeline.steps_of["unsound"][0])
    assert timeline.result.data["truth"] is None


@pytest.mark.parametrize("proof", [UNSOUND_CUBE, PARENTLESS_EMPTY, MISCOUNTED])
def test_two_readings_that_disagree_give_no_verdict(proof):
    subject, cursor = checked(proof)
    assert "step 3 (line 6 of the proof) is unsound" in sentence(cursor.timeline, 1)
    assert cursor.timeline.truth is None
    assert "--formula FILE settles it" in subject.warnings[0]
    without_last_line = opened(proof.rpartition(" / ")[0])
    assert (without_last_line.truth, "unsound" in without_last_line.steps_of) == (None, True)


def test_the_formulas_file_settles_the_reading_and_gives_the_names(tmp_path):
    path, proof = tmp_path / "f.qdimacs", as_bytes(MISCOUNTED).decode()
    path.write_text("c 1 rain\nc 2 coat\np cnf 2 3\na 1 0\ne 2 0\n-1 2 0\n1 2 0\n1 -2 0\n")
    process = run_qbftui("trace", "-", "--formula", path, stdin=proof)
    assert (process.returncode, process.stderr) == (0, "")
    assert process.stdout.endswith("rain = 0\nresult: false\n")
    path.write_text("p cnf 2 2\na 1 0\ne 2 0\n-1 2 0\n1 2 0\n")
    process = run_qbftui("trace", "-", "--formula", path, stdin=proof)
    assert (process.returncode, process.stdout.splitlines()[-1]) == (1, "result: unknown")


@needs_depqbf
def test_a_damaged_proof_never_gives_the_wrong_verdict():
    rng, verdicts = random.Random(1), 0
    for _ in range(40):
        formula = random_formula(rng, rng.randint(2, 4))
        lines = proof_by_depqbf(write_qdimacs(formula)).decode().splitlines()
        truth = truth_by_enumeration(formula)
        first = 1 + len(formula.clauses) + sum(line[0] in "ae" for line in lines)
        for last_line, k in product(("r SAT", "r UNSAT", ""), range(first, len(lines) - 1)):
            words = lines[k].split()
            for damaged in (f"{words[0]} 0 0", " ".join([words[0], *words[1 + (words[1] != "0") :]])):
                proof = "\n".join([*lines[:k], damaged, *lines[k + 1 : -1], last_line])
                verdict = opened(proof).truth
                assert verdict in (None, truth), proof
                verdicts += verdict is not None
    assert verdicts


def test_why_an_unsound_step_shows_its_parents():
    timeline = opened(REFUTATION.replace("3 2 0 1 2 0", "3 2 1 0 1 2 0"))
    assert [text for _, text, *_ in why_step(timeline, 1)[1:]] == [
        "it claims the literals x2, x1",
        "from clause 1: x2 ∨ x3",
        "from clause 2: x2 ∨ ¬x3",
    ]


def test_cubes_of_qutes_own_making_give_no_verdict_and_no_blame():
    timeline = opened(QUTE_CLAUSES.format("a 5 0 / ") + " / 5 1 -5 0 0 / 6 1 5 0 0 / 7 1 0 5 6 0")
    assert (timeline.truth, "unsound" in timeline.steps_of) == (None, False)


def test_only_the_steps_that_the_result_needs_are_offered():
    def numbers(timeline):
        return [timeline.number(timeline.event(step).clause) for step in timeline.steps_of["learn"]]

    assert numbers(opened(QUTE)) == [6, 7, 10, 11, 13, 14]
    assert numbers(checked(QUTE, all_steps=True)[1].timeline) == [5, 6, 7, 8, 9, 10, 11, 13, 14]


def test_a_proof_that_is_cut_off_shows_its_steps_and_then_the_fault():
    for cut in (as_bytes(REFUTATION)[:-11], BINARY[:-11]):
        with pytest.raises(InputError, match="cut off"):
            raise checked(cut)[1].error
    assert len(checked(as_bytes(REFUTATION)[:-11])[1].timeline) == 1


def sloppy_step(rng, number, steps, literals):
    """Mostly a resolvent, but on any variable, with any merges and with any literals dropped."""
    if rng.random() < 0.1:
        return ProofStep(number, tuple(rng.choice([v, -v]) for v in literals if v > 0 and rng.random() < 0.9), (), 0)
    parents = [rng.choice(steps[-4:] if rng.random() < 0.5 else steps) for _ in range(rng.choice([1, 2, 2, 2, 3]))]
    result = set(parents[0].literals)
    for parent in parents[1:]:
        pivot = rng.choice([literal for literal in parent.literals if -literal in result] or [0])
        result = result.union(parent.literals) - {pivot, -pivot}
    kept = tuple(literal for literal in sorted(result) if rng.random() < 0.75)
    return ProofStep(number, kept, tuple(parent.number for parent in parents), 0)


@given(formulas(max_variables=5, max_width=3), rngs())
def test_whatever_steps_the_checker_passes_they_never_prove_the_wrong_verdict(formula, rng):
    rng, truth = random.Random(rng.random()), truth_by_enumeration(formula)
    checker = ProofChecker(formula, len(formula.clauses))
    steps = [ProofStep(number, clause, (), 0) for number, clause in enumerate(formula.clauses, 1)]
    for step in steps:
        checker.take(step)
    for number in range(len(steps) + 1, 200 if steps else 0):
        step = sloppy_step(rng, number, steps, sorted(formula.prefix.depths))
        try:
            place = checker.take(step)
        except Unsound:
            continue
        steps.append(step)
        assert step.literals or bool(checker.store.traits[place] & store.CUBE) is truth
    checker.store.close()


@needs_depqbf
@pytest.mark.parametrize("flags", [(), ("--trace=bqrp",), ("--long-dist-res",), ("--qdo",)])
def test_real_proofs_are_sound_and_their_strategies_win(flags):
    rng, truths = random.Random(4), set()
    for _ in range(40):
        formula = rng.choice([random_formula, random_3cnf])(rng, rng.randint(3, 8))
        truths.add(truth := truth_by_enumeration(formula))
        subject, cursor = checked(proof_by_depqbf(write_qdimacs(formula), *flags), strategy_seconds=60)
        assert (cursor.timeline.truth, subject.warnings) == (truth, []), formula
        if not cursor.timeline.result.data.get("long_distance"):
            assert beats_every_reply(subject.formula, cursor.feed.strategy)
    assert truths == {True, False}


@needs_depqbf
@pytest.mark.parametrize("puzzle", ["hard/kbkf-4", "tutorial/graduation"])
def test_any_step_of_a_real_proof_that_is_spoiled_is_found(puzzle):
    lines = proof_by_depqbf(write_qdimacs(load(puzzle))).decode().splitlines()
    derived = [
        k for k, line in enumerate(lines) if line[0].isdigit() and not line.endswith(" 0 0") and line.split()[1] != "0"
    ]
    assert len(derived) > 5
    for k in derived:
        number, literal, *rest = lines[k].split()
        timeline = opened("\n".join([*lines[:k], " ".join([number, str(-int(literal)), *rest]), *lines[k + 1 :]]))
        assert timeline.event(timeline.steps_of["unsound"][0]).data["line"] == k + 1


def long_refutation(length, width=60):
    """Each step copies the one before, and the last resolves the first of them away."""
    wide = " ".join(map(str, range(1001, 1001 + width)))
    lines = [f"p qrp 2000 {width + 1}", f"e {wide} 0", f"1 {wide} 0 0"]
    lines += [f"{k + 2} -{1001 + k} 0 0" for k in range(width)]
    numbers = count(width + 2)
    lines.append(f"{next(numbers)} {wide[5:]} 0 1 2 0")
    lines += [f"{number} {wide[5:]} 0 {number - 1} 0" for number, _ in zip(numbers, range(length), strict=False)]
    lines.append(f"{next(numbers)} 0 {' '.join(map(str, [width + 3, *range(3, width + 2)]))} 0")
    return "\n".join([*lines, "r UNSAT\n"]).encode()


def test_memory_does_not_grow_with_the_text_of_a_proof(monkeypatch):
    monkeypatch.setattr(store, "_LITERALS_AT_HAND", 500)
    monkeypatch.setattr(store, "MEBIBYTE", 1000)
    proof = long_refutation(3000)
    feed = FileFeed(finished_subject(BytesIO(proof), "proof").run().messages())
    tracemalloc.start()
    events = [event for batch in iter(lambda: feed.pull(0), None) for event in batch]
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert (len(events), events[-1].data["truth"]) == (4, False)
    assert peak < len(proof) * 0.8


def test_a_large_packed_proof_gives_a_certificate_that_checks(tmp_path):
    (tmp_path / "proof.gz").write_bytes(
        gzip.compress(as_bytes(PROOF).replace(b"\nr", (b"\nc " + b"padding" * 150) * 1000 + b"\nr"))
    )
    (tmp_path / "formula").write_text("p cnf 2 2\na 1 0\ne 2 0\n1 -2 0\n-1 2 0\n")
    process = run_qbftui("trace", tmp_path / "proof.gz", "--certificate", tmp_path / "c.aag")
    assert process.stdout.endswith("strategy: ∃ wins by this, checked\n  x2 = x1\nresult: true\n")
    assert run_qbftui("check", tmp_path / "formula", tmp_path / "c.aag").returncode == 0


@needs_depqbf
def test_depqbf_as_the_engine_says_what_tracing_costs_it():
    process = run_qbftui("trace", "hard/kbkf-3", "--engine", "depqbf")
    assert "DepQBF runs without" in process.stderr
    assert process.stdout.endswith("result: false\n")
    assert "strategy: ∀ wins by this, checked" in process.stdout


GAPPED = "p qrp 2 3\ne 1 2 0\n1 1 2 0 0\n2 -1 2 0 0\n3 -2 0 0\n70 2 0 1 2 0\n90 0 70 3 0\nr UNSAT\n"


def test_derived_clauses_keep_the_numbers_of_the_proof():
    lines = run_qbftui("trace", "-", "--break", "clause:90", stdin=GAPPED).stdout.splitlines()
    assert lines[1:3] == ["2 learn clause 90: ⊥, from 70, 3", "break at step 2 on clause 90"]


def test_a_mistyped_kind_of_breakpoint_gets_a_warning():
    assert "Did you mean 'conflict'?" in run_qbftui("trace", "-", "--break", "kind:conflikt", stdin=GAPPED).stderr


def test_a_proof_given_as_a_strategy_is_sent_on_to_trace():
    assert "this is a proof" in run_qbftui("check", "tutorial/copycat", "-", stdin=GAPPED).stderr
