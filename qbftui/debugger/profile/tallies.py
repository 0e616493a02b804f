"""Counts of what a run did, for each block, rule and variable, and for each stretch of the run."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field

NO_BLOCK = -1
"""Where the work goes that comes before any decision, or after the last step."""

_MOST_PHASES = 32


@dataclass(slots=True)
class Tally:
    """The counts of each kind of step. `effort` is in seconds if the run is timed, and otherwise in steps."""

    effort: float = 0
    steps: int = 0
    tries: int = 0
    forced: int = 0
    conflicts: int = 0
    solutions: int = 0
    refinements: int = 0
    learned: int = 0

    def add(self, other: Tally) -> None:
        """Add another tally's counts to these."""
        self.effort += other.effort
        self.steps += other.steps
        self.tries += other.tries
        self.forced += other.forced
        self.conflicts += other.conflicts
        self.solutions += other.solutions
        self.refinements += other.refinements
        self.learned += other.learned


def total_of(tallies: Iterable[Tally]) -> Tally:
    total = Tally()
    for tally in tallies:
        total.add(tally)
    return total


Tallies = defaultdict[int, Tally]


def _tallies() -> Tallies:
    return defaultdict(Tally)


@dataclass
class Phase:
    """A stretch of the run. Each event counts for one block, and for any number of rules and variables."""

    blocks: Tallies = field(default_factory=_tallies)
    rules: Tallies = field(default_factory=_tallies)
    variables: Tallies = field(default_factory=_tallies)

    @property
    def total(self) -> Tally:
        return total_of(self.blocks.values())

    def add(self, other: Phase) -> None:
        for own, more in (self.blocks, other.blocks), (self.rules, other.rules), (self.variables, other.variables):
            for key, tally in more.items():
                own[key].add(tally)


class Phases:
    """A run of any length in a few phases of about equal effort: when they get too many, neighbours are joined."""

    def __init__(self, first_length: float) -> None:
        self.all = [Phase()]
        self.ends_at = self._length = first_length
        """The run's effort at which the last phase is full."""

    def begin_next(self, effort: float) -> Phase:
        """Start a new phase of the run. If there are too many, merge them in pairs first."""
        if len(self.all) == _MOST_PHASES:
            for earlier, later in zip(self.all[::2], self.all[1::2], strict=True):
                earlier.add(later)
            self.all = self.all[::2]
            self._length = max(2 * self._length, 2 * effort / _MOST_PHASES)
        self.all.append(Phase())
        self.ends_at = effort + self._length
        return self.all[-1]
