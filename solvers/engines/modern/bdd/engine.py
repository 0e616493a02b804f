"""bdd: quantifier elimination on binary decision diagrams.

The matrix becomes diagrams (`matrix`), and its blocks are quantified away from the inside (`elimination`). That
stands or falls with the order of the variables, so several are tried (`layouts`), first in little room and then in
more. Where the matrix is small and only the elimination grows, as in board games, the outer blocks are searched
instead (`search`).

Sources: Bryant, "Graph-based algorithms for Boolean function manipulation" (1986); Pan and Vardi, "Symbolic
decision procedures for QBF" (2004). The diagrams are OxiDD's.
"""

from functools import partial

from solvers.address_space import is_address_space_limited
from solvers.engines.engine import Engine
from solvers.engines.result import Verdict
from solvers.errors import EngineFailure, LimitReached
from solvers.formula import Formula
from solvers.runs.run import Run
lazy from solvers.engines.modern.bdd.attempts import solve
lazy from solvers.engines.remote import decide_in_process

_MOST_VARIABLES_IN_PLACE = 18  # A larger formula is solved in a process that can be killed when the time is up.


def is_tiny(formula: Formula) -> bool:
    """Return whether no diagram of this formula can take long to build."""
    return len(formula.game_prefix.variables) <= _MOST_VARIABLES_IN_PLACE


def decide(formula: Formula, run: Run, recover_gates: bool = True) -> Verdict:
    """Decide a formula, in a worker process unless it is tiny. OxiDD cannot be interrupted, and may abort."""
    if run.is_apart or (is_tiny(formula) and not is_address_space_limited()):
        return solve(formula, run, recover_gates)
    try:
        return decide_in_process(partial(decide, recover_gates=recover_gates), formula, run)
    except EngineFailure:
        if is_address_space_limited():  # A denied allocation aborts, panics or fails an import, by where it happens.
            raise LimitReached("out of memory") from None
        raise


ENGINE = Engine(
    name="bdd",
    algorithm=decide,
    idea="quantifier elimination on decision diagrams, with search where they grow",
    source="Bryant 1986; Pan and Vardi 2004",
)
