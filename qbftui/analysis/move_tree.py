"""A strategy as a tree of moves: each move that the opponent can make from here, with the answer to it."""

from collections.abc import Callable, Generator
from contextlib import closing, suppress
from itertools import count, islice
from random import Random

from qbftui.analysis.results import StrategyBranch, ToldMove
from qbftui.game.moves import show_move
from qbftui.game.position import Literals, Position
from qbftui.game.simple_play import random_move
from solvers.errors import LimitReached
from solvers.strategy.strategy import Strategy

_MOST_BRANCHES = 200
_MOST_BRANCHES_TO_LOOK_FURTHER = 60
_MOST_MOVES_LISTED = 64
_MOST_VARIABLES_ENUMERATED = 64
_EXAMPLES = 6


def move_tree(position: Position, strategy: Strategy, tick: Callable[[], None] = lambda: None) -> list[StrategyBranch]:
    """Return the opponent's possible moves from here, each with the strategy's answer.

    The tree covers the next move, and later ones while it stays short. `tick` may end it early.
    """
    walk = _MoveTreeWalk(position, strategy, tick)
    tree = walk.first(_MOST_BRANCHES, ahead=1)
    for ahead in count(2):
        deeper = walk.first(_MOST_BRANCHES_TO_LOOK_FURTHER + 1, ahead)
        if walk.is_cut_short or not len(tree) < len(deeper) <= _MOST_BRANCHES_TO_LOOK_FURTHER:
            break
        tree = deeper
    return tree


class _MoveTreeWalk:
    def __init__(self, position: Position, strategy: Strategy, tick: Callable[[], None]) -> None:
        self.position = position
        self.strategy = strategy
        self.tick = tick
        self.is_cut_short = False
        helpers = position.outline.helpers
        self.moves_in = [[each for each in block.variables if each not in helpers] for block in position.prefix]

    def first(self, most: int, ahead: int) -> list[StrategyBranch]:
        """Return the first `most` rows of the tree, or those found so far if the time runs out."""
        rows: list[StrategyBranch] = []
        self.is_cut_short = True
        with suppress(LimitReached), closing(self.branches(ahead, 0, self.position.depth, ())) as found:
            rows.extend(islice(found, most))
            self.is_cut_short = False
        return rows

    def branches(
        self, ahead: int, indent: int, since: int, condition: Literals, is_example: bool = False
    ) -> Generator[StrategyBranch]:
        """Yield the rows of the tree, looking `ahead` moves of the opponent deep.

        A row holds the moves from block `since` on: the opponent's, the answer, and any that these force.
        """
        self.tick()
        position, player = self.position, self.strategy.player
        with position.trying():
            is_sure = self.play_to_the_next_choice()
            if moves := self.moves_made(since):
                yield StrategyBranch(indent, condition, moves, is_sure and position.winner is player, is_example)
                indent += moves[0].player is not player
            if not ahead or position.winner or position.has_only_helpers_left or is_example:
                return
            depth = position.depth
            replies, are_examples = self.opponents_moves()
            for reply in replies:
                with position.trying(reply):
                    yield from self.branches(ahead - 1, indent, depth, (*condition, *reply), are_examples)

    def play_to_the_next_choice(self) -> bool:
        """Play on until the opponent has a choice. Return False if its helpers had to be guessed."""
        position, is_sure = self.position, True
        while position.to_move:
            if position.to_move is self.strategy.player:
                position.set_all(self.strategy.play(position.playable(), position.true))
            elif position.has_only_helpers_left and any(self.moves_in[position.depth + 1 :]):
                position.set_all([-variable for variable in position.playable()])
                is_sure = False
            else:
                break
            position.propagate()
        return is_sure

    def moves_made(self, since: int) -> tuple[ToldMove, ...]:
        """Return the moves of the blocks from `since` on, as a row shows them."""
        position, told = self.position, []
        end = len(self.moves_in) if position.winner else position.depth
        for depth in range(since, end):
            variables = self.moves_in[depth]
            if not all(map(position.is_set, variables)):
                break
            if literals := [variable if variable in position.true else -variable for variable in variables]:
                told.append(ToldMove(position.prefix.blocks[depth].player, show_move(literals, position, 4)))
        return tuple(told)

    def opponents_moves(self) -> tuple[list[Literals], bool]:
        """Return the opponent's moves, or examples if there are too many, and a flag that tells the two apart."""
        position = self.position
        variables = position.open_moves()
        if len(variables) <= _MOST_VARIABLES_ENUMERATED:
            with closing(self.whole_moves(position.depth)) as found:
                moves = list(islice(found, _MOST_MOVES_LISTED + 1))
            if len(moves) <= _MOST_MOVES_LISTED:
                return moves, False
        examples = (random_move(position, Random(seed)) for seed in range(_EXAMPLES))
        return [tuple(literal for literal in move if abs(literal) in variables) for move in examples], True

    def whole_moves(self, depth: int) -> Generator[Literals]:
        """Yield every way to finish the block at this depth."""
        position = self.position
        variables = position.open_moves() if position.depth == depth else []
        if not variables:
            yield ()
            return
        parts = [option.literals for option in position.options()]
        for part in parts or [(variables[0],), (-variables[0],)]:
            with position.trying(part), closing(self.whole_moves(depth)) as rests:
                yield from ((*part, *rest) for rest in rests)
