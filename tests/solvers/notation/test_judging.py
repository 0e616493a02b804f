import pytest
from hypothesis import given

from solvers.checking.strategies import judge_text
from solvers.notation.errors import NotationError
from solvers.notation.formula_text import read_notation
from solvers.notation.scope import FormulaScope
from solvers.outline.inference.finder import find_outline
from solvers.runs.run import Limits
from solvers.strategy_text.parser import parse_strategy
from tests.solvers.notation.meaning import Drawer, moves_of, random_game
from tests.solvers.notation.test_formula_text import COAT, notation
from tests.support.formulas import formulas, qdimacs, rngs
from tests.support.oracle import beats_every_reply, matrix_holds, truth_by_enumeration


def judged(formula, text, player=None):
    scope = FormulaScope(formula, find_outline(formula))
    return judge_text(scope, parse_strategy(text.replace(" / ", "\n")), Limits(jobs=1), player)


def random_line(drawer, move):
    """An expression that is always one of the move's options."""
    test, holds = drawer.draw(bool, 2)
    if not move.options:
        return test, holds
    one, other = (drawer.rng.choice(move.options) for _ in range(2))
    return f"if {test} then {one} else {other}", lambda played: one if holds(played) else other


@given(rngs())
def test_a_strategy_wins_if_what_it_leaves_out_can_be_chosen_so(rng):
    game = random_game(rng)
    player = rng.choice(game.moves).player
    lines, fixed = [f"strategy 1 {player}"], {}
    for index, move in enumerate(game.moves):
        if move.player == player and rng.random() < 0.6:
            text, fixed[move.name] = random_line(Drawer(rng, game.moves[:index]), move)
            lines.insert(1, f"{move.name} = {text}")
    formula = read_notation(game.text)
    judgement = judged(formula, "\n".join(lines))
    assert judgement.verdict == ("winning" if game.winner(fixed=fixed) == player else "losing")
    if judgement.wins:
        assert beats_every_reply(formula, judgement.strategy)
        return
    played = moves_of(game, formula, judgement.play)
    assert all(played[name] == function(played) for name, function in fixed.items())
    assert game.first_broken(played)[0] == player
    assert not judgement.rule or not next(holds for *_, name, holds in game.duties if name == judgement.rule.name)(
        played
    )


@given(formulas(), rngs())
def test_a_constant_move_on_clauses_wins_if_the_position_after_it_does(formula, rng):
    variable = rng.choice(formula.prefix.variables)
    literal, player = rng.choice((variable, -variable)), formula.prefix.owner(variable)
    judgement = judged(formula, f"x{variable} = {int(literal > 0)}")
    assert judgement.wins == (truth_by_enumeration(formula, [literal]) == (player == "exists"))
    if not judgement.wins:
        assert literal in judgement.play
        assert matrix_holds(formula, judgement.play) == (player == "forall")


@pytest.mark.parametrize(
    ("text", "rule"),
    [
        ("coat = if rain then heavy else none", None),
        ("coat = heavy / layers = if soaked then 0 else 2", None),
        ("layers = two + 1 / let two = 2 / coat = if layers > 2 then light else none", None),
        ("coat = none", "stay dry"),
        ("layers = 1", "stay warm"),
    ],
)
def test_the_rule_that_is_broken_is_the_strategys_own_fault(text, rule):
    judgement = judged(read_notation(COAT), text)
    assert (judgement.wins, judgement.rule and judgement.rule.name) == (rule is None, rule)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("x = b & !b", "reads b, which is played later"),
        ("x = late", "reads b, which is played later"),
        ("x = z", "reads z, which is played later"),
        ("x = y / y = !x", "depends on itself"),
        ("x = a / b = x", "not ∃'s to play"),
        ("late = 1", "not ∃'s to play"),
        ("n = count(a, b) + 1", "n would be 3; it must be 0 to 2"),
    ],
)
def test_what_the_game_does_not_allow_is_illegal(text, words):
    formula = notation("forall a / exists x y / forall b / exists z / exists n in 0..2 / let late = a & b")
    judgement = judged(formula, text)
    assert judgement.verdict == "illegal"
    assert words in judgement.message
    assert judgement.place.line


def test_a_number_out_of_range_is_harmless_once_the_opponent_has_lost_or_if_it_can_be_avoided():
    formula = notation("forall n in 0..3 / exists m k in 0..3 / assume n < 3 / let next = n + 1 / rule m > n")
    assert judged(formula, "m = next").wins
    assert judged(formula, "m = k + 2").wins
    assert judged(formula, "m = n + 2").verdict == "illegal"


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("cot = none", "line 1, column 1: 'cot' is no variable of formula. Did you mean 'coat'?"),
        ("coat = hevy", "line 1, column 8: .* Did you mean 'heavy'?"),
        ("coat = none / coat.0 = 1", "line 2, column 1: line 1 sets 'coat' already"),
        ("coat = none / layers = 1 + / coat = none", "line 2, column 13: expected"),
        ("let p = q / let q = p / layers = p", "defined in a circle"),
        ("layers = count(x2)", "'x2' is not declared"),
        ("# nothing", "no move in it"),
    ],
)
def test_a_mistake_in_a_strategy_is_told_with_its_place(text, words):
    with pytest.raises(NotationError, match=words):
        judged(read_notation(COAT), text)


def test_variables_of_a_nameless_file_go_by_their_numbers():
    formula = qdimacs("p cnf 2 2 / a 1 0 / e 2 0 / 1 2 0 / -1 -2 0")
    assert judged(formula, "2 = !x1").wins
    assert judged(formula, "x2 = `1`").verdict == "losing"
