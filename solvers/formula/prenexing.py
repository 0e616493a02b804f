"""Prenexing: turns a circuit with named wires and quantifier gates into a numbered one with a quantifier prefix.

A quantifier moves out through `and` and `or`, and flips under a negation. So a quantifier gate needs a copy,
with variables of its own, for each polarity in which it is used (under `xor` or as the test of an `ite`, both),
and for each binding of the variables that it reads.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import replace
from itertools import count
from typing import NamedTuple, cast

from solvers.errors import InputError, located
from solvers.formula import EXISTS, FORALL, Circuit, Formula, Gate, Prefix
from solvers.formula.circuit import GateKind
from solvers.formula.netlist import Netlist, Reference, WireDefinition, is_number
from solvers.recursion import Recursion, recurse
from solvers.text import printable, quoted

MOST_NESTED = 5_000
MOST_ADDED_WIRES = 500_000
"""Beyond twice the file's own, which is what a copy for each polarity takes."""
_MOST_BINDINGS_TRACKED = 20_000_000
_CHARACTERS_PER_WIRE = 100


class _Reach(NamedTuple):
    """How deep quantifier gates nest at and below a gate, and which locally bound names it reads."""

    nesting: int = 0
    reads: tuple[str, ...] = ()


class Prenexed(NamedTuple):
    """A netlist in prenex form, and how its variables and gates relate to the netlist's names."""

    formula: Formula
    variables: dict[str, int]
    """The number of each variable that no quantifier gate binds."""
    undeclared: dict[str, int]
    """The names that are neither quantified nor defined, each with the line of its first use."""
    origins: dict[int, str]
    """For each variable and gate, the name of the wire that it is a copy of."""


def prenex(netlist: Netlist) -> Prenexed:
    """Move a netlist's quantifier gates to the prefix, and number its wires."""
    builder = _Builder(netlist)
    return Prenexed(builder.build(), builder.variables, builder.undeclared, builder.origins)


class _Builder:
    """Numbers a netlist's wires, and copies its quantifier gates into a prefix."""

    def __init__(self, netlist: Netlist) -> None:
        self.netlist = netlist
        self.definitions = netlist.gates
        self.local_names = {name for definition in self.definitions.values() for name in definition.bound}
        self.reaches: dict[str, _Reach | None] = {}
        self.undeclared: dict[str, int] = {}
        self.names: dict[int, str] = {}
        self.origins: dict[int, str] = {}
        self.uses: Counter[str] = Counter()
        written = {reference.name for definition in self.definitions.values() for reference in definition.inputs}
        written.update(self.definitions, self.local_names, *(names for _, names in netlist.blocks))
        written.update(netlist.output[:1] if netlist.output else ())
        self.reserved = {int(name) for name in written if is_number(name)}
        self.numbers = (number for number in count(1) if number not in self.reserved)
        self.variables = {name: self.number(name) for _, names in netlist.blocks for name in names}
        self.inner_blocks: defaultdict[int, list[int]] = defaultdict(list)
        """By level: ∃'s variables on the even ones and ∀'s on the odd."""
        self.gates: dict[int, Gate] = {}
        self.copies: dict[tuple[str, int, int, tuple[int | None, ...]], int] = {}
        self.scope: dict[str, int | None] = {}
        """What the locally bound names stand for in the gate that is being copied."""
        self.wires_left = MOST_ADDED_WIRES + 2 * sum(
            map(_copy_cost, self.definitions, self.definitions.values(), strict=True)
        )
        self.bindings_left = _MOST_BINDINGS_TRACKED

    def error(self, line: int, message: str) -> InputError:
        return InputError(located(self.netlist.source, line, message))

    def spend(self, definition: WireDefinition, wires: int = 0, bindings: int = 0) -> None:
        """Count work against the limits, since a few lines can need more copies than any memory holds."""
        self.wires_left -= wires
        self.bindings_left -= bindings
        if self.wires_left < 0 or self.bindings_left < 0:
            message = "moving the quantifiers to the front makes the formula too large. Give it in prenex form."
            raise self.error(definition.line, message)

    def number(self, name: str, is_gate: bool = False) -> int:
        """Return a new number for a wire, which is its name if that is a number. Copies are named `a'2`, `a'3`, …."""
        self.uses[name] += 1
        first = self.uses[name] == 1
        number = int(name) if first and is_number(name) else next(self.numbers)
        self.origins[number] = name
        if is_gate or not first or not is_number(name):
            shown = f"{'g' if is_gate else 'x'}{name}" if is_number(name) else printable(name)
            self.names[number] = shown if first else f"{shown}'{self.uses[name]}"
        return number

    def build(self) -> Formula:
        """Number the gates, move the quantifiers to the front, and return the formula."""
        netlist = self.netlist
        assert netlist.output
        for name in self.definitions:
            recurse(self.survey(name))
        for name in self.definitions:  # In the file's order, which the user knows. Unused gates are shown too.
            if self.reaches[name] == _Reach():
                recurse(self.wire(Reference(name), 1, 0, 0))
        output = recurse(self.wire(netlist.output, 1, 0, netlist.output_line))
        free = [self.variables[name] for name in self.undeclared]
        blocks = [(EXISTS, free), *((player, [self.variables[n] for n in names]) for player, names in netlist.blocks)]
        blocks += ((FORALL if level % 2 else EXISTS, block) for level, block in sorted(self.inner_blocks.items()))
        words = frozenset(self.names.keys() - self.gates)
        circuit = Circuit(self.gates, output, netlist.output_line, words)
        formula = Formula.of_circuit(Prefix(blocks), circuit)
        return replace(formula, names=self.names, free_variables=tuple(free))

    def survey(self, name: str) -> Recursion[None]:
        """Record the `_Reach` of a gate and of those below it. Raises `InputError` for a cycle."""
        if name in self.reaches:
            return
        definition = self.definitions[name]
        if clash := next((variable for variable in definition.bound if variable in self.definitions), None):
            raise self.error(definition.line, f"{quoted(clash)} is a gate, so it cannot be quantified.")
        self.reaches[name] = None
        nesting, reads = 0, set[str]()
        for part, _ in definition.inputs:
            if part in self.definitions:
                yield self.survey(part)
                if (reach := self.reaches[part]) is None:
                    message = f"gates {quoted(name)} and {quoted(part)} are defined in a cycle."
                    raise self.error(definition.line, message)
                nesting = max(nesting, reach.nesting)
                self.spend(definition, bindings=len(reach.reads))
                reads.update(reach.reads)
            elif part in self.local_names:
                reads.add(part)
        nesting += definition.is_quantifier
        if nesting > MOST_NESTED:
            message = f"quantifiers nest over the limit of {MOST_NESTED:,} deep. Give the formula in prenex form."
            raise self.error(definition.line, message)
        self.reaches[name] = _Reach(nesting, tuple(reads.difference(definition.bound)))

    def wire(self, reference: Reference, polarity: int, level: int, line: int) -> Recursion[int]:
        """Return the literal for a reference that is used with this polarity, inside quantifiers up to `level`."""
        name, sign = reference
        if (reach := self.reaches.get(name)) is None:
            if not self.scope.get(name) and name not in self.variables:
                self.undeclared[name] = line
                self.variables[name] = self.number(name)
            return sign * (self.scope.get(name) or self.variables[name])
        polarity *= sign
        definition = self.definitions[name]
        self.spend(definition, bindings=len(reach.reads))
        bindings = tuple(map(self.scope.get, reach.reads))
        key = (name, polarity, level, bindings) if reach.nesting else (name, 0, 0, bindings)
        if key not in self.copies:
            self.spend(definition, wires=_copy_cost(name, definition))
            outer = {each: self.scope.get(each) for each in definition.bound}
            gate = yield self.copy(definition, polarity, level)
            self.scope.update(outer)
            self.copies[key] = self.add(name, gate)
        return sign * self.copies[key]

    def add(self, name: str, gate: Gate) -> int:
        number = self.number(name, is_gate=True)
        self.gates[number] = gate
        return number

    def copy(self, definition: WireDefinition, polarity: int, level: int) -> Recursion[Gate]:
        """Return a copy of a gate for this polarity. A quantifier's variables go to the prefix."""
        kind, inputs, line = definition.kind, definition.inputs, definition.line
        if definition.is_quantifier:
            is_universal = (kind == "forall") == (polarity > 0)
            level += level % 2 != is_universal
            bound = {name: self.number(name) for name in definition.bound}
            self.scope.update(bound)
            self.inner_blocks[level] += bound.values()
            kind = "and"

        def wires(references: Iterable[Reference]) -> Recursion[tuple[int, ...]]:
            literals = []
            for reference in references:
                literals.append((yield self.wire(reference, polarity, level, line)))
            return tuple(literals)

        two_sided = {"xor": inputs, "ite": inputs[:1]}.get(kind, ())
        if not any((self.reaches.get(name) or _Reach()).nesting for name, _ in two_sided):
            return Gate(cast(GateKind, kind), (yield wires(inputs)), line)
        test, then, otherwise = inputs if kind == "ite" else (inputs[0], inputs[1].negated(), inputs[1])
        halves = []
        for half in ((test, then), (test.negated(), otherwise)):
            halves.append(self.add(f"{kind}@{line}", Gate("and", (yield wires(half)), line)))
        return Gate("or", tuple(halves), line)


def _copy_cost(name: str, definition: WireDefinition) -> int:
    """Return the cost of one copy of a gate, counted in wires. Long names count too."""
    characters = len(name) + sum(map(len, definition.bound))
    return 1 + len(definition.inputs) + len(definition.bound) + characters // _CHARACTERS_PER_WIRE
