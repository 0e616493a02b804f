import re

from hypothesis import given
from hypothesis import strategies as st

from qbftui.debugger.derivations import derivation_lines
from qbftui.debugger.expansions import expanded_formula
from qbftui.debugger.reasons import why_step
from solvers.runs.events import Event
from tests.support.formulas import formulas, qdimacs
from tests.support.runs import cursor_over, run_of, whole


def test_a_derivation_names_each_pivot_and_strikes_each_reduced_literal():
    formula = qdimacs("p cnf 3 2 / e 1 0 / a 2 0 / e 3 0 / 1 2 3 0 / 1 -3 0")
    timeline = whole(cursor_over(formula, [Event("learn", (1,), 2, data={"parents": [0, 1]})]))
    lines = why_step(timeline, 1)
    assert [line.text for line in lines] == [
        "learned clause 3: x1",
        "clause 1 (line 5)  x1 ∨ x2 ∨ x3",
        "clause 2 (line 6)  x1 ∨ ¬x3",
        "resolve on x3      x1 ∨ x2",
        "reduce x2          x1 ∨ [x2]",
    ]
    marked = [(line.text[start:end], is_struck) for line in lines for start, end, is_struck in line.marks]
    assert marked == [("x3", False), ("¬x3", False), ("[x2]", True)]


@given(formulas(), st.sampled_from(["qcdcl", "qcdcl-textbook"]))
def test_every_derivation_ends_in_what_was_learned(formula, engine):
    timeline = whole(run_of(formula, engine))
    for event in map(timeline.event, timeline.steps_of.get("learn", ())):
        if event.data["parents"]:
            last = derivation_lines(timeline, event.clause)[-1].text.partition("  ")[2]
            left = re.findall(r"¬?x\d+", re.sub(r"\[.*?\]", "", last))
            assert sorted(left) == sorted(map(formula.show_literal, event.literals))


def test_a_backjump_is_explained_by_the_literal_that_the_learned_clause_waits_for():
    formula = qdimacs("e 1 2 3 4 0 / 1 3 4 0 / 1 3 -4 0 / 2 3 4 1 0")
    timeline = whole(run_of(formula, "qcdcl-textbook"))
    jump = timeline.steps_of["backtrack"][0]
    assert [line.text for line in why_step(timeline, jump)[:4]] == [
        "backjump to level 1, undoing 3 literals",
        "it is asserting, so resolution stops: back at level 1 it forces x3 = 1",
        "the jump goes no further, since forcing it needs x1 = 0, of level 1",
        "learned clause 4: x1 ∨ x3",
    ]


def test_a_wrongly_learned_clause_is_set_beside_what_its_parents_give():
    formula = qdimacs("e 1 2 3 0 / 1 2 0 / -2 3 0")
    timeline = whole(cursor_over(formula, [Event("learn", (1,), 2, data={"parents": [0, 1]})]))
    assert derivation_lines(timeline, 2)[-1].text.split("  ")[-1].strip() == "x1 ∨ x3"


def test_a_universal_that_comes_before_the_forced_literal_is_not_said_to_be_reduced():
    formula = qdimacs("a 2 0 / e 3 0 / a 1 0 / -2 1 3 0")
    timeline = whole(cursor_over(formula, [Event("force", (3,), 0)]))
    assert "∀ sets x1 later" in why_step(timeline, 1)[0].text


def test_a_candidate_tells_its_own_moves_from_the_counter_moves():
    timeline = whole(cursor_over(qdimacs("e 1 0 / a 2 0 / e 3 0 / 1 2 3 0"), [Event("decide", (1, -2, 3))]))
    assert why_step(timeline, 1)[0].text == "∃ tries x1 = 1; after ∀'s x2 = 0, then x3 = 1"


def test_the_expanded_formula_has_a_copy_of_the_inner_variables_for_each_counter_move():
    formula = qdimacs(
        "c 1 x / c 2 u / c 3 y / p cnf 3 4 / e 1 0 / a 2 0 / e 3 0 / 1 2 3 0 / 2 -3 0 / -1 -2 3 0 / -2 -3 0"
    )
    timeline = whole(run_of(formula, "expansion"))
    last = [step for step in timeline.steps_of["expand"] if not timeline.sizes[step]][-1]
    assert [line.text for line in expanded_formula(timeline, last)] == [
        "the expanded formula, in which ∃ must satisfy every copy",
        *("copy 1, for u = 0", "x ∨ y¹", "¬y¹"),
        *("copy 2 (new), for u = 1", "¬x ∨ y²", "¬y²"),
    ]


def test_a_player_who_gives_up_after_an_expansion_has_no_candidate_left():
    timeline = whole(run_of(qdimacs("e 4 0 / a 1 0 / e 2 0 / 1 2 0 / -1 -2 0 / 4 2 1 0"), "expansion"))
    assert "∀ has no candidate left" in why_step(timeline, timeline.steps_of["backtrack"][-1])[1].text
