"""Steps for the gates and helpers whose names say nothing, read from the named variables around them."""

from collections import Counter, defaultdict
from collections.abc import Hashable

from solvers.explaining.axis import Axis, axis_of
from solvers.explaining.matrix import Row, RowMatrix


def with_nameless(matrix: RowMatrix, axis: Axis) -> Axis:
    rows = list(matrix.rows.values())
    followers = {apart: _followers(matrix, axis, apart) for apart in (1, 2)}
    apart = max(followers, key=lambda each: len(followers[each]))
    chains: defaultdict[int, dict[int, int]] = defaultdict(dict)
    pairs = [(rows[place], rows[later]) for place, later in _filled(followers[apart], rows).items()]
    for variable, (first, link) in axis_of(pairs).places.items():
        if variable not in matrix.names.family:
            chains[first][variable] = apart * link
    first_steps = _first_steps(rows, axis)
    places = dict(axis.places)
    for track, chain in enumerate(chains.values(), len(places)):
        ((start, _),) = Counter(first_steps[variable] - step for variable, step in chain.items()).most_common(1)
        places.update((variable, (track, start + step)) for variable, step in chain.items())
    return Axis(places, axis.is_from_names)


def _followers(matrix: RowMatrix, axis: Axis, apart: int) -> dict[int, int]:
    """For the place of a row, that of the row which is the same so many steps later, but for what has no name."""
    alike: defaultdict[tuple[Hashable, int], list[int]] = defaultdict(list)
    for place, row in enumerate(matrix.rows.values()):
        matrix.tick()
        if (step := axis.step(row)) is not None:
            alike[_outward(matrix, axis, row, step), step].append(place)
    followers: dict[int, int] = {}
    for (outward, step), places in alike.items():
        later = alike.get((outward, step + apart), [])
        if len(later) == len(places):
            followers.update(zip(places, later, strict=True))
    return followers


def _outward(matrix: RowMatrix, axis: Axis, row: Row, step: int) -> Hashable:
    def describe(literal: int) -> Hashable:
        if place := axis.places.get(abs(literal)):
            return literal > 0, place[0], place[1] - step
        return literal if abs(literal) in matrix.names.family else literal > 0

    return row.operator, *map(describe, (row.output, *row.literals))


def _filled(followers: dict[int, int], rows: list[Row]) -> dict[int, int]:
    """The rows beside one that is followed are followed at the same distance, for as long as the two runs look alike.

    That takes in the mistake, which matches nothing by itself.
    """
    filled = dict(followers)
    for direction in (1, -1):
        for place, later in followers.items():
            place, later = place + direction, later + direction
            while (
                place not in filled
                and 0 <= min(place, later) <= max(place, later) < len(rows)
                and _look_alike(rows[place], rows[later])
            ):
                filled[place] = later
                place, later = place + direction, later + direction
    return filled


def _look_alike(row: Row, other: Row) -> bool:
    return row.operator == other.operator and abs(len(row.literals) - len(other.literals)) <= 1


def _first_steps(rows: list[Row], axis: Axis) -> dict[int, int]:
    """The step of the row that first mentions each variable, or else of the last row before it that has one."""
    steps: dict[int, int] = {}
    step = axis.steps[0]
    for row in rows:
        own = axis.step(row)
        step = step if own is None else own
        for variable in row.variables:
            steps.setdefault(variable, step)
    return steps
