"""A board and its moves, as data. Nothing here knows any particular game."""

import re
from collections.abc import Container, Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

from solvers.formula import EXISTS, Formula, Option, Value

CELL = re.compile(r"\{([^{}]+)\}")
"""A cell in a picture."""
EMPTY = "."
OWN_MARK = "$"
"""In a move's `needs` and `marks`: the mark of whoever makes it."""


class BoardMove(NamedTuple):
    """A move: the cell that selects it, the marks that it `needs`, and the `marks` that it leaves.

    `code` has a 0 or a 1 for each variable of a turn.
    """

    label: str
    code: str
    cell: str | None
    needs: Mapping[str, str]
    marks: Mapping[str, str]


class Turn(NamedTuple):
    """One turn of a board game: the player's mark, and the variables that encode the move."""

    variables: tuple[int, ...]
    mark: str

    def literals(self, move: BoardMove) -> tuple[int, ...]:
        """Return the literals that make a move in this turn."""
        return tuple(v if bit == "1" else -v for v, bit in zip(self.variables, move.code, strict=True))

    def resolve(self, marks: Mapping[str, str]) -> dict[str, str]:
        """Replace the placeholder for the mover's mark by this turn's mark."""
        return {cell: self.mark if mark == OWN_MARK else mark for cell, mark in marks.items()}


class BoardState(NamedTuple):
    """The marks on the cells, the moves that led there, and the next turn with its legal moves."""

    marks: dict[str, str]
    history: list[tuple[Turn, BoardMove]]
    turn: Turn | None
    legal: list[BoardMove]

    def options(self) -> list[Option]:
        """Return the legal moves as options to choose from."""
        return [Option(move.label, self.turn.literals(move)) for move in self.legal] if self.turn else []


@dataclass(frozen=True)
class Board:
    """The cells, moves and turns of a board game. `picture` is its text, with `{name}` wherever a cell is drawn."""

    picture: tuple[str, ...]
    start: Mapping[str, str]
    moves: tuple[BoardMove, ...]
    turns: tuple[Turn, ...]

    def state(self, true: Container[int]) -> BoardState:
        """Replay the moves that the true literals encode, and return the resulting board."""
        marks = dict(self.start)
        history: list[tuple[Turn, BoardMove]] = []
        for turn in self.turns:
            legal = [move for move in self.moves if turn.resolve(move.needs).items() <= marks.items()]
            if not all(v in true or -v in true for v in turn.variables):
                return BoardState(marks, history, turn, legal)
            made = next((move for move in legal if all(lit in true for lit in turn.literals(move))), None)
            if made is None:
                break
            marks |= turn.resolve(made.marks)
            history.append((turn, made))
        return BoardState(marks, history, None, [])

    def outlined(self, formula: Formula) -> Formula:
        """Return the formula with a value for each turn, `move1`, `move2`, …, and ∃'s other variables as helpers."""
        by_code: dict[str, BoardMove] = {}
        for move in self.moves:
            by_code.setdefault(move.code, move)
        values = []
        for number, turn in enumerate(self.turns, 1):
            options = tuple(Option(move.label, turn.literals(move)) for move in by_code.values())
            values.append(Value(f"move{number}", turn.variables, options))
        in_turns = {variable for turn in self.turns for variable in turn.variables}
        values += (value for value in formula.stated.values if in_turns.isdisjoint(value.variables))
        in_values = {variable for value in values for variable in value.variables}
        helpers = frozenset(formula.game_prefix.variables_of(EXISTS)) - in_values
        return replace(formula, stated=replace(formula.stated, values=tuple(values), helpers=helpers))

    def possible_marks(self, cell: str) -> set[str]:
        """Return every mark that can ever stand on a cell."""
        marks = {self.start[cell], *(move.marks[cell] for move in self.moves if cell in move.marks)}
        return marks - {OWN_MARK} | {turn.mark for turn in self.turns if OWN_MARK in marks}
