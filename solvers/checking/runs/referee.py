"""Ask an engine who wins a position, for the steps of a run that no rule of the textbook covers."""

from collections.abc import Callable, Iterable, Sequence
from itertools import count
from operator import neg
from time import monotonic

from solvers.engines.registry import find_engine
from solvers.errors import LimitReached
from solvers.formula import EXISTS, FORALL, Clause, Formula, Player, Prefix
from solvers.runs.run import Limits, Run

_SHARE_FOR_ONE_QUESTION = 0.25
"""A position that is too hard must leave time for the others."""


class RunReferee:
    """Answers questions about one formula within a total of `seconds`. An answer is None if time ran out."""

    def __init__(self, formula: Formula, seconds: float, tick: Callable[[], None]) -> None:
        self.is_lenient = True
        """Whether a solver gets the benefit of the doubt in `may_claim`."""
        self.was_asked = False
        self._formula = formula
        self._tick = tick
        self._seconds = self._seconds_left = seconds
        self._learned: dict[Player, list[Clause]] = {EXISTS: [], FORALL: []}
        """For each player, the constraints in which they win: cubes for ∃, and clauses for ∀."""
        self._winner: list[Player | None] = []

    def add(self, literals: Clause, is_cube: bool) -> None:
        """Take a learned constraint into account. One with a merged variable has no meaning by itself."""
        if set(literals).isdisjoint(map(neg, literals)):
            self._learned[EXISTS if is_cube else FORALL].append(literals)

    def winner(self) -> Player | None:
        """Return who wins the formula itself. This question has its own time, however many came before."""
        if not self._winner:
            formula = self._formula
            self._winner.append(self._solve(formula.prefix, formula.normal_clauses.values(), (), self._seconds / 2))
        return self._winner[0]

    def may_claim(self, player: Player, literals: Sequence[int]) -> bool | None:
        """Return whether a solver may say that the player wins once these literals are set.

        A lenient referee allows for clauses that the solver has reduced, and for what it has learned.
        Both can change who wins a position that good play would never reach.
        """
        self.was_asked = True
        if self._seconds_left <= 0:
            return None
        started = monotonic()
        prefix, clauses = self._favouring(player)
        seconds = min(self._seconds_left, self._seconds * _SHARE_FOR_ONE_QUESTION)
        winner = self._solve(prefix, clauses, literals, seconds)
        self._seconds_left -= monotonic() - started
        return None if winner is None else winner is player

    def _favouring(self, player: Player) -> tuple[Prefix, Iterable[Clause]]:
        """Return the prefix and clauses of the formula, with the learned constraints in which this player wins."""
        prefix, clauses = self._formula.prefix, self._formula.normal_clauses.values()
        if not self.is_lenient:
            return prefix, clauses
        if player is FORALL:
            return prefix, map(prefix.reduce, [*clauses, *self._learned[FORALL]])
        if not self._learned[EXISTS]:
            return prefix, clauses
        # At the end ∃ selects what it has made true: the matrix, or one of the cubes.
        matrix = self._formula.largest_variable + 1
        cubes = dict(zip(count(matrix + 1), self._learned[EXISTS]))
        selectors = (matrix, *cubes)
        guarded = [(*clause, -matrix) for clause in clauses]
        guarded += [(literal, -selector) for selector, cube in cubes.items() for literal in cube]
        return Prefix([*prefix, (EXISTS, selectors)]), [*guarded, selectors]

    def _solve(self, prefix: Prefix, clauses: Iterable[Clause], true: Sequence[int], seconds: float) -> Player | None:
        """Return who wins once the `true` literals are set, or None if time or memory runs out."""
        position = Formula(prefix, list(clauses)).restrict(true)
        run = Run(Limits(seconds, progress=lambda counters: self._tick()))
        try:
            return Player.winning(find_engine("cegar").algorithm(position, run).truth)
        except LimitReached, MemoryError:
            self._tick()
            return None
