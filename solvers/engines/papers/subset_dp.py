"""subset-dp: search over the first variables, dynamic programming over subsets of clauses for the rest.

After i variables, all that matters is the set C of clauses still open. Each real branching closes at least one,
so after δm of them C is one of the few small subsets, and a table of (C, i) answers for it.

It works on constraints over domains of any size d, of which clauses are the case d = 2: a constraint is a set of
(variable, value) pairs that must not all hold.

Source: Williams, "Algorithms for quantified Boolean formulas" (2002), sections 4 and 4.3.

Departures: (C, i) branches on variable i + 1, and every level holds sets of up to m − δm clauses, not m − i.
Stage 1 makes δm real branchings and looks up the position that it has really reached. The table is filled on
demand, which computes some of the same entries. Over a domain, "monotone" means that at most one value occurs.
"""

import math
from functools import reduce
from operator import or_
from typing import NamedTuple

from solvers.engines.backtracking.proof import Literals, Proof
from solvers.engines.backtracking.search import branch
from solvers.engines.engine import Engine
from solvers.engines.result import Verdict
from solvers.engines.run import Run
from solvers.formula import EXISTS, FORALL, Formula, Player
from solvers.recursion import Recursion
from solvers.text import listed

_DELTA_BY_DOMAIN_SIZE = {2: 0.7729, 3: 0.6091}
_DELTA_FOR_LARGE_DOMAINS = 0.501


class Variable(NamedTuple):
    """`forbidding[k]` has a bit for each constraint that holds this variable with `values[k]`."""

    player: Player
    values: tuple[Literals, ...]
    forbidding: list[int]

    @property
    def constraints(self) -> int:
        return reduce(or_, self.forbidding)

    def occurring(self, open_set: int) -> list[int]:
        return [k for k, constraints in enumerate(self.forbidding) if constraints & open_set]


def decide(formula: Formula, run: Run, delta: float | None = None) -> Verdict:
    problem = _Problem(formula, run)
    size = max((len(variable.values) for variable in problem.variables), default=2)
    delta = delta or _DELTA_BY_DOMAIN_SIZE.get(size, _DELTA_FOR_LARGE_DOMAINS)
    run.counters.update(nodes=0, leaves=0, table_entries=0, table_hits=0)
    count = len(problem.indices)
    return run.recurse(problem.evaluate((1 << count) - 1, 0, math.ceil(delta * count))).verdict(formula.prefix)


class _Problem:
    def __init__(self, formula: Formula, run: Run) -> None:
        self.run = run
        self.indices = list(formula.normal_clauses)
        self.variables: list[Variable] = []
        self.table: dict[tuple[int, int], Proof] = {}
        pairs: dict[Literals, tuple[Variable, int]] = {}
        for boolean in formula.prefix.variables:
            domain = formula.domain_of.get(boolean)
            if domain is None or boolean == domain.variables[0]:
                values = tuple(value.literals for value in domain.options) if domain else ((boolean,), (-boolean,))
                self.variables.append(Variable(formula.prefix.owner(boolean), values, [0] * len(values)))
                pairs.update((value, (self.variables[-1], k)) for k, value in enumerate(values))
        for bit, clause in enumerate(formula.normal_clauses.values()):
            run.tick()
            for _, literals in formula.terms(clause):
                variable, k = pairs[tuple(-literal for literal in literals)]
                variable.forbidding[k] |= 1 << bit

    def evaluate(self, open_set: int, place: int, branchings_left: int) -> Recursion[Proof]:
        """(C, i), where stage 1 may still branch `branchings_left` times."""
        open_set, avoided = self.monotone_existentials(open_set, place)
        taken, doomed, place = self.monotone_universals(open_set, place)
        if doomed or not open_set:
            below = self.contradiction_or_truth(doomed)
        elif branchings_left:
            below = yield self.branch(open_set, place, branchings_left - 1)
        else:
            below = yield self.look_up(open_set, place)
        return Proof(below.winner, avoided if below.winner is EXISTS else taken, branches=[((), below)])

    def monotone_existentials(self, open_set: int, place: int) -> tuple[int, list[int]]:
        """Rule 4.3 for ∃, who satisfies all of a variable's constraints if one of its values is in none."""
        played: list[int] = []
        before = None
        while before != open_set:
            before = open_set
            self.run.tick()
            for variable in self.variables[place:]:
                occurring = variable.occurring(open_set) if variable.player is EXISTS else []
                if 0 < len(occurring) < len(variable.values):
                    value = next(value for k, value in enumerate(variable.values) if k not in occurring)
                    open_set &= ~variable.constraints
                    played += self.tell_monotone(value)
        return open_set, played

    def monotone_universals(self, open_set: int, place: int) -> tuple[list[int], int, int]:
        """Rule 4.3 for ∀: what it plays, the constraints then lost, and the first variable that needs a branching."""
        monotone: dict[int, Literals] = {}
        undecided = 0
        first = len(self.variables)
        for later, variable in enumerate(self.variables[place:], place):
            occurring = variable.occurring(open_set)
            if len(occurring) == 1:
                monotone[later] = variable.values[occurring[0]]
            elif occurring:
                undecided |= variable.constraints
                first = min(first, later)
        doomed = open_set & ~undecided
        due = [value for later, value in monotone.items() if doomed or later < first]
        return [literal for value in due for literal in self.tell_monotone(value)], doomed, first

    def tell_monotone(self, value: Literals) -> Literals:
        if self.run.trace:
            for literal in value:
                self.run.trace.infer(literal, "rule 4.3: monotone")
        return value

    def contradiction_or_truth(self, doomed: int) -> Proof:
        """Rule 4.2."""
        self.run.counters["leaves"] += 1
        if self.run.trace and doomed:
            self.run.trace.conflict(self.indices[doomed.bit_length() - 1])
        elif self.run.trace:
            self.run.trace.solution()
        return Proof(FORALL if doomed else EXISTS)

    def branch(self, open_set: int, place: int, branchings_left: int) -> Recursion[Proof]:
        variable = self.variables[place]

        def explore(value: Literals) -> Recursion[Proof]:
            if self.run.trace:
                self.run.trace.decide(*value)
            satisfied = variable.constraints & ~variable.forbidding[variable.values.index(value)]
            return self.evaluate(open_set & ~satisfied, place + 1, branchings_left)

        return branch(variable.player, variable.values, explore, self.run)

    def look_up(self, open_set: int, place: int) -> Recursion[Proof]:
        """Stage 2."""
        known = (open_set, place) in self.table
        if not known:
            self.table[open_set, place] = yield self.branch(open_set, place, 0)
        self.run.counters["table_hits" if known else "table_entries"] += 1
        proof = self.table[open_set, place]
        if trace := self.run.trace:
            clauses = [index for bit, index in enumerate(self.indices) if open_set >> bit & 1]
            truth = proof.winner is EXISTS
            entry = f"(C = {listed([str(index + 1) for index in clauses], 8)}; i = {place}) is {str(truth).lower()}"
            if known:
                (trace.solution if truth else trace.conflict)(note=f"the table says {entry}")
            else:
                trace.remark("entry", f"table entry {entry}", clauses=clauses, level=place, truth=truth)
        return proof


ENGINE = Engine(
    name="subset-dp",
    algorithm=decide,
    idea="search, then a table over subsets of the clauses",
    source="Williams 2002, section 4",
    accepts="any, and QCSP natively",
    bound="1.709^m; 1.953^m at d = 3",
)
