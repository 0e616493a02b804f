"""Checking that an initial cube satisfies every clause."""

from collections import defaultdict
from collections.abc import Callable

from solvers.checking.proofs.calculus import Literals
from solvers.formula import Formula
lazy from solvers.sat import Sat


class Cover:
    """Finds the clauses that a cube does not satisfy.

    Each clause watches a literal that satisfied it in the cube before, so a like cube costs only its differences.
    """

    def __init__(self, formula: Formula, tick: Callable[[], None]) -> None:
        self._tick = tick
        self._formula = formula
        self._clauses = formula.normal_clauses
        self._watchers: defaultdict[int, list[int]] = defaultdict(list)
        self._unwatched = list(reversed(self._clauses))

    def missed(self, cube: Literals) -> list[int]:
        """Return the clauses that hold no literal of the cube."""
        waiting, watchers, clauses = self._unwatched, self._watchers, self._clauses
        for literal in watchers.keys() - cube:
            waiting += watchers.pop(literal)
        self._unwatched = []
        for index in waiting:
            for literal in clauses[index]:
                if literal in cube:
                    watchers[literal].append(index)
                    break
            else:
                self._unwatched.append(index)
        return sorted(self._unwatched)

    def completion(self, cube: Literals, missed: list[int], last_chance: int) -> Literals | None:
        """Return literals that reduction may have dropped from a cube, and that satisfy the `missed` clauses."""
        prefix = self._formula.prefix

        def is_droppable(literal: int) -> bool:
            return prefix.is_existential(literal) and prefix.depth(literal) > last_chance and -literal not in cube

        rests = [[*filter(is_droppable, self._clauses[index])] for index in missed]
        if not all(rests):
            return None
        sat = Sat(self._tick)
        sat.add_all(rests)
        return frozenset(sat.values({abs(literal) for rest in rests for literal in rest})) if sat.solve() else None
