"""Why a strategy made a move in one particular play."""

from collections.abc import Collection, Iterable

from solvers.strategy.strategy import Strategy
from solvers.strategy.tables import Cube

_MOST_WIRES_FOLLOWED = 400_000


def justify(strategy: Strategy, variables: Iterable[int], true: Collection[int]) -> dict[int, Cube]:
    """For each variable, moves of the opponent that are enough to explain its value in this play."""
    logic = strategy.logic
    roots = {variable: strategy.function(variable) for variable in variables}
    holding = logic.evaluate(true, max(map(abs, roots.values()), default=0))
    reasons: dict[int, Cube] = {}
    followed = 0
    for variable, root in roots.items():
        waiting, seen, cube = [abs(root)], set(), []
        while waiting:
            if (node := waiting.pop()) in seen:
                continue
            seen.add(node)
            content = logic.nodes[node]
            if isinstance(content, int):
                cube.append(content if node in holding else -content)
                continue
            followed += len(content)
            failing = [abs(part) for part in content if part not in holding]
            waiting.extend([min(failing, key=lambda part: part not in seen)] if failing else map(abs, content))
        reasons[variable] = tuple(sorted(cube, key=abs))
        if followed > _MOST_WIRES_FOLLOWED:
            break
    return reasons
