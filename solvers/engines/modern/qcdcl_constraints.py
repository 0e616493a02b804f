"""The clauses and cubes of `qcdcl`, and propagation over them with two watched literals.

A cube is kept negated, as a clause that ∀ must satisfy. Then both kinds read alike: the `owner` loses unless one
of the literals becomes true.
"""

from collections import defaultdict
from dataclasses import dataclass, field

from solvers.engines.run import Run
from solvers.formula import Clause, Player, Prefix


@dataclass(slots=True, eq=False)
class Constraint:
    """The first two literals are watched. `reductions` holds, for each reduction made, what it kept and dropped."""

    owner: Player
    literals: list[int]
    index: int
    parents: list["Constraint"] = field(default_factory=list)
    reductions: list[tuple[Clause, Clause]] = field(default_factory=list)

    def reduce(self, prefix: Prefix) -> None:
        """Drop the opponent's literals that come after the owner's last."""
        depths, universals = prefix.depths, prefix.universals
        owns_universals = self.owner is Player.FORALL
        last = max((depths[lit] for lit in self.literals if (lit in universals) == owns_universals), default=-1)
        if dropped := tuple(literal for literal in self.literals if depths[literal] > last):
            self.literals = [literal for literal in self.literals if depths[literal] <= last]
            self.reductions.append((tuple(self.literals), dropped))

    def derivation(self) -> list["Constraint"]:
        """This constraint and all that it rests on, in the order in which they arose."""
        found, waiting = {self}, [self]
        while waiting:
            new = set(waiting.pop().parents) - found
            found |= new
            waiting += new
        return sorted(found, key=lambda constraint: constraint.index)


class WatchedTrail:
    """A literal is forced only when all the others are false, so no resolvent is ever a tautology."""

    def __init__(self, prefix: Prefix, run: Run) -> None:
        self.prefix = prefix
        self.run = run
        self.literals: list[int] = []
        self.levels: dict[int, int] = {}
        """The decision level of each true literal."""
        self.reasons: dict[int, Constraint | None] = {}
        self.places: dict[int, int] = {}
        self.level_starts: list[int] = []
        self.watches: defaultdict[int, list[Constraint]] = defaultdict(list)
        self._propagated = 0

    def watch(self, constraint: Constraint) -> None:
        if len(constraint.literals) > 1:
            self.watches[constraint.literals[0]].append(constraint)
            self.watches[constraint.literals[1]].append(constraint)

    def unwatch(self, constraints: set[Constraint]) -> None:
        for watching in self.watches.values():
            watching[:] = [constraint for constraint in watching if constraint not in constraints]

    def assign(self, literal: int, reason: Constraint | None) -> None:
        if reason is None:
            self.level_starts.append(len(self.literals))
        self.levels[literal] = len(self.level_starts)
        self.reasons[literal] = reason
        self.places[literal] = len(self.literals)
        self.literals.append(literal)
        if self.run.trace and reason:
            self.run.trace.force(literal, reason.index)
        elif self.run.trace:
            self.run.trace.decide(literal)

    def backjump(self, level: int) -> list[int]:
        """Go back to a decision level, and return the literals taken back."""
        size = self.level_starts[level] if level < len(self.level_starts) else len(self.literals)
        undone = self.literals[size:]
        for literal in undone:
            del self.levels[literal]
        del self.literals[size:], self.level_starts[level:]
        self._propagated = min(self._propagated, size)
        return undone

    def propagate(self) -> Constraint | None:
        """Set forced literals. Returns a constraint that its owner can no longer satisfy, if one turns up."""
        true, watches = self.levels, self.watches
        while self._propagated < len(self.literals):
            false = -self.literals[self._propagated]
            self._propagated += 1
            watching, watches[false] = watches[false], []
            for place, constraint in enumerate(watching):
                literals = constraint.literals
                if literals[0] == false:
                    literals[0], literals[1] = literals[1], false
                if literals[0] not in true:
                    for other in range(2, len(literals)):
                        if -literals[other] not in true:
                            literals[1], literals[other] = literals[other], false
                            break
                    else:
                        if -literals[0] in true or self.prefix.owner(literals[0]) is not constraint.owner:
                            watches[false] += watching[place:]
                            return constraint
                        self.run.counters["propagations"] += 1
                        self.assign(literals[0], constraint)
                watches[literals[1]].append(constraint)
        return None
