"""branch-pi2: for ∀∃ 3-CNF, branch the universals away clause by clause, and solve the 3-SAT that is left.

Source: Williams, "Algorithms for quantified Boolean formulas" (2002), section 6.

Departures: step 0 runs to a fixpoint, trivial falsity included, and also sets the existential that steps 1 and
2 force. Step 4 calls a SAT solver instead of Eppstein's algorithm, so the bound covers the branching only.
"""

from solvers.engines.backtracking.proof import Literals, Proof
from solvers.engines.backtracking.search import Search, both_values
from solvers.engines.engine import Engine
from solvers.engines.papers.classes import outside_pi2_3cnf
from solvers.engines.result import Verdict
from solvers.formula import EXISTS, FORALL, Formula
from solvers.recursion import Recursion
from solvers.runs.run import Run
from solvers.sat import Sat

_STEP_BY_SHAPE = {(2, 3): 1, (1, 2): 2, (1, 3): 3}
"""By a clause's numbers of universals and of literals."""
_SHAPE_NAMES = {1: "a 2-universal 3-clause", 2: "a 1-universal 2-clause", 3: "a 1-universal 3-clause"}


def decide(formula: Formula, run: Run) -> Verdict:
    search = Search(formula, run)
    return search.verdict(run.recurse(_evaluate(search)))


def _evaluate(search: Search) -> Recursion[Proof]:
    """Decide the position on the trail: simplify, then branch on a clause's universals or solve the 3-SAT."""
    since = len(search.trail)
    search.simplify()  # Step 0
    if search.is_decided:
        return search.record(search.leaf(), since)

    clauses = search.open_clauses()
    steps = []
    for index, clause in clauses.items():
        if universal_count := len(search.prefix.universals.intersection(clause)):
            steps.append((_STEP_BY_SHAPE[universal_count, len(clause)], index))
    if not steps:
        return search.record(_three_sat(search, list(clauses.values())), since)

    step, index = min(steps)
    universals = [literal for literal in clauses[index] if literal in search.prefix.universals]
    search.run.counters[f"step {step}"] += 1
    if trace := search.run.trace:
        note = f"step {step}: clause {index + 1} is {_SHAPE_NAMES[step]}"
        trace.remark("case", note, universals, index, case=str(step))
    proof = yield search.branch(_choices(universals), lambda: _evaluate(search))
    return search.record(proof, since)


def _choices(universals: list[int]) -> tuple[Literals, ...]:
    """Return the three branches of step 1, or the two of steps 2 and 3."""
    if len(universals) == 1:
        return both_values(universals[0])
    l_i, l_j = universals
    return (l_i,), (-l_i, l_j), (-l_i, -l_j)


def _three_sat(search: Search, clauses: list[Literals]) -> Proof:
    """Decide the remaining existential clauses with a SAT solver (step 4)."""
    run = search.run
    run.counters.update({"step 4": 1, "leaves": 1})
    sat = Sat(run.tick)
    sat.add_all(clauses)
    satisfiable = sat.solve()
    if not satisfiable:
        if run.trace:
            run.trace.conflict(note="step 4: only 3-SAT is left, and it is unsatisfiable")
        return Proof(FORALL)
    if run.trace:
        run.trace.solution(note="step 4: only 3-SAT is left, and it is satisfiable")
    variables = {abs(literal) for clause in clauses for literal in clause}
    return Proof(EXISTS, sat.values(variables))


ENGINE = Engine(
    name="branch-pi2",
    algorithm=decide,
    idea="branches the universals away, then calls a SAT solver",
    source="Williams 2002, section 6",
    accepts="3-CNF with prefix ∀∃",
    bound="1.415^m to 1.840^m leaves",
    refusal=outside_pi2_3cnf,
)
