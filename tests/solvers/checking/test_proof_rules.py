"""Single steps at the edge of each rule of the proof checker."""

import re
from io import BytesIO

import pytest

from solvers.checking.proofs.calculus import Calculus, Derivation, OutOfOrder, Unsound
from solvers.checking.proofs.checker import ProofChecker
from solvers.checking.proofs.inputs import OpenedProof, _possible_counts
from solvers.errors import InputError
from solvers.formats.qrp import ProofStep, QrpReader
from solvers.formula import EXISTS
from tests.support.formulas import qdimacs


def derived(prefix, literals, *parents, method="check"):
    calculus = Calculus(qdimacs(f"p cnf 9 0 / {prefix}").prefix, EXISTS)
    return getattr(calculus, method)(frozenset(literals), [*map(frozenset, parents)])


@pytest.mark.parametrize(
    ("prefix", "literals", "parents", "fault"),
    [
        ("a 1 2 0 / e 3 0", [2, -2, 3], ([1, 2, 3], [-1, -2, 3]), OutOfOrder),
        ("a 1 2 0 / e 3 0", [3], ([1, 3], [1, -1, 3]), Unsound),
        ("e 1 2 0", [1, 2], ([1, 2], [-1]), Unsound),
        ("e 1 2 0", [1, -1, 2], ([1, 2], [-1]), Unsound),
        ("e 1 2 0", [-1, 2], ([1, 2], [-1]), Unsound),
        ("a 1 0 / e 2 0 / a 3 0", [2], ([1, 2, 3],), OutOfOrder),
        ("a 1 0 / e 2 0", [2], ([1, -1, 2],), OutOfOrder),
        ("e 1 0 / a 2 0 / e 3 0", [3, -3], ([1, 3], [-1, -3]), Unsound),
        ("e 1 2 3 0", [1, 2], ([1, 2], [-1, 3], [-2, 1]), Unsound),
    ],
)
def test_a_step_just_outside_the_rules_is_refused(prefix, literals, parents, fault):
    with pytest.raises(Unsound) as raised:
        derived(prefix, literals, *parents)
    assert raised.type is fault


@pytest.mark.parametrize(
    ("literals", "parents", "reason"),
    [
        ([1], ([1, 2], [-2, 4]), "which resolution must keep"),
        ([1, 4], ([1, 2, 3, 4], [-2]), "which reduction may not remove"),
        ([1], ([1, 2],), "which reduction may not remove"),
    ],
)
def test_a_lost_literal_is_blamed_on_the_rule_that_could_have_been_meant(literals, parents, reason):
    with pytest.raises(Unsound, match=reason):
        derived("e 1 2 0 / a 3 0 / e 4 0", literals, *parents)


def test_only_a_reduction_that_drops_something_is_reported():
    calculus, seen = Calculus(qdimacs("p cnf 3 0 / a 1 0 / e 2 0 / a 3 0").prefix, EXISTS), []
    for literals in ({1, 2}, {1, 2, 3}):
        calculus.reduce(frozenset(literals), lambda kept, dropped: seen.append(dropped))
    assert seen == [{3}]


@pytest.mark.parametrize("parents", [([1, -1], [1]), ([1], [1, -1])])
def test_a_variable_in_both_signs_is_no_pivot(parents):
    with pytest.raises(Unsound, match="which is merged"):
        derived("e 1 0", [], *parents, method="derive")


@pytest.mark.parametrize(
    ("prefix", "literals", "parents", "derivation"),
    [
        ("e 1 0 / a 2 0", [2, -2], ([1, 2], [-1, -2]), Derivation((1,), True)),
        ("e 1 0 / a 2 0 / e 3 0 / a 4 0", [2, -2, 3, 4], ([1, 2, 3, 4], [-1, -2, 3]), Derivation((1,), True)),
        ("a 1 0 / e 2 0 / a 3 0 / e 4 0", [3, -3, 4], ([1, 3, 4], [-1, -3, 4]), Derivation((1,), True)),
        ("e 1 2 0 / a 3 0", [1, 3], ([1, 2], [-1, 3], [-2, 1]), Derivation((1, 2), False)),
    ],
)
def test_a_step_just_inside_the_rules_is_accepted(prefix, literals, parents, derivation):
    assert derived(prefix, literals, *parents) == derivation


def copy_checker():
    checker = ProofChecker(qdimacs("a 1 0 / e 2 0 / 1 -2 0 / -1 2 0"), 2)
    checker.take(ProofStep(1, (1, -2), (), 0))
    return checker


@pytest.mark.parametrize(
    ("steps", "reason"),
    [
        ([(1, (-1, 2))], "number is already taken"),
        ([(2, (1, 9, 7))], "variable 7 is not in the formula"),
        ([(2, (1, 2))], "no clause of the formula"),
        ([(2, (-1, 2)), (3, (1, 2, -2))], "sets {2} both ways"),
        ([(2, (10**40,))], f"variable {10**29} is not"),
    ],
)
def test_a_step_without_parents_must_be_a_clause_or_a_cube(steps, reason):
    checker = copy_checker()
    *sound, last = (ProofStep(number, literals, (), 0) for number, literals in steps)
    for step in sound:
        checker.take(step)
    with pytest.raises(Unsound, match=re.escape(reason)):
        checker.take(last)


def test_a_reduced_cube_is_completed_by_what_it_dropped():
    assert copy_checker().whole_cube(frozenset([1])) == {1, 2}


def test_the_empty_cube_stands_for_one_of_the_first_block():
    assert ProofChecker(qdimacs("e 1 0 / 1 0"), 1).whole_cube(frozenset()) == {1}


def test_a_huge_number_of_a_parent_is_cut_short():
    with pytest.raises(Unsound, match=f"parent {10**29} is no"):
        copy_checker().take(ProofStep(2, (1,), (10**40,), 0))


def opened(text, **options):
    return OpenedProof(QrpReader(BytesIO(text.replace(" / ", "\n").encode()), "proof"), **options)


@pytest.mark.parametrize("clause", [f"1 {2**60} 5 0 0", f"1 {2**70} 0 0"])
def test_a_number_that_can_be_no_variable_is_refused(clause):
    assert opened(f"p qrp 1 1 / e 1 0 / 1 {2**60 - 1} 0 0").formula.largest_variable == 2**60 - 1
    with pytest.raises(InputError, match="can be no variable"):
        opened(f"p qrp 1 1 / e 1 0 / {clause}")


def test_a_damaged_line_among_the_first_steps_is_reported_after_them():
    steps = opened("p qrp 1 2 / e 1 0 / 1 1 0 0 / 2 -1 0 0 / 3 0 1 2 0 / 4 oops / r UNSAT").steps()
    assert [next(steps).number for _ in range(3)] == [1, 2, 3]
    with pytest.raises(InputError, match="line 6"):
        next(steps)


THREE_CLAUSES = "p qrp 2 2 / a 1 0 / e 2 0 / 1 -2 0 0 / 2 1 2 0 0 / 3 1 -2 0 0 / 4 0 3 2 0 / r UNSAT"


@pytest.mark.parametrize(
    ("text", "options", "count"),
    [
        (THREE_CLAUSES, {}, 3),
        ("p qrp 2 1 / e 1 2 0 / 1 1 0 0 / 2 1 2 0 0", {}, 1),
        ("p qrp 1 1 / 1 1 0 0", {}, 1),
        ("p qrp 1 2 / e 1 0 / 1 1 0 0 / 2 1 0 0", {"formula": qdimacs("e 1 0 / 1 0 / 1 0")}, 2),
        (THREE_CLAUSES, {"trust_header": True}, 2),
        # With one clause the steps hold too, but derive a cube where the last line claims a refutation.
        ("p qrp 1 1 / a 1 0 / 1 1 0 0 / 2 1 0 0 / 3 0 2 0 / r UNSAT", {}, 2),
        ("p qrp 2 1 / e 1 0 / a 2 0 / 1 1 2 0 0 / 2 1 0 0 / 3 0 2 0 / r UNSAT", {}, 1),
        ("p qrp 2 4 / a 1 0 / e 2 0 / 1 1 -2 0 0 / 2 -1 2 0 0 / 3 1 2 0 0 / 4 -1 -2 0 0 / 5 0 3 4 0 / r UNSAT", {}, 4),
        ("p qrp 2 3 / e 1 2 0 / 1 1 0 0 / 2 1 2 0 0 / 3 -1 0 0 / 4 0 1 3 0", {}, 3),
        (
            "p qrp 2 1 / a 1 0 / e 2 0 / 1 1 -2 0 0 / 2 -1 2 0 0 / 3 1 2 0 0 / 4 -1 -2 0 0 / 5 0 3 4 0 / r SAT",
            {"formula": qdimacs("a 1 0 / e 2 0 / 1 -2 0 / -1 2 0")},
            2,
        ),
    ],
)
def test_how_many_steps_are_taken_for_clauses(text, options, count):
    assert opened(text, **options).reading.input_count == count


@pytest.mark.parametrize(
    ("steps", "counts"),
    [([(1,), (2,), (1, 2), (1, 3), (1, 2, 3)], [5, 4]), ([(1, 3), (1,), (3,), (4,)], [4])],
)
def test_the_counts_that_are_tried_are_those_at_which_cubes_could_start(steps, counts):
    assert list(_possible_counts([ProofStep(0, literals, (), 0) for literals in steps], 1)) == counts


def test_steps_that_hold_but_contradict_the_last_line_get_a_warning():
    proof = opened("p qrp 2 1 / e 1 2 0 / 1 1 0 0 / 2 2 0 0 / 3 -2 0 0 / 4 0 2 3 0 / r UNSAT")
    assert "With 3 the steps would hold, for another formula" in proof.warnings[0]


@pytest.mark.parametrize(
    ("text", "warnings"),
    [
        ("p qrp 1 1 / e 1 0 / 1 1 0 0 / 2 0 0 / r UNSAT", ["the header says 1 clause. With 2"]),
        ("p qrp 1 0 / e 1 0 / 1 0 0 / r UNSAT", ["the header says 0 clauses. With 1"]),
        ("p qrp 1 2 / e 1 0 / 1 1 0 0 / 2 0 0 / r SAT", []),
    ],
)
def test_where_only_the_last_line_is_wrong_just_larger_counts_are_tried(text, warnings):
    assert [each.removeprefix("proof: ").partition(" the steps")[0] for each in opened(text).warnings] == warnings
