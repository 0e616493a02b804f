import pytest

from qbftui import solve
from qbftui.analysis.move_tree import move_tree
from qbftui.playing.request import Request
from qbftui.playing.session import Session
from tests.support.outside import ENCODINGS


def opened(source):
    return Session.open(Request(str(source), side="both")).game


def follow(game, strategy, condition):
    """Play the strategy against these literals of the opponent's, for as long as they last."""
    while game.to_move:
        own = strategy.play(game.playable, game.assignment) if game.to_move is strategy.player else ()
        move = own or [literal for literal in condition if abs(literal) in game.playable]
        if not move:
            return
        game.play(*move)


@pytest.mark.parametrize("source", ["boards/edge-reply", "boards/nim-xor", ENCODINGS / "right-7.qcir"])
def test_every_row_is_a_play_of_the_strategy_and_every_next_move_is_answered(source):
    game = opened(source)
    result, before = solve(game.formula), game.assignment
    tree = move_tree(game.position, result.strategy)
    assert game.assignment == before
    for branch in tree:
        game.rewind(0)
        follow(game, result.strategy, branch.condition)
        assert (game.winner is result.winner) == branch.wins
        spelled = [(value.name, value.option(game.position.true)) for value in game.position.outline.values]
        made = [
            option.label if game.position.board else f"{name} = {option.label}" for name, option in spelled if option
        ]
        assert " ".join(words for _, words in branch.moves) in " ".join(made)
    game.rewind(0)
    follow(game, result.strategy, ())
    answers = [branch for branch in tree if not branch.indent and branch.moves[0].player is not result.winner]
    assert [branch.moves[0].words for branch in answers] == [option.label for option in game.position.options()]


def test_where_the_opponent_has_too_many_moves_a_few_stand_as_examples(tmp_path):
    bits = range(1, 11)
    copies = "".join(f"{bit} -{bit + 10} 0\n-{bit} {bit + 10} 0\n" for bit in bits)
    prefix = f"a {' '.join(map(str, bits))} 0\ne {' '.join(str(bit + 10) for bit in bits)} 0\n"
    (tmp_path / "copy").write_text(f"p cnf 20 20\n{prefix}{copies}")
    game = opened(tmp_path / "copy")
    tree = move_tree(game.position, solve(game.formula).strategy)
    assert 1 < len(tree) < 10
    assert all(branch.is_example and branch.wins for branch in tree)
