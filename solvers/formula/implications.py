"""The implication graph of two-literal clauses: a ∨ b is the edges ¬a → b and ¬b → a."""

from array import array
from collections import deque
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from itertools import compress
from operator import itemgetter

from solvers.formula.formula import Clause

_VERTICES_BETWEEN_TICKS = 1024


def _zeros(count: int) -> array[int]:
    return array("i", bytes(4 * count))


class ImplicationGraph:
    """The implication graph of a 2-CNF, with a vertex for each literal.

    The i-th variable's literals are the vertices 2i and 2i + 1, so `vertex ^ 1` is a vertex's complement.

    The edges lie in flat arrays: as Python lists they would outgrow the processor's caches, and linear time with them.
    A vertex's edges are a chain, from `first_edge` on through `next_edge`, which ends at the number 0.
    """

    def __init__(
        self, variables: Sequence[int], clauses: Collection[Clause], tick: Callable[[], None] = lambda: None
    ) -> None:
        self._tick = tick
        self._variables = variables
        self.size = 2 * len(variables)
        # A clause's edges have the numbers 2k and 2k + 1, from k = 1: each starts at the complement of the other's end.
        self.targets = targets = _zeros(2 * len(clauses) + 2)
        vertex_of = self._vertex_table().__getitem__
        targets[2::2] = array("i", map(vertex_of, map(itemgetter(-1), clauses)))
        targets[3::2] = array("i", map(vertex_of, map(itemgetter(0), clauses)))
        tick()
        self.first_edge = first_edge = _zeros(self.size)
        self.next_edge = next_edge = _zeros(len(targets))
        for edge in reversed(range(2, len(targets))):
            source = targets[edge ^ 1] ^ 1
            next_edge[edge] = first_edge[source]
            first_edge[source] = edge

    def _vertex_table(self) -> array[int] | dict[int, int]:
        """Return the vertex of each literal. In an array, a negative literal counts from the end."""
        largest = max(self._variables, default=0)
        table: array[int] | dict[int, int] = _zeros(2 * largest + 1) if largest <= 4 * self.size else {}
        for vertex, variable in zip(range(0, self.size, 2), self._variables, strict=True):
            table[variable] = vertex
            table[-variable] = vertex + 1
        return table

    def literal(self, vertex: int) -> int:
        variable = self._variables[vertex >> 1]
        return -variable if vertex & 1 else variable

    def successors(self, vertex: int) -> list[int]:
        """Return the vertices to which a vertex has an edge."""
        found = []
        edge = self.first_edge[vertex]
        while edge:
            found.append(self.targets[edge])
            edge = self.next_edge[edge]
        return found

    def vertices_with_successors(self) -> Iterator[int]:
        return compress(range(self.size), self.first_edge)

    def components(self) -> Components:
        """Return the strongly connected components of the whole graph."""
        found = Components(self.size)
        for members in self.components_from(range(self.size)):
            found.add(members)
        return found

    def components_from(self, roots: Iterable[int]) -> Iterator[Sequence[int]]:
        """Yield each strongly connected component that the roots reach, after its successors.

        This is Tarjan's algorithm, with explicit stacks in place of recursion.
        """
        first_edge, next_edge, targets = self.first_edge, self.next_edge, self.targets
        finished = self.size + 1
        lowest = _zeros(self.size)  # 0 until visited, then a height on `stack`, and `finished` once in a component.
        stack: list[int] = []
        path: list[tuple[int, int, int]] = []
        for vertex in roots:
            if lowest[vertex]:
                continue
            stack.append(vertex)
            edge = first_edge[vertex]
            height = lowest[vertex] = 1
            while True:
                while edge:
                    target = targets[edge]
                    if reached := lowest[target]:
                        if reached < lowest[vertex]:
                            lowest[vertex] = reached
                        edge = next_edge[edge]
                    elif not first_edge[target]:  # A component of its own, with no need of the stacks.
                        lowest[target] = finished
                        edge = next_edge[edge]
                        yield (target,)
                    else:
                        path.append((vertex, edge, height))
                        stack.append(target)
                        vertex = target
                        edge = first_edge[vertex]
                        height = lowest[vertex] = len(stack)
                if not vertex % _VERTICES_BETWEEN_TICKS:
                    self._tick()
                if lowest[vertex] == height:
                    members = stack[height - 1 :]
                    del stack[height - 1 :]
                    for member in members:
                        lowest[member] = finished
                    yield members
                if not path:
                    break
                vertex, edge, height = path.pop()

    def path(self, sources: Iterable[int], is_goal: Callable[[int], bool]) -> list[int]:
        """Return the literals on a shortest path from a source to a goal other than itself. There must be one."""
        # Two different sources a vertex are enough to find one that is not the goal, and keep this linear.
        came_from: dict[int, dict[int, int | None]] = {source: {source: None} for source in sources}
        queue = deque((source, source) for source in came_from)
        while True:
            self._tick()
            vertex, source = queue.popleft()
            if vertex != source and is_goal(vertex):
                break
            for target in self.successors(vertex):
                arrivals = came_from.setdefault(target, {})
                if len(arrivals) < 2 and source not in arrivals:
                    arrivals[source] = vertex
                    queue.append((target, source))
        path = [vertex]
        while (previous := came_from[path[-1]][source]) is not None:
            path.append(previous)
        return [self.literal(vertex) for vertex in reversed(path)]


class Components:
    """Strong components, numbered so that every edge leads to the same or a lower number."""

    def __init__(self, size: int) -> None:
        self.of = _zeros(size)
        self._members = array("i")
        self._starts = array("i", [0])

    def add(self, members: Sequence[int]) -> None:
        for vertex in members:
            self.of[vertex] = len(self._starts) - 1
        self._members.extend(members)
        self._starts.append(len(self._members))

    def __len__(self) -> int:
        return len(self._starts) - 1

    def members(self, number: int) -> Sequence[int]:
        return self._members[self._starts[number] : self._starts[number + 1]]
