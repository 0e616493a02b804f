"""btbto: backtracking search that switches to backtrack-once while the outermost variable is in a binary clause.

In that mode it only propagates units, and skips the search for pure literals and single existentials.

Source: Gent and Rowley, "Solving 2-CNF quantified Boolean formulae using variable assignment and propagation",
Fig. 2.

Departures: lines 29 and 32 test r, not Q. On line 29 a universal succeeds only when no clause is left; "no
conflict" is enough in Fig. 1 alone.
"""

from solvers.engines.backtracking.proof import Proof
from solvers.engines.backtracking.search import Search, both_values
from solvers.engines.engine import Engine
from solvers.engines.events import mention
from solvers.engines.result import Verdict
from solvers.engines.run import Run
from solvers.formula import Formula
from solvers.recursion import Recursion


def decide(formula: Formula, run: Run) -> Verdict:
    search = Search(formula, run)
    run.counters.update(bto_nodes=0)
    return search.verdict(run.recurse(_btbtoqsat(search, 0)))


def _btbtoqsat(search: Search, start: int) -> Recursion[Proof]:
    """Lines 1 to 19."""
    since = len(search.trail)
    search.simplify()
    if search.is_decided:
        return search.record(search.leaf(), since)
    place = search.outermost(start)
    variable = search.prefix.variables[place]
    if _in_binary_clause(search, variable):
        proof = yield _branch_once(search, place, len(search.trail))
    else:
        proof = yield search.branch(both_values(variable), lambda: _btbtoqsat(search, place))
    return search.record(proof, since)


def _btbtoqsat_bto(search: Search, start: int, propagated: int) -> Recursion[Proof]:
    """Lines 20 to 27. Units have been propagated from the first `propagated` steps."""
    if search.is_decided:
        return search.leaf()
    place = search.outermost(start)
    binary = _in_binary_clause(search, search.prefix.variables[place])
    proof: Proof = yield _branch_once(search, place, propagated) if binary else _btbtoqsat(search, place)
    return proof


def _branch_once(search: Search, place: int, propagated: int) -> Recursion[Proof]:
    """Lines 28 to 39. The second value is propagated at once only if propagation alone settled the first."""
    variable = search.prefix.variables[place]
    search.run.counters["bto_nodes"] += 1
    if search.run.trace:
        search.run.trace.remark("bto", f"{mention([variable])} is in a binary clause: backtrack once", [variable])
    settled = True

    def below() -> Recursion[Proof]:
        nonlocal settled
        since, done = len(search.trail), propagated
        if settled:
            search.propagate_units(propagated)
            settled, done = search.is_decided, len(search.trail)
        return search.record((yield _btbtoqsat_bto(search, place, done)), since)

    return search.branch(both_values(variable), below)


def _in_binary_clause(search: Search, variable: int) -> bool:
    trail = search.trail
    indices = trail.open_clauses_with(variable) + trail.open_clauses_with(-variable)
    return any(trail.existentials_left[index] <= 2 and len(trail.remainder(index)) == 2 for index in indices)


ENGINE = Engine(
    name="btbto",
    algorithm=decide,
    idea="backtracking that uses backtrack-once on binary clauses",
    source="Gent and Rowley 2002, Fig. 2",
    bound="2^n",
)
