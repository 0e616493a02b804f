"""unfold and unfold-poly: the Davis-Putnam procedure with unfolding at every node.

Beside the propagation in `unfolding`, each node tries failed literals and splits the clauses into sets that
share no variable. The nodes counted are the paper's tree size.

Source: Rintanen, "Partial implicit unfolding in the Davis-Putnam procedure for quantified Boolean formulae",
section 7.

The paper leaves the failed-literal rule open. For an outermost existential, any conflict justifies the opposite
literal. For an inner one only an empty clause does, reached by treating universals like any other variable.
A failed universal makes the formula false.
"""

from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from solvers.engines.backtracking.proof import Proof
from solvers.engines.backtracking.search import Search, both_values
from solvers.engines.engine import Engine
from solvers.engines.events import mention
from solvers.engines.papers.unfolding import Finding, Unfolding
from solvers.engines.result import Verdict
from solvers.engines.run import Run
from solvers.formula import EXISTS, FORALL, Formula
from solvers.recursion import Recursion

Unfold = Callable[[Unfolding], Finding | None]


def decide(formula: Formula, run: Run, unfold: Unfold = Unfolding.complete) -> Verdict:
    search = Search(formula, run)
    run.counters.update(valuations=0, unfolded_literals=0, failed_literals=0)
    proof = run.recurse(_Procedure(search, unfold).evaluate(list(formula.normal_clauses)))
    # The tree does not say how ∀ punishes ∃ for refusing an inferred literal, so ∀'s play must be asked for.
    return search.verdict(proof) if proof.winner is EXISTS else Verdict(False)


class _Procedure:
    def __init__(self, search: Search, unfold: Unfold) -> None:
        self.search = search
        self.trail, self.prefix, self.run = search.trail, search.prefix, search.run
        self.unfold = unfold

    def evaluate(self, clauses: list[int]) -> Recursion[Proof]:
        search, since = self.search, len(self.trail)
        refutation = self.infer_all(clauses)
        clauses = self.still_open(clauses)
        if self.trail.conflicts:
            return search.leaf()
        if refutation or not clauses:
            self.run.counters["leaves"] += 1
            if trace := self.run.trace:
                (trace.conflict if refutation else trace.solution)(note=refutation)
            return search.record(Proof(FORALL if refutation else EXISTS), since)

        parts = self.components(clauses)
        if len(parts) > 1 and self.run.trace:
            self.run.trace.remark("split", f"the clauses fall into {len(parts)} sets that share no variable")
        proof = Proof(EXISTS)
        for part in parts:
            outcome = yield search.branch(both_values(self.branching_literal(part)), partial(self.evaluate, part))
            if outcome.winner is FORALL:
                return Proof(FORALL)
            proof.branches.append(((), outcome))
        return search.record(proof, since)

    def still_open(self, clauses: list[int]) -> list[int]:
        return [index for index in clauses if not self.trail.satisfied[index]]

    def infer_all(self, clauses: list[int]) -> str:
        """Propagate, unfold and probe until nothing is new. Says why, if that shows the position to be false."""
        search, trail = self.search, self.trail
        while True:
            search.simplify(pure_literals=False)
            clauses = self.still_open(clauses)
            if trail.conflicts or not clauses:
                return ""
            size = len(trail)
            if finding := self.unfold(Unfolding(trail, clauses, self.run)):
                if finding.conflict:
                    return f"unfolding {mention(finding.valuation)} empties a clause"
                for literal in finding.literals:
                    self.run.counters["unfolded_literals"] += 1
                    search.infer(literal, f"unfolding {mention(finding.valuation)}")
            elif universal := self.probe(clauses):
                return f"the universal {mention([universal])} is a failed literal"
            if len(trail) == size:
                return ""

    def probe(self, clauses: list[int]) -> int | None:
        """Set the opposite of each failed existential literal. Returns a failed universal one, if there is any."""
        trail, prefix = self.trail, self.prefix
        remainders = [trail.remainder(index) for index in clauses]
        outermost = min(prefix.depth(literal) for remainder in remainders for literal in remainder)
        short = (r for r, i in zip(remainders, clauses, strict=True) if trail.existentials_left[i] <= 2)
        for literal in dict.fromkeys(-literal for remainder in short for literal in remainder):
            self.run.tick()
            inner_existential = prefix.is_existential(literal) and prefix.depth(literal) > outermost
            if trail.conflicts or trail.is_set(literal) or not self.fails(literal, inner_existential):
                continue
            self.run.counters["failed_literals"] += 1
            if not prefix.is_existential(literal):
                return literal
            self.search.infer(-literal, f"{mention([literal])} is a failed literal")
            self.search.simplify(pure_literals=False)
        return None

    def fails(self, literal: int, propositionally: bool) -> bool:
        trail, size = self.trail, len(self.trail)

        def failed() -> bool:
            return not all(map(trail.remainder, trail.conflicts)) if propositionally else bool(trail.conflicts)

        trail.assign(literal)
        for unit, clause in trail.plain_units(size):
            if failed():
                break
            trail.assign(unit, clause)
        outcome = failed()
        trail.undo_to(size)
        return outcome

    def components(self, clauses: list[int]) -> list[list[int]]:
        """Smallest first, since one false component is enough."""
        unvisited, seen = set(clauses), set()
        parts = []
        for first in clauses:
            if first not in unvisited:
                continue
            unvisited.remove(first)
            part = [first]
            for index in part:
                for variable in map(abs, self.trail.remainder(index)):
                    if variable not in seen:
                        seen.add(variable)
                        occurrences = self.trail.occurrences
                        joined = unvisited.intersection([*occurrences[variable], *occurrences[-variable]])
                        unvisited -= joined
                        part += joined
            parts.append(sorted(part))
        return sorted(parts, key=len)

    def branching_literal(self, clauses: list[int]) -> int:
        """An outermost literal with many occurrences, in short clauses above all, signed as its owner would like."""
        weights: Counter[int] = Counter()
        for remainder in map(self.trail.remainder, clauses):
            for literal in remainder:
                weights[literal] += 4 if len(remainder) == 2 else 1
        best = min(weights, key=lambda x: (self.prefix.depth(x), -(weights[x] + 1) * (weights[-x] + 1), -weights[x]))
        return best if self.prefix.is_existential(best) else -best


ENGINE = Engine(
    name="unfold",
    algorithm=decide,
    idea="search that propagates on the universals' implicit expansion",
    source="Rintanen 2001, Fig. 2",
)
POLYNOMIAL = replace(
    ENGINE,
    name="unfold-poly",
    algorithm=partial(decide, unfold=Unfolding.polynomial),
    idea="unfold, with polynomially many valuations a node",
    source="Rintanen 2001, section 6.1",
)
