"""unfold and its variants: Rintanen's solver, the Davis-Putnam procedure with unfolding at every node.

Beside the propagation in `unfolding`, each node tries failed literals and splits the clauses into sets that
share no variable. The nodes counted are the paper's tree size.

Source: Rintanen, "Partial implicit unfolding in the Davis-Putnam procedure for quantified Boolean formulae",
section 7.

The paper leaves the failed-literal rule open. For an outermost existential, any conflict justifies the opposite
literal. For an inner one only an empty clause does, reached by treating universals like any other variable.
A failed universal makes the formula false. The paper also only names the branching heuristic, so its details are ours.
The single-existential rule is added.
"""

from dataclasses import replace
from enum import Enum, auto
from functools import partial

from solvers.engines.backtracking.proof import Proof
from solvers.engines.backtracking.search import Search, both_values
from solvers.engines.engine import Engine
from solvers.engines.papers.lookahead import branching_literal, fails
from solvers.engines.papers.unfolding import Unfolding, UnfoldingResult
from solvers.engines.result import Verdict
from solvers.formula import EXISTS, FORALL, Formula
from solvers.recursion import Recursion
from solvers.runs.events import mention
from solvers.runs.run import Run


class Valuations(Enum):
    """Which valuations of the universals are tried at a node."""

    ALL_USEFUL = auto()
    STRICTLY_USEFUL = auto()
    POLYNOMIALLY_MANY = auto()
    NONE = auto()


def decide(formula: Formula, run: Run, valuations: Valuations = Valuations.ALL_USEFUL) -> Verdict:
    """Decide a formula by Davis-Putnam search with unfolding. Only a true verdict comes with a strategy."""
    search = Search(formula, run)
    run.counters.update(valuations=0, unfolded_literals=0, failed_literals=0)
    proof = run.recurse(_Procedure(search, valuations).evaluate(list(formula.normal_clauses)))
    # The tree does not say how ∀ punishes ∃ for refusing an inferred literal, so ∀'s play must be asked for.
    return search.verdict(proof) if proof.winner is EXISTS else Verdict(False)


class _Procedure:
    def __init__(self, search: Search, valuations: Valuations) -> None:
        self.search = search
        self.trail = search.trail
        self.prefix = search.prefix
        self.run = search.run
        self.valuations = valuations

    def evaluate(self, clauses: list[int]) -> Recursion[Proof]:
        """Fig. 1, for some clauses that share no variable with the other open ones."""
        search, trace = self.search, self.run.trace
        since = len(self.trail)
        refutation = self.infer_all(clauses)
        clauses = self.still_open(clauses)
        if self.trail.conflicts:
            return search.leaf()
        if refutation:
            self.run.counters["leaves"] += 1
            if trace:
                trace.conflict(note=refutation)
            return Proof(FORALL)
        if not clauses:
            self.run.counters["leaves"] += 1
            if trace:
                trace.solution()
            return search.record(Proof(EXISTS), since)

        parts = self.components(clauses)
        if len(parts) > 1 and trace:
            trace.remark("split", f"the clauses fall into {len(parts)} sets that share no variable")
        proof = Proof(EXISTS)
        for part in parts:
            literal = branching_literal(self.trail, self.outermost_variables(part), self.run.tick)
            outcome = yield search.branch(both_values(literal), partial(self.evaluate, part))
            if outcome.winner is FORALL:
                return Proof(FORALL)
            proof.branches.append(((), outcome))
        return search.record(proof, since)

    def still_open(self, clauses: list[int]) -> list[int]:
        return [index for index in clauses if not self.trail.satisfied[index]]

    def outermost_variables(self, clauses: list[int]) -> list[int]:
        variables = {abs(literal) for index in clauses for literal in self.trail.remainder(index)}
        outermost = min(map(self.prefix.depth, variables))
        return sorted(variable for variable in variables if self.prefix.depth(variable) == outermost)

    def infer_all(self, clauses: list[int]) -> str:
        """Propagate, unfold and probe until nothing is new. Says why, if that shows the position to be false."""
        just_used: list[int] = []
        while True:
            self.search.simplify(pure_literals=False)
            clauses = self.still_open(clauses)
            if self.trail.conflicts or not clauses:
                return ""
            size = len(self.trail)
            if finding := self.unfold(clauses, just_used):
                just_used = finding.valuation
                rule = f"unfolding {mention(finding.valuation)}"
                if finding.conflict:
                    return f"{rule} empties a clause"
                for literal in finding.literals:
                    self.run.counters["unfolded_literals"] += 1
                    self.search.infer(literal, rule)
            elif universal := self.probe(clauses):
                return f"the universal {mention([universal])} is a failed literal"
            if len(self.trail) == size:
                return ""

    def unfold(self, clauses: list[int], just_used: list[int]) -> UnfoldingResult | None:
        """Run this variant's unfolding at the current node, and return the first thing that it finds."""
        if self.valuations is Valuations.NONE:
            return None
        unfolding = Unfolding(self.trail, clauses, self.run, strict=self.valuations is Valuations.STRICTLY_USEFUL)
        if self.valuations is Valuations.POLYNOMIALLY_MANY:
            return unfolding.polynomial()
        return unfolding.complete(just_used)

    def probe(self, clauses: list[int]) -> int | None:
        """Set the opposite of each failed existential literal. Returns a failed universal one, if there is any."""
        trail, prefix = self.trail, self.prefix
        outermost = prefix.depth(self.outermost_variables(clauses)[0])
        short = [index for index in clauses if trail.existentials_left[index] <= 2]
        candidates = dict.fromkeys(-literal for index in short for literal in trail.remainder(index))
        harmless: set[int] = set()
        for literal in candidates:
            self.run.tick()
            if trail.conflicts:
                break
            is_inner_existential = prefix.is_existential(literal) and prefix.depth(literal) > outermost
            if trail.is_set(literal) or not fails(trail, literal, is_inner_existential, harmless):
                continue
            self.run.counters["failed_literals"] += 1
            if not prefix.is_existential(literal):
                return literal
            self.search.infer(-literal, f"{mention([literal])} is a failed literal")
            self.search.simplify(pure_literals=False)
            harmless.clear()
        return None

    def components(self, clauses: list[int]) -> list[list[int]]:
        """Split the open clauses into sets that share no variable.

        The smallest comes first, since one false component is enough.
        """
        occurrences = self.trail.occurrences
        unvisited = set(clauses)
        seen_variables = set()
        parts = []
        for first in clauses:
            if first not in unvisited:
                continue
            unvisited.remove(first)
            part = [first]
            for index in part:
                for variable in map(abs, self.trail.remainder(index)):
                    if variable not in seen_variables:
                        seen_variables.add(variable)
                        joined = unvisited.intersection(occurrences[variable] + occurrences[-variable])
                        unvisited -= joined
                        part += joined
            parts.append(sorted(part))
        return sorted(parts, key=len)


ENGINE = Engine(
    name="unfold",
    algorithm=decide,
    idea="search that propagates on the universals' implicit expansion",
    source="Rintanen 2001, Fig. 2",
)
STRICT = replace(
    ENGINE,
    name="unfold-strict",
    algorithm=partial(decide, valuations=Valuations.STRICTLY_USEFUL),
    idea="unfold, only for unit clauses that lead to another",
    source="Rintanen 2001, section 6",
)
POLYNOMIAL = replace(
    ENGINE,
    name="unfold-poly",
    algorithm=partial(decide, valuations=Valuations.POLYNOMIALLY_MANY),
    idea="unfold, with polynomially many valuations a node",
    source="Rintanen 2001, section 6.1",
)
WITHOUT_UNFOLDING = replace(
    ENGINE,
    name="unfold-off",
    algorithm=partial(decide, valuations=Valuations.NONE),
    idea="the search of unfold, with failed literals but no unfolding",
    source="Rintanen 2001, section 7",
)
