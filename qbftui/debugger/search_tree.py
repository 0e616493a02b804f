"""The tree of a run's decisions. Nodes are numbered as they open, so a subtree is a range of numbers."""

from array import array
from bisect import bisect_right

from solvers.formula import EXISTS, FORALL, Player
from solvers.runs.events import Event, EventKind

ROOT = 0
_WINNERS = (None, EXISTS, FORALL)


class SearchTree:
    """The decisions of a run as a tree, with the steps at which each node opens and closes."""

    def __init__(self) -> None:
        self.opened = array("i", [0])
        self.closed = array("i", [0])
        """The step that took a node's decision back, or 0 while it stands."""
        self.parents = array("i", [ROOT])
        self.depths = array("i", [0])
        self._winners = bytearray(1)
        self._current = array("i", [ROOT])
        self._open: list[tuple[int, int]] = [(ROOT, -1)]  # Each node on the path, and the trail's size before it.

    def follow(self, step: int, event: Event, trail_size: int) -> None:
        """Update the tree for the next event."""
        if event.kind == EventKind.DECIDE:
            self.parents.append(self._open[-1][0])
            self.depths.append(len(self._open))
            self._open.append((len(self.opened), trail_size))
            self.opened.append(step)
            self.closed.append(0)
            self._winners.append(0)
        elif event.kind == EventKind.BACKTRACK:
            while self._open[-1][1] >= event.data["size"]:
                self._close(self._open.pop()[0], step, event.data.get("winner"))
        elif event.kind == EventKind.RESULT and (truth := event.data.get("truth")) is not None:
            self._close(ROOT, step, Player.winning(truth))
        self._current.append(self._open[-1][0])

    def _close(self, node: int, step: int, winner: str | None) -> None:
        self.closed[node] = step
        self._winners[node] = _WINNERS.index(Player(winner) if winner else None)

    def node_at(self, step: int) -> int:
        return self._current[step]

    def depth_at(self, step: int) -> int:
        return self.depths[self._current[step]]

    def count_at(self, step: int) -> int:
        """Count the nodes, the root included, that have opened by a step."""
        return bisect_right(self.opened, step)

    def is_closed(self, node: int, step: int) -> bool:
        return 0 < self.closed[node] <= step

    def winner(self, node: int, step: int) -> Player | None:
        """Return who is known, as of a step, to win below a node, or None."""
        return _WINNERS[self._winners[node]] if self.is_closed(node, step) else None

    def size(self, node: int, step: int) -> int:
        """Count the nodes in a subtree, as of a step."""
        return self.count_at(self.closed[node] if self.is_closed(node, step) else step) - node
