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
from solvers.engines.run import Run
from solvers.formula import EXISTS, FORALL, Formula
from solvers.recursion import Recursion
from solvers.sat import Sat

_STEP_BY_SHAPE = {(2, 3): 1, (1, 2): 2, (1, 3): 3}
_SHAPE_NAMES = {1: "a 2-universal 3-clause", 2: "a 1-universal 2-clause", 3: "a 1-universal 3-clause"}


def decide(formula: Formula, run: Run) -> Verdict:
    search = Search(formula, run)
    return search.verdict(run.recurse(_evaluate(search)))


def _evaluate(search: Search) -> Recursion[Proof]:
    since = len(search.trail)
    search.simplify()  # Step 0
    if search.is_decided:
        return search.record(search.leaf(), since)

    clauses = search.open_clauses()
    universals = {i: [lit for lit in clause if lit in search.prefix.universals] for i, clause in clauses.items()}
    steps = [(_STEP_BY_SHAPE[len(found), len(clauses[i])], i) for i, found in universals.items() if found]
    if not steps:
        return search.record(_three_sat(search, list(clauses.values())), since)

    step, index = min(steps)
    search.run.counters[f"step {step}"] += 1
    if trace := search.run.trace:
        note = f"step {step}: clause {index + 1} is {_SHAPE_NAMES[step]}"
        trace.remark("case", note, universals[index], index, case=str(step))
    l_i, l_j = universals[index][0], universals[index][-1]
    choices = ((l_i,), (-l_i, l_j), (-l_i, -l_j)) if step == 1 else both_values(l_i)
    return search.record((yield search.branch(choices, lambda: _evaluate(search))), since)


def _three_sat(search: Search, clauses: list[Literals]) -> Proof:
    """Step 4."""
    run = search.run
    run.counters.update({"step 4": 1, "leaves": 1})
    sat = Sat(run.tick)
    sat.add_all(clauses)
    satisfiable = sat.solve()
    if run.trace:
        note = f"step 4: only 3-SAT is left, and it is {'' if satisfiable else 'un'}satisfiable"
        (run.trace.solution if satisfiable else run.trace.conflict)(note=note)
    if not satisfiable:
        return Proof(FORALL)
    return Proof(EXISTS, sat.values({abs(literal) for clause in clauses for literal in clause}))


ENGINE = Engine(
    name="branch-pi2",
    algorithm=decide,
    idea="branches the universals away, then calls a SAT solver",
    source="Williams 2002, section 6",
    accepts="3-CNF with prefix ∀∃",
    bound="1.415^m to 1.840^m leaves",
    refusal=outside_pi2_3cnf,
)
