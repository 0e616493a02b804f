"""A gate graph seen block by block: which block decides each node, and what its value is in the current play."""

from collections.abc import Iterable

from solvers.formula import Prefix
from solvers.strategy.logic import FALSE, TRUE, Logic, Node


class LayeredGraph:
    """A graph of and-gates, with the block that decides each node and its value in the current play."""

    def __init__(self, logic: Logic, prefix: Prefix) -> None:
        self.logic = logic
        self.prefix = prefix
        self.depths = [-1, -1]
        """For each node, the innermost block that it reads."""
        self.holding = {TRUE}
        """The watched nodes that hold and the complements of the rest, as far as their blocks are played."""
        self._true: set[int] = set()
        self._watched: list[dict[Node, int | tuple[Node, ...]]] = [{} for _ in prefix]
        self._measure_new_nodes()

    def _measure_new_nodes(self) -> None:
        """Extend `depths` to the nodes added since the last call. A gate's depth is that of its innermost input."""
        depths = self.depths
        for content in self.logic.nodes[len(depths) :]:
            if isinstance(content, int):
                depths.append(self.prefix.depth(content))
            else:
                depths.append(max([depths[abs(part)] for part in content]))

    def all_of(self, nodes: Iterable[Node]) -> Node:
        node = self.logic.all_of(nodes)
        self._measure_new_nodes()
        return node

    def parts_from(self, gate: Node, depth: int) -> list[Node]:
        """Return a gate's inputs, with those that are decided before a block joined into one."""
        parts = self.logic.nodes[gate]
        assert not isinstance(parts, int)
        outer = [part for part in parts if self.depths[abs(part)] < depth]
        inner = [part for part in parts if self.depths[abs(part)] >= depth]
        return [*inner, self.all_of(outer)] if outer else inner

    def watch(self, root: Node) -> None:
        """Keep a node's value in `holding` from now on."""
        new: set[Node] = set()
        waiting = [abs(root)]
        while waiting:
            node = waiting.pop()
            if node != TRUE and node not in new and node not in self._watched[self.depths[node]]:
                new.add(node)
                content = self.logic.nodes[node]
                waiting.extend(() if isinstance(content, int) else map(abs, content))
        for node in sorted(new):
            self._watched[self.depths[node]][node] = self.logic.nodes[node]
            self._evaluate([(node, self.logic.nodes[node])])

    def play(self, depth: int, move: list[int]) -> None:
        self._true.difference_update([-literal for literal in move])
        self._true.update(move)
        self._evaluate(self._watched[depth].items())

    def _evaluate(self, nodes: Iterable[tuple[Node, int | tuple[Node, ...]]]) -> None:
        """Update `holding` with the current values of these nodes, which must come after their inputs."""
        holding, true = self.holding, self._true
        for node, content in nodes:
            holds = content in true if isinstance(content, int) else holding.issuperset(content)
            if (signed := node if holds else -node) not in holding:
                holding.discard(-signed)
                holding.add(signed)

    def cofactor(self, roots: list[Node], depth: int) -> list[Node]:
        """Substitute a block's move into these nodes, which read no later block, and return what is left."""
        nodes, depths, true = self.logic.nodes, self.depths, self._true
        done: dict[Node, Node] = {}
        waiting = [abs(root) for root in roots if depths[abs(root)] == depth]
        while waiting:
            node = waiting[-1]
            if node not in done:
                content = nodes[node]
                if isinstance(content, int):
                    value = TRUE if content in true else FALSE
                else:
                    # One input at a time, so that a false one spares us the rest.
                    parts = [done.get(part, part) for part in content]
                    pending = None if FALSE in parts else [abs(p) for p in parts if depths[abs(p)] == depth]
                    if pending:
                        waiting += pending if len(pending) > 4 else pending[:1]
                        continue
                    value = FALSE if pending is None else self.all_of(parts)
                done[node], done[-node] = value, -value
            waiting.pop()
        return [value for root in roots if (value := done.get(root, root)) != TRUE]
