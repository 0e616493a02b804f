"""Generated encodings, right and with a mistake. The benchmark tries many more."""

import pytest

from benchmarks.planted import games, plans
from benchmarks.planted.__main__ import TUNED, outcome_of
from benchmarks.planted.cases import case_of
from benchmarks.planted.mistakes import mistakes_in
from benchmarks.planted.writing import write
from qbftui.analysis.explanation_text import explanation_json
from solvers.explaining.explanation import explain
from solvers.formats.formulas import parse_formula
from solvers.runs.run import Limits


@pytest.mark.parametrize(
    ("generator", "kind", "statement", "step"),
    [
        (games.nim, "dropped literal", "foul stays, term 1", 6),
        (games.pursuit, "misplaced block", "capture", 3),
        (games.domineering, "wrong sign", "full = or of 2, term 1", 5),
        (plans.blind_robot, "wrong sign", "remembers, term 1", None),
        (plans.bombs, "dropped literal", "stays safe, term 1", 4),
        (plans.bombs, "misplaced block", "state", None),
    ],
)
def test_a_planted_mistake_comes_first(generator, kind, statement, step):
    right = generator()
    mistake = next(each for each in mistakes_in(right) if each[:3] == (kind, statement, step))
    outcome = outcome_of(case_of(right, mistake), timeout=120)
    assert (outcome.rank, outcome.lines <= 40) == (1, True)


def test_gates_without_names_are_compared_with_their_siblings_too():
    right = plans.sorting_network()
    right.style = right.style._replace(names_gates=False)
    wanted = ("dropped literal", "both = and of 2, term 2", 5)
    mistake = next(each for each in mistakes_in(right) if each[:3] == wanted)
    assert outcome_of(case_of(right, mistake), timeout=120).rank == 1


@pytest.mark.parametrize("generator", TUNED)
def test_a_right_encoding_gets_no_slip_and_no_advice(generator):
    right = generator()
    formula = parse_formula(write(right, right).text)
    answer = explanation_json(formula, explain(formula, Limits(120)))
    advice = [line for line in answer["slack"] if not line.startswith("Never needed")]
    assert (answer["truth"], answer["slips"], advice) == (True, [], [])
