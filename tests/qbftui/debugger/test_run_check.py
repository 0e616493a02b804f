import json
import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from solvers.checking.runs.checker import check_run
from solvers.engines.registry import ENGINE_NAMES
from solvers.formula import Formula, Prefix
from solvers.runs.events import Event
from tests.solvers.engines.test_every_engine import GENERATORS
from tests.support.formulas import formulas, qdimacs, random_formula
from tests.support.oracle import truth_by_enumeration
from tests.support.outside import VERSION_1, run_qbftui
from tests.support.runs import events_of

COPY = "a 1 0 / e 2 0 / 1 -2 0 / -1 2 0"
FORMULA = {"prefix": [["a", [1]], ["e", [2]], ["a", [3]]], "clauses": [[2, 1], [-2, -1, -3]]}
FORCED_TOO_EARLY = "".join(
    json.dumps(line) + "\n"
    for line in (
        {"format": "qbftui-run", "version": 1, "engine": "mine", "formula": FORMULA},
        {"kind": "force", "literals": [-2], "clause": 1},
        {"kind": "conflict", "clause": 0},
        {"kind": "result", "data": {"truth": False}},
    )
)


def check(formula, events, seconds, **options):
    return check_run(formula, events.__iter__, seconds, **options)


def decide(*literals):
    return Event("decide", literals)


def learn(index, *literals, parents=(), cube=False):
    return Event("learn", literals, index, data={"parents": [*parents], "cube": cube})


def result(truth):
    return Event("result", data={"truth": truth})


@pytest.mark.parametrize("engine", [name for name in ENGINE_NAMES if name != "auto"])
def test_every_engines_run_passes(engine):
    rng = random.Random(engine)
    for _ in range(3 if engine == "bdd" else 25):
        formula = GENERATORS[engine](rng, rng.randint(3, 8))
        assert check(formula, events_of(formula, engine), 10).fault is None


@pytest.mark.parametrize("name", ["circuit", "clauses", "domains"])
def test_the_recordings_of_the_first_release_pass(name):
    done = run_qbftui("trace", VERSION_1 / f"{name}.jsonl", "--plain")
    assert (done.returncode, done.stderr) == (0, "")


@pytest.mark.parametrize(
    ("text", "events", "step", "reason"),
    [
        (COPY, [decide(2), decide(-1), Event("conflict", clause=0), result(False)], 1, "{2} is decided before {1}"),
        (COPY, [decide(1), Event("force", (-2,), 1)], 2, "does not have the literal {-2}"),
        (
            COPY,
            [decide(1), Event("infer", (-2,)), Event("conflict", clause=1), result(False)],
            2,
            "and the open clause 2",
        ),
        (COPY, [decide(1), Event("conflict", clause=1)], 2, "is not lost, since {2} is not set"),
        (COPY, [decide(1), decide(-2), Event("solution")], 3, "clause 2 is not satisfied"),
        (COPY, [learn(2, -2, parents=[0])], 1, "it drops {1}"),
        (COPY, [learn(2, 1, parents=[0, 0])], 1, "does not follow"),
        (COPY, [learn(2, 1, -2, cube=True)], 1, "does not satisfy clause 2"),
        (COPY, [result(False)], 1, "the verdict is wrong"),
    ],
)
def test_each_kind_of_unsound_step_is_found(text, events, step, reason):
    fault = check(qdimacs(text), events, 10).fault
    assert fault.step == step
    assert reason in fault.reason


def test_a_decision_out_of_order_passes_if_it_keeps_the_winner_and_is_unchecked_without_time_to_ask():
    formula = qdimacs("a 1 0 / e 2 3 0 / 1 2 3 0 / -1 2 -3 0 / -2 3 0")
    assert check(formula, [decide(2)], 10)[1:3] == (None, [])
    assert check(formula, [decide(2)], 0)[1:3] == (None, [1])


@given(formulas(max_variables=6), st.sampled_from(["qdpll", "qcdcl", "qcdcl-textbook", "cegar"]), st.data())
def test_no_part_of_a_sound_run_is_blamed_and_no_wrong_verdict_passes(formula, engine, data):
    events = events_of(formula, engine)
    start = events[: data.draw(st.integers(0, len(events) - 1))]
    assert check(formula, start, 10, learns_dependencies=engine == "qcdcl").fault is None
    truth = truth_by_enumeration(formula)
    report = check(formula, [*start, result(not truth)], 10)
    assert report.fault
    assert report.truth == truth


def test_a_run_of_a_formula_with_another_prefix_is_blamed_before_its_wrong_verdict():
    rng, wrong = random.Random(1), 0
    for _ in range(300):
        formula = random_formula(rng, 5)
        blocks = [*formula.prefix]
        rng.shuffle(blocks)
        events = events_of(Formula(Prefix(blocks), formula.clauses), "qdpll")
        if events[-1].data["truth"] != truth_by_enumeration(formula):
            wrong += 1
            assert check(formula, events, 10).fault.step < len(events)
    assert wrong > 5


def test_lines_stop_at_the_unsound_step_and_give_no_result():
    done = run_qbftui("trace", "-", "--plain", stdin=FORCED_TOO_EARLY)
    assert done.returncode == 1
    assert "step 1 is unsound: the clause is not unit, since x1 is not set" in done.stderr
    assert "The formula is true" in done.stderr
    assert "conflict" not in done.stdout
    assert done.stdout.endswith("result: unknown\n")


def test_a_harmless_step_beyond_the_textbook_passes_and_is_reported():
    formula = {"prefix": [["a", [1]], ["e", [2]]], "clauses": [[1, 2]]}
    lines = [
        {"format": "qbftui-run", "version": 1, "engine": "mine", "formula": formula},
        {"kind": "decision", "literals": [1]},
        {"kind": "force", "literals": [2], "clause": 0},
        {"kind": "solution"},
        {"kind": "result", "data": {"truth": True}},
    ]
    done = run_qbftui("trace", "-", "--plain", stdin="".join(f"{json.dumps(line)}\n" for line in lines))
    assert done.returncode == 0
    assert "At step 2, the clause is not unit" in done.stderr
    assert "line 2: 'decision' is read as a remark" in done.stderr


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("a 1 0 / e 2 0 / a 3 0 / -3 -1 -2 0 / 1 2 0 / 1 2 2 0 / 3 -3 0", "step 1 is unsound"),
        ("a 1 0 / e 2 0 / a 3 0 / 2 1 0 / -2 -1 -3 0 / 2 3 0", "it lacks clause 3"),
        ("a 1 0 / e 2 0 / a 3 0 / 2 1 0", "its clause 2 is ¬x2 ∨ ¬x1 ∨ ¬x3, which that file lacks"),
        ("a 1 0 / e 2 0 / a 3 0 / 2 1 -1 0 / -2 -1 -3 0", "is x2 ∨ x1, but clause 1 (line 4) is x2 ∨ x1 ∨ ¬x1"),
        ("a 1 0 / e 2 3 0 / 2 1 0 / -2 -1 -3 0", "it gives x3 to ∀"),
        ("a 1 3 0 / e 2 0 / 2 1 0 / -2 -1 -3 0", "it quantifies x3 later"),
        ("a 1 3 0 / 2 1 0 / -2 -1 -3 0", "it quantifies x2 later"),
    ],
)
def test_a_recording_is_compared_with_the_formula_that_it_should_be_of(text, complaint, tmp_path):
    (tmp_path / "file.qdimacs").write_text(text.replace(" / ", "\n"))
    done = run_qbftui("trace", "-", "--plain", "--formula", tmp_path / "file.qdimacs", stdin=FORCED_TOO_EARLY)
    assert done.returncode == 1
    assert complaint in done.stderr
