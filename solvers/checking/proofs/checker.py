"""Checking a proof's steps in the order in which they come."""

from collections.abc import Callable

from solvers.checking.proofs.calculus import Calculus, Literals, Unsound, clashes
from solvers.checking.proofs.cover import Cover
from solvers.checking.proofs.store import ASSUMED, CUBE, INPUT, LONG_DISTANCE, StepStore
from solvers.formats.qrp import ProofStep
from solvers.formula import EXISTS, FORALL, Formula
from solvers.runs.events import mention


class ProofChecker:
    """Checks the steps of a Q-resolution proof one at a time, and stores them.

    The first `input_count` steps without parents must be clauses of the formula. The others are initial cubes.
    """

    def __init__(self, formula: Formula, input_count: int, tick: Callable[[], None] = lambda: None) -> None:
        self.formula = formula
        self.store = StepStore()
        self.clause_at: dict[int, int] = {}
        """For the place of each input, the index of its clause."""
        self.conclusion: int | None = None
        """The place of the first empty clause or cube that rests on nothing assumed."""
        self.cover = Cover(formula, tick)
        self._inputs_left = input_count
        self._clause_index = {frozenset(clause): index for index, clause in reversed([*enumerate(formula.clauses)])}
        self._tautologies: set[int] = set()
        self._literals = frozenset(formula.prefix.depths)
        self._in_clauses = {abs(literal) for clause in formula.clauses for literal in clause}
        self._for_clauses = Calculus(formula.prefix, EXISTS)
        self._for_cubes = Calculus(formula.prefix, FORALL)

    @property
    def proved(self) -> bool | None:
        """The truth value that the proof has established, or None if it has not reached one."""
        return None if self.conclusion is None else bool(self.store.traits[self.conclusion] & CUBE)

    def calculus(self, traits: int) -> Calculus:
        return self._for_cubes if traits & CUBE else self._for_clauses

    def take(self, step: ProofStep) -> int:
        """Check a step, store it, and return its place in the store. Raise `Unsound` if it does not follow."""
        literals, store = frozenset(step.literals), self.store
        if store.place_of(step.number) is not None:
            raise Unsound("its number is already taken")
        if not literals <= self._literals:
            unknown = str(min(map(abs, literals - self._literals)))
            raise Unsound(f"variable {unknown[:30]} is not in the formula")
        parents = self._parents(step)
        pivots: tuple[int, ...] = ()
        if parents:
            traits = self._inherited(parents)
            pivots, merges = self.calculus(traits).check(literals, [*map(store.literals, parents)])
            traits |= LONG_DISTANCE * merges
        elif self._inputs_left:
            traits = self._take_input(literals)
        else:
            traits = self._check_initial_cube(step, literals)
        if step.is_cube is not None and step.is_cube != bool(traits & CUBE):
            raise Unsound("its parents are clauses" if step.is_cube else "its parents are cubes")
        place = store.add(step, literals, parents, pivots, traits)
        if not literals and self.conclusion is None and not traits & ASSUMED:
            self.conclusion = place
        return place

    def _parents(self, step: ProofStep) -> list[int]:
        """Return the places of a step's parents in the store. Raise `Unsound` if one is not there."""
        places = []
        for number in step.parents:
            if (place := self.store.place_of(number)) is not None:
                places.append(place)
            elif step.literals or self.formula.normal_clauses:
                raise Unsound(f"its parent {str(number)[:30]} is no earlier step")
            else:  # With no clause to satisfy the empty cube needs no parent, and DepQBF names one that it never wrote.
                return []
        return places

    def _inherited(self, parents: list[int]) -> int:
        """Return the traits that a step inherits. Raise `Unsound` for a tautology, or clauses mixed with cubes."""
        traits = self.store.traits
        inherited = traits[parents[0]]
        for parent in parents:
            if (traits[parent] ^ inherited) & CUBE:
                raise Unsound("its parents must be both clauses or both cubes")
            inherited |= traits[parent]
        if not self._tautologies.isdisjoint(parents):
            raise Unsound("a parent is a tautology, from which nothing may be reduced or resolved")
        return inherited & ~INPUT

    def _take_input(self, literals: Literals) -> int:
        """Match an input step to a clause of the formula and return its traits, or raise `Unsound`."""
        if (index := self._clause_index.get(literals)) is None:
            raise Unsound("it is no clause of the formula")
        self._inputs_left -= 1
        self.clause_at[len(self.store)] = index
        if index not in self.formula.normal_clauses:
            self._tautologies.add(len(self.store))
        return INPUT

    def _check_initial_cube(self, step: ProofStep, literals: Literals) -> int:
        """Check that a cube without parents satisfies the matrix, and return its traits."""
        if step.is_cube is False:
            raise Unsound("it has no parents, and does not stand among the formula's clauses")
        if clashing := clashes(literals, literals):
            raise Unsound(f"the initial cube sets {mention([max(clashing)])} both ways")
        if self.whole_cube(literals) is not None:
            return CUBE
        if step.is_cube and not self._in_clauses.issuperset(map(abs, literals)):
            return CUBE | ASSUMED  # Qute can start from cubes of its own making, over variables of its own.
        subject = "the initial cube" if step.is_cube else "it is no input clause, and as an initial cube it"
        raise Unsound(f"{subject} does not satisfy clause {self.cover.missed(literals)[0] + 1}")

    def whole_cube(self, literals: Literals) -> Literals | None:
        """Return a cube that satisfies every clause, and is this one or reduces to it."""
        if not (missed := self.cover.missed(literals)):
            return literals
        completion = self.cover.completion(literals, missed, self._for_cubes.last_chance(literals))
        return None if completion is None else literals | completion
