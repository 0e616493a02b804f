import pytest

from qbftui import solve
from qbftui.analysis.move_tree import move_tree
from qbftui.playing.request import Request
from qbftui.playing.session import Session


def game_after(puzzle, moves):
    game = Session.open(Request(puzzle, side="both")).game
    for place, (_, label) in enumerate(moves):
        if len(game.position.board_moves()) == place:  # Otherwise it was forced.
            game.play(label)
    return game


@pytest.mark.parametrize("puzzle", ["boards/edge-reply", "boards/hex-duel", "boards/nim-xor", "boards/pincer"])
def test_every_row_is_legal_and_keeps_the_win_and_every_next_move_is_answered(puzzle):
    start = game_after(puzzle, ())
    result, before = solve(start.formula), start.assignment
    tree = move_tree(start.position, result.strategy)
    assert start.assignment == before
    for branch in tree:
        game = game_after(puzzle, branch.before + branch.moves)
        assert game.position.board_moves() == branch.before + branch.moves
        assert (game.winner is result.winner) == branch.wins
        assert solve(game.formula.restrict(game.assignment)).winner is result.winner
    answers = [branch for branch in tree if not branch.indent and branch.moves[0][0] is not result.winner]
    options = game_after(puzzle, answers[0].before).position.options()
    assert [branch.moves[0][1] for branch in answers] == [option.label for option in options]
