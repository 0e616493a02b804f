"""Winning moves one cube at a time, from the abstraction of the engine `circuit`.

A win rests on a few gates. The literals of the move that give those gates their values make a cube, all of whose
moves win. That cube is ruled out, and the abstraction goes on with all that it has learned.
"""

from collections.abc import Iterable, Iterator, Sequence

from solvers.engines.modern.circuit import CircuitLevel, abstract
from solvers.engines.modern.circuit_levels import LayeredGraph
from solvers.engines.modern.gate_graph import gate_graph
from solvers.engines.solution import Literals, WinningMoves
from solvers.errors import LimitReached
from solvers.formula import Clause, Formula
from solvers.runs.run import Run
from solvers.strategy.logic import Node


def enumerate_moves(formula: Formula, legal: Sequence[Clause], most: int, with_gates: bool, run: Run) -> WinningMoves:
    """Count the winning first moves cube by cube, and list at most `most` of the cubes.

    If time or memory runs out, return those found so far. Without `with_gates`, no gates are recovered from clauses.
    """
    width = len(formula.game_prefix.blocks[0].variables)
    total, cubes, stopped = 0, list[Literals](), ""
    try:
        for cube in _cubes(formula, legal, with_gates, run):
            total += 1 << (width - len(cube))
            cubes.append(cube)
    except (LimitReached, MemoryError) as limit:
        stopped = str(limit) or "out of memory"
    return WinningMoves(total, cubes[:most], len(cubes) <= most, stopped)


def _cubes(formula: Formula, legal: Sequence[Clause], with_gates: bool, run: Run) -> Iterator[Literals]:
    """Yield disjoint cubes that cover the winning first moves which satisfy the `legal` clauses."""
    last_block = formula.prefix.blocks[-1].variables if with_gates and len(formula.prefix.blocks) > 1 else ()
    matrix = gate_graph(formula, run.tick, among=set(last_block))
    graph = LayeredGraph(matrix.logic, matrix.prefix)
    levels = [CircuitLevel(block, depth, graph, run) for depth, block in enumerate(matrix.prefix)]
    first, required = levels[0], [*legal]
    first.sat.add_all(legal)
    while abstract(levels, matrix.output, run) is first.player:
        move = set(first.move)
        cube = _reasons(graph, first.relied_on)
        for clause in required:  # So that no two cubes overlap.
            if cube.isdisjoint(clause):
                cube.add(next(literal for literal in clause if literal in move))
        yield tuple(sorted(cube, key=abs))
        required.append(tuple(-literal for literal in cube))
        first.sat.add_all(required[-1:])


def _reasons(graph: LayeredGraph, nodes: Iterable[Node]) -> set[int]:
    """Return literals of the current move that are enough to make these nodes hold."""
    waiting = [*nodes]
    for node in waiting:
        graph.watch(node)
    seen: set[Node] = set()
    literals: set[int] = set()
    while waiting:
        if (node := waiting.pop()) in seen:
            continue
        seen.add(node)
        content = graph.logic.nodes[abs(node)]
        if isinstance(content, int):
            literals.add(content if node > 0 else -content)
        elif node > 0:
            waiting += content
        else:
            failing = [-part for part in content if part not in graph.holding]
            waiting.append(next((part for part in failing if part in seen), failing[0]))
    return literals
