import pytest
from hypothesis import given

from qbftui import Game
from solvers.engines.registry import find_engine
from solvers.errors import InputError
from solvers.formats.formulas import parse_formula
from solvers.formats.qcsp import write_qcsp
from tests.support.engines import assert_solves, assert_traces
from tests.support.formulas import qdimacs as parse
from tests.support.formulas import rngs

COLOURS = (
    "qcsp 1 / domain red green blue / forall a / exists b / not a=red b=red / not a=red b=green / not a=blue b=blue"
)


def truth_over_values(order, size, constraints, values):
    if not order:
        return not any(all(values[name] == value for name, value in pairs) for pairs in constraints)
    (player, name), *rest = order
    outcomes = (truth_over_values(rest, size, constraints, values | {name: value}) for value in range(size))
    return any(outcomes) if player == "exists" else all(outcomes)


@given(rngs())
def test_subset_dp_agrees_with_enumeration_over_the_values(rng):
    size = rng.randint(2, 5)
    order = [(rng.choice(["exists", "exists", "forall"]), name) for name in "wxyz"[: 4 if size < 5 else 3]]
    constraints = [
        [(rng.choice(order)[1], rng.randrange(size)) for _ in range(2)] for _ in range(rng.randint(1, 5 * size))
    ]
    lines = [" ".join(["not", *(f"{name}={value}" for name, value in pairs)]) for pairs in constraints]
    formula = parse_formula("\n".join(["qcsp 1", f"domain {size}", *map(" ".join, order), *lines]))
    engine, truth = find_engine("subset-dp"), truth_over_values(order, size, constraints, {})
    assert assert_solves(engine, formula).truth == truth
    assert engine.solve(parse_formula(write_qcsp(formula))).truth == truth
    assert assert_traces(engine, formula)


def test_the_user_chooses_among_a_variables_values():
    game = Game(parse(COLOURS), "both")
    assert [option.label for option in game.position.options()] == ["a = red", "a = green", "a = blue"]
    game.play("red")
    game.play("b=blue")
    assert game.winner == "exists"


@pytest.mark.parametrize(
    ("change", "complaint"),
    [
        (("qcsp 1", "qcsp 2"), "line 1: this qbftui reads 'qcsp 1'"),
        (("b=blue", "b=pink"), "line 7: 'pink' is not in the domain"),
        (("b=blue", "c=blue"), "line 7: 'c' is not quantified"),
        (("exists b", "exists a"), "line 4: 'a' is already quantified on line 3"),
        (("red green blue", "red"), "line 2: a domain is"),
    ],
)
def test_a_faulty_problem_is_refused_with_its_line(change, complaint):
    with pytest.raises(InputError, match=complaint):
        parse(COLOURS.replace(*change))
