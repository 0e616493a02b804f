"""A move: what it is, how users type it, and how they read it."""

import re
from collections.abc import Sequence
from enum import StrEnum
from typing import NamedTuple

from qbftui.game.position import Literals, Position
from solvers.errors import QbfError
from solvers.formula import Formula, Option, Player
from solvers.text import listed, quoted

_VALUES = {"t": 1, "true": 1, "1": 1, "f": -1, "false": -1, "0": -1}


class Author(StrEnum):
    """Who chose a move."""

    PLAYER = "player"
    """Whoever holds that side: the user or the opponent."""
    ENGINE = "engine"
    """The engine, because the user asked it to."""


class Move(NamedTuple):
    """Literals of one block, which stand on the trail from `start` on. `note` says so if they were a guess."""

    player: Player
    literals: Literals
    start: int
    note: str = ""
    author: Author = Author.PLAYER


class IllegalMove(QbfError):
    """The move cannot be made in this position."""


def parse_move(text: str, position: Position) -> list[int]:
    """The literals meant by `t` or `f`, by a named move, or by words such as `a -b 7 c=0`."""
    text = text.strip()
    if option := _find_option(text, position.options()):
        return list(option.literals)
    if text.lower() in _VALUES and not text.isdecimal():
        return [_VALUES[text.lower()] * variable for variable in position.playable()[:1]]
    if literal := _find_literal(text, position):
        return [literal]
    words = [word for word in re.sub(r"\s*=\s*", "=", text).split() if word != ","]
    if len(words) > 1 and words[-1] == "0":  # A line of DIMACS, or of a solver's output.
        words = words[1:-1] if words[0] in "Vv" else words[:-1]
    return [literal for word in words for literal in _parse_word(word, position)]


def _find_option(text: str, options: list[Option]) -> Option | None:
    wanted = text.replace(" ", "").casefold()
    spellings = ((option, option.label.replace(" ", "").casefold()) for option in options)
    return next((option for option, label in spellings if wanted in (label, label.partition("=")[2] or label)), None)


def _find_literal(word: str, position: Position) -> int | None:
    name, _, value = word.rpartition("=")
    if (literal := position.formula.find_literal(word)) or value.strip().lower() not in _VALUES:
        return literal
    literal = position.formula.find_literal(name.strip())
    return literal and literal * _VALUES[value.strip().lower()]


def _parse_word(word: str, position: Position) -> list[int]:
    for domain in position.formula.domains:
        for value in domain.options:
            if word.rstrip(",") == f"{domain.name}={value.label}":
                return list(domain.move(value))
    for parts in ([word], [word.rstrip(",")], word.split(",")):
        literals = [literal for part in parts if (literal := _find_literal(part, position))]
        if len(literals) == len(parts):
            return literals
    if options := position.options():
        raise IllegalMove(f"{quoted(word)} is not open. Choose from {listed([o.label for o in options], 12)}.")
    raise IllegalMove(f"there is no variable {quoted(word)}. Type t, f, or names such as: a -b c=0")


def show_move(literals: Sequence[int], position: Position, most: int = 6) -> str:
    """A move by its name on the board, or else as values. The position may be before the move or after it."""
    if position.board:
        true = position.true.keys() - {-literal for literal in literals} | set(literals)
        touched = set(map(abs, literals))
        history = position.board.state(true).history
        if labels := [move.label for turn, move in history if touched.intersection(turn.variables)]:
            return ", ".join(labels)
    return show_values(position.formula, literals, most)


def show_values(formula: Formula, literals: Sequence[int], most: int = 6) -> str:
    """`a = 1, b = 0`, or over domains `colour = red`."""
    words: dict[str, None] = {}
    true = set(literals) if formula.domains else ()
    for literal in literals if formula.domains else literals[: most + 2]:
        domain = formula.domain_of.get(abs(literal))
        value = domain and domain.option(true)
        words[f"{domain.name} = {value.label}" if domain and value else formula.show_value(literal)] = None
    return listed([*words], most, len(words if formula.domains else literals))
