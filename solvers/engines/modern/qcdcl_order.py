"""Which literal `qcdcl` decides next.

These were tried, and lost on as many files as they won: deciding in prefix order, always or after every other restart;
choosing first values by counts of literals; and moving every variable of a derivation to the front.
"""

from collections.abc import Iterable
from itertools import count, filterfalse

from solvers.engines.modern.qcdcl_trail import WatchedTrail


class DecisionOrder:
    """The variable move-to-front heuristic, with phase saving. It starts in prefix order, with every value false.

    If `is_fixed`, it stays so. A variable that depends on open ones gives its turn to the foremost of those.
    """

    def __init__(self, variables: Iterable[int], trail: WatchedTrail, is_fixed: bool) -> None:
        self._is_fixed = is_fixed
        self._trail = trail
        self._clock = count()
        self._stamps = dict(zip(reversed(list(variables)), self._clock, strict=False))
        """The foremost variable is the last, and has the highest stamp."""
        self._was_true: set[int] = set()
        self._rewind()

    def _rewind(self) -> None:
        not_true = filterfalse(self._trail.true.__contains__, reversed(self._stamps))
        self._open = filterfalse(self._trail.false.__contains__, not_true)
        self._wanted: list[int] = []

    def move_to_front(self, literals: Iterable[int]) -> None:
        """Put these variables first in the order."""
        if self._is_fixed:
            return
        for variable in sorted(set(map(abs, literals)), key=self._stamps.__getitem__):
            del self._stamps[variable]
            self._stamps[variable] = next(self._clock)
        self._rewind()

    def put_back(self, literals: list[int]) -> None:
        """Make variables that were taken off the trail available again, and remember their values."""
        if not self._is_fixed:
            self._was_true.difference_update(map(abs, literals))
            self._was_true.update(literals)
        self._rewind()

    def next(self) -> int | None:
        """Return the literal to decide, or None if every variable is set."""
        trail, wanted = self._trail, self._wanted
        while True:
            if not wanted:
                if (foremost := next(self._open, None)) is None:
                    return None
                wanted.append(foremost)
            variable = wanted[-1]
            if variable in trail.true or variable in trail.false:
                wanted.pop()
            elif awaited := trail.dependencies[variable] - trail.true - trail.false:
                wanted += sorted(set(map(abs, awaited)), key=self._stamps.__getitem__)
            else:
                return variable if variable in self._was_true else -variable
