"""The implication graph of two-literal clauses: a ∨ b is the edges ¬a → b and ¬b → a."""

from array import array
from collections import deque
from collections.abc import Callable, Collection, Iterable, Sequence
from itertools import accumulate, chain

from solvers.formula.formula import Clause


class ImplicationGraph:
    """The i-th variable's literals are the vertices 2i and 2i + 1, so `vertex ^ 1` is a vertex's complement.

    The edges lie in flat arrays: as Python lists they would outgrow the processor's caches, and linear time with them.
    """

    def __init__(
        self, variables: Sequence[int], clauses: Collection[Clause], tick: Callable[[], None] = lambda: None
    ) -> None:
        self._tick = tick
        self._variables = variables
        self.size = 2 * len(variables)
        ends = self._vertices(chain.from_iterable((clause[0], clause[-1]) for clause in clauses))
        degrees = array("i", bytes(4 * self.size))
        for vertex in ends:
            degrees[vertex ^ 1] += 1
        tick()
        self._starts = array("i", accumulate(degrees, initial=0))
        self._targets = array("i", bytes(4 * len(ends)))
        free = array("i", self._starts)
        for place, vertex in enumerate(ends):
            self._targets[free[vertex ^ 1]] = ends[place ^ 1]
            free[vertex ^ 1] += 1

    def _vertices(self, literals: Iterable[int]) -> "array[int]":
        largest = max(self._variables, default=0)
        table: array[int] | dict[int, int] = array("i", bytes(8 * largest + 4)) if largest <= 4 * self.size else {}
        for place, variable in enumerate(self._variables):
            table[variable], table[-variable] = 2 * place, 2 * place + 1
        return array("i", map(table.__getitem__, literals))

    def literal(self, vertex: int) -> int:
        variable = self._variables[vertex >> 1]
        return -variable if vertex & 1 else variable

    def successors(self, vertex: int) -> Sequence[int]:
        return self._targets[self._starts[vertex] : self._starts[vertex + 1]]

    def components(self) -> "Components":
        """Tarjan's algorithm, on stacks of its own."""
        starts, targets = self._starts, self._targets
        found = Components(self.size)
        finished = self.size + 1
        lowest = array("i", bytes(4 * self.size))  # 0 until visited, `finished` once in a component.
        stack, path, heights, edges = array("i"), array("i"), array("i"), array("i")
        for root in range(self.size):
            vertex, edge, height = root, starts[root], 1
            if lowest[root]:
                continue
            stack.append(root)
            lowest[root] = 1
            while True:
                if edge < starts[vertex + 1]:
                    target = targets[edge]
                    if not lowest[target]:
                        self._tick()
                        path.append(vertex)
                        edges.append(edge)
                        heights.append(height)
                        stack.append(target)
                        vertex, edge = target, starts[target]
                        height = lowest[target] = len(stack)
                        continue
                    lowest[vertex] = min(lowest[vertex], lowest[target])
                    edge += 1
                    continue
                if lowest[vertex] == height:
                    for member in stack[height - 1 :]:
                        lowest[member] = finished
                    found.add(stack[height - 1 :])
                    del stack[height - 1 :]
                if not path:
                    break
                vertex, edge, height = path.pop(), edges.pop(), heights.pop()
        return found

    def path(self, sources: Iterable[int], is_goal: Callable[[int], bool]) -> list[int]:
        """The literals on a shortest path from a source to a goal other than itself. There must be one."""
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
        self.of = array("i", bytes(4 * size))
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
