"""btqsat: Gent and Rowley's baseline, backtracking search that looks for pure literals before units.

Source: Gent and Rowley, "Solving 2-CNF quantified Boolean formulae using variable assignment and propagation",
Fig. 2 without lines 12 to 14. They credit it to Cadoli, Giovanardi and Schaerf.

`rule_checks` counts the passes through lines 5 to 10, which are what `btbto` sets out to save.
"""

from solvers.engines.backtracking.proof import Proof
from solvers.engines.backtracking.search import Search, both_values
from solvers.engines.engine import Engine
from solvers.engines.result import Verdict
from solvers.formula import Formula
from solvers.formula.trail import PureTrail
from solvers.recursion import Recursion
from solvers.runs.run import Run


def decide(formula: Formula, run: Run, trail_type: type[PureTrail] = PureTrail) -> Verdict:
    search = Search(formula, run, trail_type(formula))
    run.counters.update(rule_checks=0)
    return search.verdict(run.recurse(_btqsat(search, 0)))


def _btqsat(search: Search, start: int) -> Recursion[Proof]:
    """Decide the position on the trail, in which no variable before the place `start` matters."""
    since = len(search.trail)
    apply_rules(search)
    if search.is_decided:
        return search.record(search.leaf(), since)
    place = search.outermost(start)  # Line 11
    variable = search.prefix.variables[place]
    proof = yield search.branch(both_values(variable), lambda: _btqsat(search, place))  # Lines 15 to 19
    return search.record(proof, since)


def apply_rules(search: Search) -> None:
    """Simplify the position by the rules of lines 1 to 10, with a loop in place of their recursive calls."""
    while not search.is_decided:  # Lines 1 to 4
        search.run.counters["rule_checks"] += 1
        if existential := search.trail.next_pure_existential():  # Lines 5 and 6
            search.infer(existential, "pure literal")
        elif universal := search.trail.next_pure():  # Lines 7 and 8
            search.infer(universal, "pure literal")
        elif not search.set_unit():  # Lines 9 and 10
            return


ENGINE = Engine(
    name="btqsat",
    algorithm=decide,
    idea="backtracking search that sets pure literals before units",
    source="Gent and Rowley 2002, Fig. 2",
    bound="2^n",
)
