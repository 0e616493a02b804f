"""Deciding who wins a formula once a play's values are fixed, and the other variables are played perfectly."""

from collections import Counter
from collections.abc import Collection, Sequence
from functools import lru_cache

from solvers.checking.constraints import ConstraintSystem
from solvers.checking.plays.examples import ExamplePlay
from solvers.checking.plays.expansion import Expansion, WorstCase
from solvers.engines.registry import find_engine
from solvers.engines.result import Result
from solvers.errors import EngineFailure, LimitReached
from solvers.formula import EXISTS, FORALL, Formula, Gate, Prefix
from solvers.notation.conditions import with_output
from solvers.notation.gates import needed_by
from solvers.runs.run import Limits, Run

# A call of an engine costs about as much as adding this many branches. So a full expansion is made as soon as the
# calls that it would have saved have cost as much as it does.
_BRANCHES_PER_ENGINE_CALL = 32
# The most branches times clauses of one expansion. That takes some seconds and a few hundred megabytes.
_LARGEST_EXPANSION = 1_500_000
# The most branches that are added to turn an engine's verdict into an unsatisfiable core.
_MOST_REFUTING_BRANCHES = 256
# Plays of one length leave the same variables open. Each such set has a SAT solver, and this many are kept.
_MOST_EXPANSIONS = 32


class Referee:
    """Answers whether ∃ wins with some literals fixed.

    A literal of ∀ is a move that ∀ has made. Any other literal, that of a gate or an assertion too, is a further
    constraint that ∃ must meet.
    """

    def __init__(self, system: ConstraintSystem, run: Run) -> None:
        self.system = system
        self.run = run
        demands = [*system.constraints, *(demand for demands in system.demands.values() for demand in demands)]
        read = {abs(literal) for demand in demands for literal in demand.literals}
        self._universals = [variable for variable in system.formula.prefix.variables_of(FORALL) if variable in read]
        self._started = lru_cache(_MOST_EXPANSIONS)(self._start)
        self._engine_calls: Counter[tuple[int, ...]] = Counter()

    def open_universals(self, literals: Collection[int]) -> tuple[int, ...]:
        """Return the universal variables that matter and that these literals leave open."""
        stated = set(literals)
        return tuple(variable for variable in self._universals if variable not in stated and -variable not in stated)

    def _start(self, kind: type[Expansion], open_universals: tuple[int, ...]) -> Expansion:
        """Return a new expansion with one branch, in which all open universals are false."""
        expansion = kind(self.system, open_universals, self.run.tick)
        expansion.add_branch(tuple(-variable for variable in open_universals))
        return expansion

    def expansion(self, literals: Collection[int]) -> Expansion:
        """Return the expansion of the universal variables that these literals leave open, complete if affordable."""
        key = self.open_universals(literals)
        expansion = self._started(Expansion, key)
        affordable = min(_BRANCHES_PER_ENGINE_CALL * (self._engine_calls[key] + 1), self._most_branches)
        if not expansion.is_complete and 1 << len(key) <= affordable:
            expansion.add_all_branches()
        return expansion

    @property
    def _most_branches(self) -> int:
        return max(2, _LARGEST_EXPANSION // (len(self.system.formula.clauses) + 1))

    def agrees(self, play: ExamplePlay) -> bool:
        """Return whether the formula gives a play the right winner.

        ∃ must be able to win with all the right values, and must not be able to win a lost play with any values.
        """
        if play.winner is EXISTS:
            return self.exists_wins(list(play.line_of))
        return not self.exists_wins(play.given(self.system.formula.game_prefix))

    def exists_wins(self, literals: Sequence[int]) -> bool:
        """Return whether ∃ wins with these literals fixed."""
        expansion = self.expansion(literals)
        if not expansion.allows(literals):
            return False
        if expansion.is_complete or self._started(WorstCase, expansion.open_universals).allows(literals):
            return True
        self._engine_calls[expansion.open_universals] += 1
        return bool(self._solve(literals).truth)

    def refutation(self, literals: Sequence[int]) -> Expansion | None:
        """For literals with which ∀ wins, return an expansion that they make unsatisfiable, or None if too large.

        Where a full expansion is too large, branches are added by playing an engine's strategy for ∀.
        """
        expansion = self.expansion(literals)
        if not expansion.allows(literals):
            return expansion
        strategy = self._solve(literals).build_strategy(self._limits)
        for _ in range(min(_MOST_REFUTING_BRANCHES, self._most_branches - len(expansion.branches))):
            branch = expansion.branch_against(strategy.play)
            if strategy.player is EXISTS or branch in expansion.branches:
                raise EngineFailure("an engine's strategy for ∀ does not win.")
            expansion.add_branch(branch)
            if not expansion.allows(literals):
                return expansion
        return None

    @property
    def _limits(self) -> Limits:
        return Limits(None if self.run.limits.seconds is None else self.run.seconds_left)

    def _solve(self, literals: Sequence[int]) -> Result:
        """Decide the formula with an engine, with these literals fixed."""
        formula = self.system.formula
        fixed = [literal for literal in literals if literal in formula.game_prefix.depths]
        computed = [literal for literal in literals if literal not in formula.game_prefix.depths]
        if computed:
            formula = _constrained(formula, computed, needed_by(computed, self.system.assertion_gates))
        result = find_engine("auto").solve(formula.restrict(fixed), self._limits)
        if result.truth is None:
            raise LimitReached(result.stopped)
        return result


def _constrained(formula: Formula, literals: Sequence[int], gates: dict[int, Gate]) -> Formula:
    """Return the formula with further gates, in which ∃ must also make these literals true."""
    if formula.circuit:
        output = max([formula.largest_variable, *gates]) + 1
        return with_output(formula, {**gates, output: Gate("and", (formula.circuit.output, *literals))}, output)
    definitions = [clause for number, gate in gates.items() for clause in gate.definition(number)]
    units = [(literal,) for literal in literals]
    return Formula(Prefix([*formula.prefix, (EXISTS, gates)]), [*formula.clauses, *definitions, *units])
