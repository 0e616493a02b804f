"""The clauses and cubes of a recorded run, and whether each learned one follows."""

from collections.abc import Callable, Iterable, Sequence
from operator import neg
from typing import NamedTuple

from solvers.checking.proofs.calculus import Calculus, Unsound, clashes
from solvers.checking.proofs.cover import Cover
from solvers.checking.runs.referee import RunReferee
from solvers.formula import EXISTS, FORALL, Clause, Formula, Player
from solvers.runs.events import mention
from solvers.sat import Sat


class RunConstraint(NamedTuple):
    """A clause, or a cube with its literals negated. The `keeper` loses unless one of the literals is true."""

    keeper: Player
    literals: Clause
    is_derived: bool = True
    """Whether it comes from the formula by resolution and reduction alone."""

    @staticmethod
    def of(literals: Clause, is_cube: bool) -> RunConstraint:
        """Return the constraint for a clause or a cube, as an event writes it."""
        return RunConstraint(FORALL, tuple(map(neg, literals))) if is_cube else RunConstraint(EXISTS, literals)

    @property
    def noun(self) -> str:
        return "clause" if self.keeper is EXISTS else "cube"


class RunConstraints:
    """The formula's clauses and the learned constraints, by the indices that events use."""

    def __init__(self, formula: Formula, referee: RunReferee, tick: Callable[[], None]) -> None:
        self.proved: Player | None = None
        """The winner, once an empty clause or cube has been derived."""
        self._formula = formula
        self._referee = referee
        self._tick = tick
        self._learned: list[RunConstraint] = []
        self._calculi = {player: Calculus(formula.prefix, player) for player in Player}
        self._cover = Cover(formula, tick)

    def __getitem__(self, index: int) -> RunConstraint:
        clauses = self._formula.clauses
        return RunConstraint(EXISTS, clauses[index]) if index < len(clauses) else self._learned[index - len(clauses)]

    def is_tautology(self, index: int) -> bool:
        """Return whether this is a clause of the formula that has a variable in both signs."""
        return index < len(self._formula.clauses) and index not in self._formula.normal_clauses

    def reduced(self, index: int) -> frozenset[int]:
        """Return a constraint's literals after reduction."""
        constraint = self[index]
        return self._calculi[constraint.keeper].reduce(frozenset(constraint.literals))

    def assume(self, literals: Clause, is_cube: bool) -> None:
        """Add a learned constraint without checking it."""
        self._learned.append(RunConstraint.of(literals, is_cube)._replace(is_derived=False))

    def learn(self, literals: Clause, is_cube: bool, parents: Sequence[int], reasons: Iterable[int]) -> bool:
        """Add a learned constraint, and return whether it could be checked. Raise `Unsound` if it does not follow.

        `reasons` are the constraints that have forced literals, which a solver may use without listing them.
        """
        learned = RunConstraint.of(literals, is_cube)
        is_settled = True
        if parents:
            doubt = self._doubt_about_derivation(learned, parents, reasons)
        elif is_cube:
            doubt = self._doubt_about_initial_cube(frozenset(literals))
            is_won = not doubt or self._referee.may_claim(EXISTS, literals)
            if is_won is False:
                raise Unsound(f"{doubt}, and ∀ wins where it holds")
            is_settled = is_won is not None
        else:
            doubt = "it has no parents"
        self._learned.append(learned._replace(is_derived=not doubt))
        self._referee.add(literals, is_cube)
        if doubt:
            return self._keeps_the_winner(learned, doubt) and is_settled
        if not self._calculi[learned.keeper].reduce(frozenset(learned.literals)):
            self.proved = learned.keeper.opponent
        return True

    def _doubt_about_derivation(self, learned: RunConstraint, parents: Sequence[int], reasons: Iterable[int]) -> str:
        """Return why resolution does not derive a constraint, or "" if it does. Raise `Unsound` if nothing could."""
        if any(self[parent].keeper is not learned.keeper for parent in parents):
            raise Unsound(f"the parents of a {learned.noun} must be {learned.noun}s")
        sign = 1 if learned.keeper is EXISTS else -1

        def as_written(constraint: RunConstraint) -> frozenset[int]:
            return frozenset(sign * literal for literal in constraint.literals)

        try:
            self._calculi[learned.keeper].check(as_written(learned), [as_written(self[each]) for each in parents])
        except Unsound as cause:
            if not self._might_follow(learned, [*parents, *reasons]):
                raise Unsound(f"the {learned.noun} does not follow: {cause}") from None
            return str(cause)
        if any(map(self.is_tautology, parents)):
            return "a parent is a tautology"
        return "" if all(self[each].is_derived for each in parents) else "a parent goes beyond Q-resolution"

    def _might_follow(self, learned: RunConstraint, premises: Sequence[int]) -> bool:
        """Return whether the premises imply a constraint once all of the opponent's literals are deleted.

        That holds for any order of resolution, under any dependency scheme.
        """
        owner = self._formula.prefix.owner

        def own(constraint: RunConstraint) -> list[int]:
            return [literal for literal in constraint.literals if owner(literal) is learned.keeper]

        sat = Sat(self._tick)
        sat.add_all(own(self[index]) for index in premises if self[index].keeper is learned.keeper)
        sat.add_all([-literal] for literal in own(learned))
        return not sat.solve()

    def _doubt_about_initial_cube(self, cube: frozenset[int]) -> str:
        """Return which clause an initial cube leaves open, or "" if it satisfies them all."""
        if clashing := clashes(cube, cube):
            raise Unsound(f"the cube sets {mention([max(clashing)])} both ways")
        missed = self._cover.missed(cube)
        if not missed or self._cover.completion(cube, missed, self._calculi[FORALL].last_chance(cube)) is not None:
            return ""
        return f"the cube does not satisfy clause {missed[0] + 1}"

    def _keeps_the_winner(self, learned: RunConstraint, doubt: str) -> bool:
        """Return whether the formula is known to keep its winner with this constraint. Raise `Unsound` if not."""
        winner = self._referee.winner()
        if winner is not learned.keeper:
            return winner is not None
        is_turned = self._referee.may_claim(winner.opponent, ())
        if is_turned:
            raise Unsound(f"{doubt}, and with this {learned.noun} {winner.symbol} no longer wins")
        return is_turned is not None
