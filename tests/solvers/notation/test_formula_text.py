import pickle
from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from solvers.notation.errors import NotationError
from solvers.notation.formula_text import read_notation
from solvers.notation.parser import parse_expression
from solvers.notation.printer import show
from tests.solvers.notation.meaning import moves_of, random_game
from tests.support.formulas import rngs
from tests.support.oracle import matrix_holds, truth_by_enumeration

COAT = """qbf 1
# A comment.
forall rain windy
exists coat in none light heavy
exists layers in 0..3
let soaked = rain & coat == none
assume "no storms": !(rain & windy)
rule "stay dry": !soaked
rule "stay warm": if windy then layers >= 2 else count(rain, coat == heavy) <= layers
"""


def notation(text):
    return read_notation(f"qbf 1\n{text.replace(' / ', chr(10))}", "f.qbf")


def every_play(formula):
    return product(*((variable, -variable) for variable in formula.game_prefix.variables))


@given(rngs())
def test_every_play_is_won_by_whom_the_design_says(rng):
    game = random_game(rng, 3)
    formula = read_notation(game.text)
    for play in every_play(formula):
        loser, _ = game.first_broken(moves_of(game, formula, play))
        assert matrix_holds(formula, play) == (loser == "forall")
    assert truth_by_enumeration(formula) == (game.winner() == "exists")


@given(rngs(), st.booleans())
def test_a_printed_expression_reads_back_with_the_same_meaning(rng, symbols):
    game = random_game(rng, 3)
    lines = []
    for line in game.text.split("\n"):
        head, sign, tail = line.partition(" = " if line.startswith("let") else ": ")
        lines.append(f"{head}{sign}{show(parse_expression(tail), symbols=symbols)}" if sign else line)
    formula = read_notation("\n".join(lines))
    for play in every_play(formula):
        assert matrix_holds(formula, play) == (game.first_broken(moves_of(game, formula, play))[0] == "forall")


@given(rngs())
def test_each_rule_holds_the_clauses_of_its_gates(rng):
    formula = read_notation(random_game(rng).text)
    rules, gates = formula.stated.rules, formula.circuit.gates
    assert len({gate for rule in rules for gate in rule.gates}) == sum(len(rule.gates) for rule in rules)
    for rule in rules:
        defining = [clause for gate in rule.gates for clause in gates[gate].definition(gate)]
        assert [formula.clauses[index] for index in rule.clauses] == defining


def test_the_outline_is_what_the_file_states():
    formula = read_notation(COAT)
    rules = [(r.name, r.text, r.duty, bool(r.holds), formula.line(r.clauses[0])) for r in formula.stated.rules]
    assert rules[:3] == [
        ("soaked", "soaked = rain & coat == none", "exists", False, 6),
        ("no storms", "!(rain & windy)", "forall", True, 7),
        ("stay dry", "!soaked", "exists", True, 8),
    ]
    values = {value.name: [option.label for option in value.options] for value in formula.stated.values}
    assert values == {"coat": ["none", "light", "heavy"], "layers": ["0", "1", "2", "3"]}


@pytest.mark.parametrize(
    ("text", "truth"),
    [
        ("forall a / assume a / rule a", True),
        ("exists x / forall a / rule x & !x / assume a & !a", False),
        ("forall a / exists x / forall b / assume b & !b / rule a & x", False),
        ("exists x / forall a / assume a & x / rule a & !a", True),
        ("forall n in -3..3 / rule n * n * n * n * n >= -243", True),
        ("forall n in 0..2 / rule n != 3", True),
        ("rule 4294967296 * 4294967296 == 18446744073709551616", True),
        ("rule 2 + 3 * 4 - 1 - 1 == 12 & (false -> false -> false) & (true | true & false) & !1 > 2", True),
        ("forall a b / exists pick in a b / rule pick == (if a then b else a) & (b == pick) == a", True),
        ("forall c in 1 two / exists x / rule x <-> c == 1", True),
        ("forall `if #1` `a``b` count / rule `if #1` | `a``b` | /   count(count) < 2", True),
        ("forall a / rule mine: a /   | !a", True),
    ],
)
def test_corners_of_the_meaning(text, truth):
    assert truth_by_enumeration(notation(text)) is truth


@pytest.mark.parametrize(
    ("text", "line", "column", "words"),
    [
        ("forall rain / rule rian", 3, 6, "Did you mean 'rain'?"),
        ("exists c in none heavy / rule c == hevy", 3, 11, "Did you mean 'heavy'?"),
        ("exists c in a b / exists d in e f / rule c == e", 4, 11, "none of the options a, b"),
        ("exist x", 2, 1, "Did you mean 'exists'?"),
        ("forall a / exists x / assume a | x", 4, 1, "∃'s 'x'"),
        ("forall a / rule a & / rule a", 3, 9, "after '&'"),
        ("forall a / rule (a | (a) / rule a", 3, 6, "never closed"),
        ("forall a / rule a = a", 3, 8, "write '=='"),
        ("forall a / rule a <> a", 3, 8, "Did you mean '!='?"),
        ("forall a / rule a + 1 > 0", 3, 6, "count(…)"),
        ("forall n in 0..3 / rule n", 3, 6, "is a number"),
        ("forall n in 0..3 / rule 0 < n < 3", 3, 12, "do not chain"),
        ("forall a / exists a", 3, 8, "already declared on line 2"),
        ("forall then", 2, 8, "`then`"),
        ("forall n in 3..0", 2, 8, "no options"),
        ("forall n in 0..99999999999999", 2, 8, "limit"),
        (f"rule {'9' * 5000} > 0", 2, 6, "limit of 256 bits"),
        (f"rule {'*'.join(['1000000'] * 50)} > 0", 2, 1, "limit of 256 bits"),
        (f"rule {'(' * 50_000}", 2, 1006, "limit of 1,000 levels"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_a_mistake_is_told_with_its_line_and_column(text, line, column, words):
    with pytest.raises(NotationError) as caught:
        notation(text)
    error = pickle.loads(pickle.dumps(caught.value))
    assert (error.line, error.column) == (line, column)
    assert str(error).startswith(f"f.qbf, line {line}, column {column}: ")
    assert words in str(error)


def test_a_later_version_is_refused():
    with pytest.raises(NotationError, match="version '2'"):
        read_notation("qbf 2\nforall a")


@given(rngs())
def test_a_damaged_text_is_read_or_refused_with_a_place(rng):
    words = COAT.replace("\n", " \n ").split(" ")
    for _ in range(10):
        damaged = list(words)
        for _ in range(rng.randint(1, 3)):
            place = rng.randrange(len(damaged))
            damaged[place : place + rng.randint(0, 2)] = [rng.choice([*words, *'()`"-*,:\0\x1b²', "..", "", "٣"])]
        try:
            refusal = read_notation(" ".join(damaged)) and None
        except NotationError as error:
            refusal = error
        assert not refusal or (refusal.line and refusal.column and str(refusal).isprintable())


def test_size_counts_names_constants_and_operators():
    assert [parse_expression(text).size for text in ("a", "a & b & !c", "if (a) then 1 else -2")] == [1, 6, 4]
