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
from solvers.engines.papers.btqsat import apply_rules
from solvers.engines.result import Verdict
from solvers.formula import Formula
from solvers.formula.trail import PureTrail
from solvers.recursion import Recursion
from solvers.runs.events import mention
from solvers.runs.run import Run


def decide(formula: Formula, run: Run, trail_type: type[PureTrail] = PureTrail) -> Verdict:
    search = Search(formula, run, trail_type(formula))
    run.counters.update(bto_nodes=0, rule_checks=0)
    return search.verdict(run.recurse(_btbtoqsat(search, 0)))


def _btbtoqsat(search: Search, start: int) -> Recursion[Proof]:
    """Decide a position in search mode (lines 1 to 19). No variable before place `start` matters."""
    since = len(search.trail)
    apply_rules(search)
    if search.is_decided:
        return search.record(search.leaf(), since)
    place = search.outermost(start)  # Line 11
    variable = search.prefix.variables[place]
    if _in_binary_clause(search, variable):  # Lines 12 and 13
        proof = yield _branch_once(search, place, propagated=len(search.trail))
    else:  # Lines 15 to 19
        proof = yield search.branch(both_values(variable), lambda: _btbtoqsat(search, place))
    return search.record(proof, since)


def _btbtoqsat_bto(search: Search, start: int, propagated: int) -> Recursion[Proof]:
    """Decide a position in backtrack-once mode (lines 20 to 27).

    Units have been propagated from the first `propagated` steps.
    """
    if search.is_decided:  # Lines 22 to 25
        return search.leaf()
    place = search.outermost(start)
    variable = search.prefix.variables[place]
    if _in_binary_clause(search, variable):
        proof: Proof = yield _branch_once(search, place, propagated)
    else:  # Lines 26 and 27
        proof = yield _btbtoqsat(search, place)
    return proof


def _branch_once(search: Search, place: int, propagated: int) -> Recursion[Proof]:
    """Branch on a variable in backtrack-once mode (lines 28 to 39).

    The second value is propagated at once only if propagation alone settled the first.
    """
    variable = search.prefix.variables[place]
    search.run.counters["bto_nodes"] += 1
    if search.run.trace:
        search.run.trace.remark("bto", f"{mention([variable])} is in a binary clause: backtrack once", [variable])
    should_propagate = True

    def below() -> Recursion[Proof]:
        """Evaluate the position after one value of the variable, propagating units first if that is due."""
        nonlocal should_propagate
        since = len(search.trail)
        if should_propagate:  # Line 28, or line 30
            search.propagate_units(propagated)
            should_propagate = search.is_decided  # Line 29
            proof = yield _btbtoqsat_bto(search, place, len(search.trail))  # Lines 31 to 35
        else:  # Line 37
            proof = yield _btbtoqsat_bto(search, place, propagated)
        return search.record(proof, since)

    return search.branch(both_values(variable), below)


def _in_binary_clause(search: Search, variable: int) -> bool:
    """Return whether the variable occurs in an open clause with exactly two unset literals."""
    trail = search.trail
    for literal in (variable, -variable):
        for index in trail.open_clauses_with(literal):
            may_be_binary = trail.existentials_left[index] <= 2  # Known at once, unlike the remainder.
            if may_be_binary and len(trail.remainder(index)) == 2:
                return True
    return False


ENGINE = Engine(
    name="btbto",
    algorithm=decide,
    idea="backtracking that uses backtrack-once on binary clauses",
    source="Gent and Rowley 2002, Fig. 2",
    bound="2^n",
)
