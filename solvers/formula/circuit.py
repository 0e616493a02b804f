"""A matrix given as gates. Gates are numbered like variables, but they are computed and never played."""

from collections.abc import Container, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal, NamedTuple

from solvers.formula.pickle_state import PickledWithoutCaches

GateKind = Literal["and", "or", "xor", "ite"]


class Gate(NamedTuple):
    """A gate and its input literals. `and` and `or` take any number, `xor` two and `ite` three."""

    kind: GateKind
    inputs: tuple[int, ...]
    line: int = 0

    def value(self, true: Container[int]) -> bool | None:
        """Return the value that these true literals give the gate, or None if they do not decide it."""
        values = [True if lit in true else False if -lit in true else None for lit in self.inputs]
        if self.kind == "ite":
            condition, then, otherwise = values
            if condition is None:
                return then if then == otherwise else None
            return then if condition else otherwise
        if self.kind == "xor":
            return None if None in values else values[0] != values[1]
        deciding = self.kind == "or"
        return deciding if deciding in values else None if None in values else not deciding

    def definition(self, gate: int) -> Iterator[tuple[int, ...]]:
        """Yield the Tseitin clauses that make the variable `gate` equal to this gate."""
        match self.kind, self.inputs:
            case "and", inputs:
                yield from ((-gate, lit) for lit in inputs)
                yield (gate, *(-lit for lit in inputs))
            case "or", inputs:
                yield from ((gate, -lit) for lit in inputs)
                yield (-gate, *inputs)
            case "xor", (a, b):
                yield from ((-gate, a, b), (-gate, -a, -b), (gate, -a, b), (gate, a, -b))
            case "ite", (test, then, other):
                yield from ((-gate, -test, then), (-gate, test, other))
                yield from ((gate, -test, -then), (gate, test, -other))


@dataclass(frozen=True)
class Circuit(PickledWithoutCaches):
    """Gates by number, and the output literal.

    `gates` lists every gate after its inputs.

    `words` are the variables that the file knows by a word, so that their numbers mean nothing to the user.
    """

    gates: Mapping[int, Gate]
    output: int
    output_line: int = 0
    words: frozenset[int] = frozenset()

    @cached_property
    def constraints(self) -> tuple[int, ...]:
        """The top-level constraints: the literals that the output is the conjunction of."""
        found: dict[int, None] = {}
        seen: set[int] = set()
        waiting = [self.output]
        while waiting:
            literal = waiting.pop()
            gate = self.gates.get(abs(literal))
            if literal in seen:
                continue
            seen.add(literal)
            if gate and gate.kind == ("and" if literal > 0 else "or"):
                waiting.extend(part if literal > 0 else -part for part in reversed(gate.inputs))
            else:
                found[literal] = None
        return tuple(found)

    def evaluate(self, literals: Iterable[int]) -> set[int]:
        """Return these input literals together with the literal of every gate that they decide."""
        true = set(literals)
        for number, gate in self.gates.items():
            if (value := gate.value(true)) is not None:
                true.add(number if value else -number)
        return true

    def restrict(self, literals: Iterable[int]) -> Circuit:
        """Return the circuit in which these inputs have become constant gates."""
        constants = {abs(lit): Gate("and" if lit > 0 else "or", ()) for lit in literals}
        return replace(self, gates={**constants, **self.gates})
