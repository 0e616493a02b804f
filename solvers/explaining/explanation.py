"""The whole explanation of a formula or a position: the verdict, the rules or clauses behind it, and a play."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager, nullcontext, suppress
from dataclasses import dataclass, field, replace
from itertools import product

from solvers.engines.modern.cegar import Abstraction
from solvers.errors import LimitReached
from solvers.explaining.budget import Budget, Solved, VariantSolver
from solvers.explaining.choices import choices_in
from solvers.explaining.core import Core, keep_only, members_of, minimal_core
from solvers.explaining.diagnosis import Diagnosis
from solvers.explaining.matrix import RowMatrix
from solvers.explaining.nameless_steps import with_nameless_steps
from solvers.explaining.slips import Slip, find_slips
from solvers.explaining.stages import MOST_ROWS_STUDIED, MistakeSearch
from solvers.explaining.tseitin import as_circuit
from solvers.formula import EXISTS, FORALL, Formula, Outline
from solvers.formula.trail import Trail
from solvers.outline.inference.finder import find_outline
from solvers.outline.statements import is_small
from solvers.runs.run import Limits, Run
from solvers.strategy.checker import find_flaw
from solvers.strategy.strategy import Strategy
from solvers.strategy_text.readable import Reading, read_strategy

USUAL_WORK = 8.5
"""The units of work that an explanation may take. Each is about a second on an idle machine."""
_SECONDS_TO_END_A_CLAUSE = 4e-6  # To free the memory and write the answer, during which no clock is watched.
_WIDEST_ENUMERATED = 4
_MOST_VARIABLES_OF_A_SMALL_GAME = 12
_SHARE_FOR_RULES = 0.75
_SHARE_FOR_THE_CORE = 0.8


@dataclass
class FirstMoves:
    """∃'s first moves that win.

    `winning` lists them all if `is_complete`. Otherwise it holds one, whose `needed` literals are in every winning
    move and whose `optional` literals are not. Its other literals were not settled.
    """

    winning: list[tuple[int, ...]]
    is_complete: bool = False
    needed: list[int] = field(default_factory=list)
    optional: list[int] = field(default_factory=list)


@dataclass
class Analysis:
    """All that `explain` found. `diagnosis` is about rules, and `core` and the later fields are about clauses.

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
    is_cut_short: bool = False
    """Whether some question went unanswered for lack of time or memory."""
    errors: list[str] = field(default_factory=list)
    """The internal errors that ended a stage."""


def is_read_by_clause(formula: Formula) -> bool:
    """Return whether the formula is so small that its clauses explain it as well as rules would."""
    return not formula.stated.rules and (is_small(formula) or bool(formula.domains))


def is_small_game(formula: Formula) -> bool:
    """Return whether a whole strategy is short enough to read."""
    return is_small(formula) or len(formula.game_prefix.variables) <= _MOST_VARIABLES_OF_A_SMALL_GAME


def explain(
    formula: Formula,
    limits: Limits,
    played: Collection[int] = (),
    *,
    is_assumed: bool = False,
    outline: Outline | None = None,
    with_clauses: bool = False,
    work: float = USUAL_WORK,
    into: Analysis | None = None,
) -> Analysis:
    """Explain the position after `played`. Indices of clauses are those of the whole formula.

    Unless the literals are assumed, those that clauses forced are explained too. A large formula gets its core and
    strategy only `with_clauses`. A longer time limit also allows more `work`. A caller who may interrupt the search
    passes the analysis to fill.
    """
    analysis = into or Analysis()
    analysis.outline = outline or analysis.outline
    if limits.seconds is not None:
        work = max(work, limits.seconds)
        limits = replace(limits, seconds=limits.seconds - _SECONDS_TO_END_A_CLAUSE * len(formula.clauses))
    explainer = _Explainer(formula, played, analysis, VariantSolver(Budget(limits, work)))
    with explainer.stage(1):
        explainer.fill(is_assumed, with_clauses or is_read_by_clause(formula) or is_small_game(formula))
    analysis.is_cut_short |= explainer.solver.has_given_up
    return analysis


class _Explainer:
    """Fills in an analysis stage by stage, so that a stage that fails loses nothing that is already known."""

    def __init__(self, formula: Formula, position: Collection[int], analysis: Analysis, solver: VariantSolver) -> None:
        self.formula = formula
        self.position = position
        self.analysis = analysis
        self.solver = solver
        self.budget = solver.budget

    @contextmanager
    def stage(self, fraction: float) -> Iterator[None]:
        """Run a block on a fraction of the remaining budget, and record how it failed if it does."""
        try:
            with self.budget.share(fraction) if fraction < 1 else nullcontext():
                yield
        except LimitReached, MemoryError:
            self.analysis.is_cut_short = True
        except Exception as error:  # The search is heuristic. A bug in it must not cost the user the verdict.
            self.analysis.errors.append(f"{type(error).__name__}: {error}")

    def fill(self, is_assumed: bool, with_clauses: bool) -> None:
        """Find the verdict, and then the reasons for it."""
        formula, analysis, chosen = self.formula, self.analysis, list(self.position)
        with self.stage(0.1):
            analysis.slips = find_slips(formula, self.budget.charge)
        verdict = self.solver.first_verdict(formula.restrict(chosen))
        analysis.truth = verdict.truth
        if not verdict.truth and chosen and not is_assumed:
            chosen = choices_in(formula, chosen, self.budget.charge)
            verdict = self.solver.solve(formula.restrict(chosen)) if len(chosen) < len(self.position) else verdict
        if not verdict.truth and with_clauses and not self.position:
            analysis.core = Core(members_of(formula), False)
        with self.stage(_SHARE_FOR_RULES if with_clauses else 1):
            self._add_diagnosis(chosen, verdict)
        if with_clauses and verdict.truth:
            self._add_plan(verdict)
        elif with_clauses:
            self._add_core(chosen)

    def _add_diagnosis(self, played: list[int], verdict: Solved) -> None:
        """Add the rule-level diagnosis, by running each stage of the search for a mistake."""
        formula, analysis = self.formula, self.analysis
        if not analysis.outline.rules:
            analysis.outline = find_outline(formula, self.budget.charge)
        matrix = RowMatrix(formula, analysis.outline, played, self.budget.charge)
        recovered = None if is_read_by_clause(formula) else as_circuit(formula, analysis.outline)
        if recovered and recovered[0].game_prefix.depths.keys() >= set(self.position):
            matrix = RowMatrix(*recovered, played, self.budget.charge)
            self.solver.prefer("circuit")
            verdict = self.solver.solve(matrix.changed({}))
        if len(matrix.rows) <= MOST_ROWS_STUDIED:
            with self.stage(0.2):
                matrix = RowMatrix(matrix.formula, with_nameless_steps(matrix), played, self.budget.charge)
        analysis.diagnosis = Diagnosis(matrix, verdict.truth)
        for work, fraction in MistakeSearch(analysis.diagnosis, self.solver, verdict, self.position).stages():
            self.budget.charge()
            with self.stage(fraction):
                work()

    def _add_core(self, played: list[int]) -> None:
        """Add a minimal false set of clauses or constraints, with ∀'s strategy against it."""
        formula, analysis, diagnosis = self.formula, self.analysis, self.analysis.diagnosis
        rest, true = formula.restrict(played), set(played)
        likely: set[int] = set()
        if diagnosis and not (played or diagnosis.matrix.formula.circuit or is_read_by_clause(formula)):
            likely = {key for rule in diagnosis.core for key in diagnosis.matrix.keys_of[rule]}
        with self.budget.share(_SHARE_FOR_THE_CORE):
            core = analysis.core = minimal_core(rest, self.solver, likely)
        if played and not formula.circuit:
            indices = [index for index, clause in formula.normal_clauses.items() if true.isdisjoint(clause)]
            analysis.core = core._replace(members=[indices[member] for member in core.members])
        rest = keep_only(rest, core.members)
        self._add_strategy(rest, self.solver.solve(rest))

    def _add_plan(self, verdict: Solved) -> None:
        """Add ∃'s strategy, and the first moves that win."""
        rest = self.formula.restrict(self.position)
        if verdict.move:
            self.analysis.first_moves = FirstMoves([verdict.move])
        with self.stage(0.7):
            self._add_strategy(rest, verdict)
        if verdict.move:
            self.analysis.first_moves = _first_moves(rest, verdict.move, self.budget)

    def _add_strategy(self, formula: Formula, verdict: Solved) -> None:
        """Add the winner's strategy and check it. If ∀ wins, also add a sample play against it."""
        strategy = verdict.make_strategy(self.budget)
        self.analysis.strategy = read_strategy(formula, strategy, self.budget.charge)
        if strategy.player is FORALL:
            play = {*self.position, *_sample_play(formula, strategy, self.position)}
            order = self.formula.prefix.variables
            self.analysis.play = tuple(each for variable in order for each in (variable, -variable) if each in play)
        self.analysis.is_checked = find_flaw(formula, strategy, self.budget.charge) is None


def _sample_play(formula: Formula, strategy: Strategy, position: Collection[int]) -> Collection[int]:
    """Play against ∀'s strategy. ∃ keeps to the position, and otherwise satisfies as many short clauses as it can."""
    trail = Trail(formula)

    def gain(literal: int) -> tuple[bool, float]:
        return literal in position, sum(
            4.0 ** -trail.existentials_left[each] for each in trail.open_clauses_with(literal)
        )

    for player, variables in formula.game_prefix:
        planned = iter(strategy.play(variables, trail.true) if player is FORALL else ())
        for variable in variables:
            trail.assign(max(-variable, variable, key=gain) if player is EXISTS else next(planned))
    return tuple(trail.true)


def _first_moves(formula: Formula, move: tuple[int, ...], run: Run) -> FirstMoves:
    """List all winning first moves if the block is narrow, and otherwise find which literals of one are needed."""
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
