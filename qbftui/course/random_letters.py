"""The formulas of `endless/LEVEL-SEED` and `daily/DATE`. What this file computes must never change.

Such an id names the first formula of a seeded series that gets the right level from the rating below, and users hold
medals and saved games under it. The rating draws random numbers as it plays, so even the order in which values are
forced decides which formula an id names. That is why the rules of play are spelled out again here, and why nothing
but true or false is taken from an engine. `tests/puzzles/test_released.py` holds samples.
"""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterable, Sequence
from copy import copy
from itertools import chain, count
from random import Random
from string import ascii_lowercase

from puzzles.families.random_models import model_a, model_b
from solvers.engines.modern.cegar import Abstraction
from solvers.formula import EXISTS, FORALL, Formula, Player
from solvers.runs.run import Run

_EASIEST = 0.25
_LEVEL_THRESHOLDS = (2.5, 4.0, 5.5, 8.0)
_LINES = 24
_MOST_CLAUSES = 80
_PREFIX_BY_LEVEL = {
    EXISTS: ("e2,a1,e2", "e2,a2,e3", "e3,a2,e2,a1,e3", "e5,a2,e4,a2,e3", "e8,a2,e6,a2,e4"),
    FORALL: ("a2,e3", "a2,e1,a2,e3", "a3,e2,a3,e3", "a10,e9", "a14,e11"),
}


def random_formula(level: int, seed: int, side: Player) -> Formula:
    """Return the first formula of a seeded random series that `side` wins and that is rated at this level."""
    prefix = _PREFIX_BY_LEVEL[side][level - 1]
    series = (_barely_won(prefix, side, seed * 1_000_003 + attempt) for attempt in count())
    return next(formula for formula in series if _Trial(formula).suits(side, level))


def _barely_won(prefix: str, side: Player, seed: int) -> Formula:
    """Return random clauses, cut off just where the truth changes, so that `side` has few ways to win."""
    drawn = (model_a if side is EXISTS else model_b)(prefix, _MOST_CLAUSES, seed=seed).formula

    def is_false(size: int) -> bool:
        run = Run()
        return not Abstraction(Formula(drawn.prefix, drawn.clauses[:size]), run).solve(run).truth

    size = bisect_left(range(_MOST_CLAUSES), True, key=is_false) - (side is EXISTS)
    clauses = sorted(set(drawn.clauses[:size]), key=lambda clause: ([*map(abs, clause)], clause))
    used = drawn.prefix.without(set(drawn.prefix.variables).difference(map(abs, chain(*clauses))))
    return Formula(used, clauses, dict(zip(used.variables, ascii_lowercase, strict=False)))


class _LetterPosition:
    """A position of a random formula: the true literals, and what is left of each open clause."""

    def __init__(self, formula: Formula) -> None:
        self.prefix = formula.prefix
        self.true: set[int] = set()
        self.open = dict(enumerate(formula.clauses))
        self.holding = {lit: [i for i, clause in self.open.items() if lit in clause] for lit in self.prefix.depths}
        self.may_be_unit = [index for index in self.open if self.count_existentials(index) == 1]

    def count_existentials(self, index: int) -> int:
        return sum(map(self.prefix.is_existential, self.open[index]))

    def is_set(self, variable: int) -> bool:
        return variable in self.true or -variable in self.true

    @property
    def winner(self) -> Player | None:
        return EXISTS if not self.open else FORALL if () in self.open.values() else None

    def playable(self) -> list[int]:
        unset = ([v for v in block.variables if not self.is_set(v)] for block in self.prefix)
        return next(filter(None, unset))

    def after(self, move: Iterable[int]) -> _LetterPosition:
        """Return the position after these literals and unit propagation."""
        position = copy(self)
        position.true, position.open, position.may_be_unit = set(self.true), dict(self.open), list(self.may_be_unit)
        for literal in move:
            position._assign(literal)
        while position.may_be_unit and not position.winner:
            reduced = self.prefix.reduce(position.open.get(position.may_be_unit.pop(0), ()))
            if len(reduced) == 1:
                position._assign(reduced[0])
        return position

    def _assign(self, literal: int) -> None:
        """Make a literal true, simplify the open clauses, and queue those that may have become unit."""
        self.true.add(literal)
        for index in self.holding[literal]:
            self.open.pop(index, None)
        for index in self.holding[-literal]:
            if index in self.open:
                self.open[index] = tuple(each for each in self.open[index] if each != -literal)
                if self.count_existentials(index) == 1:
                    self.may_be_unit.append(index)

    def appeal(self, player: Player) -> list[int]:
        """Return a sort key for how good this position looks to a player."""
        outcome = {EXISTS: 1, None: 0, FORALL: -1}[self.winner]
        lost = sum(map(self.prefix.universals.issuperset, self.open.values()))
        sign = 1 if player is EXISTS else -1
        return [sign * part for part in (outcome, -lost, -len(self.open))]

    def after_block(self, choose: Callable[[_LetterPosition, Sequence[int]], int]) -> _LetterPosition:
        """Return the position after a whole block, whose values are chosen one by one and then played together."""
        block, trying = self.playable(), self
        for variable in block:
            if not trying.is_set(variable):
                trying = trying.after([choose(trying, (variable, -variable))])
        return self.after(variable if variable in trying.true else -variable for variable in block)

    def after_random_move(self, rng: Random) -> _LetterPosition:
        return self.after_block(lambda _, literals: rng.choice(literals))

    def after_greedy_move(self, rng: Random) -> _LetterPosition:
        """Return the position after the player to move has set a block greedily."""
        player = self.prefix.owner(self.playable()[0])

        def best(position: _LetterPosition, literals: Sequence[int]) -> int:
            return max(rng.sample(literals, 2), key=lambda literal: position.after([literal]).appeal(player))

        return self.after_block(best)


class _Trial:
    """Rates a formula by the bits of luck that random play needs to win, plus up to one if greedy play loses."""

    def __init__(self, formula: Formula) -> None:
        self.run = Run()
        self.abstraction = Abstraction(formula, self.run)
        self.winners: dict[frozenset[int], Player] = {}
        self.start = _LetterPosition(formula).after(())
        self.side = self.winner(self.start)

    def suits(self, side: Player, level: int) -> bool:
        """Return whether `side` wins the formula, and naive play wins as rarely as this level demands."""
        if self.side is not side:
            return False
        chances = [self.random_chance(Random(line), line % 2 == 0) for line in range(_LINES)]
        greedy_wins = [self.greedy_wins(Random(line)) for line in range(_LINES // 3)]
        chance = sum(chances) / len(chances)
        score = -math.log2(chance) + 1 - sum(greedy_wins) / len(greedy_wins)
        return chance <= _EASIEST and 1 + bisect_right(_LEVEL_THRESHOLDS, score) == level

    def winner(self, position: _LetterPosition) -> Player:
        if (true := frozenset(position.true)) not in self.winners:
            self.winners[true] = Player.winning(self.abstraction.solve(self.run, true).truth)
        return self.winners[true]

    def random_chance(self, rng: Random, greedy_opponent: bool) -> float:
        """Follow one winning line, and multiply the shares of choices that keep the win."""
        position, chance = self.start, 1.0
        while not position.winner:
            variable = position.playable()[0]
            if position.prefix.owner(variable) is not self.side:
                position = position.after_greedy_move(rng) if greedy_opponent else position.after_random_move(rng)
                continue
            choices = [position.after([variable]), position.after([-variable])]
            safe = [choice for choice in choices if self.winner(choice) is self.side]
            chance *= len(safe) / len(choices)
            position = rng.choice(safe)
        return chance

    def greedy_wins(self, rng: Random) -> bool:
        """Return whether the winning side still wins when both sides play greedily."""
        position = self.start
        while not position.winner and self.winner(position) is self.side:
            position = position.after_greedy_move(rng)
        return position.winner is self.side
