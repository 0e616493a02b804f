"""Checking what an author expects of every play that the winner's strategy allows."""

from collections.abc import Sequence

from qbftui.analysis.results import AssertionReport
from qbftui.game.moves import show_values
from qbftui.game.setup import Setup
from solvers.engines.registry import find_engine
from solvers.engines.run import Limits, Run
from solvers.errors import LimitReached, located
from solvers.formats.assertions import Assertion
from solvers.strategy.checker import find_breach, find_flaw
from solvers.strategy.strategy import Strategy
from solvers.text import counted


def check_assertions(setup: Setup, assertions: Sequence[Assertion], limits: Limits) -> AssertionReport:
    """The strategy is the certificate that is being played against, if there is one, and otherwise an engine's."""
    formula = setup.formula
    try:
        if not isinstance(strategy := setup.opponent, Strategy):
            strategy = find_engine("auto").solve(formula, limits).build_strategy(limits)
        if find_flaw(formula, strategy, Run(limits).tick):
            return AssertionReport(None, ["The assertions are not settled: the strategy at hand does not win."])
        play = find_breach(formula, strategy, [assertion.clause for assertion in assertions], Run(limits).tick)
    except LimitReached as limit:
        return AssertionReport(None, [f"The assertions are not settled: {limit}. --think allows more time."])
    winner = f"{strategy.player.symbol}'s winning strategy"
    if play is None:
        proved = f"Proved: no play by {winner} breaks any of {counted(len(assertions), 'assertion')}."
        return AssertionReport(True, [f"{proved} Another winning strategy still might."])
    true = formula.circuit.evaluate(play) if formula.circuit else set(play)
    clause, source, line = next(assertion for assertion in assertions if true.isdisjoint(assertion.clause))
    broken = located(source, line, f"{formula.show_clause(clause)} is broken by this play of {winner}:")
    return AssertionReport(False, [broken, f"  {show_values(formula, play, 200)}"], play)
