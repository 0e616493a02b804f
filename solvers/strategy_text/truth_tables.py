"""Functions of a few variables as truth tables: bit r of an integer is the value in row r."""

from collections.abc import Sequence
from functools import cache

Cube = tuple[int, ...]


class Tables:
    """The truth tables over some variables. In row r, the i-th variable has the value of r's i-th bit."""

    def __init__(self, variables: Sequence[int]) -> None:
        self.variables = variables
        self.full = (1 << (1 << len(variables))) - 1
        self.columns = {variable: _column(place, len(variables)) for place, variable in enumerate(variables)}
        self._strides = {variable: 1 << place for place, variable in enumerate(variables)}

    def cofactors(self, table: int, variable: int) -> tuple[int, int]:
        """Return the function with a variable set false, and with it set true."""
        column, stride = self.columns[variable], self._strides[variable]
        low, high = table & ~column, table & column
        return low | low << stride, high | high >> stride

    def cover(self, table: int, most: int) -> list[Cube] | None:
        """Return an irredundant sum of products (Minato and Morreale), or None if it takes more than `most` cubes."""
        cubes: list[Cube] = []

        def between(lower: int, upper: int, place: int, cube: Cube) -> int:
            """Add cubes that cover all of `lower` and stay within `upper`, and return the rows that they cover."""
            if not lower or len(cubes) > most:
                return 0
            if upper == self.full:
                cubes.append(cube)
                return self.full
            variable = self.variables[place]
            lower_0, lower_1 = self.cofactors(lower, variable)
            upper_0, upper_1 = self.cofactors(upper, variable)
            only_1 = between(lower_1 & ~upper_0, upper_1, place + 1, (*cube, variable))
            only_0 = between(lower_0 & ~upper_1, upper_0, place + 1, (*cube, -variable))
            both = between(lower_0 & ~only_0 | lower_1 & ~only_1, upper_0 & upper_1, place + 1, cube)
            return only_0 & ~self.columns[variable] | only_1 & self.columns[variable] | both

        between(table, table, 0, ())
        return cubes if len(cubes) <= most else None


@cache
def _column(place: int, count: int) -> int:
    stride = 1 << place
    return int(("1" * stride + "0" * stride) * (1 << (count - place - 1)), 2)
