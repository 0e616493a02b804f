"""The outcome of checking a recorded run."""

from collections.abc import Sequence
from typing import NamedTuple


class RunFault(NamedTuple):
    """An unsound step, counted from 1. `reason` is written like an event's note."""

    step: int
    reason: str


class RunReport(NamedTuple):
    """What checking a run found. `truth` is that of the formula, if there is a fault and an engine could decide it."""

    steps: int
    fault: RunFault | None
    unchecked: Sequence[int]
    truth: bool | None = None
