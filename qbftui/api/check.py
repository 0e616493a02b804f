"""Checking a strategy and assertions, for Python and for `qbftui check`."""

import os
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cached_property

from qbftui.analysis.assertions import breach_of
from qbftui.api.arguments import Given, as_formula
from qbftui.api.reports import Report, play_report, strategy_report
from solvers.checking.plays.checker import check_plays
from solvers.checking.plays.examples import Examples
from solvers.checking.plays.reader import load_plays, parse_plays
from solvers.checking.plays.writer import Play, plays_text
from solvers.checking.strategies import StrategyJudgement, judge, judge_text
from solvers.checking.strategy_files import read_strategy_file
from solvers.engines.registry import find_engine
from solvers.errors import EngineFailure, QbfError
from solvers.files.input import Source
from solvers.formats.assertions import Assertion, load_assertions, parse_assertions
from solvers.formula import Formula, Outline
from solvers.notation.scope import FormulaScope
from solvers.outline.inference.finder import find_outline
from solvers.runs.run import Limits, Run
from solvers.strategy.checker import find_breach
from solvers.strategy.strategy import Strategy
from solvers.strategy_text.compiler import Proposal
from solvers.strategy_text.parser import StrategyText, parse_strategy
from solvers.text import counted
lazy from qbftui.api.plays import plays_report


def check(
    formula: Given,
    strategy: Strategy | Source | None = None,
    *,
    assertions: Source | Iterable[str] | None = None,
    every_win: bool = False,
    plays: Source | Play | Iterable[Play | str] | None = None,
    timeout: float | None = None,
) -> Report:
    """Check a strategy, assertions or example plays against a formula. The report is true if all is well.

    A string is the path of a file if there is one, and otherwise the text itself.
    """
    if strategy is None and assertions is None and plays is None:
        raise QbfError("there is nothing to check. Give a strategy, assertions or plays.")
    if plays is not None and (strategy is not None or assertions is not None):
        raise QbfError("plays are checked by themselves. Check the strategy or the assertions in another call.")
    if every_win and assertions is None:
        raise QbfError("every_win says on which plays to check assertions, and there are none.")
    formula = as_formula(formula)
    runner = CheckRunner(formula, Limits(timeout))
    if plays is not None:
        return runner.check_plays(_plays(formula, runner.outline, plays))
    written = None if strategy is None else _strategy(formula, strategy)
    expected = [] if assertions is None else _assertions(formula, assertions)
    return runner.check(written, expected, every_win)


def _is_text(source: Source) -> bool:
    """Return whether an argument is a string that is not the path of a file."""
    return isinstance(source, str) and not os.path.isfile(source)


def _strategy(formula: Formula, strategy: Strategy | Source) -> Strategy | StrategyText:
    """Return the `strategy` argument of `check`, parsed if it is text and read if it is a path."""
    if isinstance(strategy, Strategy):
        return strategy
    if _is_text(strategy) and any(sign in str(strategy) for sign in "=\n"):
        return parse_strategy(str(strategy))
    return read_strategy_file(strategy, formula)


def _assertions(formula: Formula, assertions: Source | Iterable[str]) -> list[Assertion]:
    """Parse the `assertions` argument of `check`: a path, a text or an iterable of lines."""
    if not isinstance(assertions, str | os.PathLike):
        return parse_assertions("\n".join(map(str, assertions)), formula)
    return parse_assertions(str(assertions), formula) if _is_text(assertions) else load_assertions(assertions, formula)


def _plays(formula: Formula, outline: Outline, plays: Source | Play | Iterable[Play | str]) -> Examples:
    """Parse the `plays` argument of `check`: a path, a text, a `Play` or an iterable of plays."""
    if isinstance(plays, Play) or (isinstance(plays, str) and _is_text(plays) and ("\n" in plays or not plays)):
        return parse_plays(str(plays), formula, outline)
    if isinstance(plays, str | os.PathLike):
        return load_plays(plays, formula, outline)
    return parse_plays(plays_text(plays), formula, outline)


class CheckRunner:
    """Runs the checks on one formula. All of them share one time limit."""

    def __init__(self, formula: Formula, limits: Limits) -> None:
        self.formula = formula
        self.run = Run(limits)

    @cached_property
    def outline(self) -> Outline:
        return find_outline(self.formula, self.run.tick)

    @property
    def limits(self) -> Limits:
        """The limits, with the time that is left."""
        return self.run.limits if self.run.limits.seconds is None else Limits(self.run.seconds_left)

    def check(self, given: Strategy | StrategyText | None, assertions: Sequence[Assertion], every_win: bool) -> Report:
        """Check a strategy, and then the assertions on its plays. With no strategy, an engine finds one."""
        if given is None:
            strategy = None if every_win else self.winning_strategy()
            return self.report_on(assertions, strategy, every_win, is_given=False)
        judgement = self.judge(given)
        report = strategy_report(self.formula, lambda: self.outline, judgement)
        if not (judgement.wins and assertions):
            return report
        then = self.report_on(assertions, judgement.strategy, every_win, is_given=not judgement.omitted)
        return replace(then, lines=(*report.lines, *then.lines), strategy=report.strategy)

    def check_plays(self, examples: Examples) -> Report:
        """Check that the formula gives each example play its winner."""
        return plays_report(examples, check_plays(examples, self.run))

    def judge(self, given: Strategy | StrategyText) -> StrategyJudgement:
        """Judge a strategy, given as an object or as parsed text."""
        if isinstance(given, Strategy):
            return judge(self.formula, lambda: self.outline, Proposal(given), self.limits)
        return judge_text(FormulaScope(self.formula, self.outline), given, self.limits)

    def winning_strategy(self) -> Strategy:
        """Return an engine's strategy for the winner, once the checker has accepted it."""
        strategy = find_engine("auto").solve(self.formula, self.limits).build_strategy(self.limits)
        if not (judgement := self.judge(strategy)).wins:
            raise EngineFailure(f"the checker rejects the engine's strategy: {judgement.message}.")
        return strategy

    def report_on(
        self, assertions: Sequence[Assertion], strategy: Strategy | None, every_win: bool, is_given: bool
    ) -> Report:
        """Check assertions on the plays of a strategy. Unless that `is_given` whole, another might fare differently."""
        plays = [f"of {strategy.player.symbol}'s winning strategy"] if strategy else []
        plays += ["that satisfies the formula"] if every_win else []
        if breach := breach_of(self.formula, strategy, assertions, self.run, every_win):
            sentence = breach.sentence(" ".join(plays))
            return play_report(self.formula, self.outline, "broken", sentence, breach.play, breach.assertion.text)
        what = "the assertion" if len(assertions) == 1 else f"any of {counted(len(assertions), 'assertion')}"
        remark = ". Another winning strategy still might" if strategy and not is_given else ""
        if every_win and find_breach(self.formula, strategy, [()], self.run.tick, satisfying=True) is None:
            remark = ", but only because there is no such play"
        return Report("holds", (f"holds: no play {' '.join(plays)} breaks {what}{remark}",))
