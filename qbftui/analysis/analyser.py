"""All the thinking about one game: the opponent's moves, the verdict, the strategy and the hints."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from random import Random
from typing import Self

from qbftui.analysis.assertions import check_assertions
from qbftui.analysis.explaining import explanation_lines
from qbftui.analysis.hints import hint_for_doubt, hint_for_loss, hint_for_win
from qbftui.analysis.position_solver import PositionSolver
from qbftui.analysis.resistance import most_testing_move
from qbftui.analysis.results import AssertionReport, Hint, Judgement, Reply, Reviewed, StrategyReport
from qbftui.analysis.review import review
from qbftui.analysis.solved_position import SolvedPosition
from qbftui.game.moves import Move
from qbftui.game.position import Position
from qbftui.game.setup import Setup
from qbftui.game.simple_play import greedy_move, random_move
from solvers.engines.registry import ENGINE_NAMES
from solvers.engines.run import Limits, Run
from solvers.errors import EngineFailure
from solvers.explaining.explanation import explain
from solvers.formats.assertions import Assertion
from solvers.strategy.strategy import Strategy


class Analyser:
    def __init__(self, setup: Setup, progress: Callable[[Mapping[str, int]], None] | None = None) -> None:
        self.setup = setup
        self.position = Position.start(setup.formula, setup.board)
        self.limits = Limits(setup.think, seed=setup.seed, progress=progress)
        # An outside solver's word is good enough for its own moves, but not for what the user is told.
        built_in = setup.engine if setup.engine in ENGINE_NAMES else None
        self.solver = PositionSolver(setup.formula, self.limits, built_in)
        self._rival = (
            self.solver if built_in == setup.engine else PositionSolver(setup.formula, self.limits, setup.engine)
        )
        self._certificate: SolvedPosition | None = None
        if isinstance(given := setup.opponent, Strategy):
            self._certificate = SolvedPosition(frozenset(), setup.formula, given.player, "certificate", strategy=given)

    def at(self, literals: Sequence[int]) -> Self:
        self.position.go_to(literals)
        return self

    def _rng(self) -> Random:
        """Chance that depends on the seed and the position alone, so that undo does not reroll it."""
        return Random(hash((self.setup.seed, *self.position.true)))

    def judge(self) -> Judgement:
        return self.solver.judge(self.position)

    def reply(self) -> Reply:
        """The opponent's move."""
        opponent, position = self.setup.opponent, self.position
        if isinstance(opponent, Strategy) and opponent.player is position.to_move:
            return Reply(opponent.play(position.playable(), position.true))
        if opponent in ("greedy", "random"):
            return Reply((greedy_move if opponent == "greedy" else random_move)(position, self._rng()))
        try:
            return self._best_by(self._rival)
        except EngineFailure as failure:
            return self._guess(str(failure))

    def best_move(self) -> Reply:
        """The engine's move for whoever is to move, whatever the opponent is."""
        return self._best_by(self.solver)

    def _best_by(self, solver: PositionSolver) -> Reply:
        judgement = solver.judge(self.position)
        if judgement.move:
            # On a board the rest of the block only spells out what the move does, and is left to be forced.
            option = self.position.option_in(judgement.move) if self.setup.board else None
            return Reply(option.literals if option else judgement.move)
        if judgement.winner:
            return Reply(most_testing_move(self.position, self.solver, self._rng()))
        return self._guess(judgement.doubt)

    def _guess(self, why: str) -> Reply:
        return Reply(greedy_move(self.position, self._rng()), f"a guess: {why}")

    def hint(self) -> Hint:
        judgement = self.judge()
        if judgement.move:
            return hint_for_win(self.position, judgement.move, self.solver)
        move = self.best_move().literals
        if judgement.winner:
            return hint_for_loss(self.position, judgement.winner.opponent, move)
        return hint_for_doubt(self.position, judgement.doubt, move)

    def explain(self, from_start: bool) -> list[str]:
        played = () if from_start else self.position.literals
        return explanation_lines(self.setup.formula, explain(self.setup.formula, self.limits, played), played)

    def review(self, moves: Sequence[Move]) -> list[Reviewed]:
        return review(self.position, moves, self.solver)

    def check_assertions(self, assertions: Sequence[Assertion]) -> AssertionReport:
        return check_assertions(self.setup, assertions, self.limits)

    def read_strategy(self, known_edition: int | None = None) -> Iterator[StrategyReport]:
        """The strategy that wins this position: first as it is, and again once the checker has spoken."""
        if not self._certificate:
            self.judge()
        if solved := self._certificate or self.solver.solved:
            tick = Run(Limits(progress=self.limits.progress)).tick
            solved.built(self.limits)
            report = solved.report(self.position, tick)
            yield report._replace(readings=None) if report.edition == known_edition else report
            if solved.verify(self.limits):
                yield report._replace(check=solved.check, readings=None)
