from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

from qbftui import Game, IllegalMove, load
from qbftui.analysis.analyser import Analyser
from qbftui.game.commentary import ending, preview, purity
from tests.support.formulas import circuits, formulas, qdimacs, rngs
from tests.support.oracle import truth_by_enumeration

NAMED = (
    "c 1 a / c 2 b / c 3 u / c 4 y / c 5 z / p cnf 5 5 / e 1 2 0 / a 3 0 / e 4 5 0"
    " / -1 4 0 / 2 3 5 0 / 2 -3 -5 0 / -4 -2 3 5 0 / -2 3 -5 0"
)


def game_of(text=NAMED, **options):
    return Game(qdimacs(text), "both", **options)


def test_a_block_is_set_in_any_order_and_forced_values_follow():
    game = game_of()
    game.play(-2)
    game.play(1)
    assert (game.assignment, game.to_move) == ((-2, 1, 4), "forall")


def test_without_propagation_nothing_is_forced():
    game = game_of(propagate=False)
    game.play(1)
    assert game.assignment == (1,)


@pytest.mark.parametrize(
    ("typed", "literals"),
    [
        ("t", (1,)),
        ("F", (-1,)),
        ("a -b", (1, -2)),
        ("¬b, a", (-2, 1)),
        ("b = 0", (-2,)),
        ("a=true b=f", (1, -2)),
        ("1 -2 0", (1, -2)),
        ("V -1 0", (-1,)),
        ("!a,x2", (-1, 2)),
    ],
)
def test_moves_are_typed_in_any_usual_way(typed, literals):
    game = game_of()
    game.play(typed)
    assert game.moves[0].literals == literals


@pytest.mark.parametrize(
    ("typed", "complaint"),
    [
        ("u", "u comes later"),
        ("b nobody", "no variable 'nobody'"),
        ("b -b", "both true and false"),
        ("b -y", "forced by clause 1"),
        ("-a", "was played"),
    ],
)
def test_an_illegal_move_is_explained_and_changes_nothing(typed, complaint):
    game = game_of()
    game.play("a")
    with pytest.raises(IllegalMove, match=complaint):
        game.play(typed)
    assert game.assignment == (1, 4)


def test_a_clause_of_universals_has_to_be_taken():
    game = game_of("a 1 2 0 / 1 2 0")
    assert game.winner is None
    game.play(-1, 2)
    assert game.winner == "exists"


def test_a_pure_literal_is_pointed_out_but_not_played():
    game = game_of()
    assert purity(game.position, 1) == "a appears only negated in the open clauses, so a = 0 cannot hurt ∃."
    assert game.assignment == ()


def test_gates_are_no_moves():
    game = game_of("exists(a, b) / output(g) / g = xor(a, b)")
    with pytest.raises(IllegalMove, match="g is no move"):
        game.play("g")
    game.play("a b")
    assert (game.winner, ending(game.position)) == ("forall", "The output is false, since g (line 3) does not hold.")


def test_the_preview_and_the_ending_say_what_happens_and_why():
    game = game_of()
    assert preview(game.position, [1]) == "forces y = 1"
    game.play("a b")
    assert preview(game.position, [-3]) == "∀ wins: it falsifies clause 5 · forces z = 1"
    game.play("-u")
    assert ending(game.position) == (
        "Clause 5 (line 14) is false: ¬b ∨ u ∨ ¬z. Its last hope went when clause 4 forced z = 1."
    )


@given(formulas() | circuits(), st.sampled_from(["exists", "forall", "both"]), st.booleans(), rngs())
def test_undo_and_redo_pass_through_the_same_positions(formula, side, propagate, rng):
    game = Game(formula, side, "random", propagate=propagate)
    positions = []
    while game.reply() is not None and not game.winner:
        positions.append(game.assignment)
        game.play(rng.choice(game.playable) * rng.choice((1, -1)))
    final = game.assignment
    assert [game.assignment for _ in iter(game.undo, False)] == positions[::-1]
    assert [game.assignment for _ in iter(game.redo, False)] == [*positions, final][1:]


@given(formulas() | circuits(), rngs())
def test_the_review_knows_who_was_winning_and_flags_exactly_the_moves_that_changed_it(formula, rng):
    game = Game(formula, "both")
    truths = [truth_by_enumeration(formula)]
    while not game.winner:
        game.play(rng.choice(game.playable) * rng.choice((1, -1)))
        truths.append(truth_by_enumeration(formula, game.assignment))
    reviewed = Analyser(game.setup).at(game.assignment).review(game.moves)
    assert [each.winner == "exists" for each in reviewed] == truths[1:]
    assert [bool(each.mistake) for each in reviewed] == [a != b for a, b in pairwise(truths)]


def test_hints_go_from_a_nudge_to_the_move_and_its_reason():
    game = Game(load("tutorial/look-ahead"), "both")
    game.play("a")
    nudge, where, answer = game.hint().stages
    assert "x" not in nudge
    assert where.startswith("Look at x")
    assert answer.startswith("Play x = 1")
    assert "After x = 0" in answer
