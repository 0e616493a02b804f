"""The one interface of all engines: a formula, limits and perhaps an observer in; a result out."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

from solvers.engines.queries import completed
from solvers.engines.result import Algorithm, Result, StrategyMaker
from solvers.errors import LimitReached, OutsideClass, located
from solvers.formula import Formula
from solvers.runs.events import Observer
from solvers.runs.run import Limits, Run
from solvers.strategy.strategy import Strategy


def _accept_all(formula: Formula) -> None:
    return None


@dataclass(frozen=True)
class Engine:
    """An algorithm, with what `qbftui engines` says of it.

    `refusal` names the clause or block that puts a formula outside the class, or is None for one inside. The
    class must be closed under playing a move, so that the engine can play a whole game.
    """

    name: str
    algorithm: Algorithm
    idea: str
    source: str
    accepts: str = "any"
    bound: str = ""
    refusal: Callable[[Formula], str | None] = _accept_all

    def require(self, formula: Formula) -> None:
        """Raise `OutsideClass` unless the engine accepts the formula."""
        if refusal := self.refusal(formula):
            message = f"{self.name} accepts {self.accepts}, but {refusal}. Try another engine."
            raise OutsideClass(located(formula.source, None, message))

    def solve(self, formula: Formula, limits: Limits | None = None, observer: Observer | None = None) -> Result:
        """Decide a formula within the limits, and report each step to the observer. A stopped run has no truth."""
        run = Run(limits, observer)
        self.require(formula)
        try:
            verdict = completed(self.algorithm, formula, run)
        except (LimitReached, MemoryError) as stop:
            why = str(stop) if isinstance(stop, LimitReached) else "out of memory"
            return Result(None, self.name, run.seconds, dict(run.counters), None, why, tuple(run.candidate))
        assert verdict.strategy
        return Result(
            verdict.truth,
            verdict.engine or self.name,
            run.seconds,
            dict(run.counters),
            None if verdict.move is None else tuple(verdict.move),
            solution=verdict.solution,
            warning=verdict.warning,
            _maker=partial(_without_gates, verdict.strategy, formula),
            _limits=run.limits,
            _prefix=formula.game_prefix,
        )


def _without_gates(maker: StrategyMaker, formula: Formula, run: Run) -> Strategy:
    """Build a strategy, and leave out a circuit's gates, which an algorithm on clauses takes for moves."""
    strategy = maker(run)
    if not formula.circuit:
        return strategy
    moves = {v: node for v, node in strategy.functions.items() if v not in formula.circuit.gates}
    return replace(strategy, functions=moves)
