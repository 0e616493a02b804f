"""A profile's figures are recounted from the raw events, and each sentence is held against such a count."""

import pickle
import re
import time
from collections import Counter, defaultdict
from itertools import cycle, islice

import pytest
from hypothesis import given
from hypothesis import strategies as st

from qbftui import load
from qbftui.debugger.inputs import formula_subject
from qbftui.debugger.outcome import outcome_event
from qbftui.debugger.profile.measurement import Measurement, finished_profile
from qbftui.debugger.profile.profiler import Profiler
from qbftui.debugger.profile.tables import profile_lines
from qbftui.debugger.runs import EngineRun
from solvers.formats.qdimacs import write_qdimacs
from solvers.formula import EXISTS, FORALL, Formula, Outline, Prefix, Rule
from solvers.runs.events import Event
from solvers.runs.run import Limits
from tests.qbftui.debugger.test_proofs import QUTE, as_bytes
from tests.solvers.engines.test_every_engine import pigeonhole
from tests.support.formulas import circuits, formulas, qdimacs
from tests.support.outside import VERSION_1, run_qbftui
from tests.support.runs import events_of

ENGINES = ["qdpll", "qcdcl", "cegar", "circuit", "expansion"]


def profile(formula, events, outline=None, clock=None):
    profiler = Profiler(formula, outline or Outline(), clock)
    for event in events:
        profiler(event)
    return finished_profile(profiler, "mine")


def said(formula, events, outline=None):
    return " ".join(profile(formula, events, outline).findings)


def copying(size):
    """∃ must copy ∀'s bits, so every setting of them needs an answer of its own."""
    bits = range(1, size + 1)
    clauses = [(sign * bit, -sign * (bit + size)) for bit in bits for sign in (1, -1)]
    return Formula(Prefix([(FORALL, bits), (EXISTS, [bit + size for bit in bits])]), clauses)


@given(formulas() | circuits(), st.sampled_from(ENGINES))
def test_the_figures_are_those_of_the_events(formula, engine):
    outline = formula_subject(formula).outline
    events = events_of(formula, engine)
    made, kinds = profile(formula, events, outline), Counter(event.kind for event in events)
    total = made.total
    assert (total.steps, total.conflicts, total.solutions) == (len(events) - 1, kinds["conflict"], kinds["solution"])
    assert (total.refinements, total.learned) == (kinds["refine"] + kinds["expand"], kinds["learn"])
    assert (
        sum(period.tally.steps for period in made.periods) == sum(row.tally.steps for row in made.blocks) == total.steps
    )
    tries = Counter(formula.prefix.depth(event.literals[-1]) for event in events if event.kind == "decide")
    assert {row.key: row.tally.tries for row in made.blocks if row.tally.tries} == tries
    for row in made.rules:
        clauses = outline.rules[row.key].clauses
        assert row.tally.forced == sum(event.kind == "force" and event.clause in clauses for event in events)
    for column in zip(*(row.trend for row in made.blocks), strict=True):
        assert sum(column) == pytest.approx(1)
    for width in (40, 80):
        assert all(len(str(line)) <= width for line in profile_lines([made], width, 6) if line.role == "row")


def settings_under_one_outer_play(formula, events, block):
    """The most different settings of a block's decisions that stood on the trail under the same outer decisions."""
    trail, seen = [], defaultdict(set)
    for event in events:
        if event.kind == "backtrack":
            decided = [(formula.prefix.depth(literal), literal) for literal, is_choice in trail if is_choice]
            outer = frozenset(literal for depth, literal in decided if depth < block)
            seen[outer].add(frozenset(literal for depth, literal in decided if depth == block))
            del trail[event.data["size"] :]
        elif event.kind in ("decide", "force", "infer"):
            trail += [(literal, event.kind == "decide") for literal in event.literals]
    by_variables = Counter((outer, frozenset(map(abs, each))) for outer, settings in seen.items() for each in settings)
    return max(by_variables.values())


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("source", ["hard/kbkf-4", "bug-hunts/adder", "boards/nim-xor", None])
def test_what_the_sentences_say_of_real_runs_is_so(engine, source):
    formula = load(source) if source else copying(6)
    events = events_of(formula, engine)
    text, kinds = said(formula, events), Counter(event.kind for event in events)
    plain = text.replace(",", "")
    for block, count, variables in re.findall(
        r"\(block (\d+)\) is being.*?through (?:all )?(\d+).*? (\d+)(?: of its)? var", plain
    ):
        assert 2 ** int(variables) / 2 < int(count) <= settings_under_one_outer_play(formula, events, int(block) - 1)
    for block, count, total in re.findall(r"\(block (\d+)\) takes (\d+) of the (\d+) refinements", plain):
        blocks = [event.data["block"] + 1 for event in events if event.kind in ("refine", "expand")]
        assert (blocks.count(int(block)), len(blocks)) == (int(count), int(total))
    for count, clauses in re.findall(r"(\d+) of them fall on just (\d+)", plain):
        lost = {event.clause for event in events if event.kind == "conflict"}
        assert (kinds["learn"], kinds["conflict"], len(lost)) == (0, int(count), int(clauses))
    for solutions, conflicts in re.findall(r"(\d+) solutions to (\d+)", plain):
        assert (kinds["solution"], kinds["conflict"]) == (int(solutions), int(conflicts))
    assert text


@pytest.mark.parametrize("engine", ["qdpll", "cegar"])
def test_a_block_is_said_to_be_enumerated_only_when_it_is(engine):
    hard = copying(6)
    assert "∀'s first block (block 1) is being tried one value at a time" in said(hard, events_of(hard, engine))
    assert "all 64 settings of its 6 variables" in said(hard, events_of(hard, engine))
    easy = Formula(hard.prefix, [(*clause, 12) for clause in hard.clauses[:-2]])
    assert "one value at a time" not in said(easy, events_of(easy, engine))


WIDE = Formula(Prefix([(EXISTS, range(1, 31)), (FORALL, [31]), (EXISTS, [32])]), [(k,) for k in range(1, 31)])
BACK = Event("backtrack", data={"size": 0})


def candidates(moves):
    for true in moves:
        yield Event("decide", tuple(v if v in true else -v for v in range(1, 31)))
        yield from (Event("conflict"), BACK, Event("refine", data={"block": 0}))


def conflicts(clauses):
    return [Event("conflict", clause=clause) for clause in clauses]


def learned(size, is_chain):
    literals = tuple(range(1, size + 1))
    return [Event("learn", literals, 30 + k, data={"parents": [29 + k if is_chain else 0]}) for k in range(30)]


def outcomes(solutions, lost):
    return [Event("decide", (1,)), *[Event("solution")] * solutions, *[Event("conflict")] * lost]


def steps_in(blocks):
    return [Event("eliminate", data={"block": block}) for block in blocks]


@pytest.mark.parametrize(
    ("words", "when_so", "when_not"),
    [
        ("changes 2.0 of 30", candidates({k} for k in range(1, 31)), candidates(range(k % 2 * 20) for k in range(30))),
        ("one value at a time", candidates({v for v in range(1, 6) if k >> v - 1 & 1} for k in range(32)),
         candidates([{1}, {2}, {1, 2}] * 20)),
        ("30 of them fall on just 1 clause", conflicts([0] * 30), conflicts(range(30))),
        ("Nothing is learned", conflicts([0] * 30), [*conflicts([0] * 30), learned(1, False)[0]]),
        ("30 of the 30 learned constraints were never used", learned(1, False), learned(1, True)),
        ("are long", learned(20, True), learned(3, True)),
        ("40 solutions to 2 conflicts", outcomes(40, 2), outcomes(40, 20)),
        ("(block 3) takes 75% of the steps", steps_in([2, 2, 2, 0] * 10), steps_in([0, 1, 2] * 10)),
        ("in 1 attempt, took 50%", [Event("order"), *steps_in([0] * 18), Event("restart"), *steps_in([1] * 20)],
         [*steps_in([0] * 19), Event("restart"), *steps_in([1] * 20)]),
        ("of 20,000 nodes, comes from eliminating", [Event("eliminate", data={"block": 0, "nodes": 20_000})] * 20,
         steps_in([0] * 20)),
        ("outside any block, such as setting up, takes the most: 75%", [Event("case")] * 30 + steps_in([0] * 10),
         steps_in([0, 1, 2] * 10)),
        ('"first" has a part in 100%', conflicts([0] * 30), conflicts([0, 1] * 15)),
        ("needs 3 of the proof's 30", [*learned(1, True), outcome_event(False, {"steps": 30, "needed": 3})],
         learned(1, True)),
    ],
)  # fmt: skip
def test_a_sentence_is_said_when_it_is_so_and_not_otherwise(words, when_so, when_not):
    outline = Outline((Rule("first", [0]), Rule("second", [1]), Rule("rest", range(2, 30))))
    assert words in said(WIDE, when_so, outline)
    with_any_figures = re.sub(r"[0-9]+", "[0-9]+", re.escape(words))
    assert not re.search(with_any_figures, said(WIDE, when_not, outline))


@pytest.mark.parametrize(
    ("gaps", "words"),
    [
        ([0.01] * 400, "No block dominates"),
        ([3] + [0.01] * 100, "75% of the time passed before the first step"),
        ([0.01] * 100 + [3], "75% of the time passed after the last step"),
        ([0.001] * 2000 + [0.01] * 200, "slows down, from 1,00"),
    ],
)
def test_what_is_said_of_time_is_what_the_clock_showed(gaps, words):
    now = [0.0]

    def timed_events():
        for gap, event in zip(
            gaps, [*steps_in(islice(cycle([0, 1, 2]), len(gaps) - 1)), outcome_event(None, {})], strict=True
        ):
            now[0] += gap
            yield event

    made = profile(WIDE, timed_events(), clock=lambda: now[0])
    assert made.total.effort == pytest.approx(sum(gaps))
    assert words in " ".join(made.findings)
    assert sum("passed" in finding or "slows" in finding for finding in made.findings) == (len(set(gaps)) > 1)


def test_a_profiler_does_not_grow_with_the_run():
    def size(rounds):
        profiler = Profiler(WIDE, Outline(), time.process_time)
        for event in candidates([{1}, {2}] * rounds):
            profiler(event)
        return len(pickle.dumps(profiler))

    assert size(3000) < 3 * size(200)


def test_a_run_that_would_never_end_is_profiled_up_to_the_timeout_and_can_be_recorded(tmp_path):
    (tmp_path / "f").write_text(write_qdimacs(pigeonhole()))
    flags = ["--engine=qdpll", "--timeout=0.5", "--record", tmp_path / "run"]
    live = run_qbftui("trace", tmp_path / "f", "--profile", *flags)
    assert (live.returncode, live.stdout.splitlines()[-1]) == (0, "result: unknown")
    steps = re.match(r"qdpll: ([\d,]+ steps) in .*out of time", live.stdout)[1]
    assert run_qbftui("trace", tmp_path / "run", "--profile").stdout.startswith(f"qdpll: {steps}; no verdict")
    assert run_qbftui("trace", tmp_path / "f", *flags).stdout.endswith("(out of time)\nresult: unknown\n")


def test_released_recordings_and_proofs_are_profiled_by_steps():
    assert re.search(r"by block +steps", run_qbftui("trace", VERSION_1 / "clauses.jsonl", "--profile").stdout)
    proof = run_qbftui("trace", "-", "--profile", stdin=as_bytes(QUTE).decode()).stdout
    assert re.search(r"by variable +steps.*\nx1 ", proof)
    spoiled = run_qbftui("trace", "-", "--profile", stdin=as_bytes(QUTE.replace("11 1 1 0", "11 1 0")).decode())
    assert (spoiled.returncode, "step 11" in spoiled.stderr) == (1, True)


@pytest.mark.parametrize("flags", [[], ["--profile"]])
def test_two_engines_of_different_kinds_are_set_side_by_side(flags):
    printed = run_qbftui("trace", "hard/kbkf-3", "--engine=qdpll", "--vs=cegar", *flags).stdout
    assert re.search(r"qdpll +│ +cegar\nby block .*tries.*│.*refin\n", printed)


def test_side_by_side_the_result_is_that_of_whichever_engine_finishes(tmp_path):
    (tmp_path / "f").write_text(run_qbftui("generate", "equality", "--size", "30").stdout)
    both = run_qbftui("trace", tmp_path / "f", "--profile", "--engine=qdpll", "--vs=bdd", "--timeout=3")
    assert both.stdout.endswith("result: false\n")


def test_a_slow_profile_suggests_an_engine_that_was_seen_to_decide_the_formula(monkeypatch):
    monkeypatch.setattr("qbftui.debugger.profile.measurement._SLOW_SECONDS", 0)
    monkeypatch.setattr("qbftui.debugger.profile.measurement.Limits", lambda *seconds, **more: Limits())
    formula = qdimacs("a 1 0 / e 2 0 / 1 2 0 / -1 -2 0")
    for engine, is_suggested in (("qdpll", True), ("scc", False)):
        measurement = Measurement(EngineRun(formula, engine), formula, Outline())
        measurement.take(None, print)
        measurement.try_other_engines()
        assert ("The engine scc may suit better" in measurement.profile.findings[-1]) is is_suggested
