"""A formula's matrix as one graph of and-gates: its own circuit, or its clauses with their gates recovered."""

from collections.abc import Callable, Collection, Iterable, Sequence
from typing import NamedTuple

from solvers.formula import Formula, Gate, Prefix
from solvers.formula.definitions import Definition, find_definitions
from solvers.recursion import Recursion, recurse
from solvers.strategy.logic import Logic, Node


class GateGraph(NamedTuple):
    """A matrix as a graph of and-gates.

    `prefix` holds the inputs. `gates` gives the node of each of the formula's variables that is computed.
    """

    logic: Logic
    prefix: Prefix
    output: Node
    gates: dict[int, Node]
    named: dict[int, Node]
    """The node of each literal that a gate defines, given or recovered."""
    wiring: dict[int, Sequence[int]]
    """The literals that each gate's variable reads, in the order written. Those of 0 must hold for the output."""


def gate_graph(formula: Formula, tick: Callable[[], None], among: Collection[int] | None = None) -> GateGraph:
    """Return a formula's matrix as a graph. `among` limits the variables that may be recovered as gates."""
    logic = Logic()
    nodes: dict[int, Node] = {}
    wiring: dict[int, Sequence[int]] = {}

    def wires(literals: Iterable[int]) -> list[Node]:
        return [nodes.get(literal) or logic.read(literal) for literal in literals]

    def define(output: int, gate: Gate) -> None:
        """Build a gate's node, and record it for both signs of its output."""
        tick()
        wiring[abs(output)] = gate.inputs
        inputs = wires(gate.inputs)
        if gate.kind in ("and", "or"):
            nodes[output] = logic.all_of(inputs) if gate.kind == "and" else logic.any_of(inputs)
        else:
            nodes[output] = logic.xor(*inputs) if gate.kind == "xor" else logic.choose(*inputs)
        nodes[-output] = -nodes[output]

    if circuit := formula.circuit:
        for number, gate in circuit.gates.items():
            define(number, gate)
        wiring[0] = [circuit.output]
        return GateGraph(logic, formula.game_prefix, wires([circuit.output])[0], {}, nodes, wiring)

    defining: set[int] = set()
    for output, gate, clauses in recover_gates(formula, tick, among):
        define(output, gate)
        defining.update(clauses)
    constraints: list[Node] = []
    constrained: list[int] = []
    for index, clause in formula.normal_clauses.items():
        tick()
        if index not in defining:
            constraints.append(logic.any_of(wires(clause)))
            constrained += clause
    wiring[0] = constrained
    gates = {variable: node for variable, node in nodes.items() if variable > 0}
    return GateGraph(logic, formula.prefix.without(gates), logic.all_of(constraints), gates, nodes, wiring)


def copy_gates(
    graph: GateGraph,
    roots: Collection[Node],
    logic: Logic,
    value: Callable[[int], Node],
    tick: Callable[[], None],
    copies: dict[Node, Node],
) -> list[Node]:
    """Copy these nodes into another `logic`, with the node `value(input)` for each input.

    `copies` holds the nodes that were copied earlier, and is added to.
    """
    for node in graph.logic.cone(roots):
        tick()
        if node not in copies:
            content = graph.logic.nodes[node]
            copies[node] = value(content) if isinstance(content, int) else logic.all_of([copies[p] for p in content])
            copies[-node] = -copies[node]
    return [copies[root] for root in roots]


def recover_gates(formula: Formula, tick: Callable[[], None], among: Collection[int] | None = None) -> list[Definition]:
    """Find gate definitions in the clauses, each after its inputs.

    An existential variable gets at most one, from variables that are quantified no later.
    """
    prefix = formula.prefix
    if among is not None and not among:
        return []

    def is_allowed(definition: Definition) -> bool:
        output = abs(definition.output)
        is_wanted = prefix.is_existential(output) and (among is None or output in among)
        return is_wanted and prefix.depth(output) >= max(map(prefix.depth, definition.gate.inputs))

    def merit(definition: Definition) -> tuple[bool, int]:
        numbered_after = abs(definition.output) > max(map(abs, definition.gate.inputs))  # As most encoders do.
        return numbered_after, len(definition.clauses)

    definitions = sorted(filter(is_allowed, find_definitions(formula, tick)), key=merit)
    candidates = {abs(each.output): each for each in definitions}
    ordered: list[Definition] = []
    on_path: set[int] = set()

    def visit(variable: int) -> Recursion[None]:
        """Append a variable's definition after those of its inputs, unless it would close a cycle."""
        definition = candidates.pop(variable)
        if not on_path.isdisjoint(map(abs, definition.gate.inputs)):  # It would close a cycle, so it stays an input.
            return
        on_path.add(variable)
        for part in map(abs, definition.gate.inputs):
            if part in candidates:
                yield visit(part)
        on_path.remove(variable)
        ordered.append(definition)

    for variable in sorted(candidates, reverse=True):
        if variable in candidates:
            recurse(visit(variable), tick)
    return ordered
