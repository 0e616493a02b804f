"""What is found when a formula and an example play disagree."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, StrEnum, auto
from typing import NamedTuple

from solvers.checking.constraints import Demand
from solvers.checking.plays.examples import ExamplePlay, PlayLine
from solvers.formula import Rule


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


class BlamedRule(NamedTuple):
    """A rule, and the clue that leads to it."""

    rule: Rule
    clue: Clue
    clause: int | None = None
    """The index of its clause that matters here."""
    gate: int = 0
    """The gate that this clause helps to define, if any."""
    failures: int = 0
    """In how many failures of this kind the rule, at any time step, has a share."""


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
    blamed: Sequence[BlamedRule] = ()
    """The rules of the clues, the most suspect first."""

    @property
    def line_number(self) -> int:
        """The number of the line at which the play goes wrong."""
        return self.line.number if self.line else self.play.winner_line
