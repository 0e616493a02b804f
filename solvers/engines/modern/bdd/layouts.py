"""Ways to lay a matrix out for diagrams: as gates or as clauses, and in which order of its variables.

The order decides whether a diagram has thousands of nodes or billions, and no one rule suits all formulas.
"""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from solvers.engines.modern.gate_graph import GateGraph, gate_graph
from solvers.formula import Formula

_MOST_ROUNDS = 30
_MOST_WIRES_PULLED = 1_000_000


class Layout(NamedTuple):
    name: str
    graph: GateGraph
    order: list[int]


def layouts(formula: Formula, tick: Callable[[], None], recover: bool = True) -> Iterator[Layout]:
    """Yield the layouts to try, the most promising first.

    Gates are recovered only in the last block, so that all earlier moves stay moves.
    """
    last_block = formula.prefix.blocks[-1].variables if recover and formula.prefix.blocks else ()
    gates = gate_graph(formula, tick, among=set(last_block))
    if formula.circuit or gates.gates:
        yield Layout("gates, depth first", gates, depth_first(gates))
    if not formula.circuit:
        clauses = gate_graph(formula, tick, among=()) if gates.gates else gates
        edges = [[*map(abs, clause)] for clause in formula.normal_clauses.values()]
        yield Layout("clauses, by FORCE", clauses, force(sorted(clauses.prefix.variables), edges, tick))
    yield Layout("variables, by number", gates, sorted(gates.prefix.variables))
    if formula.circuit or gates.gates:
        yield Layout("gates, by FORCE", gates, _force_gates(gates, tick))


def depth_first(graph: GateGraph) -> list[int]:
    """Order the inputs as a depth-first walk from the output meets them, which keeps related ones together."""
    met: dict[int, None] = {}
    waiting = [0]
    while waiting:
        if (variable := abs(waiting.pop())) not in met:
            met[variable] = None
            waiting += reversed(graph.wiring.get(variable, ()))
    return [variable for variable in met | dict.fromkeys(graph.prefix.variables) if variable not in graph.wiring]


def force(order: list[int], edges: Sequence[Sequence[int]], tick: Callable[[], None]) -> list[int]:
    """Move each variable to the mean centre of its edges, while that makes the edges shorter.

    Source: Aloul, Markov and Sakallah, "FORCE: a fast and easy-to-implement variable-ordering heuristic" (2003).
    """
    edges = [edge for edge in edges if len(edge) > 1]
    edges_of: dict[int, list[int]] = {variable: [] for variable in order}
    for index, edge in enumerate(edges):
        for variable in edge:
            edges_of[variable].append(index)
    best, shortest = order, None
    for _ in range(min(_MOST_ROUNDS, 2 + _MOST_WIRES_PULLED // (1 + sum(map(len, edges))))):
        tick()
        place = {variable: index for index, variable in enumerate(order)}
        places = [[place[variable] for variable in edge] for edge in edges]
        span = sum(max(each) - min(each) for each in places)
        if shortest is None or span < shortest:
            best, shortest = order, span
        centres = [sum(each) / len(each) for each in places]
        pulls = {v: sum(map(centres.__getitem__, own)) / len(own) if own else place[v] for v, own in edges_of.items()}
        order = sorted(order, key=pulls.__getitem__)
        if order == best:
            break
    return best


def _force_gates(graph: GateGraph, tick: Callable[[], None]) -> list[int]:
    """Order the inputs by the FORCE heuristic, with each gate and its inputs as one hyperedge."""
    contents = {node: graph.logic.nodes[node] for node in graph.logic.cone([graph.output])}
    edges = [[node, *map(abs, parts)] for node, parts in contents.items() if isinstance(parts, tuple)]
    met = [content for node in force([*contents], edges, tick) if isinstance(content := contents[node], int)]
    return list(dict.fromkeys([*met, *graph.prefix.variables]))
