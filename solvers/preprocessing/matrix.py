"""A set of clauses that rules can change quickly, with a log of how to undo each change in a strategy."""

import math
from collections import defaultdict
from collections.abc import Collection, Iterable
from itertools import chain, count, groupby

from solvers.formula import EXISTS, FORALL, Clause, Formula, Player, Prefix
from solvers.preprocessing.repairs import Literals, Override, Repair
from solvers.runs.run import Run


class Matrix:
    """The clauses under simplification, with their occurrence lists, a budget of work, and the log of repairs."""

    def __init__(self, formula: Formula, run: Run, most_work: float = math.inf) -> None:
        self.prefix = formula.prefix
        self.run = run
        self.depths = dict(self.prefix.depths)
        """For each literal its block's index. Blocks that have come to touch share the outermost one's."""
        self.innermost = len(self.prefix.blocks) - 1
        """No variable in use is deeper."""
        self.universals = self.prefix.universals
        self.clauses: set[Literals] = set()
        self.occurrences: dict[int, set[Literals]] = {literal: set() for literal in self.depths}
        self.units: list[int] = []
        self.new_clauses: set[Literals] = set()
        """Those not yet tried for subsuming others."""
        self.unextended: set[Literals] = set()
        """Those not yet tried with hidden and covered literals."""
        self.has_new_binary = False
        self.touched: set[int] = set(self.depths)
        """Literals that have lost a clause."""
        self.work = 0
        """About how many clauses the rules have looked at. Budgets count this, so that runs repeat exactly."""
        self._most_work = most_work
        self.repairs: dict[Player, list[Repair]] = {EXISTS: [], FORALL: []}
        self._unused_variables = count(formula.largest_variable + 1)
        for clause in formula.normal_clauses.values():
            run.tick()
            self.add(frozenset(clause))

    @property
    def is_decided(self) -> bool:
        return not self.clauses or frozenset() in self.clauses

    @property
    def can_go_on(self) -> bool:
        return self.work < self._most_work and not self.is_decided

    def spend(self, work: int) -> None:
        self.work += work
        self.run.tick()

    def depth(self, literals: Iterable[int]) -> int:
        return max(map(self.depths.__getitem__, literals), default=-1)

    def outer(self, literals: Iterable[int], pivot: int) -> list[int]:
        """Return the literals of other variables that are set no later than the pivot."""
        depths, depth = self.depths, self.depths[pivot]
        return [literal for literal in literals if depths[literal] <= depth and literal != pivot]

    def add(self, clause: Literals) -> None:
        """Add a clause that is no tautology, after universal reduction."""
        if not self.universals.isdisjoint(clause):
            clause = self._reduced(clause)
        if clause in self.clauses:
            return
        self.work += 3 * len(clause)
        self.clauses.add(clause)
        self.new_clauses.add(clause)
        self.unextended.add(clause)
        for literal in clause:
            self.occurrences[literal].add(clause)
        if len(clause) == 1:
            self.units += clause
        elif len(clause) == 2:
            self.has_new_binary = True

    def _reduced(self, clause: Literals) -> Literals:
        """Return a clause after universal reduction, and log how ∀ falsifies the literals that were dropped."""
        last_chance = self.depth(clause - self.universals)
        dropped = [literal for literal in clause & self.universals if self.depths[literal] > last_chance]
        if not dropped:
            return clause
        kept = clause.difference(dropped)
        for literal in dropped:
            self.play_unless(-literal, kept)
        return kept

    def remove(self, clause: Literals) -> None:
        """Remove a clause, and mark its literals for the rules to look at again."""
        self.work += 2 * len(clause)
        self.clauses.remove(clause)
        for literal in clause:
            self.occurrences[literal].remove(clause)
        self.touched |= clause

    def remove_all(self, literal: int) -> list[Literals]:
        """Remove every clause that contains a literal, and return those clauses."""
        clauses = list(self.occurrences[literal])
        for clause in clauses:
            self.run.tick()
            self.remove(clause)
        return clauses

    def shorten(self, clause: Literals, literal: int) -> None:
        self.remove(clause)
        self.add(clause - {literal})

    def assign(self, literal: int, false: Literals = frozenset()) -> None:
        """Make a literal true. Clauses that get shorter also lose the literals in `false`, which units rule out."""
        self.play_unless(literal, ())
        self.remove_all(literal)
        for clause in self.remove_all(-literal):
            self.run.tick()
            self.add(clause - {-literal} - false)

    def play_unless(self, literal: int, clause: Collection[int]) -> None:
        """Log that the literal's owner must make it true when a clause is false."""
        self.repairs[self.prefix.owner(literal)].append(Override(literal, clause))

    def copy_of(self, variable: int) -> int:
        """Add a new existential variable to a variable's block, and return it."""
        copy = next(self._unused_variables)
        for literal in (copy, -copy):
            self.depths[literal] = self.depths[variable]
            self.occurrences[literal] = set()
            self.touched.add(literal)
        return copy

    def blocks(self) -> dict[int, list[int]]:
        """Return the variables that are still in use, by depth, from the outermost in."""
        self.spend(len(self.occurrences) // 4)
        used = {abs(literal) for literal, clauses in self.occurrences.items() if clauses}
        blocks: defaultdict[int, list[int]] = defaultdict(list)
        for variable in sorted(used):
            blocks[self.depths[variable]].append(variable)
        return dict(sorted(blocks.items()))

    def merge_blocks(self) -> None:
        """Join the blocks of one player that no variable of the other's parts any longer."""
        for _, neighbours in groupby(self.blocks().items(), key=lambda block: block[0] % 2):
            depths, blocks = zip(*neighbours, strict=True)
            self.innermost = depths[0]
            if len(blocks) > 1:
                for variable in chain(*blocks):
                    self.depths[variable] = self.depths[-variable] = depths[0]
                    self.touched.update((variable, -variable))

    def formula(self) -> Formula:
        """Return the clauses as they stand, as a formula."""
        if frozenset() in self.clauses:
            return Formula(Prefix(), [()])
        prefix = Prefix((self.prefix.blocks[depth].player, block) for depth, block in self.blocks().items())
        by_first_literal: defaultdict[int, list[Clause]] = defaultdict(list)  # One big sort could not be stopped.
        for clause in self.clauses:
            self.spend(len(clause))
            literals = tuple(sorted(clause))
            by_first_literal[literals[0]].append(literals)
        clauses: list[Clause] = []
        for first in sorted(by_first_literal):
            self.run.tick()
            clauses += sorted(by_first_literal[first])
        return Formula(prefix, clauses)
