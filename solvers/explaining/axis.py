"""A loop of a generator: which variable is which other one, a step later."""

from collections import Counter
from functools import cached_property

from solvers.explaining.matrix import Row

Pairs = list[tuple[Row, Row]]


class Axis:
    """One loop. A variable on it has a track, which it shares with itself at other steps, and a step.

    Steps of different tracks can be compared only if they are read from names.
    """

    def __init__(self, places: dict[int, tuple[int, int]], is_from_names: bool = False) -> None:
        self.places = places
        self.is_from_names = is_from_names
        self.variables = {place: variable for variable, place in places.items()}

    @cached_property
    def steps(self) -> list[int]:
        return sorted({step for _, step in self.variables})

    def step(self, row: Row) -> int | None:
        if row.output in self.places:
            return self.places[row.output][1]
        return max((self.places[each][1] for each in row.variables if each in self.places), default=None)

    def shift(self, literal: int, steps: int) -> int | None:
        """The literal so many steps later, if there is one. One that is not on the axis stays."""
        if abs(literal) not in self.places:
            return literal
        track, step = self.places[abs(literal)]
        variable = self.variables.get((track, step + steps))
        return variable and (variable if literal > 0 else -variable)

    def shift_row(self, row: Row, steps: int) -> Row | None:
        literals = tuple(shifted for literal in row.literals if (shifted := self.shift(literal, steps)))
        output = self.shift(row.output, steps)
        return None if output is None or len(literals) < len(row.literals) else Row(literals, row.operator, output)


def axis_of(pairs: Pairs) -> Axis:
    """From rows and their likes a step later. A track is known by its first variable."""
    votes: Counter[tuple[int, int]] = Counter()
    for row, later in pairs:
        if len(row.literals) == len(later.literals):
            votes.update(2 * [*zip(row.variables, later.variables, strict=True)])
        elif row.literals and later.literals:
            votes.update((row.variables[end], later.variables[end]) for end in (0, -1))
    following: dict[int, int] = {}
    followers: set[int] = set()
    for (variable, later_variable), _ in votes.most_common():
        if variable not in following and later_variable not in followers:
            following[variable] = later_variable
            followers.add(later_variable)
    places = {}
    for first in following.keys() - followers:
        variable, step = first, 0
        while variable:
            places[variable] = first, step
            variable, step = following.get(variable, 0), step + 1
    return Axis(places)
