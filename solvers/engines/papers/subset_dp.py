"""subset-table and subset-dp: search over the first variables, and a table over sets of clauses for the rest.

After i variables, all that matters is the set C of clauses still open. Each real branching closes at least one,
so after δm of them C is one of the few small subsets, and a table of (C, i) answers for it. `subset-table` fills
the whole table from the bottom up, as printed. `subset-dp` fills only the entries that are asked for.

Both work on constraints over domains of any size d, of which clauses are the case d = 2.

Source: Williams, "Algorithms for quantified Boolean formulas" (2002), sections 4 and 4.3.

Departures, beside those of `subset_table`: stage 1 makes δm real branchings and looks up the position that it has
really reached. The table is not begun before the first look-up. Over a domain, "monotone" means that at most one
value occurs.
"""

import math
from dataclasses import replace
from functools import cached_property, partial

from solvers.engines.backtracking.proof import Literals, Proof
from solvers.engines.backtracking.search import branch
from solvers.engines.engine import Engine
from solvers.engines.papers.constraints import ConstraintSet, variables_of
from solvers.engines.papers.subset_table import SubsetTable
from solvers.engines.result import Verdict
from solvers.errors import QbfError
from solvers.formula import EXISTS, FORALL, Formula
from solvers.recursion import Recursion
from solvers.runs.run import Run
from solvers.text import listed, quoted

_DELTA_BY_DOMAIN_SIZE = {2: 0.7729, 3: 0.6091}
_DELTA_FOR_LARGE_DOMAINS = 0.501


def best_delta(domain_size: int) -> float:
    """Return the δ of Table 1, at which both stages have the same bound, or as near to that as δ > 1/2 allows."""
    return _DELTA_BY_DOMAIN_SIZE.get(domain_size, _DELTA_FOR_LARGE_DOMAINS)


def with_delta(engine: Engine, text: str) -> Engine:
    """Return one of the two engines with the δ that the user wrote after its name."""
    try:
        delta = float(text)
    except ValueError:
        delta = math.nan
    if not 0 < delta <= 1:
        raise QbfError(f"δ is a number above 0 and up to 1, not {quoted(text)}. Try {engine.name}:0.6.")
    algorithm = partial(decide, delta=delta, bottom_up=engine is BOTTOM_UP)
    return replace(engine, name=f"{engine.name}:{delta}", algorithm=algorithm)


def decide(formula: Formula, run: Run, delta: float | None = None, bottom_up: bool = False) -> Verdict:
    """Decide a formula by the subset algorithm. With `bottom_up`, fill the whole table, not only what is asked for."""
    run.counters.update(nodes=0, leaves=0, look_ups=0, table_entries=0, table_hits=0)
    algorithm = _Algorithm(formula, run, delta, bottom_up)
    all_open = (1 << len(formula.normal_clauses)) - 1
    proof = run.recurse(algorithm.evaluate(all_open, 0, algorithm.stage_1_depth))
    return proof.verdict(formula.prefix)


class _Algorithm:
    def __init__(self, formula: Formula, run: Run, delta: float | None, bottom_up: bool) -> None:
        self.run = run
        self.indices = list(formula.normal_clauses)
        self.variables = variables_of(formula, run.tick)
        domain_size = max((len(variable.holding) for variable in self.variables), default=2)
        share = (delta or best_delta(domain_size)) * len(self.indices)
        self.stage_1_depth = math.ceil(round(share, 9))  # In floating point, 0.55 * 100 is over 55.
        self.look_up = self.look_up_in_whole_table if bottom_up else self.look_up_on_demand
        self.entries: dict[tuple[ConstraintSet, int], Proof] = {}

    def evaluate(self, open_set: ConstraintSet, level: int, branchings_left: int) -> Recursion[Proof]:
        """Decide the position (C, i), where stage 1 may still branch `branchings_left` times."""
        open_set, exists_plays = self.monotone_existentials(open_set, level)
        next_branching, doomed = self.real_choices(open_set, level)
        # A monotone universal keeps until its turn, unless ∀ can end the game with it.
        forall_plays = self.monotone_universals(open_set, level, len(self.variables) if doomed else next_branching)
        if doomed or not open_set:
            below = self.contradiction_or_truth(doomed)
        elif branchings_left:
            below = yield self.branch(open_set, next_branching, branchings_left - 1)
        else:
            self.run.counters["look_ups"] += 1
            below = yield self.look_up(open_set, next_branching)
        plays = exists_plays if below.winner is EXISTS else forall_plays
        return Proof(below.winner, plays, branches=[((), below)])

    def monotone_existentials(self, open_set: ConstraintSet, level: int) -> tuple[ConstraintSet, list[int]]:
        """Rule 4.3 for ∃, who satisfies all of a variable's constraints if one of its values is in none."""
        plays: list[int] = []
        before = None
        while before != open_set:
            before = open_set
            self.run.tick()
            for variable in self.variables[level:]:
                if variable.player is FORALL or not variable.constraints & open_set:
                    continue
                absent = [value for value, holding in variable.holding.items() if not holding & open_set]
                if absent:
                    open_set &= ~variable.constraints
                    self.play_monotone(absent[0], plays)
        return open_set, plays

    def real_choices(self, open_set: ConstraintSet, level: int) -> tuple[int, ConstraintSet]:
        """Return the level of the first variable that is not monotone, and the open constraints that have none such."""
        first = len(self.variables)
        doomed = open_set
        for place, variable in enumerate(self.variables[level:], level):
            if variable.constraints & doomed and len(variable.occurring(open_set)) > 1:
                first = min(first, place)
                doomed &= ~variable.constraints
        return first, doomed

    def monotone_universals(self, open_set: ConstraintSet, level: int, end: int) -> list[int]:
        """Rule 4.3 for ∀, who takes the one value that occurs. No existential is monotone by now."""
        plays: list[int] = []
        for variable in self.variables[level:end]:
            occurring = variable.occurring(open_set)
            if len(occurring) == 1:
                self.play_monotone(occurring[0], plays)
        return plays

    def play_monotone(self, value: Literals, plays: list[int]) -> None:
        plays += value
        if self.run.trace:
            for literal in value:
                self.run.trace.infer(literal, "rule 4.3: monotone")

    def contradiction_or_truth(self, doomed: ConstraintSet) -> Proof:
        """Apply rule 4.2, which ends the game if no constraint is left or one can no longer be satisfied."""
        self.run.counters["leaves"] += 1
        trace = self.run.trace
        if not doomed:
            if trace:
                trace.solution()
            return Proof(EXISTS)
        if trace:
            trace.conflict(self.clauses_in(doomed)[-1])
        return Proof(FORALL)

    def branch(self, open_set: ConstraintSet, level: int, branchings_left: int) -> Recursion[Proof]:
        """Try each value of the variable at a level."""
        variable = self.variables[level]

        def explore(value: Literals) -> Recursion[Proof]:
            if self.run.trace:
                self.run.trace.decide(*value)
            return self.evaluate(variable.left_open(open_set, value), level + 1, branchings_left)

        return branch(variable.player, variable.holding, explore, self.run)

    @cached_property
    def whole_table(self) -> SubsetTable:
        return SubsetTable(self.variables, len(self.indices), self.stage_1_depth, self.run)

    def look_up_in_whole_table(self, open_set: ConstraintSet, level: int) -> Recursion[Proof]:
        proof: Proof = yield self.whole_table.proof(open_set, level)
        self.count_hit(open_set, level, proof)
        return proof

    def look_up_on_demand(self, open_set: ConstraintSet, level: int) -> Recursion[Proof]:
        """Return the table's entry for a set of constraints at a level, and compute it if it is new."""
        if known := self.entries.get((open_set, level)):
            self.count_hit(open_set, level, known)
            return known
        proof: Proof = yield self.branch(open_set, level, 0)
        self.entries[open_set, level] = proof
        self.run.counters["table_entries"] += 1
        if self.run.trace:
            note = f"table entry {self.describe(open_set, level, proof)}"
            truth = proof.winner is EXISTS
            self.run.trace.remark("entry", note, clauses=self.clauses_in(open_set), level=level, truth=truth)
        return proof

    def count_hit(self, open_set: ConstraintSet, level: int, proof: Proof) -> None:
        self.run.counters["table_hits"] += 1
        if trace := self.run.trace:
            tell = trace.solution if proof.winner is EXISTS else trace.conflict
            tell(note=f"the table says {self.describe(open_set, level, proof)}")

    def clauses_in(self, open_set: ConstraintSet) -> list[int]:
        return [index for bit, index in enumerate(self.indices) if open_set >> bit & 1]

    def describe(self, open_set: ConstraintSet, level: int, proof: Proof) -> str:
        numbers = [str(index + 1) for index in self.clauses_in(open_set)]
        truth = "true" if proof.winner is EXISTS else "false"
        return f"(C = {listed(numbers, 8)}; i = {level}) is {truth}"


ENGINE = Engine(
    name="subset-dp",
    algorithm=decide,
    idea="search, then a table over subsets of the clauses",
    source="Williams 2002, section 4",
    accepts="any, and QCSP natively",
    bound="1.709^m; 1.953^m at d = 3",
)
BOTTOM_UP = replace(
    ENGINE,
    name="subset-table",
    algorithm=partial(decide, bottom_up=True),
    idea="subset-dp, with the whole table filled from the bottom up",
)
