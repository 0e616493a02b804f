"""A SAT solver that can be asked about the nodes of a strategy's logic."""

from collections.abc import Callable

from solvers.sat import Sat
from solvers.strategy.logic import Logic, Node


class WiredSat(Sat):
    """A SAT solver into which the nodes of a `Logic` are encoded as they are asked for."""

    def __init__(self, logic: Logic, tick: Callable[[], None]) -> None:
        super().__init__(tick)
        self._logic = logic
        self._wires: dict[Node, int] = {}

    def wire(self, root: Node) -> int:
        """Return the solver's literal that holds exactly when a node does."""
        wires = self._wires
        waiting = [root]
        while root not in wires:
            self._tick()
            node = abs(waiting.pop())
            if node in wires:
                continue
            content = self._logic.nodes[node]
            if isinstance(content, int):
                wires[node] = self.fresh()
            elif missing := [part for part in content if part not in wires]:
                waiting += [node, *missing]
                continue
            else:
                wires[node] = self._all_of([wires[part] for part in content])
            wires[-node] = -wires[node]
        return wires[root]

    def _all_of(self, inputs: list[int]) -> int:
        """Return a fresh Tseitin variable that equals the conjunction of these literals."""
        gate = self.fresh()
        self.add([gate, *(-wire for wire in inputs)])
        for wire in inputs:
            self.add([-gate, wire])
        return gate
