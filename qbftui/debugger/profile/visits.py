"""Detecting that a block is being tried one value at a time."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

_MOST_SETTINGS = 1 << 17


class Enumeration(NamedTuple):
    settings: int = 0
    variables: int = 0

    @property
    def is_one_at_a_time(self) -> bool:
        return self.settings >= 4 and 2 * self.settings > 2**self.variables


@dataclass
class _Visit:
    start: int
    """The trail's size before its first decision."""
    decided: list[tuple[int, Sequence[int]]] = field(default_factory=list)
    is_counted: bool = False
    variables: set[int] = field(default_factory=set)
    settings: set[int] = field(default_factory=set)
    """The hashes of the settings that hold all of `variables`."""
    literals: set[int] = field(default_factory=set)


class Visits:
    """Follows a run, and keeps for each block the most settings that were tried under one outer play."""

    def __init__(self) -> None:
        self.longest: dict[int, Enumeration] = {}
        """By block, the most settings that one visit tried one at a time."""
        self._open: dict[int, _Visit] = {}  # From the outermost block in.

    def decide(self, block: int, literals: Sequence[int], trail_size: int) -> None:
        """Note a decision in a block."""
        visits = self._open
        while visits and next(reversed(visits)) > block:
            visits.popitem()
        if (visit := visits.get(block)) is None:
            visit = visits[block] = _Visit(trail_size)
        visit.decided.append((trail_size, literals))
        visit.is_counted = False

    def backtrack(self, size: int) -> None:
        """Note that the trail was cut to a size, and count the settings that this ends."""
        for block in reversed([*self._open]):
            visit = self._open[block]
            if visit.decided and visit.decided[-1][0] >= size and not visit.is_counted:
                self._count(block, visit)
            while visit.decided and visit.decided[-1][0] >= size:
                visit.decided.pop()
            if visit.start < size:
                return
            if visit.start > size:
                del self._open[block]

    def _count(self, block: int, visit: _Visit) -> None:
        """Count the block's current decisions as one setting tried, and update the block's longest enumeration."""
        visit.is_counted = True
        setting = frozenset([literal for _, literals in visit.decided for literal in literals])
        if not setting <= visit.literals and not visit.variables.issuperset(map(abs, setting)):
            visit.variables.update(map(abs, setting))
            visit.settings, visit.literals = set(), set()
        if len(setting) < len(visit.variables) or len(visit.settings) == _MOST_SETTINGS:
            return
        visit.settings.add(hash(setting))
        visit.literals.update(setting)
        so_far = Enumeration(len(visit.settings), len(visit.literals) - len(visit.variables))
        if so_far.is_one_at_a_time and so_far > self.longest.get(block, Enumeration()):
            self.longest[block] = so_far
