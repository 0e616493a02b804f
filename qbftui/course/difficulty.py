"""How hard a puzzle is, from how rarely random and greedy play win it against an opponent that punishes any slip."""

import math
from bisect import bisect_right
from random import Random
from typing import NamedTuple

from puzzles.board import Board
from qbftui.game.position import Literals, Position
from qbftui.game.simple_play import greedy_move, random_move
from solvers.engines.modern.cegar import Abstraction
from solvers.engines.run import Run
from solvers.formula import Formula, Player

_LINES = 24
_LEVEL_THRESHOLDS = (2.5, 4.0, 5.5, 8.0)


class Rating(NamedTuple):
    """For the side that can win: the chances that random and that greedy play do."""

    side: Player
    random_wins: float
    greedy_wins: float

    @property
    def score(self) -> float:
        """The bits of luck that random play needs, and one more if greed does not pay."""
        return -math.log2(self.random_wins) + 1 - self.greedy_wins

    @property
    def level(self) -> int:
        return 1 + bisect_right(_LEVEL_THRESHOLDS, self.score)


def rate(formula: Formula, board: Board | None = None) -> Rating:
    """Seeded, so always the same. The lost opponent plays greedily on some lines and at random on others."""
    trial = _Trial(formula, board)
    chances = [trial.random_chance(Random(line), line % 2 == 0) for line in range(_LINES)]
    greedy_wins = [trial.greedy_wins(Random(line)) for line in range(_LINES // 3)]
    return Rating(trial.side, sum(chances) / len(chances), sum(greedy_wins) / len(greedy_wins))


class _Trial:
    def __init__(self, formula: Formula, board: Board | None) -> None:
        self.run = Run()
        self.abstraction = Abstraction(formula, self.run)
        self.position = Position.start(formula, board)
        self.position.propagate()
        self.winners: dict[frozenset[int], Player] = {}
        self.side = self.winner_after(())

    def winner_after(self, move: Literals) -> Player:
        position = self.position
        with position.trying(move):
            if (key := frozenset(position.true)) not in self.winners:
                truth = self.abstraction.solve(self.run, position.literals).truth
                self.winners[key] = Player.winning(truth)
            return self.winners[key]

    def play(self, move: Literals) -> None:
        self.position.set_all(move)
        self.position.propagate()

    def random_chance(self, rng: Random, greedy_opponent: bool) -> float:
        """Follow one winning line, and multiply the shares of choices that keep the win. No chance is too small so."""
        position, chance = self.position, 1.0
        with position.trying():
            while player := position.to_move:
                if player is not self.side:
                    self.play((greedy_move if greedy_opponent else random_move)(position, rng))
                    continue
                variable = position.playable()[0]
                choices = [option.literals for option in position.options()] or [(variable,), (-variable,)]
                safe = [choice for choice in choices if self.winner_after(choice) is self.side]
                chance *= len(safe) / len(choices)
                self.play(rng.choice(safe))
        return chance

    def greedy_wins(self, rng: Random) -> bool:
        with self.position.trying():
            while not self.position.winner and self.winner_after(()) is self.side:
                self.play(greedy_move(self.position, rng))
            return self.position.winner is self.side
