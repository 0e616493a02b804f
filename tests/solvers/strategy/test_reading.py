from itertools import product

import pytest
from hypothesis import given

from puzzles.families.random_models import qcsp
from solvers.formula import EXISTS, FORALL, Formula, Prefix
from solvers.strategy.justification import justify
from solvers.strategy.reading import read_strategy, reading_lines
from solvers.strategy.strategy import Strategy
from tests.support.formulas import rngs
from tests.support.strategies import random_strategy

FORMULA = Formula(Prefix([(FORALL, range(1, 6)), (EXISTS, range(6, 12))]), [], dict(enumerate("abcdeuvwxyz", 1)))
PLAYS = list(product(*((v, -v) for v in range(1, 6))))


def as_python(expression):
    text = expression.replace(" xor ", " ^ ").replace("∧", "&").replace("∨", "|").replace("¬", "~")
    return compile(f"({text}) & 1", "reading", "eval")


@given(rngs())
def test_formulas_and_rules_say_what_the_strategy_plays(rng):
    strategy = random_strategy(rng, FORMULA, EXISTS)
    for reading in read_strategy(FORMULA, strategy):
        for play in PLAYS:
            if reading.expression:
                value = eval(as_python(reading.expression), {FORMULA.name(x): int(x > 0) for x in play})
            else:
                value = reading.value == (reading.firing(play) < len(reading.rules))
            assert bool(value) == (strategy.play([reading.variable], play)[0] > 0)


@given(rngs())
def test_over_domains_a_table_says_which_value_the_strategy_picks(rng):
    formula = qcsp("a2,e2", domain=rng.randint(2, 5)).formula
    strategy, (one, other, *own) = random_strategy(rng, formula, EXISTS), formula.domains
    for domain, reading in zip(own, read_strategy(formula, strategy), strict=True):
        assert "." not in "".join(reading_lines(formula, [reading]))  # As in v1.0, a bit of v1.
        for play in (one.move(a) + other.move(b) for a in one.values for b in other.values):
            said = reading.expression or reading.labels[reading.firing(play)]
            assert said == domain.option(strategy.play(domain.variables, play)).label


@given(rngs())
def test_the_moves_given_as_the_reason_are_enough_for_the_value(rng):
    strategy, play = random_strategy(rng, FORMULA, EXISTS), rng.choice(PLAYS)
    for variable, cube in justify(strategy, range(6, 12), play).items():
        assert set(cube) <= set(play)
        assert len({strategy.play([variable], other) for other in PLAYS if set(cube) <= set(other)}) == 1


@pytest.mark.parametrize(
    ("build", "lines"),
    [
        (lambda logic, a, b, c: logic.choose(b, -a, logic.all_of([-a, -b])), ["u = ¬a"]),
        (lambda logic, a, b, c: logic.xor(a, b), ["u = a xor b"]),
        (lambda logic, a, b, c: logic.any_of([a, logic.all_of([-a, c])]), ["u = a ∨ c"]),
        (
            lambda logic, a, b, c: logic.choose(a, logic.any_of([b, c]), logic.all_of([b, c])),
            ["u = 1 when", "    a ∧ b", "    a ∧ c", "    b ∧ c", "    otherwise 0"],
        ),
    ],
)
def test_functions_are_shown_simplified(build, lines):
    strategy = Strategy(EXISTS)
    strategy.functions[6] = build(strategy.logic, *map(strategy.logic.read, (1, 2, 3)))
    assert list(reading_lines(FORMULA, read_strategy(FORMULA, strategy)[:1])) == lines
