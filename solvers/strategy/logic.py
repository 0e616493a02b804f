"""Boolean functions as one shared graph of and-gates."""

from collections.abc import Container, Iterable

from solvers.errors import LimitReached

Node = int
"""An index into `Logic.nodes`, negative for the complement."""

TRUE: Node = 1
FALSE: Node = -1

_MOST_WIRES = 20_000_000


class Logic:
    """A graph of and-gates with negated edges, in which Boolean functions share their parts.

    A node is a variable's number or a tuple of earlier nodes that must all hold. Equal gates are shared.
    """

    def __init__(self) -> None:
        self.nodes: list[int | tuple[Node, ...]] = [(), ()]  # 0 has no negative, so it goes unused.
        self._known: dict[int | tuple[Node, ...], Node] = {(): TRUE}
        self._wires = 0

    def _node(self, content: int | tuple[Node, ...]) -> Node:
        """Return the node for a variable or a conjunction, adding it if it is new. Raise `LimitReached` if full."""
        if (node := self._known.get(content)) is None:
            node = self._known[content] = len(self.nodes)
            self.nodes.append(content)
            self._wires += 1 if isinstance(content, int) else len(content) + 4
            if self._wires > _MOST_WIRES:
                raise LimitReached("the strategy is too large to write out")
        return node

    def read(self, literal: int) -> Node:
        """Return the node that holds when a formula's literal is true."""
        return self._node(literal) if literal > 0 else -self._node(-literal)

    def all_of(self, nodes: Iterable[Node]) -> Node:
        """Return the node for the conjunction of these nodes, with constants and opposite nodes folded."""
        parts = set(nodes)
        parts.discard(TRUE)
        if FALSE in parts or len(set(map(abs, parts))) < len(parts):
            return FALSE
        return parts.pop() if len(parts) == 1 else self._node(tuple(sorted(parts)))

    def any_of(self, nodes: Iterable[Node]) -> Node:
        return -self.all_of([-node for node in nodes])

    def choose(self, condition: Node, then: Node, otherwise: Node) -> Node:
        """Return the node for if-then-else."""
        if then == otherwise:
            return then
        if then == TRUE or otherwise == TRUE:
            return self.any_of((condition, otherwise) if then == TRUE else (-condition, then))
        return self.any_of((self.all_of((condition, then)), self.all_of((-condition, otherwise))))

    def xor(self, one: Node, other: Node) -> Node:
        return self.choose(one, -other, other)

    def cone(self, roots: Iterable[Node]) -> list[Node]:
        """Return the nodes that these depend on, themselves included, each after its inputs."""
        seen = set(map(abs, roots))
        waiting = list(seen)
        while waiting:
            content = self.nodes[waiting.pop()]
            if not isinstance(content, int):
                new = set(map(abs, content)).difference(seen)
                seen.update(new)
                waiting.extend(new)
        return sorted(seen)

    def support(self, roots: Iterable[Node]) -> list[int]:
        """Return the variables that these nodes are wired to."""
        return [content for node in self.cone(roots) if isinstance(content := self.nodes[node], int)]

    def evaluate(self, true: Container[int], last: Node) -> set[Node]:
        """Return the nodes up to `last` that hold, and the complements of the rest. An unset variable is false."""
        holding = {TRUE}
        for node, content in enumerate(self.nodes[2 : last + 1], 2):
            holds = content in true if isinstance(content, int) else holding.issuperset(content)
            holding.add(node if holds else -node)
        return holding
