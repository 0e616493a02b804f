from hypothesis import given

from solvers.formats.formulas import parse_formula
from solvers.formula import Gate, Outline, Rule
from solvers.outline.inference.finder import find_outline
from solvers.outline.wording.broken_rule import broken_rule
from tests.support.formulas import circuits, formulas, qdimacs, rngs


def test_a_goal_is_blamed_and_not_the_gate_that_it_was_pushed_back_into():
    formula = qdimacs("p cnf 3 4 / a 1 2 0 / e 3 0 / 3 0 / -3 1 0 / -3 2 0 / 3 -1 -2 0")
    rules = Rule("goal", [0]), Rule("gate", [1, 2, 3])
    outline = Outline(rules, helpers=frozenset([3]), definitions={3: Gate("and", (1, 2))})
    broken = broken_rule(formula, outline, [3, -1], forced=[3])
    assert (broken.rule.name, broken.true) == ("goal", {-1, -3})
    assert broken.opposed == 1


@given(formulas(), rngs())
def test_the_blamed_clause_is_false_and_the_moves_are_as_played(formula, rng):
    play = [rng.choice((variable, -variable)) for variable in formula.prefix.variables]
    forced = [literal for literal in play if rng.random() < 0.5]
    outline = find_outline(formula)
    broken = broken_rule(formula, outline, play, forced)
    assert (broken is None) == all(set(clause) & set(play) for clause in formula.clauses)
    if broken:
        assert all(-literal in broken.true for literal in formula.clauses[broken.clause])
        assert broken.clause in broken.rule.clauses
        assert not any(-move in broken.true for move in play if move not in forced and abs(move) not in outline.helpers)


@given(circuits(), rngs())
def test_in_a_circuit_a_false_gate_is_blamed_exactly_when_the_output_is_false(formula, rng):
    play = [rng.choice((variable, -variable)) for variable in formula.game_prefix.variables]
    true = formula.circuit.evaluate(play)
    broken = broken_rule(formula, find_outline(formula), play)
    assert (broken is None) == (formula.circuit.output in true)
    assert broken is None or -broken.wanted in true


def test_a_gate_that_several_read_is_not_blamed_for_a_demand_on_it():
    lines = "forall(a) / exists(x) / output(g) / w = and(a, x) / bad = and(a, w) / u = or(w, a) / g = and(-bad, u)"
    formula = parse_formula(lines.replace(" / ", "\n"))
    broken = broken_rule(formula, find_outline(formula), [formula.find_literal("a"), formula.find_literal("x")])
    assert formula.show_literal(broken.wanted) == "¬bad"
