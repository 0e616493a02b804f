"""A gate graph as diagrams: one for each constraint that its output is the conjunction of."""

from collections import Counter
from collections.abc import Callable
from typing import NamedTuple

from solvers.engines.modern.bdd.diagrams import Diagram, Diagrams
from solvers.engines.modern.gate_graph import GateGraph
from solvers.strategy.logic import Node


class Factor(NamedTuple):
    """One part of a conjunction. `support` holds every variable that it reads, and perhaps a few more."""

    diagram: Diagram
    support: frozenset[int]


def build_factors(graph: GateGraph, diagrams: Diagrams, tick: Callable[[], None]) -> list[Factor]:
    """Build a diagram for each top-level constraint. A gate's diagram is freed once its last reader is built."""
    nodes, roots = graph.logic.nodes, _constraints(graph)
    cone = graph.logic.cone(roots)
    readers = Counter(map(abs, roots))
    readers.update(abs(part) for node in cone if isinstance(parts := nodes[node], tuple) for part in parts)
    built: dict[Node, Factor] = {}

    def take(node: Node) -> Factor:
        readers[abs(node)] -= 1
        factor = built[abs(node)] if readers[abs(node)] else built.pop(abs(node))
        return factor if node > 0 else Factor(~factor.diagram, factor.support)

    for node in cone:
        tick()
        content = nodes[node]
        if isinstance(content, int):
            built[node] = Factor(diagrams.literal(content), frozenset([content]))
        else:
            inputs = [*map(take, content)]
            support = frozenset[int]().union(*(each.support for each in inputs))
            built[node] = Factor(diagrams.all_of(each.diagram for each in inputs), support)
            diagrams.collect_garbage()
    return [*map(take, roots)]


def _constraints(graph: GateGraph) -> list[Node]:
    """Return the conjuncts of the graph's output, with nested and-gates flattened."""
    found: list[Node] = []
    seen: set[Node] = set()
    waiting = [graph.output]
    while waiting:
        if (node := waiting.pop()) in seen:
            continue
        seen.add(node)
        parts = graph.logic.nodes[abs(node)]
        if node > 0 and isinstance(parts, tuple):
            waiting += parts
        else:
            found.append(node)
    return found
