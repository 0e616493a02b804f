"""qdpll: the Davis-Putnam procedure, extended to QBF.

Simplify, pick an outermost variable, and try both values: one must win for its owner, or the owner loses.

Source: Rintanen, "Partial implicit unfolding in the Davis-Putnam procedure for quantified Boolean formulae",
Fig. 1, with the pure-literal and single-existential rules. `btqsat` has the same rules in another order.

Departures: the print lets unit resolution assign a universal. Here such a clause is a conflict. Variables in no open
clause are passed over.
"""

from solvers.engines.backtracking.proof import Proof
from solvers.engines.backtracking.search import Search, both_values
from solvers.engines.engine import Engine
from solvers.engines.result import Verdict
from solvers.formula import Formula
from solvers.recursion import Recursion
from solvers.runs.run import Run


def decide(formula: Formula, run: Run) -> Verdict:
    search = Search(formula, run)
    return search.verdict(run.recurse(_evaluate(search, 0)))


def _evaluate(search: Search, start: int) -> Recursion[Proof]:
    """Decide the position on the trail, in which no variable before the place `start` matters."""
    since = len(search.trail)
    search.simplify()
    if search.is_decided:
        return search.record(search.leaf(), since)
    place = search.outermost(start)
    variable = search.prefix.variables[place]
    proof = yield search.branch(both_values(variable), lambda: _evaluate(search, place))
    return search.record(proof, since)


ENGINE = Engine(
    name="qdpll",
    algorithm=decide,
    idea="backtracking search with unit propagation and pure literals",
    source="Rintanen 2001, Fig. 1",
    bound="2^n",
)
