"""The whole explanation of a formula or a position: the verdict, its core or its plan, and the usual slips."""

from collections.abc import Collection
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import product

from solvers.engines.modern.cegar import Abstraction
from solvers.engines.registry import find_engine
from solvers.engines.result import Result
from solvers.engines.run import Limits, Run
from solvers.errors import LimitReached
from solvers.explaining.choices import choices_in
from solvers.explaining.core import Core, keep_only, minimal_core
from solvers.explaining.slips import Slip, find_slips
from solvers.formula import EXISTS, FORALL, Formula
from solvers.formula.trail import Trail
from solvers.strategy.checker import find_flaw
from solvers.strategy.reading import Reading, read_strategy
from solvers.strategy.strategy import Strategy

_WIDEST_ENUMERATED = 4
_SHARE_OF_TIME_FOR_THE_CORE = 0.8


@dataclass
class FirstMoves:
    """`winning` lists all winning first moves if `is_complete`. Otherwise it holds one, and of that one's
    literals the `needed` are in every winning move, and the `optional` are not; the rest were not settled.
    """

    winning: list[tuple[int, ...]]
    is_complete: bool = False
    needed: list[int] = field(default_factory=list)
    optional: list[int] = field(default_factory=list)


@dataclass
class Explanation:
    """`strategy` is the winner's, for the core alone if there is one. `play` is a game in which ∀ follows it."""

    truth: bool | None
    slips: list[Slip]
    core: Core | None = None
    strategy: list[Reading] | None = None
    is_checked: bool = False
    play: tuple[int, ...] = ()
    first_moves: FirstMoves | None = None


def explain(formula: Formula, limits: Limits, played: Collection[int] = ()) -> Explanation:
    """Explain the position after `played`. A core's clause indices are those of the whole formula."""
    run, auto = Run(limits), find_engine("auto")
    rest = formula.restrict(played)
    result = auto.solve(rest, limits)
    explanation = Explanation(result.truth, find_slips(formula))
    if result.truth is False:
        played = choices_in(formula, played)
        rest = formula.restrict(played)
        core = minimal_core(rest, Run(replace(limits, seconds=run.seconds_left * _SHARE_OF_TIME_FOR_THE_CORE)))
        rest = keep_only(rest, core.members)
        result = auto.solve(rest, replace(limits, seconds=run.seconds_left))
        if played and not formula.circuit:
            true = set(played)
            indices = [index for index, clause in formula.normal_clauses.items() if true.isdisjoint(clause)]
            core = core._replace(members=[indices[member] for member in core.members])
        explanation.core = core
    with suppress(LimitReached):
        _add_strategy(explanation, rest, result, run)
    if result.truth and result.move:
        explanation.first_moves = _first_moves(rest, result.move, run)
    return explanation


def _add_strategy(explanation: Explanation, formula: Formula, result: Result, run: Run) -> None:
    limits = replace(run.limits, seconds=run.seconds_left / 2)
    strategy = result.build_strategy(limits)
    explanation.strategy = read_strategy(formula, strategy, run.tick)
    if strategy.player is FORALL:
        explanation.play = _sample_play(formula, strategy)
    explanation.is_checked = find_flaw(formula, strategy, Run(limits).tick) is None


def _sample_play(formula: Formula, strategy: Strategy) -> tuple[int, ...]:
    """∃ gives each variable the value that satisfies more of the open clauses, short ones first."""
    trail = Trail(formula)

    def gain(literal: int) -> float:
        return sum(4.0 ** -trail.existentials_left[index] for index in trail.open_clauses_with(literal))

    for player, variables in formula.game_prefix:
        planned = iter(strategy.play(variables, trail.true) if player is FORALL else ())
        for variable in variables:
            trail.assign(max(-variable, variable, key=gain) if player is EXISTS else next(planned))
    return tuple(trail.true)


def _first_moves(formula: Formula, move: tuple[int, ...], run: Run) -> FirstMoves:
    moves = FirstMoves([move])
    with suppress(LimitReached):
        abstraction = Abstraction(formula, run)
        if len(move) <= _WIDEST_ENUMERATED:
            candidates = product(*((-abs(literal), abs(literal)) for literal in move))
            return FirstMoves([each for each in candidates if abstraction.solve(run, each).truth], is_complete=True)
        varied: set[int] = set()
        for literal in move:
            if -literal not in varied and (verdict := abstraction.solve(run, [-literal])).truth:
                varied.update(verdict.move or (), [-literal])
            (moves.optional if -literal in varied else moves.needed).append(literal)
    return moves
