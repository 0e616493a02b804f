"""The outcome of checking a recorded run."""

from collections.abc import Sequence
from typing import NamedTuple


class RunFault(NamedTuple):
    """A step, counted from 1, and what is wrong with it. `reason` is written like an event's note."""

    step: int
    reason: str


class RunReport(NamedTuple):
    """What checking a run found. `truth` is that of the formula, if there is a fault and an engine could decide it."""

    steps: int
    fault: RunFault | None
    unchecked: Sequence[int]
    truth: bool | None = None
    excused: Sequence[RunFault] = ()
    """The steps that no rule of the textbook allows, and that do not change who wins."""
