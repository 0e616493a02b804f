"""New gates, with constants folded away and equal gates shared."""

from collections.abc import Iterable, Mapping

from solvers.formula import Gate
from solvers.formula.circuit import GateKind

TRUE = 1 << 100
"""A literal that is no formula's. It is never the input of a gate."""
FALSE = -TRUE


class ExpressionTooLarge(Exception):
    """A limit of the notation is passed. The compiler adds the place."""


class Gates:
    """A builder of gates that folds constants and shares equal gates.

    Numbers its gates from `first` on. Each carries the `line` that is current when it is made.
    """

    def __init__(self, first: int = 1, most: int | None = None) -> None:
        self.made: dict[int, Gate] = {}
        self.line = 0
        self._next = self._first_of_line = first
        self._most = most
        self._spent = 0
        self._known: dict[tuple[GateKind, tuple[int, ...]], int] = {}

    def fresh(self) -> int:
        self._next += 1
        return self._next - 1

    def start_line(self, line: int) -> None:
        """Begin the gates of a new source line. They share none with earlier lines, so each has one rule."""
        self.line = line
        self._first_of_line = self._next
        self._known = {}

    def spend(self, count: int) -> None:
        """Count work towards the limit on gates, and raise ExpressionTooLarge past it. Folded gates count too."""
        self._spent += count
        if self._most is not None and self._spent > self._most:
            raise ExpressionTooLarge(f"this takes the text over the limit of {self._most:,} gates.")

    def all_of(self, literals: Iterable[int]) -> int:
        return self._junction("and", literals, TRUE)

    def any_of(self, literals: Iterable[int]) -> int:
        return self._junction("or", literals, FALSE)

    def xor(self, one: int, other: int) -> int:
        """Return a literal that is true when two literals differ."""
        if abs(one) == abs(other):
            return FALSE if one == other else TRUE
        if abs(one) == TRUE:
            return other if one == FALSE else -other
        if abs(other) == TRUE:
            return one if other == FALSE else -one
        return self._shared("xor", (one, other))

    def choose(self, condition: int, then: int, otherwise: int) -> int:
        """Return a literal for if-then-else."""
        if condition == TRUE or then == otherwise:
            return then
        if condition == FALSE:
            return otherwise
        if abs(then) == TRUE:
            return self.any_of((condition, otherwise)) if then == TRUE else self.all_of((-condition, otherwise))
        if abs(otherwise) == TRUE:
            return self.any_of((-condition, then)) if otherwise == TRUE else self.all_of((condition, then))
        return self._shared("ite", (condition, then, otherwise))

    def own(self, literal: int) -> int:
        """Return an unshared gate that equals a literal, so that it can stand for a rule or a name."""
        if abs(literal) == TRUE:
            return self._add("and" if literal == TRUE else "or", ())
        if abs(literal) < self._first_of_line or abs(literal) not in self.made:
            return self._add("and", (literal,))
        kind, inputs, _ = self.made[abs(literal)]
        if literal > 0:
            return self._add(kind, inputs)
        if kind in ("and", "or"):
            return self._add("or" if kind == "and" else "and", tuple(-each for each in inputs))
        return self._add(kind, (inputs[0], *(-each for each in inputs[1:])))

    def _junction(self, kind: GateKind, literals: Iterable[int], neutral: int) -> int:
        """Return a literal for an and-gate or an or-gate, with constants, repeats and opposite inputs folded."""
        inputs = dict.fromkeys(literals)
        inputs.pop(neutral, None)
        if -neutral in inputs or any(-literal in inputs for literal in inputs):
            return -neutral
        return self._shared(kind, tuple(inputs)) if len(inputs) > 1 else next(iter(inputs), neutral)

    def _shared(self, kind: GateKind, inputs: tuple[int, ...]) -> int:
        """Return the gate with these inputs, adding it unless the current line already has it."""
        self.spend(1)
        if (number := self._known.get((kind, inputs))) is None:
            number = self._known[kind, inputs] = self._add(kind, inputs)
        return number

    def _add(self, kind: GateKind, inputs: tuple[int, ...]) -> int:
        number = self.fresh()
        self.made[number] = Gate(kind, inputs, self.line)
        return number


def needed_by(literals: Iterable[int], gates: Mapping[int, Gate]) -> dict[int, Gate]:
    """Return the gates that these literals depend on, in ascending order."""
    needed: set[int] = set()
    waiting = list(literals)
    while waiting:
        if (number := abs(waiting.pop())) in gates and number not in needed:
            needed.add(number)
            waiting += gates[number].inputs
    return {number: gates[number] for number in sorted(needed)}
