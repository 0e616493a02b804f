"""How hard a puzzle is, by the decisions in it that need thought.

A decision needs thought if at most half of the moves that look good at a glance really win.
"""

import math
from bisect import bisect_right
from typing import NamedTuple

from puzzles.board import Board
from puzzles.puzzle import Puzzle
from qbftui.course.glance import Decision, Glance, Move
from solvers.engines.modern.cegar import Abstraction
from solvers.formula import Formula, Player
from solvers.runs.run import Run

_BITS_OF_LEVELS_2_TO_5 = (1.5, 3.0, 4.5, 7.0)
_THOUGHTS_ABOVE_LEVEL_3 = 3


class Thought(NamedTuple):
    """A decision that needs thought: so many moves look good, and so many of them win."""

    plausible: int
    winning: int


class Rating(NamedTuple):
    """The decisions that need thought on the way to a win, for the side that can win."""

    side: Player
    thoughts: tuple[Thought, ...]

    @property
    def bits(self) -> float:
        """The luck that it takes to guess them all."""
        return math.log2(math.prod(thought.plausible / thought.winning for thought in self.thoughts))

    @property
    def level(self) -> int:
        level = 1 + bisect_right(_BITS_OF_LEVELS_2_TO_5, round(self.bits, 6))
        return level if len(self.thoughts) >= _THOUGHTS_ABOVE_LEVEL_3 else min(level, 3)


class PositionOracle:
    """A position, and who really wins it. Only verdicts are taken from the engine, so any engine would say the same."""

    def __init__(self, formula: Formula, board: Board | None) -> None:
        self.glance = Glance(formula, board)
        self._run = Run()
        self._abstraction = Abstraction(formula, self._run)
        self._winners: dict[frozenset[int], Player] = {}
        self.side = self.winner_after(())

    def winner_after(self, move: Move) -> Player:
        """Return who wins with best play after this move."""
        glance = self.glance
        with glance.trying(move):
            if winner := glance.winner:
                return winner
            if (true := frozenset(glance.trail.true)) not in self._winners:
                self._winners[true] = Player.winning(self._abstraction.solve(self._run, true).truth)
            return self._winners[true]

    def winning(self, moves: Decision) -> Decision:
        """Return those of these moves that keep the win."""
        return [move for move in moves if self.winner_after(move) is self.side]

    def has_moves_left(self) -> bool:
        glance = self.glance
        own = glance.formula.prefix.variables_of(self.side)
        return not glance.winner and not all(map(glance.trail.is_set, own))

    def toughest_reply(self) -> Move:
        """Return the opponent's plausible move after which the smallest share of plausible answers wins."""
        glance = self.glance

        def share_of_winning_answers(reply: Move) -> float:
            with glance.trying(reply):
                if glance.winner or glance.to_move is not self.side:
                    return 1
                answers = glance.next_decision()
                return 1 if len(answers) == 1 else len(self.winning(answers)) / len(answers)

        replies = glance.next_decision()
        return min(replies, key=share_of_winning_answers) if len(replies) > 1 else replies[0]


def rate(formula: Formula, board: Board | None = None) -> Rating:
    """Follow one game, in which the winner takes its first winning move and the loser resists."""
    referee = PositionOracle(formula, board)
    glance, thoughts = referee.glance, []
    while referee.has_moves_left():
        if glance.to_move is not referee.side:
            glance.play(referee.toughest_reply())
            continue
        plausible = glance.next_decision()
        winning = referee.winning(plausible)
        if 2 * len(winning) <= len(plausible):
            thoughts.append(Thought(len(plausible), len(winning)))
        glance.play(winning[0])
    return Rating(referee.side, tuple(thoughts))


def rate_puzzle(puzzle: Puzzle) -> Rating:
    """Rate a puzzle's game. Each prediction that it asks for counts as one more decision."""
    rating = rate(*puzzle.load())
    predictions = tuple(Thought(len(prediction.choices), 1) for prediction in puzzle.predictions)
    return rating._replace(thoughts=predictions + rating.thoughts)
