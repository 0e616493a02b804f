"""Files in which the variables are only numbers, and comments or gates say what they are."""

from itertools import pairwise

import pytest

from solvers.formats.formulas import parse_formula
from solvers.outline.inference.finder import find_outline
from solvers.outline.wording.clauses import show_gate
from solvers.outline.wording.plays import show_moves
from tests.solvers.outline.lifted import STATES, Lifted


def names_from(comments):
    lines = [f"c {line}" for line in comments.split(" / ")]
    return parse_formula("\n".join([*lines, "p cnf 20 1", f"e {' '.join(map(str, range(1, 21)))} 0", "1 0"])).names


@pytest.mark.parametrize(
    ("comments", "names"),
    [
        ("occupied: 8, 9, 10", {8: "occupied[0]", 9: "occupied[1]", 10: "occupied[2]"}),
        ("Goal path variables = 1..3 / won: 4", {1: "goal_path[0]", 2: "goal_path[1]", 3: "goal_path[2]", 4: "won"}),
        ("Time step 0 : / [1, 2] / Time step 1 : / [3, 4]", {1: "step_t0[0]", 2: "step_t0[1]", 4: "step_t1[1]"}),
        ("Action vars / Time step 0 : / [1, 2] / Time step 1 : / [3, 4]", {1: "action_t0[0]", 4: "action_t1[1]"}),
        ("Step 0 / on: 1 2 / up: 3 4 / Step 1 / on: 5 6 / up: 7 8", {2: "on[0,1]", 5: "on[1,0]", 8: "up[1,1]"}),
        ("Parameters: / [[1, 2], [3, 4]]", {2: "parameters[0,1]", 3: "parameters[1,0]"}),
        ("row 3: 1 2 3 / VarName 2 : own", {1: "row[3,0]", 2: "own"}),
    ],
)
def test_lists_in_comments_name_their_variables(comments, names):
    assert names.items() <= names_from(comments).items()


@pytest.mark.parametrize(
    "comments",
    ["depth: 3", "1 2 3 0", "board: 3, 3", "goal cells: 2, 7, 8", "from: 19, 20, 21", "[1, -2, 3]", "version: 1.2.3"],
)
def test_other_numbers_in_comments_name_nothing(comments):
    assert not names_from(comments)


def test_the_lines_under_a_comment_are_a_family_over_time():
    formula = Lifted().qcir()
    outline = find_outline(formula)
    assert [formula.name(bit) for bit in STATES[2]] == ["cell[2,0]", "cell[2,1]"]
    assert [outline.time.step_of(occupied) for occupied, _ in STATES] == [0, 1, 2, 3]
    assert formula.find_literal("x13") == 13


def test_a_play_shows_the_position_that_forall_checks():
    formula = Lifted().qcir()
    play = [-1, 2, 3, -4, 5, 6, 7, -8, *range(9, 17)]
    assert show_moves(formula, find_outline(formula), play) == [
        "∃ move1 = 1",
        "∀ move2 = 2",
        "∃ move3 = 3",
        "∀ position = 2",
    ]


def test_a_gate_reads_as_the_expression_that_it_stands_for():
    formula = Lifted().qcir()
    outline = find_outline(formula)
    rule = next(rule for rule in outline.rules if rule.name == "Move 2 marks the cell")
    reading = "(move2 = position ∧ ¬cell[1,0] → cell[2,0] ∧ cell[2,1])"
    assert show_gate(formula, outline, rule.gates[-1]) == f"g{rule.gates[-1]} ↔ {reading}"


def test_tseitin_clauses_give_the_gates_numbers_and_state_of_their_circuit():
    lifted = Lifted()
    outline = find_outline(lifted.qdimacs())
    assert {gate: (kind, set(inputs)) for gate, (kind, inputs, _) in outline.definitions.items() if inputs} == {
        gate: (kind, set(inputs)) for gate, (kind, inputs) in lifted.gates.items()
    }
    assert [value.variables for value in outline.values] == [(2, 1), (4, 3), (6, 5), (8, 7)]
    assert [outline.time.step_of(occupied) for occupied, _ in STATES] == [0, 1, 2, 3]


def test_the_gates_of_one_constraint_are_in_one_rule_with_those_of_its_like():
    lifted = Lifted()
    rules = find_outline(lifted.qdimacs()).rules
    starts = sorted(lifted.titles)
    frames = [range(a, b) for a, b in pairwise(starts) if "alone" in lifted.titles[a]]
    assert tuple(gate for frame in frames for gate in frame) in [rule.gates for rule in rules]
