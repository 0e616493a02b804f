from dataclasses import replace

from hypothesis import assume, given

from solvers.formats.circuit_recovery import restored_circuit
from solvers.formats.export import converted
from solvers.formats.formulas import parse_formula
from tests.solvers.notation.meaning import random_game
from tests.support.formulas import rngs
from tests.support.oracle import truth_by_enumeration


@given(rngs())
def test_the_clauses_of_a_formula_in_the_notation_give_a_circuit_of_its_truth(rng):
    game = random_game(rng)
    clauses = parse_formula(converted(parse_formula(game.text), "qdimacs"))
    assume(any(rule.holds for rule in clauses.stated.rules))
    assert truth_by_enumeration(restored_circuit(clauses)) == (game.winner() == "exists")


def test_clauses_that_were_edited_since_give_none():
    clauses = parse_formula(converted(parse_formula("qbf 1\nforall a b\nexists x\nrule: x == (a & b)"), "qdimacs"))
    assert restored_circuit(clauses).circuit
    for index in range(len(clauses.clauses) - 1):
        edited = [clause for place, clause in enumerate(clauses.clauses) if place != index]
        assert restored_circuit(replace(clauses, clauses=edited)) is None
