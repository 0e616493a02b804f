"""What is shown means what the file says."""

from dataclasses import replace

from hypothesis import given

from solvers.formula import EXISTS, FORALL, BinaryOptions, Formula, Prefix
from solvers.outline.inference.finder import find_outline
from solvers.outline.wording.clauses import show_clause, show_gate, text_of
from solvers.outline.wording.expressions import expression_tokens
from tests.solvers.outline.drawing import structured_formula
from tests.solvers.outline.lifted import Lifted
from tests.solvers.outline.reading import evaluate
from tests.support.encodings import random_encoding
from tests.support.formulas import rngs

NAMES = ["p{0}", "p{0} & q{0}", "(p{0} | q{0}) & q{0}", "p{0} | q{0}", "p{0} < q{0}", "(p{0} & q{0})"]


def with_half_gates(rng):
    """Return a formula in which every gate is written in one direction only."""
    clauses = []
    for output in range(5, 12):
        sign, inputs = rng.choice((1, -1)), [rng.choice((1, -1)) * each for each in rng.sample(range(1, 5), 2)]
        clauses += [(-sign * output, *inputs)] if rng.random() < 0.5 else [(-sign * output, each) for each in inputs]
        clauses.append((sign * output, 12))
    prefix = Prefix([(EXISTS, [12]), (FORALL, range(1, 5)), (EXISTS, range(5, 12))])
    return Formula(prefix, clauses + [(1, -1)] * 41)


def random_situation(rng, formula):
    """Return meanings for the words in the names, and the literals that the names then make true."""
    variables = formula.prefix.variables
    meanings = {f"{letter}{variable}": rng.random() < 0.5 for letter in "pqx" for variable in variables}
    return meanings, {each if evaluate(formula.name(each), meanings) else -each for each in variables}


@given(rngs())
def test_clauses_and_definitions_read_as_what_they_are(rng):
    formula = rng.choice([structured_formula, with_half_gates])(rng)
    outline = replace(find_outline(formula), values=())
    formula = replace(formula, names={each: rng.choice(NAMES).format(each) for each in formula.prefix.variables})
    for _ in range(4):
        meanings, true = random_situation(rng, formula)
        holds = [not true.isdisjoint(clause) for clause in formula.clauses]
        for index, clause in enumerate(formula.clauses[:20]):
            assert evaluate(show_clause(formula, outline, index), meanings) == holds[index]
            assert evaluate(formula.show_clause(clause), meanings) == holds[index]
        for literal in true:
            assert evaluate(formula.show_value(literal), meanings)
            assert formula.find_literal(formula.show_literal(literal)) == literal
        for rule in outline.rules:
            if len(rule.gates) == 1:  # Every variable has a name here, so no other gate is written out.
                kept = all(holds[index] for index in rule.clauses)
                assert evaluate(show_gate(formula, outline, rule.gates[0]), meanings) == kept


@given(rngs())
def test_a_rule_of_one_way_definitions_claims_no_equivalence(rng):
    formula = with_half_gates(rng)
    outline = find_outline(formula)
    assert not any("↔" in rule.name for rule in outline.rules if rule.gates and set(rule.gates) <= {*outline.one_way})
    for gate in outline.one_way:
        own = [clause for clause in formula.clauses if gate in map(abs, clause) and 12 not in clause]
        meanings, true = random_situation(rng, formula)
        assert evaluate(show_gate(formula, outline, gate), meanings) == all(map(true.intersection, own))


@given(rngs())
def test_a_gate_with_its_inner_gates_written_out_has_the_value_of_the_gate(rng):
    formula = Lifted().qcir() if rng.random() < 0.2 else random_encoding(rng, "circuit").formula
    outline = find_outline(formula)
    true = formula.circuit.evaluate(rng.choice((each, -each)) for each in formula.game_prefix.variables)
    meanings = {formula.name(each): each in true for each in formula.prefix.variables}
    if all(isinstance(value.options, BinaryOptions) for value in outline.all_values):
        meanings |= {value.name: int(value.option(true).label) for value in outline.all_values}
        for literal in (sign * gate for gate in formula.circuit.gates for sign in (1, -1)):
            assert evaluate(text_of(expression_tokens(formula, outline, literal)), meanings) == (literal in true)


def test_one_way_definitions_are_found():
    clauses = [(-3, 1), (-3, 2), (4, 1, -2), (3, 5), (-4, 5), (-4, -1, -5), *[(1, -1)] * 41]
    formula = Formula(Prefix([(EXISTS, [5]), (FORALL, [1, 2]), (EXISTS, [3, 4])]), clauses)
    outline = find_outline(formula)
    assert [show_gate(formula, outline, gate) for gate in (3, 4)] == ["x3 → x1 ∧ x2", "¬x1 ∧ x2 → x4"]


def test_a_negative_index_keeps_its_sign():
    names = {1 + 3 * row + step: f"on({row},{step - 1})" for row in range(3) for step in range(3)}
    formula = Formula(Prefix([(EXISTS, range(1, 10))]), [(-1,), (-4,), (-7,)], names)
    assert [rule.name for rule in find_outline(formula).rules] == ["¬on[i,-1]"]
