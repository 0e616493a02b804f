"""Why a move on a board wins. The expected sentences were worked out on the boards."""

import re

import pytest

from puzzles.families.board_games import nim, tic_tac_toe
from qbftui.analysis.review import why_it_wins
from qbftui.game.position import Position


@pytest.mark.parametrize(
    ("game", "move", "sentence"),
    [
        (tic_tac_toe("XO./.X./..O", "X"), "a2", "It leaves two winning moves, a3 and c2, and you can stop only one."),
        (tic_tac_toe("XO./.../...", "X"), "a2", "It threatens to win with a3, and stopping that is not enough."),
        (
            tic_tac_toe("X../.O./O.X", "X"),
            "c1",
            "That blocks your threat. It leaves two winning moves, b1 and c2, and you can stop only one.",
        ),
        (nim("1,3"), "b2", "Whatever you play now, ∃ wins with its next move."),
        (nim("3,4"), "b4", "From here ∃ has a winning reply to every move of yours."),
    ],
)
def test_a_winning_move_is_explained_by_what_it_stops_and_threatens(game, move, sentence):
    position = Position.start(game.formula, game.board)
    (literals,) = (option.literals for option in position.options() if option.label == move)
    assert why_it_wins(position, literals) == (sentence, tuple(re.findall(r"[a-c]\d", sentence)))
