"""Judging whether a strategy wins, and how it is beaten if not. Only the independent checker calls one winning."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Literal

from solvers.checking.completion import always, best_try, joined, what_is_left
from solvers.engines.registry import find_engine
from solvers.errors import EngineFailure, LimitReached
from solvers.formula import EXISTS, Formula, Outline, Player, Rule
from solvers.notation.conditions import gates_above, matrix_literal, with_output
from solvers.notation.errors import Place
from solvers.notation.scope import FormulaScope
from solvers.outline.forwards import block_depths
from solvers.outline.wording.broken_rule import Broken, first_broken_rule
from solvers.runs.run import Limits, Run
from solvers.strategy.checker import find_flaw
from solvers.strategy.strategy import Strategy
from solvers.strategy_text.compiler import IllegalStrategy, Proposal, propose
from solvers.strategy_text.helpers import with_helpers
from solvers.strategy_text.parser import StrategyText


@dataclass(frozen=True)
class StrategyJudgement:
    """The verdict on a strategy, with the play that beats it if there is one."""

    verdict: Literal["winning", "losing", "illegal"]
    message: str
    strategy: Strategy | None = None
    """The strategy with its omitted moves filled in, so that it wins or else as in `play`. None if it is illegal."""
    play: tuple[int, ...] | None = None
    """A whole play that beats it, or the moves after which it picks a value that is not an option."""
    broken: Broken | None = None
    """What the strategy's player has broken in that play, if one thing is to blame."""
    omitted: tuple[int, ...] = ()
    """The variables that it left out."""
    place: Place | None = None
    """Where its text is illegal."""

    @property
    def wins(self) -> bool:
        return self.verdict == "winning"

    @property
    def rule(self) -> Rule | None:
        return self.broken.rule if self.broken else None


def judge_text(
    scope: FormulaScope, text: StrategyText, limits: Limits, player: Player | None = None
) -> StrategyJudgement:
    """Judge a strategy given as text. A mistake in it raises `NotationError`, and lack of time `LimitReached`."""
    try:
        proposal = propose(scope, text, player)
    except IllegalStrategy as illegal:
        return StrategyJudgement("illegal", illegal.problem, place=illegal.place)
    return judge(scope.formula, lambda: scope.outline, proposal, limits)


def judge(formula: Formula, outline: Callable[[], Outline], proposal: Proposal, limits: Limits) -> StrategyJudgement:
    """Judge a strategy that may leave moves out. `outline` is not called for a whole strategy that wins."""
    run, player = Run(limits), proposal.strategy.player
    game = _forfeiting(formula, outline(), proposal) if proposal.risks else formula
    if proposal.omitted:
        if early := _reads_the_future(game, proposal.strategy):
            return StrategyJudgement("illegal", early)
        strategy, play = _complete(game, outline(), proposal, run)
    else:
        strategy, flaw = proposal.strategy, find_flaw(game, proposal.strategy, run.tick)
        if flaw and flaw.play is None:
            return StrategyJudgement("illegal", flaw.message)
        play = flaw.play if flaw else None
    if play is None:
        truth = str(player is EXISTS).lower()
        message = f"this strategy of {player.symbol} beats every play, so the formula is {truth}"
        return StrategyJudgement("winning", message, strategy, omitted=proposal.omitted)
    true = game.circuit.evaluate(play) if game.circuit else set(play)
    if risk := next((risk for risk in proposal.risks if risk.literal in true), None):
        message = f"after these moves {risk.complaint(true)}"
        depth = formula.prefix.depth(risk.value.variables[0])
        before = [
            each for each in play if formula.prefix.depth(each) <= depth and abs(each) not in risk.value.variables
        ]
        return StrategyJudgement("illegal", message, play=tuple(before), omitted=proposal.omitted, place=risk.place)
    message = f"{player.opponent.symbol} beats this strategy"
    broken = first_broken_rule(formula, outline(), play)
    return StrategyJudgement("losing", message, strategy, play, broken, proposal.omitted)


def _reads_the_future(game: Formula, partial: Strategy) -> str:
    """Return a complaint if a move of a partial strategy reads a later move, and else an empty string."""
    prefix, logic = game.game_prefix, partial.logic
    latest: dict[int, int] = {}
    for node in logic.cone(partial.functions.values()):
        content = logic.nodes[node]
        depths = [prefix.depth(content)] if isinstance(content, int) else [latest[part] for part in content]
        latest[node] = latest[-node] = max(depths, default=0)
    for variable, node in partial.functions.items():
        if latest[node] > prefix.depth(variable):
            culprit = max(logic.support([node]), key=prefix.depth)
            return f"the move {game.name(variable)} reads {game.name(culprit)}, which is played later"
    return ""


def _complete(game: Formula, outline: Outline, proposal: Proposal, run: Run) -> tuple[Strategy, tuple[int, ...] | None]:
    """Fill in the omitted moves. Return the whole strategy, and a play that beats it unless it wins."""
    partial = proposal.strategy
    if whole := with_helpers(game, outline, partial, run.tick):
        return whole, None
    result = find_engine("auto").solve(what_is_left(game, partial), replace(run.limits, seconds=_seconds_left(run)))
    if result.truth is None:
        raise LimitReached(result.stopped)
    best = result.build_strategy(replace(run.limits, seconds=_seconds_left(run)))
    if result.winner is partial.player:
        whole = joined(partial, best, proposal.omitted)
        if flaw := find_flaw(game, whole, run.tick):
            raise EngineFailure(f"the checker rejects the moves that an engine filled in: {flaw.message}.")
        return whole, None
    play = best_try(game, outline, partial, best, run.tick)
    return joined(partial, always(partial.player, play), proposal.omitted), play


def _seconds_left(run: Run) -> float | None:
    """Return the seconds that a run has left, or None if it has no time limit."""
    return None if run.limits.seconds is None else run.seconds_left


def _forfeiting(formula: Formula, outline: Outline, proposal: Proposal) -> Formula:
    """Return the game in which picking a value that is no option loses, unless the opponent broke a rule before."""
    player, depths = proposal.strategy.player, block_depths(formula)
    gates = gates_above(formula, proposal.gates)
    theirs = [rule.holds for rule in outline.rules if rule.holds and rule.duty is not player]
    forfeits = []
    for value, literal, *_ in proposal.risks:
        earlier = [holds for holds in theirs if depths[abs(holds)] < depths[value.variables[0]]]
        forfeits.append(gates.all_of((literal, *earlier)))
    forfeit, matrix = gates.any_of(forfeits), matrix_literal(formula, gates)
    output = gates.own(gates.all_of((matrix, -forfeit)) if player is EXISTS else gates.any_of((matrix, forfeit)))
    return with_output(formula, {**proposal.gates, **gates.made}, output)
