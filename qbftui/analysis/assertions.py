"""Checking what an author expects of every play that a strategy allows, or of every play that ∃ wins."""

from collections.abc import Sequence
from typing import NamedTuple

from qbftui.analysis.results import AssertionReport
from qbftui.game.setup import Setup
from solvers.engines.registry import find_engine
from solvers.errors import LimitReached, located
from solvers.formats.assertions import Assertion
from solvers.formula import Circuit, Formula
from solvers.outline.inference.finder import find_outline
from solvers.outline.wording.plays import show_play
from solvers.runs.run import Limits, Run
from solvers.strategy.checker import find_breach, find_flaw
from solvers.strategy.strategy import Strategy
from solvers.text import counted

_MOST_MOVES_A_LINE = 24


class Breach(NamedTuple):
    """An assertion, and a play that breaks it."""

    assertion: Assertion
    play: tuple[int, ...]

    def sentence(self, whose: str) -> str:
        _, source, line, text, _ = self.assertion
        return located(source, line, f"{text} is broken by this play {whose}:")


def breach_of(
    formula: Formula, strategy: Strategy | None, assertions: Sequence[Assertion], run: Run, every_win: bool = False
) -> Breach | None:
    """Return a play that breaks an assertion, or None.

    The play follows `strategy` if one is given. With `every_win`, it is a play that ∃ wins.
    """
    gates = dict(sorted(pair for assertion in assertions for pair in assertion.gates.items()))
    clauses = [assertion.clause for assertion in assertions]
    play = find_breach(formula, strategy, clauses, run.tick, gates=gates, satisfying=every_win)
    if play is None:
        return None
    true = Circuit(gates, 0).evaluate(formula.circuit.evaluate(play) if formula.circuit else play)
    return Breach(next(assertion for assertion in assertions if true.isdisjoint(assertion.clause)), play)


def check_assertions(setup: Setup, assertions: Sequence[Assertion], limits: Limits) -> AssertionReport:
    """Check assertions on every play of the strategy that is played against, or else of an engine's strategy."""
    formula = setup.formula
    try:
        if not isinstance(strategy := setup.opponent, Strategy):
            strategy = find_engine("auto").solve(formula, limits).build_strategy(limits)
        if find_flaw(formula, strategy, Run(limits).tick):
            return AssertionReport(None, ["The assertions are not settled: the strategy at hand does not win."])
        breach = breach_of(formula, strategy, assertions, Run(limits))
    except LimitReached as limit:
        return AssertionReport(None, [f"The assertions are not settled: {limit}. --think allows more time."])
    winner = f"{strategy.player.symbol}'s winning strategy"
    if breach is None:
        proved = f"Proved: no play by {winner} breaks any of {counted(len(assertions), 'assertion')}."
        return AssertionReport(True, [f"{proved} Another winning strategy still might."])
    moves = show_play(formula, find_outline(formula), breach.play, _MOST_MOVES_A_LINE)
    return AssertionReport(False, [breach.sentence(f"of {winner}"), *(f"  {line}" for line in moves)], breach.play)
