"""A Q-resolution proof that a person builds one step at a time. The proof checker judges each step.

A refutation derives the empty clause from the formula's clauses. A proof of truth derives the empty cube from cubes
that satisfy them. As in `calculus`, the *keeper* is the player whose literals no reduction removes.
"""

from collections.abc import Iterable
from typing import NamedTuple

from solvers.checking.proofs.calculus import Calculus, Literals, Unsound, clashes
from solvers.checking.proofs.checker import ProofChecker
from solvers.checking.proofs.counterplay import counterplay
from solvers.errors import QbfError
from solvers.formats.qrp import ProofStep
from solvers.formula import EXISTS, FORALL, Formula
from solvers.runs.events import spell_out
from solvers.text import listed


class IllegalStep(QbfError):
    """A step that the rules do not allow. The message says why."""


class ProofLine(NamedTuple):
    """A clause or a cube, with the numbers of its `parents`. A resolvent has the first parent's `pivot` literal."""

    literals: Literals
    is_cube: bool = False
    parents: tuple[int, ...] = ()
    pivot: int = 0


class HandProof:
    """The formula's clauses, numbered from 1, and the lines that have been derived so far."""

    def __init__(self, formula: Formula, uses_cubes: bool = False, allows_long_distance: bool = False) -> None:
        self.formula, self.prefix = formula, formula.prefix
        self.uses_cubes, self.allows_long_distance = uses_cubes, allows_long_distance
        self.keeper = FORALL if uses_cubes else EXISTS
        self.noun = "cube" if uses_cubes else "clause"
        self.lines: list[ProofLine] = []
        self._calculus = Calculus(self.prefix, self.keeper)
        self._checker = ProofChecker(formula, len(formula.clauses))
        for clause in formula.clauses:
            self._add(ProofLine(frozenset(clause)))

    @property
    def is_complete(self) -> bool:
        """Whether the checker has accepted an empty clause or cube."""
        return self._checker.proved is not None

    def needed(self) -> list[int]:
        """Return the numbers of the lines that the last one rests on, itself included, in order."""
        found = {len(self.lines)}
        for number in range(len(self.lines), 0, -1):
            found.update(self.lines[number - 1].parents if number in found else ())
        return sorted(found)

    @property
    def length(self) -> int:
        """The number of steps that the last line rests on. Dead ends do not count."""
        return sum(number > len(self.formula.clauses) for number in self.needed())

    # The steps

    def resolve(self, first: int, second: int) -> None:
        """Add the resolvent of two lines."""
        self._add_new(self.resolvent(first, second))

    def resolvent(self, first: int, second: int) -> ProofLine:
        """Return the resolvent of two lines. Raise `IllegalStep` if they have none."""
        one, other = self._parent(first), self._parent(second)
        opposed = self.in_order({abs(literal) for literal in clashes(one, other)})
        pivots = [variable for variable in opposed if self.prefix.owner(variable) is self.keeper]
        both = f"{first} and {second}"
        if not opposed or first == second:
            raise IllegalStep(f"{both} have no variable in opposite signs, so there is nothing to resolve on.")
        if not pivots:
            owner = f"{self._names(opposed)}, which {self.keeper.opponent.symbol} sets"
            raise IllegalStep(f"{both} clash only on {owner}. The pivot must be a variable of {self.keeper.symbol}.")
        if len(pivots) > 1:
            without_all = (one | other).difference(pivots, (-pivot for pivot in pivots))
            problem = f"{both} clash on {self._names(pivots)}, and a resolution removes only one variable."
            raise IllegalStep(
                problem + self._counterexample_text([one, other], without_all, "Removing more would give")
            )
        (pivot,) = pivots
        literals = (one | other) - {pivot, -pivot}
        if merged := [variable for variable in opposed if variable != pivot]:
            self._refuse_merge(merged, pivot, [one, other], literals)
        return ProofLine(literals, self.uses_cubes, (first, second), pivot if pivot in one else -pivot)

    def _refuse_merge(self, merged: list[int], pivot: int, parents: list[Literals], literals: Literals) -> None:
        """Raise `IllegalStep` unless a resolvent may have these variables in both signs."""
        early = [variable for variable in merged if self.prefix.depth(variable) < self.prefix.depth(pivot)]
        if self.allows_long_distance and not early:
            return
        name = self.formula.name(pivot)
        if self.allows_long_distance:
            problem = f"{self._names(early)} comes before the pivot {name}, so it cannot be merged."
        else:
            flaw = "contradiction" if self.uses_cubes else "tautology"
            problem = f"Resolving on {name} leaves {self._names(merged)} in both signs. Such a {flaw} is forbidden."
        advice = f" Get rid of {self._names(merged)} first."
        harm = self._counterexample_text(parents, self._calculus.reduce(literals), "Reduction would turn it into")
        raise IllegalStep(problem + (harm or advice * (not early)))

    def reduce(self, number: int, variable: int | None = None) -> None:
        """Add a line without one variable of the keeper's opponent, or without all of them that may go."""
        parent, player = self._parent(number), self.keeper.opponent
        own = self.in_order(literal for literal in parent if self.prefix.owner(literal) is player)
        chosen = [literal for literal in own if variable in (None, abs(literal))]
        if not chosen:
            wanted = f" named {self.formula.name(variable)}" if variable else ""
            raise IllegalStep(f"{number} has no variable of {player.symbol}{wanted}, and only those are reduced.")
        if dropped := set(chosen) - self._calculus.reduce(parent):
            self._add_new(ProofLine(parent - dropped, self.uses_cubes, (number,)))
            return
        last = chosen[-1]
        later = [each for each in self.in_order(parent) if self.prefix.depth(each) > self.prefix.depth(last)]
        problem = f"{self.formula.name(last)} cannot go, since {self.keeper.symbol} sets {self._names(later)} after it."
        raise IllegalStep(problem + self._counterexample_text([parent], parent - {last, -last}, "That would give"))

    def add_cube(self, literals: Iterable[int]) -> None:
        """Add an initial cube: literals that satisfy every clause."""
        cube = frozenset(literals)
        if not self.uses_cubes:
            raise IllegalStep("cubes prove that a formula is true, and this one is to be refuted.")
        if both := clashes(cube, cube):
            raise IllegalStep(f"a cube cannot have {self._names([max(both)])} in both signs.")
        if missed := self._checker.cover.missed(cube):
            clause = self.show(self.lines[missed[0]])
            raise IllegalStep(f"A cube must satisfy every clause. It has no literal of {missed[0] + 1}: {clause}.")
        self._add_new(ProofLine(cube, is_cube=True))

    def _parent(self, number: int) -> Literals:
        """Return the literals of a line. Raise `IllegalStep` if it does not exist or is of the wrong kind."""
        if not 1 <= number <= len(self.lines):
            raise IllegalStep(f"there is no {self.noun} {number}. The numbers run from 1 to {len(self.lines)}.")
        if self.lines[number - 1].is_cube != self.uses_cubes:
            raise IllegalStep(f"{number} is a clause, and this proof is made of cubes. Add a cube that satisfies all.")
        return self.lines[number - 1].literals

    def _add_new(self, line: ProofLine) -> None:
        """Add a line. Raise `IllegalStep` if the proof is complete or already has it."""
        if self.is_complete:
            raise IllegalStep("the proof is complete.")
        known = (number for number, each in enumerate(self.lines, 1) if each[:2] == line[:2])
        if (number := next(known, 0)) and not clashes(line.literals, line.literals):
            raise IllegalStep(f"That gives {self.show(line)}, which is {self.noun} {number} already.")
        self._add(line)

    def _add(self, line: ProofLine) -> None:
        """Append a line if the proof checker accepts it, and otherwise raise `IllegalStep`."""
        try:
            self._checker.take(ProofStep(len(self.lines) + 1, tuple(line.literals), line.parents, 0, line.is_cube))
        except Unsound as fault:
            raise IllegalStep(f"the checker refuses this step: {spell_out(str(fault), self.formula)}.") from None
        self.lines.append(line)

    # Wording

    def in_order(self, literals: Iterable[int]) -> list[int]:
        """Return literals in the order of the prefix."""
        return sorted(literals, key=lambda literal: (self.prefix.depth(literal), abs(literal), literal < 0))

    def terms(self, line: ProofLine) -> list[tuple[int, str]]:
        """Return each of a line's literals with its text. A merged variable comes once, as `u*`."""
        shown = (each for each in self.in_order(line.literals) if each > 0 or -each not in line.literals)
        return [(each, self.formula.show_literal(each) + "*" * (-each in line.literals)) for each in shown]

    def show(self, line: ProofLine) -> str:
        """Return a line as text, or `⊥` or `⊤` for the empty clause or cube."""
        return (" ∧ " if line.is_cube else " ∨ ").join(text for _, text in self.terms(line)) or "⊥⊤"[line.is_cube]

    def origin(self, line: ProofLine) -> str:
        """Return how a line was derived, such as `3, 5 on x`. An input clause has no such text."""
        if line.pivot:
            return f"{line.parents[0]}, {line.parents[1]} on {self.formula.name(line.pivot)}"
        return f"{line.parents[0]} reduced" if line.parents else "satisfies all" * line.is_cube

    def _names(self, literals: Iterable[int]) -> str:
        return listed([*dict.fromkeys(map(self.formula.name, literals))], 4)

    def _counterexample_text(self, parents: list[Literals], literals: Literals, lead: str) -> str:
        """Return sentences that show by a play why these literals do not follow, or nothing if no play shows it."""
        sign = -1 if self.uses_cubes else 1
        as_clauses = [frozenset(sign * literal for literal in each) for each in (*parents, literals)]
        play = counterplay(self.prefix, self.keeper, as_clauses[:-1], as_clauses[-1])
        if play is None:
            return ""
        result = self.show(ProofLine(literals, self.uses_cubes))
        aim, outcome = ("avoids", "true") if self.uses_cubes else ("keeps", "false")
        what = f"this {self.noun}" if len(parents) == 1 else f"both {self.noun}s"
        moves = ", ".join(f"{self.prefix.owner(each).symbol} {self.formula.show_value(each)}" for each in play)
        claim = f"{self.keeper.symbol} has a strategy that always {aim} {what}"
        shown = f"and its play {moves} makes {result} {outcome}" if literals else f"as in the play {moves}"
        return f" {lead} {result}, which does not follow: {claim}, {shown}."
