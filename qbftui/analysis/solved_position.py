"""A solved position, and how far into the game its solution reaches."""

import secrets
from collections.abc import Callable
from dataclasses import dataclass, field, replace

from qbftui.analysis.move_tree import move_tree
from qbftui.analysis.results import Check, Judgement, StrategyReport
from qbftui.game.position import Position
from solvers.engines.result import Result
from solvers.engines.run import Limits, Run
from solvers.errors import LimitReached
from solvers.formula import Formula, Player
from solvers.strategy.checker import find_flaw
from solvers.strategy.justification import justify
from solvers.strategy.reading import Reading, read_strategy
from solvers.strategy.strategy import Strategy

_MOST_JUSTIFIED = 400


@dataclass
class SolvedPosition:
    """`player` has `strategy`, or can get one from `result`, for `formula`: what is left after `base`."""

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
    _readings: list[Reading] | None = None
    _check_is_over: bool = False

    def judge(self, position: Position, limits: Limits) -> Judgement | None:
        """The verdict on a later position, unless the winner has left the plan."""
        if self.check == "rejected" or not position.true.keys() >= self.base:
            return None
        depth, prefix = position.depth, position.prefix
        own = {lit for lit in position.true.keys() - self.base if prefix.owner(lit) is self.player}
        own = {lit for lit in own if prefix.depth(lit) <= depth}  # Any deeper ones were forced.
        wanted = position.playable() if position.to_move is self.player else []
        if own <= self.opening and all(v in self.opening or -v in self.opening for v in wanted):
            planned = self.opening
        elif strategy := self.built(limits):
            planned = frozenset(strategy.play([*map(abs, own), *wanted], position.true))
        else:
            return None
        if not own <= planned:
            return None
        return Judgement(self.player, self.engine, tuple(v if v in planned else -v for v in wanted) or None)

    def built(self, limits: Limits) -> Strategy | None:
        """The strategy, unless writing it out takes far longer than solving again would."""
        if self.strategy is None and self.result and self.check == "not checked":
            try:
                self.strategy = self.result.build_strategy(replace(limits, seconds=1 + 2 * self.result.seconds))
            except LimitReached:
                self.check = "too large to write out"
        return self.strategy

    def verify(self, limits: Limits) -> bool:
        """Put the strategy to the checker, once. Says whether that changed what is known of it."""
        if self._check_is_over or not self.strategy:
            return False
        try:
            self.check = "rejected" if find_flaw(self.formula, self.strategy, Run(limits).tick) else "checked"
        except LimitReached:
            self.check = "not checked"
        self._check_is_over = True
        return self.check != "not checked"

    def report(self, position: Position, tick: Callable[[], None]) -> StrategyReport:
        if not self.strategy:
            return StrategyReport(self.player, self.engine, self.check, 0, [], {})
        if self._readings is None:
            self._readings = read_strategy(self.formula, self.strategy, tick)
        tree = move_tree(self._root_for(position), self.strategy, tick) if position.board else []
        depth = position.depth
        due = [r.variable for r in self._readings if r.depends_on and position.prefix.depth(r.variable) <= depth]
        due.sort(key=position.prefix.depth, reverse=True)
        shows_bits = not (tree or position.formula.domains)
        because = justify(self.strategy, due[:_MOST_JUSTIFIED], position.true) if shows_bits else {}
        author = self.strategy.author or self.engine
        return StrategyReport(self.player, author, self.check, self.edition, self._readings, because, tree)

    def _root_for(self, position: Position) -> Position:
        """After the game, a board's tree starts where the plan did."""
        if not position.winner:
            return position
        root = Position.start(position.formula, position.board)
        root.set_all(self.base)
        return root
