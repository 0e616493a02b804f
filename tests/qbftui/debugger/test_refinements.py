"""Why? for the abstraction engines, and the outline in sentences and breakpoints."""

import re

import pytest
from hypothesis import given

from qbftui import load
from qbftui.debugger.breakpoints import BadCondition, Breakpoint
from qbftui.debugger.inputs import formula_subject
from qbftui.debugger.narration import sentence
from qbftui.debugger.reasons import why_step
from qbftui.debugger.timeline import Timeline
from solvers.engines.registry import find_engine
from solvers.engines.relay import Relay
from solvers.runs.events import Event, Tracer
from tests.support.formulas import formulas
from tests.support.outside import ENCODINGS, run_qbftui
from tests.support.runs import events_of

WRONG_SIGN = ENCODINGS / "wrong-sign.qdimacs"


class Enough(Exception):
    pass


def start_of(formula, engine, steps):
    timeline = Timeline(formula, engine, formula_subject(formula).outline)

    def take(event):
        timeline.extend([event])
        if len(timeline) == steps:
            raise Enough

    with pytest.raises(Enough):
        find_engine(engine).solve(formula, observer=take)
    return timeline


def why(timeline, step):
    return "\n".join(text for _, text, *_ in why_step(timeline, step))


@pytest.mark.parametrize(
    ("engine", "kind", "grounds"),
    [
        ("cegar", "refine", r'"O move at \d: .*"  ×\d\nclause \d+ \(line \d+\): '),
        ("expansion", "expand", r"the expanded formula after .*, in which ∃ must satisfy every copy\ncopy 1 \(new\)"),
        ("circuit", "refine", r"on these gates and variables\n.*_[abc][123]"),
    ],
)
def test_why_a_refinement_gives_the_counter_move_and_what_it_rests_on(engine, kind, grounds):
    timeline = start_of(load(WRONG_SIGN), engine, 12)
    text = why(timeline, timeline.steps_of[kind][0])
    assert re.search(r"the candidate was ∃ mx\d = \w+\nthe counter-move is ∀ o\d = \d+\n", text)
    assert re.search(grounds, text)


def test_why_a_refinement_after_preprocessing_is_in_the_users_variables():
    formula = load("hard/kbkf-3")
    timeline = Timeline(formula, "pre-cegar")
    relay = Relay(Tracer(lambda event: timeline.extend([event])), formula, formula)
    find_engine("cegar").solve(formula, observer=relay)
    text = why(timeline, timeline.steps_of["refine"][0])
    assert re.search(r"the counter-move is [∀∃] \w+ = .*\n.*clauses of the simplified formula.*\n.* ∨ ", text)


@given(formulas())
def test_a_refinements_counter_move_is_the_one_played_and_its_clauses_are_as_it_says(formula):
    timeline = Timeline(formula, "cegar")
    timeline.extend(events_of(formula, "cegar"))
    for step in timeline.steps_of.get("refine", ()):
        event, play = timeline.event(step), {literal for literal, _ in timeline.trail(step - 2)}
        assert set(event.literals) <= play
        outer = {literal for literal in play if formula.prefix.depth(literal) <= event.data["block"]}
        is_exists = formula.prefix.blocks[event.data["block"]].player == "exists"
        assert all(outer.isdisjoint(formula.clauses[index]) is is_exists for index in event.data["clauses"])


def test_a_released_recordings_refinement_takes_its_counter_move_from_the_trail():
    formula = load("hard/kbkf-3")
    events = events_of(formula, "cegar")
    now, then = Timeline(formula, "cegar"), Timeline(formula, "cegar")
    now.extend(events)
    then.extend(event._replace(literals=()) if event.kind == "refine" else event for event in events)
    assert all(why(now, step) == why(then, step) for step in now.steps_of["refine"])


def test_why_a_whole_move_is_not_about_its_first_literal():
    timeline = start_of(load(WRONG_SIGN), "cegar", 12)
    assert why(timeline, 1).startswith("∃ tries mx1 = ")
    assert "no refinement rules it out. The latest: block" in why(timeline, timeline.steps_of["refine"][0] + 1)


def first_hit(timeline, condition):
    point = Breakpoint.parse(condition, timeline.formula, timeline.outline)
    return next(step for step in range(1, len(timeline) + 1) if point.hits(timeline, step))


def test_a_breakpoint_on_a_rule_stops_at_the_first_step_that_uses_one_of_its_clauses():
    timeline = start_of(formula := load(WRONG_SIGN), "qdpll", 600)
    lines = WRONG_SIGN.read_text().splitlines()
    start = lines.index("c O move at 4") + 1
    end = next(number for number, line in enumerate(lines[start:], start) if line.startswith("c"))
    used = (step for step in range(1, 601) if timeline.event(step).clause is not None)
    expected = next(step for step in used if start < formula.line(timeline.event(step).clause) <= end)
    assert first_hit(timeline, "rule:o move at 4") == first_hit(timeline, "rule:move at 4") == expected
    assert ', of "O move at 4: ' in sentence(timeline, expected)


def test_a_breakpoint_on_a_value_stops_when_it_is_spelled():
    formula = load(WRONG_SIGN)
    timeline = Timeline(formula, "mine", formula_subject(formula).outline)
    bits = [formula.find_literal(name) for name in ("mx1_a1", "o2_b0", "o2_b1", "-o2_b2", "-o2_b3")]
    timeline.extend(Event("decide", (literal,)) for literal in bits)
    assert [first_hit(timeline, each) for each in ("o2", "o2 = 3", "block:2")] == [2, 5, 2]
    for nonsense in ("o2=99", "rule:no such rule", "block:99"):
        with pytest.raises(BadCondition):
            first_hit(timeline, nonsense)


def test_an_outline_file_names_the_rules_to_break_on(tmp_path):
    (tmp_path / "f").write_text("p cnf 2 2\na 1 0\ne 2 0\n1 2 0\n-1 -2 0\n")
    (tmp_path / "outline").write_text('outline 1\nrule "they differ" = lines 4..5\n')
    process = run_qbftui(
        "trace", tmp_path / "f", "--engine=qdpll", "--outline", tmp_path / "outline", "--break=rule:differ"
    )
    assert re.search(r'break at step 2 on rule differ\n.*, of "they differ"', process.stdout)
