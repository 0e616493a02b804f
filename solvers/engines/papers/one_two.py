"""one-two: (1,2)-QSAT, where each 3-clause has one universal and two existentials, with √2^m leaves.

After reduction, setting a universal of a 3-clause either way frees at least two clauses of their universal.
When no 3-clause is left, the rest is 2-CNF.

Source: Yin's algorithm S_m for (1,2)-QSAT, Figs. 1 and 2.

Departures: R3 sets a monotone universal literal false. In case 4(2) the third clause may be the first.
"""

from solvers.engines.backtracking.proof import Literals, Proof
from solvers.engines.backtracking.search import Search, both_values
from solvers.engines.engine import Engine
from solvers.engines.papers.classes import outside_one_two
from solvers.engines.papers.scc import evaluate_rest
from solvers.engines.result import Verdict
from solvers.formula import Formula
from solvers.recursion import Recursion
from solvers.runs.events import mention
from solvers.runs.run import Run


def decide(formula: Formula, run: Run) -> Verdict:
    search = Search(formula, run)
    return search.verdict(run.recurse(_s_m(search)))


def _s_m(search: Search) -> Recursion[Proof]:
    """Decide the position on the trail by Yin's S_m: reduce, then branch on a universal of a 3-clause."""
    since = len(search.trail)
    search.simplify()  # Reduce_m
    if search.is_decided:
        return search.record(search.leaf(), since)

    clauses = list(search.open_clauses().values())
    in_3_clauses = {literal for clause in clauses if len(clause) == 3 for literal in clause}
    if not in_3_clauses:
        return search.record(evaluate_rest(search.prefix, clauses, search.run), since)

    candidates = in_3_clauses & search.prefix.universals
    case, l_i = min((_case(literal, clauses, in_3_clauses), literal) for literal in candidates)
    search.run.counters[f"case 4({case})"] += 1
    if search.run.trace:
        search.run.trace.remark("case", f"case 4({case}): branch on {mention([l_i])}", [l_i], case=f"4({case})")
    proof = yield search.branch(both_values(l_i), lambda: _s_m(search))
    return search.record(proof, since)


def _case(l_i: int, clauses: list[Literals], in_3_clauses: set[int]) -> int:
    """Return which of the paper's three cases applies to a literal l_i.

    ¬l_i is in a 3-clause (1), or beside an l'_j whose complement is in a 3-clause (2) or is not (3).
    """
    if -l_i in in_3_clauses:
        return 1
    partners = (literal for clause in clauses if -l_i in clause for literal in clause if literal != -l_i)
    return 2 if any(-l_j in in_3_clauses for l_j in partners) else 3


ENGINE = Engine(
    name="one-two",
    algorithm=decide,
    idea="branches on universals until 2-CNF is left",
    source="Yin, Figs. 1 and 2",
    accepts="(1,2)-QSAT",
    bound="√2^m leaves",
    refusal=outside_one_two,
)
