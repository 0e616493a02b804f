"""Proofs by hand: whatever the steps, a complete proof is right and its strategy wins, by enumeration."""

from contextlib import suppress
from itertools import combinations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from qbftui import loads
from solvers.checking.proofs.by_hand import HandProof, IllegalStep
from solvers.checking.proofs.counterplay import counterplay
from solvers.checking.proofs.phases import strategy_of
from solvers.formula import EXISTS, Formula
from tests.support.formulas import random_formula, rngs
from tests.support.oracle import beats_every_reply, truth_by_enumeration


def saturated(formula, uses_cubes, allows_long_distance, rng):
    """Try steps at random, resolutions much more often than reductions, so that variables get merged."""
    proof = HandProof(formula, uses_cubes, allows_long_distance)
    for _ in range(40 * uses_cubes):
        with suppress(IllegalStep):
            proof.add_cube(rng.choice((each, -each)) for each in formula.prefix.variables)
    for _ in range(1_500):
        numbers = [number for number, line in enumerate(proof.lines, 1) if line.is_cube == uses_cubes]
        if proof.is_complete or not numbers:
            break
        first, second = (min(rng.choices(numbers, k=3), key=lambda n: len(proof.lines[n - 1].literals)) for _ in "12")
        with suppress(IllegalStep):
            if rng.random() < 0.9:
                proof.resolve(first, second)
            else:
                proof.reduce(first, rng.choice([None, *formula.prefix.variables]))
    return proof


@settings(max_examples=150)
@given(rngs(), st.booleans(), st.booleans())
def test_a_complete_proof_has_the_right_verdict_and_a_winning_strategy(rng, uses_cubes, allows_long_distance):
    formula = random_formula(rng, rng.randint(3, 6))
    proof = saturated(formula, uses_cubes, allows_long_distance, rng)
    if proof.is_complete and all(formula.clauses):
        assert truth_by_enumeration(formula) is uses_cubes
        assert beats_every_reply(formula, strategy_of(proof))


@given(rngs())
def test_a_counterplay_exists_if_adding_the_clause_would_change_the_winner(rng):
    formula = random_formula(rng, 4)
    for *parents, clause in combinations(map(frozenset, formula.normal_clauses.values()), 3):
        clause = frozenset(each for each in clause if any({each, -each} & parent for parent in parents))
        play = counterplay(formula.prefix, EXISTS, parents, clause)
        kept, with_clause = (Formula(formula.prefix, [*map(tuple, each)]) for each in (parents, [*parents, clause]))
        if truth_by_enumeration(kept) and not truth_by_enumeration(with_clause):
            assert play is not None
        if play is not None:
            assert clause.isdisjoint(play)
            assert all(truth_by_enumeration(kept.restrict(play[:size])) for size in range(len(play) + 1))


@pytest.mark.parametrize(
    ("text", "step", "words"),
    [
        ("forall u exists x (u | !x) & (!u | x)", (1, 2), "tautology is forbidden.*the play ∀ u = 0, ∃ x = 0"),
        ("exists x forall u (x | u) & (!x | !u)", (1, 2), "Get rid of u first"),
        ("exists x y (x | y) & (!x | !y)", (1, 2), "removes only one variable.*does not follow"),
        ("forall u exists x (u | x) & (!u | x)", (1, 2), "pivot must be a variable of ∃"),
        ("exists x y (x | y) & (x | !x | y)", (1, 2), "checker refuses.*tautology"),
        ("forall u exists x (u | x) & x", (1,), "∃ sets x after it.*∀ u = 1, ∃ x = 0 makes x false"),
        ("exists x y (x | y) & x", (1,), "no variable of ∀"),
        ("exists x y (x | y) & x", (3,), "no clause 3"),
    ],
)
def test_an_illegal_step_says_why_and_adds_nothing(text, step, words):
    proof = HandProof(loads(text))
    with pytest.raises(IllegalStep, match=words):
        (proof.resolve if len(step) == 2 else proof.reduce)(*step)
    assert len(proof.lines) == 2


def test_a_variable_before_the_pivot_is_never_merged():
    proof = HandProof(loads("forall u exists x (u | !x) & (!u | x)"), allows_long_distance=True)
    with pytest.raises(IllegalStep, match="u comes before the pivot x"):
        proof.resolve(1, 2)
