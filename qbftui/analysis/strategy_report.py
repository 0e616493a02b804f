"""Preparing a solved position's strategy for the Strategy pane."""

from dataclasses import replace

from qbftui.analysis.move_tree import move_tree
from qbftui.analysis.results import StrategyReport
from qbftui.analysis.solved_position import SolvedPosition
from qbftui.game.position import Position
from solvers.runs.run import Limits, Run
from solvers.strategy_text.readable import Reading, read_strategy

_SECONDS_FOR_A_TREE = 1.5


class StrategyReporter:
    """Makes reports on strategies, and caches the latest strategy's formulas, which are slow to find."""

    def __init__(self, limits: Limits) -> None:
        self._limits = Limits(progress=limits.progress)
        self._edition = 0
        self._readings: list[Reading] = []

    def report(self, solved: SolvedPosition, position: Position) -> StrategyReport:
        """Return what the Strategy pane shows of a strategy in this position."""
        if not (strategy := solved.strategy):
            return StrategyReport(solved.player, solved.engine, solved.check, 0, [])
        if self._edition != solved.edition:
            self._readings = read_strategy(solved.formula, strategy, Run(self._limits).tick, outline=position.outline)
            self._edition = solved.edition
        tree = []
        if position.board or not all(reading.is_short for reading in self._readings):
            run = Run(replace(self._limits, seconds=_SECONDS_FOR_A_TREE))
            tree = move_tree(_root(solved, position), strategy, run.tick)
        readings = [reading for reading in self._readings if reading.is_short and not position.board]
        author = strategy.author or solved.engine
        return StrategyReport(solved.player, author, solved.check, solved.edition, readings, tree)


def _root(solved: SolvedPosition, position: Position) -> Position:
    """Return the position at which the tree of moves starts: this one, or after the game the one that was solved."""
    if not position.winner:
        return position
    root = Position.start(position.formula, position.board, position.outline)
    root.set_all(solved.base)
    root.propagate()
    return root
