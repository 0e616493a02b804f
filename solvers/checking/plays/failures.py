"""What is found when a formula and an example play disagree."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, StrEnum, auto
from typing import NamedTuple

from solvers.checking.plays.constraints import Demand
from solvers.checking.plays.examples import ExamplePlay, PlayLine


class FailureKind(StrEnum):
    """How a play fails. Those that locate a mistake most closely come first."""

    ORDER = "order"
    """The prefix gives a move to the other player, or at another time."""
    REJECTED = "rejected"
    """∃ should win with the play's values, and cannot."""
    ACCEPTED = "accepted"
    """∀ should win, and ∃ wins."""


class ClueKind(Enum):
    """The part that a constraint has in a failure."""

    BROKEN = auto()
    """It is one of a minimal set that the play's values cannot satisfy."""
    COMPUTES = auto()
    """Its gates compute another value than the expected one."""
    FORCES = auto()
    """It forbids the expected value."""
    LET_OFF = auto()
    """It could have demanded the expected value, but other literals satisfy it."""
    UNUSED = auto()
    """It would have stopped ∃, but the output does not depend on it."""
    ASSUMPTION = auto()
    """It is ∀'s duty, and ∀ has broken it."""
    MET = auto()
    """It looks like a part of the goal, and it holds."""


class Clue(NamedTuple):
    """A constraint and the gates below it that matter, with the true `literals` that decide it."""

    kind: ClueKind
    demands: Sequence[Demand]
    literals: Sequence[int] = ()


@dataclass(frozen=True)
class PlayFailure:
    """Where one play and the formula part."""

    play: ExamplePlay
    kind: FailureKind
    line: PlayLine | None = None
    """The line at which it goes wrong. With none, that is the line that names the winner."""
    literal: int = 0
    """The move that is out of order, or the right value that is refused or that ∃ evades."""
    clues: Sequence[Clue] = ()
    chosen: Sequence[int] = ()
    """Values of variables that the play leaves open: those of ∀ at which it goes wrong, or those with which ∃ wins."""
    other_move: int = 0
    """For a move at the wrong time, a move that the prefix has on its wrong side."""
    other_play: ExamplePlay | None = None
    """For a value that is quantified too early, a play that needs it the other way."""

    @property
    def line_number(self) -> int:
        """The number of the line at which the play goes wrong."""
        return self.line.number if self.line else self.play.winner_line
