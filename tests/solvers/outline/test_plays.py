from qbftui import Game, load
from solvers.formula import BinaryOptions, Formula, Outline, Prefix, Value
from solvers.formula.prefix import EXISTS, FORALL
from solvers.outline.inference.finder import find_outline
from solvers.outline.wording.plays import show_moves, show_play, show_values
from tests.support.outside import ENCODINGS

NAMES = ["m.0", "m.1", "X1_a1", "X1_a2", "u", "X2_a1", "X2_a2"]
GAME = Formula(Prefix([(EXISTS, [1, 2, 3, 4]), (FORALL, [5]), (EXISTS, [6, 7])]), [], dict(enumerate(NAMES, 1)))
OUTLINE = Outline(
    values=(Value("m", (1, 2), BinaryOptions((1, 2), range(4))),),
    helpers=frozenset([3, 4, 6, 7]),
    families=find_outline(GAME).families,
)


def test_a_play_is_its_moves_and_what_is_newly_true():
    play = [-1, 2, 3, -4, 5, 6, 7]
    assert show_moves(GAME, OUTLINE, play) == ["∃ m = 2", "∀ u = 1"]
    assert show_play(GAME, OUTLINE, play) == ["∃ m = 2  →  X1_a1", "∀ u = 1  →  X2_a2"]


def test_what_the_opponents_move_causes_is_told_on_its_line():
    formula = load(ENCODINGS / "right-7.qdimacs")
    game = Game(formula, "both")
    game.position.outline = outline = find_outline(formula)
    for move in ("mx1=b2", "o2=0", "mx3=c3"):
        game.play(move)
    lines = [" ".join(line.split()) for line in show_play(formula, outline, game.assignment)]
    assert lines[:3] == ["∃ mx1 = b2 → X1_b2", "∀ o2 = 0 → mo2_a1, O2_a1", "∃ mx3 = c3 → X3_c3"]


def test_of_many_bits_only_the_true_ones_are_listed():
    formula = Formula(Prefix([(EXISTS, range(1, 170))]), [])
    zeros = [-variable for variable in range(3, 170)]
    assert show_values(formula, Outline(), [1, 2, *zeros]) == "x1 = 1, x2 = 1, and 0 for the other 167"
    assert show_values(formula, Outline(), zeros) == "0 for all 167"


def test_half_a_value_is_told_as_bits():
    assert show_values(GAME, OUTLINE, [2]) == "m.1 = 1"
