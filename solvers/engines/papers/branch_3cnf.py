"""branch-3cnf: branching that always removes two 3-clauses or several variables, until 2-CNF is left.

Source: Williams, "Algorithms for quantified Boolean formulas" (2002), section 5.

Departures:
- Rule 5.1 also deletes the complement from the other clauses.
- (A) and (C) substitute literals, not variables, keep the outermost, and give false if another one is universal.
- (B) holds without its condition i < j, and the analysis needs that.
- The literals that a case sets beside l_i are left to rule 5.1, which makes a branch false if it forces a
  universal or clashing literals.
- The print misses a case between 3.1 and 3.2, here called 3.3: one of ¬l_j and ¬l_k occurs in a 2-clause and the
  other only in 3-clauses.
"""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from solvers.engines.backtracking.proof import Literals, Proof
from solvers.engines.backtracking.search import both_values, branch
from solvers.engines.engine import Engine
from solvers.engines.events import mention
from solvers.engines.papers.classes import outside_3cnf
from solvers.engines.papers.scc import evaluate_rest
from solvers.engines.result import Verdict
from solvers.engines.run import Run
from solvers.formula import EXISTS, FORALL, Clause, Formula
from solvers.recursion import Recursion

Clauses = dict[int, Clause]


class Shape(NamedTuple):
    """For each literal, those that it shares a 2-clause with; and the literals of the 3-clauses."""

    partners: defaultdict[int, set[int]]
    in_3_clauses: set[int]

    @staticmethod
    def of(clauses: Iterable[Clause]) -> "Shape":
        shape = Shape(defaultdict(set), set())
        for clause in clauses:
            if len(clause) == 2:
                shape.partners[clause[0]].add(clause[1])
                shape.partners[clause[1]].add(clause[0])
            else:
                shape.in_3_clauses.update(clause)
        return shape

    def pairs(self) -> list[tuple[int, int]]:
        return [(l_i, l_j) for l_i, partners in self.partners.items() for l_j in partners]

    def leads_on(self, literal: int) -> bool:
        """Whether making a literal false forces an l_j whose complement is in a 2-clause too."""
        return any(self.partners[-l_j] for l_j in self.partners[literal])

    def case(self, variable: int) -> str:
        in_3 = [literal for literal in (variable, -variable) if literal in self.in_3_clauses]
        if len(in_3) == 2:
            return "1"
        if in_3:
            return "2.1" if self.leads_on(-in_3[0]) else "2.2"
        return {2: "3.1", 0: "3.2", 1: "3.3"}[self.leads_on(variable) + self.leads_on(-variable)]


def decide(formula: Formula, run: Run) -> Verdict:
    run.counters.update(nodes=0, leaves=0)
    return run.recurse(_Algorithm(formula, run).evaluate(formula.normal_clauses)).verdict(formula.prefix)


def _assign(clauses: Clauses, literal: int) -> Clauses:
    return {
        index: tuple(lit for lit in clause if lit != -literal) if -literal in clause else clause
        for index, clause in clauses.items()
        if literal not in clause
    }


def _substitute(clauses: Clauses, old: int, new: int) -> Clauses:
    image = {old: new, -old: -new}
    changed = {index: tuple(dict.fromkeys(image.get(lit, lit) for lit in clause)) for index, clause in clauses.items()}
    return {index: clause for index, clause in changed.items() if not (new in clause and -new in clause)}


class _Algorithm:
    def __init__(self, formula: Formula, run: Run) -> None:
        self.prefix = formula.prefix
        self.run = run
        self.places = {sign * v: place for place, v in enumerate(self.prefix.variables) for sign in (1, -1)}

    def evaluate(self, clauses: Clauses) -> Recursion[Proof]:
        """Apply the first rule that fits and start over; if none does, branch."""
        played: list[int] = []
        while (literal := self.unit_or_monotone(clauses)) is not None:
            self.run.tick()
            clauses = _assign(clauses, literal)
            played.append(literal)
        proof: Proof = self.base_case(clauses) or (yield self.rule_or_branch(clauses))
        proof.plays += (literal for literal in played if self.prefix.owner(literal) is proof.winner)
        return proof

    def lost_clause(self, clauses: Clauses) -> int | None:
        universals = self.prefix.universals
        return next((i for i, clause in clauses.items() if len(clause) <= 1 and universals.issuperset(clause)), None)

    def unit_or_monotone(self, clauses: Clauses) -> int | None:
        """Rules 5.1 and 4.3."""
        trace = self.run.trace
        if self.lost_clause(clauses) is not None:
            return None
        for index, clause in clauses.items():
            if len(clause) == 1:
                if trace:
                    trace.force(clause[0], index)
                return clause[0]
        literals = {literal for clause in clauses.values() for literal in clause}
        monotone = min((lit for lit in literals if -lit not in literals), key=self.places.__getitem__, default=None)
        if monotone is not None:
            monotone = monotone if self.prefix.is_existential(monotone) else -monotone
            if trace:
                trace.infer(monotone, "rule 4.3: monotone")
        return monotone

    def base_case(self, clauses: Clauses) -> Proof | None:
        if (index := self.lost_clause(clauses)) is not None:
            return self.false(Proof(FORALL, [-literal for literal in clauses[index]]), index)
        if not clauses:
            self.run.counters["leaves"] += 1
            if self.run.trace:
                self.run.trace.solution()
            return Proof(EXISTS)
        if all(len(clause) == 2 for clause in clauses.values()):
            return evaluate_rest(self.prefix, clauses.values(), self.run)
        return None

    def false(self, proof: Proof, clause: int | None = None, note: str = "") -> Proof:
        self.run.counters["leaves"] += 1
        if self.run.trace:
            self.run.trace.conflict(clause, note)
        return proof

    def tell(self, kind: str, name: str, sentence: str, literals: Literals) -> None:
        self.run.counters[f"{kind} {name}"] += 1
        if self.run.trace:
            self.run.trace.remark("case", f"{kind} ({name}): {sentence}", literals, case=name)

    def rule_or_branch(self, clauses: Clauses) -> Recursion[Proof]:
        shape = Shape.of(clauses.values())
        pairs, partners = shape.pairs(), shape.partners
        for l_i, l_j in pairs:
            if -l_j in partners[-l_i]:
                return self.equate("A", (l_i, -l_j), clauses)
        for l_i, l_j in pairs:
            if l_j in partners[-l_i]:
                return self.rule_b(l_j, clauses)
        for l_i, l_j in pairs:
            for l_k in partners[-l_i]:
                if -l_k in partners[-l_j]:
                    return self.equate("C", (l_i, -l_j, l_k), clauses)

        variable = abs(min((lit for clause in clauses.values() for lit in clause), key=self.places.__getitem__))
        self.tell("case", shape.case(variable), f"branch on {mention([variable])}", (variable,))

        def explore(choice: Literals) -> Recursion[Proof]:
            if self.run.trace:
                self.run.trace.decide(*choice)
            return self.evaluate(_assign(clauses, choice[0]))

        return branch(self.prefix.owner(variable), both_values(-variable), explore, self.run)

    def rule_b(self, l_j: int, clauses: Clauses) -> Recursion[Proof]:
        self.tell("rule", "B", f"two 2-clauses resolve to {mention([l_j])}", (l_j,))
        if not self.prefix.is_existential(l_j):
            return self.false(Proof(FORALL, [-l_j]), note="that literal is universal")
        if self.run.trace:
            self.run.trace.infer(l_j, "rule (B)")
        proof: Proof = yield self.evaluate(_assign(clauses, l_j))
        if proof.winner is EXISTS:
            proof.plays.append(l_j)
        return proof

    def equate(self, rule: str, equal: Literals, clauses: Clauses) -> Recursion[Proof]:
        """Rules (A) and (C): the outermost of some equal literals replaces the others."""
        kept, *replaced = sorted(equal, key=self.places.__getitem__)
        self.tell("rule", rule, f"{mention(replaced)} must equal {mention([kept])}", equal)
        for literal in replaced:
            if not self.prefix.is_existential(literal):
                differ = Proof(FORALL, [literal], [(kept, (-literal,))])
                own = Proof(FORALL, [literal, -kept])
                note = f"but ∀ is free to set {mention([literal])} otherwise"
                return self.false(differ if self.prefix.is_existential(kept) else own, note=note)
            clauses = _substitute(clauses, literal, kept)
        proof: Proof = yield self.evaluate(clauses)
        if proof.winner is EXISTS:
            self.make_follow(proof, kept, replaced)
        return proof

    def make_follow(self, proof: Proof, kept: int, replaced: list[int]) -> None:
        """Have ∃ play the replaced literals as `kept` is played."""
        followers = {kept: tuple(replaced), -kept: tuple(-literal for literal in replaced)}

        def extended(literals: Iterable[int]) -> Literals:
            return tuple(each for literal in literals for each in (literal, *followers.get(literal, ())))

        if not self.prefix.is_existential(kept):
            proof.responses += followers.items()
            return
        for node in proof.nodes():
            node.plays, node.defaults = list(extended(node.plays)), extended(node.defaults)
            node.responses = [(cue, extended(reply)) for cue, reply in node.responses]
            node.branches = [(extended(choice), child) for choice, child in node.branches]
        if abs(kept) not in map(abs, proof.defaults):
            proof.defaults += followers[-abs(kept)]


ENGINE = Engine(
    name="branch-3cnf",
    algorithm=decide,
    idea="branches 3-clauses away, then solves the 2-CNF",
    source="Williams 2002, section 5",
    accepts="3-CNF",
    bound="1.619^n with n 3-clauses",
    refusal=outside_3cnf,
)
