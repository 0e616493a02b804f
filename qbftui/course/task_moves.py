"""A formula's moves by name, each with its options. A variable is a move whose options are 0 and 1."""

from collections.abc import Container, Sequence
from itertools import groupby
from typing import NamedTuple

from solvers.formula import BinaryOptions, Formula, Outline, Player, Value
from solvers.notation.printer import show_name
from solvers.text import listed

_MOST_OPTIONS_LISTED = 12


class TaskMove(NamedTuple):
    """A move of a puzzle's formula: a value or a single variable, with its player and block."""

    player: Player
    depth: int
    value: Value
    is_bit: bool

    @property
    def name(self) -> str:
        return self.value.name

    @property
    def options(self) -> str:
        """The options as they are declared, such as `0..3` or `none light heavy`. Empty for a single variable."""
        options = self.value.options
        if self.is_bit:
            return ""
        if isinstance(options, BinaryOptions) and isinstance(options.labels, range):
            return f"{options.labels[0]}..{options.labels[-1]}"
        labels = [option.label for option in options[:_MOST_OPTIONS_LISTED]]
        return " ".join(labels) + " …" * (len(options) > len(labels))

    def label(self, true: Container[int]) -> str:
        option = self.value.option(true)
        return option.label if option else "?"

    def literals(self, place: int) -> tuple[int, ...]:
        """Return the literals that encode the option with this index."""
        return self.value.move(self.value.options[place])

    def place_of(self, label: str) -> int | None:
        """Return the index of the option with this label, or None. The options must be encoded in binary."""
        option = self.value.labelled({"true": "1", "false": "0"}.get(label, label) if self.is_bit else label)
        return sum(1 << bit for bit, literal in enumerate(option.literals) if literal > 0) if option else None


def moves_of(formula: Formula, outline: Outline, hidden: Container[int]) -> list[TaskMove]:
    """Return a formula's moves in the order of play, without the `hidden` variables."""
    moves: dict[str, TaskMove] = {}
    for depth, (player, variables) in enumerate(formula.game_prefix):
        for variable in (each for each in variables if each not in hidden):
            value = outline.value_of.get(variable)
            bit = Value(formula.name(variable), (variable,), BinaryOptions((variable,), range(2)))
            move = TaskMove(player, depth, value or bit, is_bit=value is None)
            moves.setdefault(move.name, move)
    return list(moves.values())


def blocks_of(moves: Sequence[TaskMove]) -> list[list[TaskMove]]:
    """Group moves by their quantifier block."""
    return [list(block) for _, block in groupby(moves, key=lambda move: move.depth)]


def declared(block: Sequence[TaskMove]) -> str:
    """Return a block's moves as the notation declares them, such as `rain windy, layers in 0..3`."""
    groups = []
    for options, members in groupby(block, key=lambda move: move.options):
        names = " ".join(show_name(move.name) for move in members)
        groups.append(f"{names} in {options}" if options else names)
    return ", ".join(groups)


def told(moves: Sequence[TaskMove], true: Container[int]) -> list[str]:
    """Return a line for each block that has been played, such as `∀ rain = 1, windy = 0`."""
    lines = []
    for block in blocks_of([move for move in moves if move.value.option(true)]):
        settings = [f"{move.name} = {move.label(true)}" for move in block]
        lines.append(f"{block[0].player.symbol} {listed(settings, most=30)}")
    return lines
