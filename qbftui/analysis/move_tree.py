"""A strategy in a board's own terms: each move that the opponent can make from here, with the answer to it."""

from collections.abc import Callable, Generator
from contextlib import closing
from itertools import count, islice

from qbftui.analysis.results import Branch
from qbftui.game.position import BoardMoves, Position
from solvers.strategy.strategy import Strategy

_MOST_BRANCHES = 200
_MOST_BRANCHES_TO_LOOK_FURTHER = 60


def move_tree(position: Position, strategy: Strategy, tick: Callable[[], None] = lambda: None) -> list[Branch]:
    """It covers the opponent's next move, and as many later ones as leave it short."""

    def branches(ahead: int, indent: int, before: BoardMoves) -> Generator[Branch, None, None]:
        """A row has the moves since `before`: the opponent's, the answer, and any that these force."""
        tick()
        is_own_turn = position.to_move is strategy.player
        own = position.option_in(strategy.play(position.playable(), position.true)) if is_own_turn else None
        with position.trying(own.literals if own else ()):
            made = position.board_moves()
            if moves := made[len(before) :]:
                yield Branch(indent, before, moves, position.winner is strategy.player)
                indent += moves[0][0] is not strategy.player
            if own:
                yield from branches(ahead, indent, made)
            elif ahead and position.to_move is not strategy.player:
                for option in position.options():
                    with position.trying(option.literals):
                        yield from branches(ahead - 1, indent, made)

    def first(most: int, ahead: int) -> list[Branch]:
        before = position.board_moves()
        with position.trying(), closing(branches(ahead, 0, before)) as found:
            return list(islice(found, most))

    tree = first(_MOST_BRANCHES, ahead=1)
    for ahead in count(2):
        deeper = first(_MOST_BRANCHES_TO_LOOK_FURTHER + 1, ahead)
        if not len(tree) < len(deeper) <= _MOST_BRANCHES_TO_LOOK_FURTHER:
            break
        tree = deeper
    return tree
