"""All the thinking about one game: the opponent's moves, the verdict, the strategy and the hints."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from random import Random
from typing import Self

from qbftui.analysis import helper_values
from qbftui.analysis.assertions import check_assertions
from qbftui.analysis.explanation_text import explanation_lines
from qbftui.analysis.fallback_move import best_guess
from qbftui.analysis.hints import best_play, hint_for_doubt, hint_for_loss, hint_for_win
from qbftui.analysis.position_solver import PositionSolver
from qbftui.analysis.resistance import most_testing_move
from qbftui.analysis.results import AssertionReport, Hint, Judgement, LosingMove, Reply, Reviewed, StrategyReport
from qbftui.analysis.review import losing_move, review
from qbftui.analysis.solved_position import SolvedPosition
from qbftui.analysis.strategy_report import StrategyReporter
from qbftui.game.moves import Move
from qbftui.game.outlines import is_small, outline_for_play
from qbftui.game.position import Literals, Position
from qbftui.game.setup import Setup
from qbftui.game.simple_play import greedy_move, random_move
from solvers.engines.registry import ENGINE_NAMES, find_engine
from solvers.errors import EngineFailure, LimitReached
from solvers.explaining.explanation import explain
from solvers.formats.assertions import Assertion
from solvers.formula import EXISTS, Outline, Player
from solvers.runs.run import Limits, Run
from solvers.strategy.strategy import Strategy
lazy from solvers.engines.outside import report_contradiction, save_misjudged
lazy from solvers.strategy_text.writer import write_strategy

_SECONDS_TO_CHECK_A_VERDICT = 0.5


class Analyser:
    """Answers the questions about one game that need an engine. It lives in the worker process."""

    def __init__(self, setup: Setup, progress: Callable[[Mapping[str, int]], None] | None = None) -> None:
        self.setup = setup
        self.position = Position.start(setup.formula, setup.board, setup.outline)
        self.limits = Limits(setup.think, seed=setup.seed, progress=progress)
        # An outside solver's word is good enough for its own moves, but not for what the user is told.
        built_in = setup.engine if setup.engine in ENGINE_NAMES else None
        self.solver = PositionSolver(setup.formula, self.limits, built_in)
        self._rival = (
            self.solver if built_in == setup.engine else PositionSolver(setup.formula, self.limits, setup.engine)
        )
        self._claimed_win: SolvedPosition | None = None
        """The position of an outside opponent's latest move, if it said that it wins there."""
        self._reporter = StrategyReporter(self.limits)
        self._certificate: SolvedPosition | None = None
        if isinstance(given := setup.opponent, Strategy):
            self._certificate = SolvedPosition(frozenset(), setup.formula, given.player, "certificate", strategy=given)

    def at(self, literals: Sequence[int]) -> Self:
        """Go to the position after these literals, and return this analyser."""
        self.position.go_to(literals)
        return self

    def _rng(self) -> Random:
        """Return a random generator seeded by the game's seed and the position, so that an undo repeats it."""
        return Random(hash((self.setup.seed, *self.position.true)))

    def outline(self) -> Outline:
        """Return the formula's outline, finding it on the first call."""
        if not self.position.outline.rules:
            self.position.outline = outline_for_play(self.setup.formula)
        return self.position.outline

    def judge(self) -> Judgement:
        return self.solver.judge(self.position)

    def reply(self) -> Reply:
        """Return the opponent's move in the current position."""
        opponent, position = self.setup.opponent, self.position
        if isinstance(opponent, Strategy) and opponent.player is position.to_move:
            return Reply(opponent.play(position.playable(), position.true))
        if opponent in ("greedy", "random"):
            return Reply((greedy_move if opponent == "greedy" else random_move)(position, self._rng()))
        try:
            return self._best_by(self.solver) if self._rival is self.solver else self._outside_reply()
        except EngineFailure as failure:
            return self._guess(str(failure))

    def _outside_reply(self) -> Reply:
        """Return an outside solver's move, with a note if it erred. Raise if it contradicts itself."""
        reply, solved = self._best_by(self._rival), self._rival.solved
        if not solved or solved.base != self.position.true.keys():
            return reply
        earlier, self._claimed_win = self._claimed_win, solved if solved.player is self.position.to_move else None
        if earlier and earlier.base | earlier.opening <= solved.base and earlier.player is not solved.player:
            answers = [(each.formula, each.player is EXISTS) for each in (earlier, solved)]
            answers.append((earlier.formula.restrict(earlier.opening), earlier.player is EXISTS))
            raise EngineFailure(report_contradiction(solved.engine, answers))
        if self.solver.probe(self.position, _SECONDS_TO_CHECK_A_VERDICT) is solved.player.opponent:
            saved = save_misjudged(solved.engine, solved.formula, solved.player is EXISTS).removesuffix(".")
            claim = f"{solved.engine} said that {solved.player.symbol} wins here, which is wrong"
            return reply._replace(note=f"made after an error: {claim}. {saved}")
        warning = solved.result.warning if solved.result else ""
        return reply._replace(note=f"a repair: {warning}") if warning else reply

    def best_move(self) -> Reply:
        """Return the best move that the engine finds for the player to move, whichever opponent was chosen."""
        return self._best_by(self.solver)

    def helper_values(self) -> Reply:
        """Return values for a block in which only helpers are left.

        They win if any do, and otherwise break no rule needlessly.
        """
        return Reply(self.judge().move or self._hopeless_helpers())

    def _hopeless_helpers(self) -> Literals:
        """Return values for the helpers of a lost position: keeping the earliest rules if possible, or greedy."""
        position = self.position
        is_last = position.to_move is EXISTS and position.depth == len(position.prefix.blocks) - 1
        if is_last and len(position.formula.clauses) <= helper_values.MOST_CLAUSES:
            with suppress(LimitReached):
                return helper_values.keeping_most_rules(position, Run(self.limits).tick)
        return greedy_move(position, self._rng())

    def _best_by(self, solver: PositionSolver) -> Reply:
        """Return a solver's winning move, or the most testing one if it loses, or a guess if it cannot tell."""
        position = self.position
        judgement = solver.judge(position)
        if judgement.move:
            return Reply(self._without_helpers(judgement.move))
        if not judgement.winner:
            return self._guess(judgement.doubt)
        if position.has_only_helpers_left:
            return Reply(self._hopeless_helpers())
        return Reply(self._without_helpers(most_testing_move(position, self.solver, self._rng())))

    def _without_helpers(self, move: Literals) -> Literals:
        """Remove the helpers from a move, so that propagation sets them and gives each a reason.

        Helpers that are not forced come in a second move.
        """
        helpers = self.position.outline.helpers
        return tuple(literal for literal in move if abs(literal) not in helpers) or move

    def _guess(self, why: str) -> Reply:
        """Return a move that is not known to win, with a note that says why it is a guess."""
        move = best_guess(self.position, self.solver, self._rng())
        return Reply(self._without_helpers(move), f"a guess: {why}")

    def hint(self) -> Hint:
        """Return a hint for the player to move."""
        judgement = self.judge()
        if judgement.move:
            return hint_for_win(self.position, judgement.move, self.solver)
        move = self.best_move().literals
        if judgement.winner:
            return hint_for_loss(self.position, judgement.winner.opponent, move)
        return hint_for_doubt(self.position, judgement.doubt, move)

    def explain(self, from_start: bool) -> list[str]:
        """Return the lines of `explain` for this position, or for the whole formula."""
        played = () if from_start else self.position.literals
        formula = self.setup.formula
        outline = None if is_small(formula) else self.outline()
        return explanation_lines(formula, explain(formula, self.limits, played, outline=outline), played)

    def best_play(self, from_start: bool) -> list[str]:
        return best_play(self.at(()).position if from_start else self.position, self.solver)

    def review(self, moves: Sequence[Move]) -> list[Reviewed]:
        return review(self.position, moves, self.solver)

    def losing_move(self, moves: Sequence[Move], loser: Player) -> LosingMove:
        return losing_move(self.position, moves, loser, self.solver)

    def check_assertions(self, assertions: Sequence[Assertion]) -> AssertionReport:
        return check_assertions(self.setup, assertions, self.limits)

    def strategy_text(self) -> str:
        """Solve the whole formula, and return the winner's strategy in the notation."""
        formula = self.setup.formula
        strategy = find_engine("auto").solve(formula, self.limits).build_strategy(self.limits)
        return write_strategy(formula, self.outline(), strategy)

    def read_strategy(self, known_edition: int | None = None) -> Iterator[StrategyReport]:
        """Yield a report on the strategy that wins this position, and a second one once it has been checked."""
        if not self._certificate:
            self.judge()
        if solved := self._certificate or self.solver.solved:
            solved.built(self.limits)
            report = self._reporter.report(solved, self.position)
            yield report._replace(readings=None) if report.edition == known_edition else report
            if solved.verify(self.limits):
                yield report._replace(check=solved.check, readings=None)
