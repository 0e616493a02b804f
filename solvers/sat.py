"""A wrapper for python-sat that numbers variables densely, and obeys time limits and Ctrl+C."""

from collections.abc import Callable, Iterable, Sequence

from pysat.solvers import Minisat22

from solvers.address_space import can_reserve

_PROPAGATIONS_A_SLICE = 500_000
_CONFLICTS_A_SLICE = 5_000
_BYTES_RESERVED = 64 << 20  # A new solver takes a few megabytes of address space, and must leave some.


class Sat:
    """An incremental SAT solver with variables of its own.

    Get them from `fresh`, or from `literal` for a formula's variable: python-sat allocates up to the largest
    number that it sees. `tick` is called between slices of the search, and stops it by raising. The slices
    are counted in propagations and conflicts, not seconds, so that runs repeat exactly.
    """

    def __init__(self, tick: Callable[[], None]) -> None:
        if not can_reserve(_BYTES_RESERVED):
            raise MemoryError
        # On the many small calls of an abstraction MiniSat beats Glucose, which also overruns its slices.
        # It is used bare: python-sat's `Solver` would free it twice if Ctrl+C came during the first time.
        self._solver = Minisat22()
        self._tick = tick
        self._count = 0
        self._numbers: dict[int, int] = {}
        self.add: Callable[[Sequence[int]], object] = self._solver.add_clause

    def fresh(self) -> int:
        self._count += 1
        return self._count

    def literal(self, literal: int) -> int:
        """Return this solver's literal for a formula's literal, adding a variable if it is new."""
        if (number := self._numbers.get(literal)) is None:
            number = self._numbers[literal] = self.fresh() * (1 if literal > 0 else -1)
            self._numbers[-literal] = -number
        return number

    def add_all(self, clauses: Iterable[Sequence[int]]) -> None:
        """Add clauses of a formula's literals."""
        for count, clause in enumerate(clauses):
            if count % 1024 == 0:
                self._tick()
            self.add([*map(self.literal, clause)])

    def solve(self, assumptions: Sequence[int] = ()) -> bool:
        """Return whether the clauses are satisfiable under the assumptions."""
        while True:
            self._tick()
            self._solver.prop_budget(_PROPAGATIONS_A_SLICE)
            self._solver.conf_budget(_CONFLICTS_A_SLICE)
            # Expecting an interrupt keeps python-sat's own handler off Ctrl+C.
            answer: bool | None = self._solver.solve_limited(assumptions, expect_interrupt=True)
            if answer is not None:
                return answer

    def model(self) -> list[int]:
        """Return the satisfying assignment in this solver's literals. Variable v is at index v - 1."""
        model: list[int] = self._solver.get_model()
        model.extend(range(-len(model) - 1, -self._count - 1, -1))
        return model

    def values(self, variables: Iterable[int]) -> list[int]:
        """Return the model's literal for each of a formula's variables. An unconstrained one is false."""
        model, numbers = self.model(), self._numbers
        return [v if v in numbers and model[numbers[v] - 1] > 0 else -v for v in variables]

    def core(self) -> list[int]:
        """Return an unsatisfiable core of the assumptions, after `solve` has returned False."""
        return self._solver.get_core() or []
