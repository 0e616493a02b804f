"""What preprocessing leaves: a formula of the same truth, and the way back from its moves and strategies."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from solvers.formula import EXISTS, Formula, Player, Prefix
from solvers.preprocessing.expanded_moves import choose_copy
from solvers.preprocessing.matrix import Matrix
from solvers.preprocessing.repairs import Override, Repair
from solvers.runs.run import Run
from solvers.strategy.logic import TRUE
from solvers.strategy.strategy import Strategy


@dataclass(frozen=True)
class Simplified:
    """A simplified formula, with the log that maps its strategies back. It can be pickled and shared."""

    formula: Formula
    original_prefix: Prefix
    repairs: Mapping[Player, Sequence[Repair]]

    @staticmethod
    def of(matrix: Matrix) -> Simplified:
        """Take a snapshot of a matrix. Later changes to it do not show."""
        matrix.spend(sum(map(len, matrix.repairs.values())) // 16)
        repairs = {player: list(steps) for player, steps in matrix.repairs.items()}
        return Simplified(matrix.formula(), matrix.prefix, repairs)

    def original_strategy(self, strategy: Strategy, run: Run) -> Strategy:
        """Turn a winning strategy for `formula` into one for the original. The two share their `logic`."""
        repaired = Strategy(strategy.player, strategy.logic, dict(strategy.functions), strategy.author)
        self._repair(repaired, self.repairs[strategy.player], run)
        return repaired

    def original_move(self, move: Iterable[int], run: Run) -> tuple[int, ...]:
        """Return the original's first move, if its player wins.

        `move` is the winner's in `formula`, if that moves first.

        A first move reads nothing that is played later, so it can be repaired without the rest of a strategy.
        """
        player, variables = self.original_prefix.blocks[0]
        opening = Strategy(player, functions={literal: TRUE for literal in move if literal > 0})
        repairs = [each for each in self.repairs[player] if isinstance(each, Override) or each.is_outermost]
        self._repair(opening, repairs, run)
        return opening.play(variables)

    def _repair(self, strategy: Strategy, repairs: Sequence[Repair], run: Run) -> None:
        """Apply logged repairs to a strategy in place, the latest first."""
        for repair in reversed(repairs):
            run.tick()
            if isinstance(repair, Override):
                repair.apply(strategy, self.original_prefix)
            elif strategy.player is EXISTS:
                repair.merge_copies(strategy)
            else:
                choose_copy(repair, strategy, self.original_prefix, run)
