import random
from itertools import product

import pytest
from hypothesis import given

import qbftui
from puzzles.families.random_models import qcsp
from solvers.checking.strategies import judge_text
from solvers.formula import EXISTS, FORALL, Formula, Outline, Prefix
from solvers.notation.formula_text import read_notation
from solvers.notation.scope import FormulaScope
from solvers.outline.inference.finder import find_outline
from solvers.runs.run import Limits
from solvers.strategy.strategy import Strategy
from solvers.strategy_text.compiler import propose
from solvers.strategy_text.parser import parse_strategy
from solvers.strategy_text.readable import read_strategy, reading_lines
from solvers.strategy_text.writer import write_strategy
from tests.solvers.notation.meaning import random_game
from tests.support.formulas import circuits, formulas, rngs
from tests.support.strategies import random_strategy

FORMULA = Formula(Prefix([(FORALL, range(1, 6)), (EXISTS, range(6, 12))]), [], dict(enumerate("abcdeuvwxyz", 1)))
PLAYS = list(product(*((v, -v) for v in range(1, 6))))
VALUES = read_notation(
    """qbf 1
    forall rain
    forall sky in clear grey black
    forall m n in 1..5
    exists x
    exists coat in none light heavy
    exists guess in clear grey black
    exists total in -4..10
    """
)


def as_python(expression):
    text = expression.replace(" xor ", " ^ ").replace("∧", "&").replace("∨", "|").replace("¬", "~")
    return compile(f"({text}) & 1", "reading", "eval")


def written(formula, text):
    outline = Outline(values=formula.stated.values or formula.domains)
    return propose(FormulaScope(formula, outline), parse_strategy(text)).strategy


def assert_reads_back(formula, strategy, values):
    """In every play, the lines pick the options that the strategy does, and the line that fires says so."""
    readings = read_strategy(formula, strategy, most_rules=200)
    again = written(formula, "\n".join(reading_lines(readings)))
    value_of = {variable: value for value in values for variable in value.variables}
    theirs = [v for v in formula.game_prefix.variables_of(FORALL) if v not in value_of or v == value_of[v].variables[0]]
    choices = [map(value_of[v].move, value_of[v].options) if v in value_of else [(v,), (-v,)] for v in theirs]
    for moves in product(*choices):
        play = [literal for move in moves for literal in move]
        for reading in readings:
            value = value_of.get(reading.variable)
            picks = [each.play(value.variables if value else [reading.variable], play) for each in (strategy, again)]
            labels = [value.option(pick).label if value else str(int(pick[0] > 0)) for pick in picks]
            assert labels[0] == labels[1]
            said = reading.outcomes[reading.firing(play)] if reading.rules else ""
            assert said == labels[0] or not (said.isdecimal() or (value and value.labelled(said)))


@given(rngs())
def test_formulas_and_rules_say_what_the_strategy_plays(rng):
    strategy = random_strategy(rng, FORMULA, EXISTS)
    for reading in read_strategy(FORMULA, strategy):
        for play in rng.sample(PLAYS, 8):
            bits = {FORMULA.name(x): int(x > 0) for x in play}
            holding = [eval(as_python(rule), bits) for rule in (*reading.rules, "1")]
            said = reading.expression or reading.outcomes[holding.index(1)]
            assert eval(as_python(said), bits) == (strategy.play([reading.variable], play)[0] > 0)
            assert reading.firing(play) == (holding.index(1) if reading.rules else None)


@given(rngs())
def test_over_domains_the_lines_pick_the_values_that_the_strategy_does(rng):
    formula = qcsp("a2,e2", domain=rng.randint(2, 5)).formula
    assert_reads_back(formula, random_strategy(rng, formula, EXISTS), formula.domains)


@pytest.mark.parametrize("seed", range(8))
def test_over_bits_names_and_numbers_together_they_do_too(seed):
    assert_reads_back(VALUES, random_strategy(random.Random(seed), VALUES, EXISTS), VALUES.stated.values)


@pytest.mark.parametrize(
    ("build", "lines"),
    [
        (lambda logic, a, b, c: logic.choose(b, -a, logic.all_of([-a, -b])), ["u = ¬a"]),
        (lambda logic, a, b, c: logic.xor(a, b), ["u = a xor b"]),
        (lambda logic, a, b, c: logic.any_of([a, logic.all_of([-a, c])]), ["u = a ∨ c"]),
        (
            lambda logic, a, b, c: logic.choose(a, logic.any_of([b, c]), logic.all_of([b, c])),
            ["u =", "    if a ∧ b then 1", "    else if a ∧ c then 1", "    else if b ∧ c then 1", "    else 0"],
        ),
    ],
)
def test_functions_are_shown_simplified(build, lines):
    strategy = Strategy(EXISTS)
    strategy.functions[6] = build(strategy.logic, *map(strategy.logic.read, (1, 2, 3)))
    assert list(reading_lines(read_strategy(FORMULA, strategy)[:1])) == lines


@pytest.mark.parametrize(
    "line",
    [
        "coat = if rain then heavy else none",
        "coat = if sky == grey then light else none",
        "coat = if rain ∧ sky ≠ grey then heavy else none",
        "guess = sky",
        "total = m + n",
        "total = m - n",
        "total = 6 - m",
        "total = if m < n then n else m",
        "x = m == n",
        "x = rain ∧ sky ≠ clear",
        "x = m ≥ 3",
    ],
)
def test_a_short_line_in_values_is_found_again_from_its_gates(line):
    lines = list(reading_lines(read_strategy(VALUES, written(VALUES, line))))
    (found,) = (each for each in lines if each.startswith(line.split()[0]))
    assert parse_strategy(found).size == parse_strategy(line).size, found


def test_a_move_with_no_short_rule_is_marked_and_still_saved():
    bits = [f"a{index}" for index in range(16)]
    formula = read_notation(f"qbf 1\nforall {' '.join(bits)}\nexists x\nrule x <-> count({', '.join(bits)}) > 7")
    strategy = written(formula, f"x = count({', '.join(bits)}) > 7")
    (reading,) = read_strategy(formula, strategy)
    assert (reading.is_short, reading.headline()[:25]) == (False, "# x has no short rule. It")
    assert_saved_strategy_wins(formula, strategy)


def assert_saved_strategy_wins(formula, strategy):
    outline = find_outline(formula)
    text = write_strategy(formula, outline, strategy)
    assert judge_text(FormulaScope(formula, outline), parse_strategy(text), Limits(jobs=1)).wins, text
    return text


@given(formulas() | circuits() | rngs().map(lambda rng: read_notation(random_game(rng).text)))
def test_a_saved_strategy_reads_back_and_wins(formula):
    assert_saved_strategy_wins(formula, qbftui.solve(formula, jobs=1).strategy)


@given(rngs())
def test_so_does_one_in_which_some_moves_are_given_bit_by_bit(rng):
    formula = read_notation(random_game(rng).text)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("solvers.strategy_text.readable._MOST_ROWS", rng.choice([1, 4]))
        assert_saved_strategy_wins(formula, qbftui.solve(formula, jobs=1).strategy)


def test_foralls_strategy_speaks_of_moves_and_not_of_the_state_of_the_board():
    formula = qbftui.load("boards/hex-corner")
    strategy = qbftui.solve(formula, "cegar").strategy
    outline = find_outline(formula)
    readings = read_strategy(formula, strategy, outline=outline)
    assert any(reading.depends_on for reading in readings)
    assert all(outline.helpers.isdisjoint([reading.variable, *reading.depends_on]) for reading in readings)
    assert_saved_strategy_wins(formula, strategy)


def test_the_helpers_that_a_saved_strategy_leaves_out_are_filled_in_without_an_engine(monkeypatch):
    formula = qbftui.load("boards/nim-xor")
    strategy = qbftui.solve(formula, "cegar").strategy
    monkeypatch.delattr("solvers.checking.strategies.find_engine")
    assert "move3" in assert_saved_strategy_wins(formula, strategy)
