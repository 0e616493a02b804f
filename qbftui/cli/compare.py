"""`qbftui compare`."""

import os
import re
from dataclasses import replace

import click

from qbftui.api.check import CheckRunner
from qbftui.api.reports import strategy_report
from qbftui.cli.check import finish
from qbftui.cli.common import max_size_option, open_formula, warn
from solvers.checking.constraints import ConstraintSystem
from solvers.checking.difference_text import difference_lines
from solvers.checking.differences import Versions
from solvers.checking.strategies import StrategyJudgement, judge
from solvers.checking.strategy_files import read_strategy_file
from solvers.checking.strategy_transfer import Shared, carried, shared_bits, shared_by_default, shared_by_name
from solvers.errors import InputError, located
from solvers.files.input import read_text, source_name
from solvers.notation.scope import FormulaScope
from solvers.runs.run import Limits
from solvers.strategy.strategy import Strategy
from solvers.strategy_text.compiler import Proposal
from solvers.strategy_text.helpers import in_moves
from solvers.text import listed

_WORD = re.compile(r"`([^`]+)`|((?:[^\s,(\[]|\([^()\s]*\)|\[[^\[\]\s]*\]|[(\[])+)")


@click.command("compare")
@click.argument("first", metavar="A")
@click.argument("second", metavar="B")
@click.option(
    "--on",
    metavar="NAMES",
    help="Share only these moves: names or numbers, or a file of them. The default is all that have one name in both.",
)
@click.option("--strategy", metavar="CERT", help="Use this winning strategy of A, in AIGER or text, not an engine's.")
@max_size_option
def command(first: str, second: str, on: str | None, strategy: str | None, size_limit: int) -> None:
    """See whether a winning strategy of A, on the moves that they share, wins B too.

    Exits with 0 if it does. Otherwise it shows the play that beats it and where A and B differ, and exits with 3.
    """
    a, b = (CheckRunner(open_formula(source, size_limit), Limits()) for source in (first, second))
    scopes = FormulaScope(a.formula, a.outline), FormulaScope(b.formula, b.outline)
    pairs = shared_by_default(*scopes) if on is None else shared_by_name(*scopes, _words(on, scopes[0]))
    if not pairs:
        raise InputError(f"{a.formula.source} and {b.formula.source} share no move by name. List them with --on.")
    winning = a.winning_strategy() if strategy is None else _given(a, strategy, size_limit)
    seen = _opponents_moves(*scopes, winning)
    partial, unshared = carried(in_moves(a.formula, a.outline, winning, a.run.tick), scopes[0], [*seen, *pairs])
    if unshared:
        names = listed([*map(a.formula.name, unshared)])
        warn(f"the strategy reads {names}, which {b.formula.source} does not share. It is played as if that were 0.")
    judgement, differences = _judged(b, partial), []
    if judgement.play is not None:
        versions = Versions(*(ConstraintSystem(each.formula, each.outline, {}) for each in (a, b)))
        if versions.are_related and not versions.requantified():
            # With the state shared too, the play can only break a rule in which the versions differ.
            whole, _ = carried(winning, scopes[0], shared_bits(*scopes, versions.matched_variables()))
            strict = _judged(b, whole)
            judgement = strict if strict.verdict == judgement.verdict else judgement
        differences = [f"  {line}" for line in difference_lines(versions, judgement.play or ())]
    report = strategy_report(b.formula, lambda: b.outline, _reworded(judgement, winning, a, b))
    headline, *rest = report.lines
    sharing = f"  They share {listed([pair.first.name for pair in pairs], 12)}."
    finish(replace(report, lines=(headline, sharing, *rest[:-1], *differences, *rest[-1:])))


def _judged(runner: CheckRunner, partial: Strategy) -> StrategyJudgement:
    """Judge a strategy whose missing moves an engine may choose."""
    own = runner.formula.game_prefix.variables_of(partial.player)
    omitted = tuple(variable for variable in own if variable not in partial.functions)
    return judge(runner.formula, lambda: runner.outline, Proposal(partial, omitted), Limits())


def _words(on: str, scope: FormulaScope) -> list[str]:
    """Split the value of `--on` at commas and blanks outside brackets. A 0 ends a list, as in DIMACS."""
    is_file = os.path.exists(on) and on not in scope
    text = re.sub(r"(?m)(?:^|\s)#.*", "", read_text(on).text) if is_file else on
    return [backticked or plain for backticked, plain in _WORD.findall(text) if plain != "0"]


def _given(a: CheckRunner, path: str, size_limit: int) -> Strategy:
    """Read the strategy in a file, and raise unless it wins the first formula."""
    judgement = a.judge(read_strategy_file(path, a.formula, size_limit))
    if not (judgement.wins and judgement.strategy):
        problem = f"this strategy does not win {a.formula.source}: {judgement.message}. `qbftui check` shows how."
        raise InputError(located(source_name(path), None, problem))
    return judgement.strategy


def _opponents_moves(first: FormulaScope, second: FormulaScope, strategy: Strategy) -> list[Shared]:
    """Return the opponent's shared moves, which a strategy sees even if `--on` lists only its own."""
    pairs = shared_by_default(first, second, helpers=True)
    return [pair for pair in pairs if first.formula.prefix.owner(pair.first.variables[0]) is not strategy.player]


def _reworded(judgement: StrategyJudgement, strategy: Strategy, a: CheckRunner, b: CheckRunner) -> StrategyJudgement:
    """Return the judgement with a message that names both formulas."""
    whose = f"{strategy.player.symbol}'s strategy for {a.formula.source}"
    messages = {
        "winning": f"{whose} wins {b.formula.source} too",
        "losing": f"{whose} is beaten in {b.formula.source}",
        "illegal": f"{whose} cannot be played in {b.formula.source}: {judgement.message}",
    }
    return replace(judgement, message=messages[judgement.verdict])
