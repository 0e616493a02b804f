"""branch-3cnf: branching that always removes two 3-clauses or several variables, until 2-CNF is left.

Source: Williams, "Algorithms for quantified Boolean formulas" (2002), section 5. `short_clauses` finds the rule or
the case that fits.

Departures:
- Rule 5.1 also deletes the complement from the other clauses.
- A clause of universals alone is false at once, as by rule 6.1. So is a branch that would force a universal, or
  clashing literals.
- (A) and (C) substitute literals, not variables, keep the outermost, and give false if another one is universal.
- (B) holds without its condition i < j, and the analysis needs that.
- The print misses a case between 3.1 and 3.2, here called 3.3: one of ¬l_j and ¬l_k occurs in a 2-clause and the
  other only in 3-clauses.
"""

from collections.abc import Iterable

from solvers.engines.backtracking.proof import Literals, Proof
from solvers.engines.backtracking.search import Search, both_values
from solvers.engines.engine import Engine
from solvers.engines.papers.classes import outside_3cnf
from solvers.engines.papers.scc import evaluate_rest
from solvers.engines.papers.short_clauses import BranchingCase, Forced, ShortClauses
from solvers.engines.result import Verdict
from solvers.formula import FORALL, Clause, Formula
from solvers.recursion import Recursion
from solvers.runs.events import mention
from solvers.runs.run import Run


def decide(formula: Formula, run: Run) -> Verdict:
    search = Search(formula, run)
    return search.verdict(run.recurse(_evaluate(search, 0)))


def _evaluate(search: Search, propagated: int, forced: Forced = ()) -> Recursion[Proof]:
    """Set what a case forces, and go on. Units have been propagated from the first `propagated` steps."""
    since = len(search.trail)
    for literal, clause in forced:
        if not search.trail.conflicts and not search.trail.is_set(literal):
            search.force(literal, clause)
    _unit_and_monotone_rules(search, propagated)
    if search.is_decided:
        return search.record(search.leaf(), since)

    clauses = search.open_clauses()
    short = ShortClauses(clauses)
    if not short.in_3_clauses:
        proof = evaluate_rest(search.prefix, clauses.values(), search.run)
    elif equal := short.rule_a():
        proof = yield _equate(search, "A", equal)
    elif l_j := short.rule_b():
        proof = yield _rule_b(search, l_j)
    elif equal := short.rule_c():
        proof = yield _equate(search, "C", equal)
    else:
        variable = search.prefix.variables[search.outermost()]
        proof = yield _branch(search, short.case(variable))
    return search.record(proof, since)


def _unit_and_monotone_rules(search: Search, propagated: int) -> None:
    """Apply the unit rule (5.1) and the monotone-literal rule (4.3)."""
    search.propagate_units(propagated)
    while not search.is_decided and (literal := search.trail.next_pure()):
        size = len(search.trail)
        search.infer(literal, "rule 4.3: monotone")
        search.propagate_units(size)


def _branch(search: Search, case: BranchingCase) -> Recursion[Proof]:
    """Branch by whichever of the cases 1 to 3.3 applies."""
    size = len(search.trail)
    sides = (mention([value, *(literal for literal, _ in forced)]) for value, forced in case.forced.items())
    _tell(search.run, "case", case.name, f"branch on {' or '.join(sides)}", (abs(case.l_i),))

    def below() -> Recursion[Proof]:
        value = search.trail.steps[size].literal
        return _evaluate(search, size, case.forced[value])

    return search.branch(both_values(-case.l_i), below)


def _rule_b(search: Search, l_j: int) -> Recursion[Proof]:
    """Apply rule (B): make l_j true and evaluate the rest. The formula is false if l_j is universal."""
    _tell(search.run, "rule", "B", f"two 2-clauses resolve to {mention([l_j])}", (l_j,))
    if not search.prefix.is_existential(l_j):
        return _false(search.run, Proof(FORALL, [-l_j]), "that literal is universal")
    size = len(search.trail)
    search.infer(l_j, "rule (B)")
    proof: Proof = yield _evaluate(search, size)
    search.trail.undo_to(size + 1)  # The later steps are in the proof already, and the caller adds this one.
    return proof


def _equate(search: Search, rule: str, equal: Literals) -> Recursion[Proof]:
    """Rules (A) and (C): the outermost of some equal literals replaces the others."""
    prefix, run = search.prefix, search.run
    kept, *replaced = sorted(equal, key=lambda literal: (prefix.depth(literal), abs(literal)))
    _tell(run, "rule", rule, f"{mention(replaced)} must equal {mention([kept])}", equal)
    for literal in replaced:
        if prefix.is_existential(literal):
            continue
        note = f"but ∀ is free to set {mention([literal])} otherwise"
        if prefix.is_existential(kept):
            return _false(run, Proof(FORALL, [literal], responses=[(kept, (-literal,))]), note)
        return _false(run, Proof(FORALL, [literal, -kept]), note)
    proof: Proof = yield _evaluate(Search(_substituted(search, kept, replaced), run), 0)
    if proof.winner is FORALL:
        return proof
    followers = {kept: tuple(replaced), -kept: tuple(-literal for literal in replaced)}
    if prefix.is_existential(kept):
        _play_together(proof, followers)
    else:
        proof.responses += followers.items()
    return proof


def _substituted(search: Search, kept: int, replaced: list[int]) -> Formula:
    """Return what is left of the formula, with the literal `kept` in the place of the `replaced` ones."""
    image = {sign * literal: sign * kept for literal in replaced for sign in (1, -1)}
    tautology = (kept, -kept)  # In the place of each closed clause, so that the open ones keep their numbers.
    clauses: list[Clause] = [tautology] * len(search.formula.clauses)
    for index, clause in search.open_clauses().items():
        clauses[index] = tuple(image.get(literal, literal) for literal in clause)
    return Formula(search.prefix, clauses)


def _play_together(proof: Proof, followers: dict[int, Literals]) -> None:
    """Wherever ∃ plays one of the two literals in `followers`, it plays its followers too."""

    def extended(literals: Iterable[int]) -> Literals:
        together: list[int] = []
        for literal in literals:
            together += (literal, *followers.get(literal, ()))
        return tuple(together)

    for node in proof.nodes():
        node.plays = list(extended(node.plays))
        node.defaults = extended(node.defaults)
        node.responses = [(trigger, extended(reply)) for trigger, reply in node.responses]
        node.branches = [(extended(choice), child) for choice, child in node.branches]
    false_literal = min(followers)  # What ∃ plays where nothing else is said.
    if -false_literal not in map(abs, proof.defaults):
        proof.defaults += followers[false_literal]


def _false(run: Run, proof: Proof, note: str) -> Proof:
    run.counters["leaves"] += 1
    if run.trace:
        run.trace.conflict(note=note)
    return proof


def _tell(run: Run, kind: str, name: str, sentence: str, literals: Literals) -> None:
    run.counters[f"{kind} {name}"] += 1
    if run.trace:
        run.trace.remark("case", f"{kind} ({name}): {sentence}", literals, case=name)


ENGINE = Engine(
    name="branch-3cnf",
    algorithm=decide,
    idea="branches 3-clauses away, then solves the 2-CNF",
    source="Williams 2002, section 5",
    accepts="3-CNF",
    bound="1.619^n with n 3-clauses",
    refusal=outside_3cnf,
)
