"""qdpll: the Davis-Putnam procedure, extended to QBF.

Simplify, pick an outermost variable, and try both values: one must win for its owner, or the owner loses.

Source: Rintanen, "Partial implicit unfolding in the Davis-Putnam procedure for quantified Boolean formulae",
Fig. 1, with the pure-literal and single-existential rules. That is Gent and Rowley's baseline, BTQSAT.

Departure: the print lets unit resolution assign a universal. Here such a clause is a conflict.
"""

from solvers.engines.engine import Engine
from solvers.engines.result import Verdict
from solvers.engines.run import Recursion, Run
from solvers.engines.search import Proof, Search
from solvers.formula import Formula


def decide(formula: Formula, run: Run) -> Verdict:
    search = Search(formula, run)
    return search.verdict(run.recurse(_evaluate(search, 0)))


def _evaluate(search: Search, start: int) -> Recursion[Proof]:
    """Who wins the position on the trail, in which no variable before place `start` matters."""
    since = len(search.trail)
    search.propagate()
    if search.is_decided:
        return search.record(search.leaf(), since)

    search.run.counters["nodes"] += 1
    place = search.outermost(start)
    variable = search.formula.prefix.variables[place]
    owner = search.formula.prefix.owner(variable)
    size = len(search.trail)
    refutations = []
    for literal in (variable, -variable):
        search.decide(literal)
        proof = yield _evaluate(search, place + 1)
        search.backtrack(size, proof.winner)
        if proof.winner is owner:
            return search.record(Proof(owner, branches=[(literal, proof)]), since)
        refutations.append((literal, proof))
    return search.record(Proof(owner.opponent, branches=refutations), since)


ENGINE = Engine(
    name="qdpll",
    algorithm=decide,
    idea="backtracking search with unit propagation and pure literals",
    source="Rintanen 2001, Fig. 1",
    bound="2^n",
)
