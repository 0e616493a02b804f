from solvers.formula import BinaryOptions, Formula, Outline, Prefix, Value
from solvers.formula.prefix import EXISTS, FORALL
from solvers.outline.plays import show_moves, show_play, show_values

NAMES = ["m.0", "m.1", "X1_a1", "X1_a2", "u", "X2_a1", "X2_a2"]
GAME = Formula(Prefix([(EXISTS, [1, 2, 3, 4]), (FORALL, [5]), (EXISTS, [6, 7])]), [], dict(enumerate(NAMES, 1)))
OUTLINE = Outline(values=(Value("m", (1, 2), BinaryOptions((1, 2), range(4))),), helpers=frozenset([3, 4, 6, 7]))


def test_a_play_is_its_moves_and_what_is_newly_true():
    play = [-1, 2, 3, -4, 5, 6, 7]
    assert show_moves(GAME, OUTLINE, play) == ["∃ m = 2", "∀ u = 1"]
    assert show_play(GAME, OUTLINE, play) == ["∃ m = 2  →  X1_a1", "∀ u = 1  →  X2_a2"]


def test_of_many_bits_only_the_true_ones_are_listed():
    formula = Formula(Prefix([(EXISTS, range(1, 170))]), [])
    zeros = [-variable for variable in range(3, 170)]
    assert show_values(formula, Outline(), [1, 2, *zeros]) == "x1 = 1, x2 = 1; the other 167 are 0"
    assert show_values(formula, Outline(), zeros) == "all 167 are 0"


def test_half_a_value_is_told_as_bits():
    assert show_values(GAME, OUTLINE, [2]) == "m.1 = 1"
