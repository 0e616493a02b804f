"""A solved position, and how far into the game its solution reaches."""

import secrets
from dataclasses import dataclass, field, replace

from qbftui.analysis.results import Check, Judgement
from qbftui.game.position import Position
from solvers.engines.result import Result
from solvers.errors import LimitReached
from solvers.formula import Formula, Player
from solvers.runs.run import Limits, Run
from solvers.strategy.checker import find_flaw
from solvers.strategy.strategy import Strategy


@dataclass
class SolvedPosition:
    """A position with a known winner, `player`, whose strategy also decides later positions.

    `formula` is what is left after the literals `base`. The strategy is built from `result` when it is needed.
    """

    base: frozenset[int]
    formula: Formula
    player: Player
    engine: str
    result: Result | None = None
    opening: frozenset[int] = frozenset()
    """The winning move at `base`, if it was the player's turn there."""
    strategy: Strategy | None = None
    check: Check = "not checked"
    edition: int = field(default_factory=lambda: secrets.randbits(62) + 1)
    _check_is_over: bool = False

    def judge(self, position: Position, limits: Limits, may_build: bool = True) -> Judgement | None:
        """Return the verdict on a later position, or None if the winner has left the strategy or it is not built."""
        if self.check == "rejected" or not position.true.keys() >= self.base:
            return None
        depth, prefix = position.depth, position.prefix
        own = {lit for lit in position.true.keys() - self.base if prefix.owner(lit) is self.player}
        own = {lit for lit in own if prefix.depth(lit) <= depth}  # Any deeper ones were forced.
        wanted = position.playable() if position.to_move is self.player else []
        if own <= self.opening and all(v in self.opening or -v in self.opening for v in wanted):
            planned = self.opening
        elif strategy := self.built(limits) if may_build else self.strategy:
            planned = frozenset(strategy.play([*map(abs, own), *wanted], position.true))
        else:
            return None
        if not own <= planned:
            return None
        return Judgement(self.player, self.engine, tuple(v if v in planned else -v for v in wanted) or None)

    def built(self, limits: Limits) -> Strategy | None:
        """Build and return the strategy. Return None if that takes far longer than solving again would."""
        if self.strategy is None and self.result and self.check == "not checked":
            try:
                self.strategy = self.result.build_strategy(replace(limits, seconds=1 + 2 * self.result.seconds))
            except LimitReached:
                self.check = "too large to write out"
        return self.strategy

    def verify(self, limits: Limits) -> bool:
        """Run the checker on the strategy, once. Return whether this call reached a verdict."""
        if self._check_is_over or not self.strategy:
            return False
        try:
            self.check = "rejected" if find_flaw(self.formula, self.strategy, Run(limits).tick) else "checked"
        except LimitReached:
            self.check = "not checked"
        self._check_is_over = True
        return self.check != "not checked"
