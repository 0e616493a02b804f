"""What `circuit` tells a watcher. Its nodes mean nothing to the user, so they are traced back to the user's gates."""

from collections import deque
from collections.abc import Sequence

from solvers.engines.modern.gate_graph import GateGraph
from solvers.formula import EXISTS, Formula, Player
from solvers.runs.events import EventKind, Tracer
from solvers.strategy.logic import Node
from solvers.text import counted

_MOST_NODES_VISITED = 200


class CircuitTracer:
    """Reports the steps of `circuit` as events, in terms of the user's gates and blocks."""

    def __init__(self, trace: Tracer, formula: Formula, matrix: GateGraph) -> None:
        self._trace = trace
        self._nodes = matrix.logic.nodes
        self._blocks = matrix.prefix.blocks
        self._gate_at = {abs(node): abs(literal) for literal, node in reversed(matrix.named.items())}
        self._users_block = [formula.prefix.depth(block.variables[0]) for block in self._blocks]
        """Where recovered gates made up a whole block, the engine has fewer blocks than the user."""

    def candidate(self, move: Sequence[int]) -> None:
        self._trace.decide(*move, note="candidate")

    def win(self, winner: Player, depth: int) -> None:
        """Report that a player wins the current play, as a solution or a conflict."""
        tell = self._trace.solution if winner is EXISTS else self._trace.conflict
        if depth < len(self._blocks):
            block = self._users_block[depth]
            tell(note=f"{winner.opponent.symbol} has no candidate left for block {block + 1}", block=block)
        else:
            tell(note="the last block decides the output" if self._blocks else "the matrix is constant")

    def refinement(self, winner: Player, depth: int, counter_move: Sequence[int], condition: Sequence[Node]) -> None:
        self._trace.backtrack(sum(len(outer.variables) for outer in self._blocks[:depth]), winner)
        block = self._users_block[depth]
        note = f"block {block + 1} rules out every move under a condition of {counted(len(condition), 'gate')}"
        self._trace.remark(EventKind.REFINE, note, counter_move, block=block, gates=self._wires_under(condition))

    def _wires_under(self, roots: Sequence[Node]) -> list[int]:
        """Return the user's gates and variables that these nodes are, or are built from, the nearest first."""
        waiting = deque(dict.fromkeys(map(abs, roots)))
        seen = set(waiting)
        wires = []
        while waiting:
            node = waiting.popleft()
            content = self._nodes[node]
            if isinstance(content, int):
                wires.append(content)
            elif content and node in self._gate_at:
                wires.append(self._gate_at[node])
            elif len(seen) < _MOST_NODES_VISITED:
                parts = [part for part in map(abs, content) if part not in seen]
                seen.update(parts)
                waiting.extend(parts)
        return wires
