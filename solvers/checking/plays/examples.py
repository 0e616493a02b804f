"""Example plays once they are read: their moves and expectations as literals of a formula."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from solvers.formula import Formula, Gate, Outline, Player, Prefix, Rule


class PlayLine(NamedTuple):
    """A line of a play: a turn of `player`, or with no player an expectation. All its `literals` should be true.

    An assertion has one literal, that of the gate which computes it. `lets` are the formula's definitions of
    numbers and options that it reads: those have no gate of their own, and were compiled into the assertion.
    """

    player: Player | None
    literals: tuple[int, ...]
    number: int
    text: str
    lets: tuple[Rule, ...] = ()


@dataclass(frozen=True)
class ExamplePlay:
    """A play of the real game, and who should win it."""

    lines: tuple[PlayLine, ...]
    winner: Player
    winner_line: int

    @property
    def first_line(self) -> int:
        """The number of the line on which the play starts."""
        return self.lines[0].number if self.lines else self.winner_line

    @cached_property
    def turns(self) -> list[PlayLine]:
        """The lines that make moves."""
        return [line for line in self.lines if line.player]

    @cached_property
    def expectations(self) -> list[PlayLine]:
        """The `expect` and `assert` lines."""
        return [line for line in self.lines if not line.player]

    @cached_property
    def moves(self) -> list[int]:
        """The literals of all turns, in order."""
        return [literal for turn in self.turns for literal in turn.literals]

    def given(self, prefix: Prefix) -> list[int]:
        """Return the literals that ∃ cannot change: all moves, and what is expected of ∀'s variables."""
        expected = (literal for line in self.expectations for literal in line.literals)
        return [*self.moves, *filter(prefix.universals.__contains__, expected)]

    @cached_property
    def line_of(self) -> dict[int, PlayLine]:
        """For each literal that the play states, in order, the first line that states it."""
        lines: dict[int, PlayLine] = {}
        for line in self.lines:
            for literal in line.literals:
                lines.setdefault(literal, line)
        return lines


@dataclass(frozen=True)
class Examples:
    """The plays of one file, read for one formula.

    `gates` compute the assertions. They are numbered after the formula's variables, each after its inputs.
    """

    formula: Formula
    outline: Outline
    source: str
    plays: Sequence[ExamplePlay]
    gates: Mapping[int, Gate]
