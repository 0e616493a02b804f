from tic_tac_toe import tic_tac_toe

import qbftui


def test_x_cannot_force_a_win_from_the_empty_board():
    assert qbftui.solve(tic_tac_toe()).truth is False


def test_the_centre_wins_if_o_answers_a_corner_on_the_edge():
    assert qbftui.check(tic_tac_toe(["a1"], ["a2"]), "x1 = b2")


def test_a_taken_cell_is_no_move():
    report = qbftui.check(tic_tac_toe(["a1"], ["a2"]), "x1 = a2")
    assert report.rule == "X takes a free cell at 1"


def test_nobody_wins_with_two_marks():
    assert qbftui.check(tic_tac_toe(), assertions=["!won3"], every_win=True)
