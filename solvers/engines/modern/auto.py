"""auto: the engine that suits the formula's class, or else a race between the strongest built-in ones."""

from dataclasses import replace
from functools import partial

from solvers.engines.engine import Engine
from solvers.engines.papers.classes import outside_2cnf
from solvers.engines.registry import find_engine
from solvers.engines.result import Result, Verdict
from solvers.engines.run import Run
from solvers.errors import LimitReached
from solvers.formula import EXISTS, Formula
from solvers.strategy.strategy import Strategy

_MOST_VARIABLES_FOR_PLAIN_SEARCH = 10  # Done before python-sat would be imported.
_MOST_CLAUSES_SEARCHED_FOR_GATES = 30_000
_MOST_VARIABLES_ASKED_ABOUT = 10


def contenders(formula: Formula) -> list[str]:
    """The engines for a formula, the most promising first."""
    if not outside_2cnf(formula):
        return ["scc"]
    if len(formula.game_prefix.variables) <= _MOST_VARIABLES_FOR_PLAIN_SEARCH and not formula.circuit:
        return ["qdpll"]
    if formula.circuit:
        return ["circuit", "pre-cegar"]
    return ["cegar", "expansion", *(["circuit"] if len(formula.clauses) <= _MOST_CLAUSES_SEARCHED_FOR_GATES else [])]


def decide(formula: Formula, run: Run) -> Verdict:
    names = contenders(formula)
    if len(names) == 1 or run.trace:  # A race cannot be watched.
        return find_engine(names[0]).algorithm(formula, run)._replace(engine=names[0])
    from solvers.running.portfolio import race

    result = race([find_engine(name) for name in names], formula, run)
    run.counters.clear()
    run.counters.update(result.stats)
    if result.truth is None:
        raise LimitReached(result.stopped)
    return Verdict(result.truth, result.move, partial(_strategy, result, formula), result.engine)


def _strategy(result: Result, formula: Formula, run: Run) -> Strategy:
    """A winner in another process took its work with it, so that is done again here.

    Where `expansion` would have to be asked about every line of the loser's, `cegar` works out the strategy.
    """
    assert result.winner
    name, prefix = result.engine, formula.game_prefix
    leaves_rules = result.winner is EXISTS and len(prefix.blocks) <= 3
    has_many_lines = len(prefix.variables_of(result.winner.opponent)) > _MOST_VARIABLES_ASKED_ABOUT
    if name == "expansion" and not leaves_rules and has_many_lines:
        name = "cegar"
    if name != result.engine or not result.can_build_strategy:
        result = find_engine(name).solve(formula, replace(run.limits, seconds=run.seconds_left))
    strategy = result.build_strategy(replace(run.limits, seconds=run.seconds_left))
    strategy.author = name
    return strategy


ENGINE = Engine(
    name="auto",
    algorithm=decide,
    idea="picks by the formula's class, else races the strongest engines",
    source="",
)
