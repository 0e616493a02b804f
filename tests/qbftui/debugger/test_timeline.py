import json
from contextlib import closing

import pytest
from hypothesis import given
from hypothesis import strategies as st

from qbftui import IllegalMove, load
from qbftui.debugger.breakpoints import BadCondition, Breakpoint
from qbftui.debugger.comparison import Comparison
from qbftui.debugger.graphs import implications_as_dot, tree_as_dot
from qbftui.debugger.inputs import formula_subject
from qbftui.debugger.narration import sentence
from qbftui.debugger.reasons import why_step
from qbftui.debugger.recording import Recorder, Recording
from qbftui.debugger.takeover import game_at
from qbftui.game.position import Position
from solvers.engines.registry import ENGINE_NAMES
from solvers.errors import InputError
from solvers.runs.events import KINDS, Event
from tests.solvers.engines.test_every_engine import GENERATORS, pigeonhole
from tests.support.formulas import circuits, drawn, formulas, qdimacs, rngs
from tests.support.oracle import truth_by_enumeration
from tests.support.outside import run_qbftui
from tests.support.runs import cursor_over, events_of, moved, run_of, whole

SMALL = (
    "c 1 a / c 2 u / c 3 y / c 4 z / p cnf 4 5 / e 1 0 / a 2 0 / e 3 4 0"
    " / -1 3 0 / -3 4 0 / -3 -4 0 / 1 2 -4 0 / 1 -2 3 4 0"
)


def trails_by_replay(events):
    trails = [[]]
    for event in events:
        added = event.literals if event.kind in ("decide", "force", "infer") else ()
        trails.append([*trails[-1][: event.data["size"] if event.kind == "backtrack" else None], *added])
    return trails


@given(formulas(max_variables=10), st.sampled_from(["qcdcl", "qdpll", "cegar", "unfold", "expansion"]), rngs())
def test_the_state_at_a_step_is_the_same_however_it_was_reached(formula, engine, rng):
    events = events_of(formula, engine)
    cursor, expected, position = cursor_over(formula, events), trails_by_replay(events), Position.start(formula)
    for _ in range(15):
        relative = rng.choice([cursor.over_propagation, cursor.out_of_branch, cursor.to_outcome])
        step = moved(cursor, *rng.choice([(cursor.go_to, rng.randint(0, len(events))), (relative, rng.random() < 0.5)]))
        position.go_to([entry.literal for entry in cursor.timeline.trail(step)])
        assert list(position.literals) == expected[step]
        true = set(expected[step])
        assert list(position.trail.satisfied) == [any(x in true or -x in c for x in c) for c in formula.clauses]
        assert cursor.timeline.count("decide", step) == sum(event.kind == "decide" for event in events[:step])


@pytest.mark.parametrize("engine", ENGINE_NAMES)
@given(st.data())
def test_every_engines_run_is_recorded_replayed_told_and_questioned(tmp_path, engine, data):
    formula = data.draw(drawn(GENERATORS[engine], largest=6))
    events = events_of(formula, engine)
    with closing(Recorder(str(tmp_path / "run"), formula, engine)) as recorder:
        recorder.record(events)
    recording = Recording((tmp_path / "run").read_bytes().splitlines(), "run")
    live, replayed = whole(cursor_over(formula, events)), whole(cursor_over(recording.formula, recording.events()))
    assert (len(replayed), recording.warnings) == (len(events), [])
    assert set(live.steps_of) <= set(KINDS)
    for step in range(1, min(len(events), 60) + 1):
        assert "{" not in sentence(live, step)
        assert sentence(live, step) == sentence(replayed, step)
        assert why_step(live, step)


@given(formulas(), st.sampled_from(["qdpll", "btbto", "cegar", "expansion"]))
def test_the_winner_that_the_tree_shows_is_the_true_one(formula, engine):
    timeline = whole(run_of(formula, engine))
    for node, opened in enumerate(timeline.tree.opened):
        if winner := timeline.tree.winner(node, len(timeline)):
            assert truth_by_enumeration(formula, [lit for lit, _ in timeline.trail(opened)]) == (winner == "exists")


def test_events_survive_being_packed_away():
    events = events_of(load("hard/kbkf-6"), "qdpll")
    timeline = whole(cursor_over(load("hard/kbkf-6"), events))
    assert len(events) > 600
    assert [timeline.event(step + 1) for step in range(len(events))] == events


def test_a_run_that_would_never_end_goes_only_as_far_as_it_is_looked_at():
    with closing(formula_subject(pigeonhole()).start("qdpll")) as cursor:
        assert moved(cursor, cursor.go_to, 3_000) == 3_000
        assert len(cursor.timeline) <= 4_000
        assert not cursor.is_complete


@pytest.mark.parametrize(
    ("condition", "stops_at"),
    [
        ("y", "y = 1 is forced"),
        ("-a", "∃ tries a = 0"),
        ("z=1", "z = 1 is forced"),
        ("clause:3", "conflict: clause 3"),
        ("solution", "solution"),
        ("kind:backtrack", "∀ wins this branch"),
        ("depth:1", "∃ tries a = 1"),
        ("step 3", "y = 1"),
    ],
)
def test_breakpoints_stop_where_they_say(condition, stops_at):
    cursor = run_of(qdimacs(SMALL), "btbto")
    cursor.breakpoints = [Breakpoint.parse(condition, cursor.timeline.formula)]
    assert sentence(cursor.timeline, moved(cursor, cursor.to_breakpoint)).startswith(stops_at)


@pytest.mark.parametrize("condition", ["nobody", "clause:x", "depth:-1", ""])
def test_a_condition_that_means_nothing_is_refused(condition):
    with pytest.raises(BadCondition):
        Breakpoint.parse(condition, qdimacs(SMALL))


def test_why_goes_down_to_decisions_and_source_lines():
    timeline = whole(run_of(qdimacs(SMALL), "btbto"))
    assert [(depth, text) for depth, text, *_ in why_step(timeline, timeline.steps_of["conflict"][0])] == [
        (0, "conflict: clause 3 is lost: ¬y ∨ ¬z (line 11)"),
        (1, "y = 1 is forced by clause 1 (line 9): ¬a ∨ y"),
        (2, "a = 1 is a decision of ∃"),
        (1, "z = 1 is forced by clause 2 (line 10): ¬y ∨ z"),
        (2, "y = 1 is forced by clause 1 (line 9) (see above)"),
    ]


def test_why_a_clause_was_learned_ends_in_the_formulas_own_clauses():
    timeline = whole(run_of(load("bug-hunts/adder"), "qcdcl"))
    leaves = {" ".join(text.split()) for _, text, *_ in why_step(timeline, len(timeline)) if text.startswith("clause")}
    assert leaves == {"clause 6 ¬a ∨ b ∨ ¬carry ∨ ¬sum", "clause 8 ¬a ∨ b ∨ ¬carry ∨ sum"}


@given(formulas() | circuits(), st.sampled_from(["qdpll", "qcdcl", "cegar"]))
def test_taking_over_gives_a_game_that_holds_the_solvers_decisions(formula, engine):
    timeline = whole(run_of(formula, engine))
    for step in timeline.steps_of.get("decide", [])[:8]:
        try:
            game = game_at(timeline, step)
        except IllegalMove:
            continue
        decided = [lit for lit, when in timeline.trail(step) if timeline.event(when).kind == "decide"]
        assert {lit for lit in decided if lit in formula.game_prefix.depths} <= set(game.assignment)
        assert game.is_users_turn


def test_two_engines_part_at_their_first_different_decision():
    formula = load("hard/kbkf-3")
    qdpll = whole(run_of(formula, "qdpll"))
    other = whole(cursor_over(formula, [qdpll.event(1), Event("conflict"), Event("decide", (-3,))], "mine"))
    assert (
        Comparison(other, qdpll).sentence()
        == "they part at decision 2: mine tries guard1 = 0 at step 3, qdpll tries guard1 = 1 at step 3"
    )
    assert Comparison(qdpll, qdpll).sentence() == "they make the same decisions"


def test_dot_has_every_node_and_reason_and_quotes_the_users_names():
    timeline = whole(run_of(qdimacs(SMALL.replace("c 1 a", 'c 1 say"\\')), "btbto"))
    tree, graph = tree_as_dot(timeline, len(timeline)), implications_as_dot(timeline, timeline.steps_of["conflict"][0])
    assert tree.count(" -> ") == len(timeline.steps_of["decide"])
    assert '"∃ say\\"\\\\ = 1\\n∀ wins"' in tree
    assert [line.split(" [")[0].strip() for line in graph.splitlines() if "->" in line] == [
        '"1" -> "3"',
        '"3" -> "4"',
        '"3" -> "conflict"',
        '"4" -> "conflict"',
    ]


@pytest.mark.parametrize(
    ("events", "complaint"),
    [
        ([{"kind": "decide", "literals": [9]}], "line 2: .* not in the formula"),
        ([{"kind": "decide", "literals": [1]}, {"kind": "decide", "literals": [-1]}], "line 3: .* already set"),
        ([{"kind": "force", "literals": [1], "clause": 5}], "no known constraint"),
        ([{"kind": "backtrack", "data": {"size": 1}}], "length of the trail"),
        ([[]], 'needs a "kind"'),
    ],
)
def test_another_solvers_faulty_recording_is_refused_with_the_line(events, complaint):
    header = {"format": "qbftui-run", "version": 1, "formula": {"prefix": [["e", [1]]], "clauses": [[1]]}}
    with pytest.raises(InputError, match=complaint):
        list(Recording([json.dumps(each).encode() for each in (header, *events)], "run").events())


def test_why_keeps_what_the_engine_assumed_and_the_work_that_led_to_a_step():
    chain = run_qbftui("generate", "chain", "--levels", "2").stdout
    lines = run_qbftui("trace", "-", "--engine=unfold", "--break=kind:infer", stdin=chain).stdout.splitlines()
    assert lines[-2].startswith("    unfolding ")
    early = "p cnf 2 2\na 1 0\ne 2 0\n-1 2 0\n1 -2 0\n"
    lines = run_qbftui("trace", "-", "--engine", "qcdcl", "--break=kind:force", stdin=early).stdout.splitlines()
    assert "assuming that it does not depend on x1" in lines[-2]
