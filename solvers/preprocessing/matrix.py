"""A set of clauses that rules can change quickly, with a log of how to undo each change in a strategy."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable
from functools import partial
from itertools import count

from solvers.engines.run import Run
from solvers.formula import EXISTS, FORALL, Formula, Player, Prefix
from solvers.strategy.logic import FALSE, TRUE, Node
from solvers.strategy.strategy import Strategy

Literals = frozenset[int]
Repair = Callable[[Strategy], None]
"""Turns a winning strategy for the formula after a change into one for the formula before it."""


class Matrix:
    def __init__(self, formula: Formula, run: Run) -> None:
        self.prefix = formula.prefix
        self.run = run
        self.depths = dict(self.prefix.depths)
        self.universals = self.prefix.universals
        self.clauses: set[Literals] = set()
        self.occurrences: dict[int, set[Literals]] = {literal: set() for literal in self.depths}
        self.units: list[int] = []
        self.fresh_clauses: set[Literals] = set()
        """Those not yet tried for subsumption."""
        self.touched: set[int] = set()
        """Variables whose clauses have changed."""
        self.repairs: dict[Player, list[Repair]] = {EXISTS: [], FORALL: []}
        self.can_repair = {EXISTS: True, FORALL: True}
        self._fresh = count(formula.largest_variable + 1)
        for clause in formula.normal_clauses.values():
            run.tick()
            self.add(frozenset(clause))

    @property
    def is_decided(self) -> bool:
        return not self.clauses or frozenset() in self.clauses

    def depth(self, literals: Iterable[int]) -> int:
        return max(map(self.depths.__getitem__, literals), default=-1)

    def add(self, clause: Literals) -> None:
        """Add a clause that is no tautology, after universal reduction."""
        if not self.universals.isdisjoint(clause):
            last_chance = self.depth(clause - self.universals)
            if dropped := [literal for literal in clause if self.depths[literal] > last_chance]:
                clause = clause.difference(dropped)
                for literal in dropped:
                    self.play_unless(-literal, clause)
        if clause in self.clauses:
            return
        self.clauses.add(clause)
        self.fresh_clauses.add(clause)
        for literal in clause:
            self.occurrences[literal].add(clause)
        if len(clause) == 1:
            self.units += clause

    def remove(self, clause: Literals) -> None:
        self.clauses.remove(clause)
        for literal in clause:
            self.occurrences[literal].remove(clause)
        self.touched.update(map(abs, clause))

    def remove_all(self, literal: int) -> list[Literals]:
        clauses = list(self.occurrences[literal])
        for clause in clauses:
            self.remove(clause)
        return clauses

    def assign(self, literal: int) -> None:
        self.play_unless(literal, ())
        self.remove_all(literal)
        for clause in self.remove_all(-literal):
            self.add(clause - {-literal})

    def play_unless(self, literal: int, clause: Collection[int]) -> None:
        """Log that the literal's owner must make it true when a clause is false."""
        self.repairs[self.prefix.owner(literal)].append(partial(_play_unless, self.prefix, literal, clause))

    def copy_for(self, universal: int, variables: list[int]) -> dict[int, int]:
        """New literals for these existentials, which they will follow when the universal is true."""
        copies = {variable: next(self._fresh) for variable in variables}
        self.repairs[EXISTS].append(partial(_merge_copies, universal, dict(copies)))
        self.can_repair[FORALL] = False  # Which copy ∀ has beaten cannot be read off its strategy.
        copies |= {-variable: -copy for variable, copy in copies.items()}
        for literal, copy in copies.items():
            self.depths[copy] = self.depths[literal]
            self.occurrences[copy] = set()
        self.touched.update(map(abs, copies.values()))
        return copies

    def repair(self, strategy: Strategy, run: Run) -> Strategy:
        """Make a winning strategy for what is left into one for the original formula."""
        for repair in reversed(self.repairs[strategy.player]):
            run.tick()
            repair(strategy)
        return strategy

    def formula(self) -> Formula:
        used = [literal for literal, clauses in self.occurrences.items() if clauses]
        blocks: defaultdict[int, set[int]] = defaultdict(set)
        for literal in used:
            blocks[self.depths[literal]].add(abs(literal))
        prefix = Prefix((self.prefix.blocks[depth].player, sorted(blocks[depth])) for depth in sorted(blocks))
        return Formula(prefix, sorted(tuple(sorted(clause)) for clause in self.clauses))


def _merge_copies(universal: int, copies: dict[int, int], strategy: Strategy) -> None:
    logic = strategy.logic
    for variable, copy in copies.items():
        if_true = strategy.functions.pop(copy, FALSE)
        strategy.functions[variable] = logic.choose(logic.read(universal), if_true, strategy.function(variable))


def _play_unless(prefix: Prefix, literal: int, clause: Collection[int], strategy: Strategy) -> None:
    logic = strategy.logic
    needed: Node = logic.all_of([strategy.value(-other, prefix) for other in clause])
    value = TRUE if literal > 0 else FALSE
    strategy.functions[abs(literal)] = logic.choose(needed, value, strategy.function(abs(literal)))
