"""Families of indexed names, such as `board(x,y,t)`, and the generator's loops that run over their indices."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

Index = int | str

TIME = 0
"""The number of the loop that counts the steps of a game or a plan."""


class Slot(NamedTuple):
    """The place of one index in a family's names."""

    before: str
    """The text between the previous index and this one."""
    label: str
    """The word that marks this index, such as the `t` of `t2`."""
    is_number: bool


@dataclass(eq=False)
class Family:
    """Variables whose names differ only in their indices."""

    stem: str
    slots: tuple[Slot, ...]
    end: str
    """The text after the last index."""
    members: dict[int, tuple[Index, ...]]
    """The indices of each variable, in the order of the prefix."""
    shares_stem: bool = False
    """Whether another family has the same stem."""
    loops: dict[int, int] = field(default_factory=dict)
    """For each loop that runs over one of the indices, the position of that index."""
    stride: int = 1
    """Over how many steps a member hands on its value: 2 where the players take turns in one family."""

    @property
    def time_slot(self) -> int | None:
        """The position of the index that counts the steps, if there is one."""
        return self.loops.get(TIME)

    def written(self, indices: Iterable[Index]) -> str:
        """Return the name that has these indices, punctuated as the family's names are."""
        return "".join(f"{slot.before}{index}" for slot, index in zip(self.slots, indices, strict=True)) + self.end


class Loop:
    """One loop of a generator, which says which variable is the same thing at another step.

    `places` gives each variable a series and a step. `board(1,2,3)` and `board(1,2,4)` are of one series.
    """

    def __init__(self, places: Mapping[int, tuple[int, int]], strides: Mapping[int, int] | None = None) -> None:
        self.places = places
        self.variables = {place: variable for variable, place in places.items()}
        self._strides = strides or {}

    @staticmethod
    def over(families: Iterable[Family], number: int) -> Loop:
        """Build the loop that has this number in `Family.loops`. A series is numbered by its first variable."""
        places: dict[int, tuple[int, int]] = {}
        strides: dict[int, int] = {}
        for family in families:
            if (slot := family.loops.get(number)) is None:
                continue
            firsts: dict[Hashable, int] = {}
            for variable, indices in family.members.items():
                series = firsts.setdefault(indices[:slot] + indices[slot + 1 :], variable)
                places[variable] = series, int(indices[slot])
            strides.update(dict.fromkeys(firsts.values(), family.stride if number == TIME else 1))
        return Loop(places, strides)

    @cached_property
    def steps(self) -> list[int]:
        """All the steps that some variable has, in rising order."""
        return sorted({step for _, step in self.variables})

    def step_of(self, literal: int) -> int | None:
        """Return the step of a literal's variable, or None if the loop does not run over it."""
        place = self.places.get(abs(literal))
        return place[1] if place else None

    def shift(self, literal: int, steps: int) -> int | None:
        """Return the same literal so many steps later, or None if there is none. One outside the loop is unchanged."""
        if abs(literal) not in self.places:
            return literal
        series, step = self.places[abs(literal)]
        variable = self.variables.get((series, step + steps))
        return variable and (variable if literal > 0 else -variable)

    @cached_property
    def previous(self) -> dict[int, int]:
        """For each variable, the earlier one of its series whose value it takes over."""
        chains: defaultdict[tuple[int, int], list[int]] = defaultdict(list)
        for (series, step), variable in sorted(self.variables.items()):
            chains[series, step % self._strides.get(series, 1)].append(variable)
        return {later: earlier for chain in chains.values() for earlier, later in pairwise(chain)}
