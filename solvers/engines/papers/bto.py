"""bto: backtrack once, for 2-CNF.

Set the outermost variable true and propagate. If its owner dislikes the outcome, set it false instead, and never
look back: propagation in 2-CNF leaves only clauses of the original formula, so no later failure is its fault.

Source: Gent and Rowley, "Solving 2-CNF quantified Boolean formulae using variable assignment and propagation",
Fig. 1.

Departures: line 7 tests r, not Q. Unit clauses, which the paper rules out, are propagated first.
"""

from solvers.engines.backtracking.proof import Literals, Proof
from solvers.engines.backtracking.search import Search
from solvers.engines.engine import Engine
from solvers.engines.papers.classes import outside_2cnf
from solvers.engines.result import Verdict
from solvers.formula import EXISTS, FORALL, Formula, Player
from solvers.runs.events import mention
from solvers.runs.run import Run


def decide(formula: Formula, run: Run) -> Verdict:
    """Decide a 2-CNF: try each variable's value with propagation, and take the other if its owner loses."""
    search = Search(formula, run)
    trail, prefix = search.trail, formula.prefix
    run.counters.update(backtracks=0)
    search.propagate_units(0)
    # What each player would have played had the other stayed with the value that was taken back.
    responses: dict[Player, list[tuple[int, Literals]]] = {EXISTS: [], FORALL: []}
    place = 0
    while not search.is_decided:
        while trail.is_set(prefix.variables[place]):  # Line 5, which takes a variable in no open clause too.
            place += 1
        variable = prefix.variables[place]
        size = len(trail)
        owner = prefix.owner(variable)
        run.counters["nodes"] += 1
        _assign_and_propagate(search, variable)  # Line 6
        responses[FORALL].clear()
        if owner is EXISTS and trail.conflicts:  # Lines 7 and 8
            refutation = tuple(search.leaf().plays)
            responses[FORALL].append((variable, refutation))
            _backtrack_once(search, variable, size)
        elif owner is FORALL and not trail.conflicts:
            forced = tuple(step.literal for step in trail.steps[size + 1 :])
            responses[EXISTS].append((variable, forced))
            _backtrack_once(search, variable, size)

    proof: Proof = search.record(search.leaf(), 0)
    proof.responses = responses[proof.winner]
    return proof.verdict(prefix)


def _assign_and_propagate(search: Search, literal: int) -> None:
    size = len(search.trail)
    search.decide(literal)
    search.propagate_units(size)


def _backtrack_once(search: Search, variable: int, size: int) -> None:
    """Undo the trail to `size`, set the variable false instead of true, and propagate."""
    search.run.counters["backtracks"] += 1
    failed = bool(search.trail.conflicts)
    search.trail.undo_to(size)
    if trace := search.run.trace:
        outcome = "fails, so ∃" if failed else "is harmless, so ∀"
        note = f"the one backtrack: {mention([variable])} {outcome} commits to {mention([-variable])}"
        trace.backtrack(size, FORALL if failed else None, note)
    _assign_and_propagate(search, -variable)


ENGINE = Engine(
    name="bto",
    algorithm=decide,
    idea="unit propagation that backtracks at most once a variable",
    source="Gent and Rowley 2002, Fig. 1",
    accepts="2-CNF",
    bound="O(nm)",
    refusal=outside_2cnf,
)
