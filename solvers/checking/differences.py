"""Where two versions of an encoding differ, matched by structure and not by the numbers of their gates.

Each literal gets a signature by structural hashing. A variable's comes from its name, or else from its number, and a
gate's from the signatures of its inputs. A constraint that has no equal in the other version is a difference.
"""

from bisect import bisect
from collections.abc import Hashable, Iterable
from typing import NamedTuple

from solvers.checking.constraints import ConstraintSystem, Demand
from solvers.formula import EXISTS, FORALL

# Encodings that have less than this share of their constraints and gates in common are no versions of each other.
_LEAST_SHARE_ALIKE = 0.3


class Difference(NamedTuple):
    """A constraint that only one version has, and its lowest `parts` that the other version lacks."""

    constraint: Demand
    parts: list[Demand]


class Structure:
    """The signatures of one version's literals and constraints. Both versions share the table of `numbers`."""

    def __init__(self, system: ConstraintSystem, keys: dict[int, Hashable], numbers: dict[Hashable, int]) -> None:
        self.system = system
        self.variables = list(keys)
        self.signatures: dict[int, int] = {}
        self._numbers = numbers
        for variable, key in keys.items():
            self._assign(variable, self._number(key))
        for output in system.gates:
            self._assign(output, self._all_of(self.of_demand(demand) for demand in system.demands[output]))
        self.known = set(self.signatures.values())
        self.constraints = {self.of_demand(constraint) for constraint in system.constraints}
        self.parts = self.constraints | {self.signatures[output] for output in system.gates}
        self.input_sets = {self._inputs(output) for output in system.gates}

    def _assign(self, literal: int, signature: int) -> None:
        self.signatures[literal], self.signatures[-literal] = signature, -signature

    def _number(self, key: Hashable) -> int:
        """Return the signature for a key, and allot a new one if the key is new."""
        return self._numbers.setdefault(key, len(self._numbers) + 1)

    def _all_of(self, signatures: Iterable[int]) -> int:
        """Return the signature of a conjunction."""
        inputs = frozenset(signatures)
        return next(iter(inputs)) if len(inputs) == 1 else self._number(inputs)

    def of_demand(self, demand: Demand) -> int:
        """Return the signature of a disjunction."""
        return -self._all_of(-self.signatures[literal] for literal in demand.literals)

    def _inputs(self, gate: int) -> frozenset[int]:
        """Return the signatures of a gate's inputs, without their signs."""
        return frozenset(abs(self.signatures[each]) for demand in self.system.demands[gate] for each in demand.literals)

    def missing_from(self, other: Structure) -> list[Difference]:
        """Return the constraints of this version that the other lacks, in the order of play."""
        lacking = (each for each in self.system.constraints if self.of_demand(each) not in other.constraints)
        return [Difference(constraint, self._lowest_parts(constraint, other)) for constraint in lacking]

    def _lowest_parts(self, constraint: Demand, other: Structure) -> list[Demand]:
        """Return the gates of a constraint at which the two versions start to differ, or else the constraint."""

        def is_new(demand: Demand) -> bool:
            """Return whether its gate has no equal in the other version, though all the gate's inputs have."""
            gate = demand.head
            return bool(gate) and self.signatures[gate] not in other.known and self._inputs(gate) <= other.known

        # A conjunction above the constraint is the difference if the other version joins the same inputs otherwise.
        changed = [join for join in constraint.joins if is_new(join) and self._inputs(join.head) in other.input_sets]
        below = [demand for demand in self.system.cone([constraint])[1:] if is_new(demand)]
        return list({abs(demand.head): demand for demand in changed or below}.values()) or [constraint]


class Versions:
    """Two versions of an encoding, with their variables matched."""

    def __init__(self, first: ConstraintSystem, second: ConstraintSystem) -> None:
        numbers: dict[Hashable, int] = {}
        self.first = Structure(first, _keys(first, second), numbers)
        self.second = Structure(second, _keys(second, first), numbers)

    @property
    def are_related(self) -> bool:
        """Whether they have enough in common for their differences to mean something."""
        first, second = self.first.parts, self.second.parts
        return len(first & second) >= _LEAST_SHARE_ALIKE * min(len(first), len(second))

    def matched_variables(self) -> list[tuple[int, int]]:
        """Return each variable of the first version that the second has too, with its number there."""
        theirs = {self.second.signatures[variable]: variable for variable in self.second.variables}
        ours = ((variable, self.first.signatures[variable]) for variable in self.first.variables)
        return [(variable, theirs[signature]) for variable, signature in ours if signature in theirs]

    def requantified(self) -> list[tuple[int, int]]:
        """Return the matched variables that have another owner, or another number of ∀'s variables before them."""
        pairs = self.matched_variables()
        one, other = self.first.system.formula.prefix, self.second.system.formula.prefix
        if changed_owner := [(a, b) for a, b in pairs if one.owner(a) is not other.owner(b)]:
            return changed_owner
        universals = [(a, b) for a, b in pairs if one.owner(a) is FORALL]
        ours, others = sorted(one.depth(a) for a, _ in universals), sorted(other.depth(b) for _, b in universals)
        return [
            (a, b)
            for a, b in pairs
            if one.owner(a) is EXISTS and bisect(ours, one.depth(a)) != bisect(others, other.depth(b))
        ]


def carried_play(play: Iterable[int], source: Structure, target: Structure) -> set[int]:
    """Return the literals of one version that have the values of a play of the other, and of the gates they decide."""
    signatures = {source.signatures[literal] for literal in play if literal not in source.system.demands}
    literals = (literal for variable in target.variables for literal in (variable, -variable))
    return target.system.evaluate(literal for literal in literals if target.signatures[literal] in signatures)


def _keys(system: ConstraintSystem, other: ConstraintSystem) -> dict[int, Hashable]:
    """Return what identifies each variable that is no gate: its name if both versions name it, and else its number."""
    names, others = system.formula.names, other.formula.names
    common = set(names.values()) & set(others.values())
    variables = (each for each in system.formula.prefix.variables if each not in system.demands)
    return {
        variable: names[variable]
        if variable in names and (names[variable] in common or variable in others)
        else variable
        for variable in variables
    }
