"""Clauses and gates as people read them."""

import pytest

from solvers.formula import Rule
from solvers.outline.inference.finder import find_outline
from solvers.outline.wording.clauses import Fragment, clause_tokens, show_clause, show_gate, where
from tests.solvers.outline.generators import Marks
from tests.support.formulas import qdimacs


@pytest.mark.parametrize(
    ("clause", "reading"),
    [("1 2", "x1 ∨ x2"), ("2 -1 -3", "x1 ∧ x3 → x2"), ("-1 -2", "x1 → ¬x2"), ("-1", "¬x1"), ("", "⊥")],
)
def test_a_clause_reads_as_an_implication(clause, reading):
    formula = qdimacs(f"p cnf 3 1 / e 1 2 3 0 / {clause} 0")
    assert show_clause(formula, find_outline(formula), 0) == reading


def test_clauses_and_gates_speak_of_values():
    marks = Marks("x3_b2")
    formula = marks.formula()
    outline = find_outline(formula)
    assert show_clause(formula, outline, marks.sources.index((2, "decode"))) == "bar2 = 0 → shut2_a1"
    assert show_gate(formula, outline, marks.numbers["shut", 2, 5]) == "shut2_c2 ↔ bar2 = 5"
    assert clause_tokens(formula, outline, marks.sources.index((2, "open"))) == [
        Fragment("put2 = a1", marks.numbers["put", 2, 0]),
        Fragment(" → "),
        Fragment("¬shut2_a1", -marks.numbers["shut", 2, 0]),
    ]


def test_a_rule_starts_at_its_origin_or_its_first_line():
    formula = qdimacs("p cnf 1 2 / e 1 0 / 1 0 / -1 0")
    assert where(formula, Rule("r", [1, 0])) == "line 3"
    assert where(formula, Rule("r", [1], origin="game.py, line 9")) == "game.py, line 9"
