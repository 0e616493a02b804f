"""The whole explanation of a formula or a position: the verdict, the rules or clauses behind it, and a play."""

from collections.abc import Collection
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import product

from solvers.engines.modern.cegar import Abstraction
from solvers.engines.result import Result
from solvers.errors import LimitReached
from solvers.explaining.choices import choices_in
from solvers.explaining.core import Core, keep_only, members_of, minimal_core
from solvers.explaining.diagnosis import Diagnosis
from solvers.explaining.judge import VariantSolver, part_of
from solvers.explaining.matrix import RowMatrix
from solvers.explaining.slips import Slip, find_slips
from solvers.explaining.why_false import WhyFalse
from solvers.explaining.why_true import WhyTrue
from solvers.formats.circuit_recovery import restored_circuit
from solvers.formula import EXISTS, FORALL, Formula, Outline
from solvers.formula.trail import Trail
from solvers.outline.inference.finder import find_outline
from solvers.outline.statements import is_small
from solvers.runs.run import Limits, Run
from solvers.strategy.checker import find_flaw
from solvers.strategy.strategy import Strategy
from solvers.strategy_text.readable import Reading, read_strategy

LONGEST_WAIT = 30.0
_USUAL_WAIT = 8.5
_VERDICTS_OF_WAIT = 3
_SECONDS_TO_END_A_CLAUSE = 4e-6
_WIDEST_ENUMERATED = 4
_MOST_VARIABLES_OF_A_SMALL_GAME = 12
_SHARE_OF_TIME_FOR_RULES = 0.75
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
class Analysis:
    """`diagnosis` speaks of rules, and `core` and what follows it of clauses and bits.

    `strategy` is the winner's, for the core alone if there is one. `play` is a game in which ∀ follows it.
    """

    truth: bool | None = None
    slips: list[Slip] = field(default_factory=list)
    outline: Outline = field(default_factory=Outline)
    diagnosis: Diagnosis | None = None
    core: Core | None = None
    strategy: list[Reading] | None = None
    is_checked: bool = False
    play: tuple[int, ...] = ()
    first_moves: FirstMoves | None = None


def is_read_by_clause(formula: Formula) -> bool:
    """Whether rules would say no more than its clauses, or its constraints, do."""
    return not formula.stated.rules and (is_small(formula) or bool(formula.domains))


def is_small_game(formula: Formula) -> bool:
    """Whether a whole strategy is short enough to read."""
    return is_small(formula) or len(formula.game_prefix.variables) <= _MOST_VARIABLES_OF_A_SMALL_GAME


def explain(
    formula: Formula,
    limits: Limits,
    played: Collection[int] = (),
    *,
    outline: Outline | None = None,
    with_clauses: bool = False,
    into: Analysis | None = None,
) -> Analysis:
    """Explain the position after `played`. Indices of clauses are those of the whole formula.

    With no limit on time, it ends within ten seconds unless the verdict alone is slow. A large formula gets its
    core and strategy only `with_clauses`. A caller who may cut the work short passes the explanation to fill.
    """
    explanation = into or Analysis()
    explanation.outline = outline or explanation.outline
    run = Run(replace(limits, seconds=LONGEST_WAIT) if limits.seconds is None else limits)
    with suppress(LimitReached):
        judge = VariantSolver(formula)
        with suppress(LimitReached):
            explanation.slips = find_slips(formula, part_of(run, 0.1).tick)
        verdict = judge.verdict(formula.restrict(played), run)
        explanation.truth = verdict.truth
        if verdict.truth is None:
            return explanation
        run.limits = replace(limits, seconds=_time_allowed(formula, limits, run.seconds))
        if run.seconds_left <= 0:
            return explanation
        with_clauses = with_clauses or is_read_by_clause(formula) or is_small_game(formula)
        chosen = list(played) if verdict.truth else choices_in(formula, played, run.tick)
        if len(chosen) < len(played):
            verdict = judge.verdict(formula.restrict(chosen), run)
        if verdict.truth is None:
            return explanation
        if not verdict.truth and with_clauses and not played:
            explanation.core = Core(members_of(formula), False)
        with suppress(LimitReached):
            share = _SHARE_OF_TIME_FOR_RULES if with_clauses else 1
            _add_diagnosis(explanation, formula, chosen, judge, verdict, part_of(run, share))
        if with_clauses and verdict.truth:
            _add_plan(explanation, formula.restrict(played), verdict, run)
        elif with_clauses:
            _add_core(explanation, formula, chosen, judge, run)
    return explanation


def _time_allowed(formula: Formula, limits: Limits, seconds_for_verdict: float) -> float:
    """Less what it takes to free the memory and write the answer, during which no clock is watched."""
    usual = min(LONGEST_WAIT, max(_USUAL_WAIT, _VERDICTS_OF_WAIT * seconds_for_verdict))
    return (usual if limits.seconds is None else limits.seconds) - _SECONDS_TO_END_A_CLAUSE * len(formula.clauses)


def _add_diagnosis(
    explanation: Analysis,
    formula: Formula,
    played: list[int],
    judge: VariantSolver,
    verdict: Result,
    run: Run,
) -> None:
    if not explanation.outline.rules:
        explanation.outline = find_outline(formula, run.tick)
    circuit = restored_circuit(formula)
    if circuit and circuit.game_prefix.depths.keys() >= set(played):
        formula, judge = circuit, VariantSolver(circuit)
        verdict = judge.verdict(formula.restrict(played), run)
        if verdict.truth is None:
            return
    diagnosis = Diagnosis(RowMatrix(formula, explanation.outline, played, run.tick))
    inquiry = (WhyTrue if verdict.truth else WhyFalse)(diagnosis, judge, verdict)
    explanation.diagnosis = diagnosis
    inquiry.conduct(run)


def _add_core(explanation: Analysis, formula: Formula, played: list[int], judge: VariantSolver, run: Run) -> None:
    rest, true = formula.restrict(played), set(played)
    likely: set[int] = set()
    diagnosis = explanation.diagnosis
    if diagnosis and not (played or diagnosis.matrix.formula.circuit or is_read_by_clause(formula)):
        likely = {key for rule in diagnosis.core for key in diagnosis.matrix.keys_of[rule]}
    core = explanation.core = minimal_core(rest, part_of(run, _SHARE_OF_TIME_FOR_THE_CORE), likely)
    if played and not formula.circuit:
        indices = [index for index, clause in formula.normal_clauses.items() if true.isdisjoint(clause)]
        explanation.core = core._replace(members=[indices[member] for member in core.members])
    run.tick()
    rest = keep_only(rest, core.members)
    _add_strategy(explanation, rest, judge.verdict(rest, run), run)


def _add_plan(explanation: Analysis, formula: Formula, verdict: Result, run: Run) -> None:
    if verdict.move:
        explanation.first_moves = FirstMoves([verdict.move])
    with suppress(LimitReached):
        _add_strategy(explanation, formula, verdict, run)
    if verdict.move:
        explanation.first_moves = _first_moves(formula, verdict.move, run)


def _add_strategy(explanation: Analysis, formula: Formula, result: Result, run: Run) -> None:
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
