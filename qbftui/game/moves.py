"""A move: what it is, how users type it, and how they read it."""

import re
from collections.abc import Sequence
from enum import StrEnum
from typing import NamedTuple

from qbftui.game.position import Literals, Position
from solvers.errors import QbfError
from solvers.formula import Formula, Option, Player, Value
from solvers.outline.wording import plays
from solvers.text import listed, quoted

_SIGNS = {"t": 1, "true": 1, "1": 1, "f": -1, "false": -1, "0": -1}


class Author(StrEnum):
    """Who chose a move."""

    PLAYER = "player"
    """Whoever holds that side: the user or the opponent."""
    ENGINE = "engine"
    """The engine, because the user asked it to."""
    AUTOMATIC = "automatic"
    """The engine, unasked: only helpers were left to set."""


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
    """The literals meant by `t` or `f`, by a named move, or by words such as `a -b 7 c=0 coat=heavy`."""
    text = text.strip()
    if option := _find_option(text, position):
        return list(option.literals)
    if text.lower() in _SIGNS and not text.isdecimal():
        return [_SIGNS[text.lower()] * variable for variable in position.playable()[:1]]
    if literal := _find_literal(text, position.formula):
        return [literal]
    if literals := _spell_value(text, position):
        return literals
    return [literal for word in _words(text) for literal in _parse_word(word, position)]


def names_a_value(text: str, position: Position) -> bool:
    """Whether a typed move speaks of a value, and could not be taken for variables."""
    words = [word.rstrip(",") for word in _words(text) if not _find_literal(word, position.formula)]
    names = {value.name for value in position.outline.values}
    return bool(words) and (words[0].partition("=")[0] in names or _find_option(text, position) is not None)


def _words(text: str) -> list[str]:
    words = [word for word in re.sub(r"\s*=\s*", "=", text).split() if word != ","]
    if len(words) > 1 and words[-1] == "0":  # A line of DIMACS, or of a solver's output.
        return words[1:-1] if words[0] in "Vv" else words[:-1]
    return words


def _find_option(text: str, position: Position) -> Option | None:
    """An open move by its label alone, unless that also means a variable which the user's file knows."""
    formula = position.formula
    is_all_named = position.board or formula.domains or (formula.circuit and formula.stated.values)
    if not is_all_named and (text.lower() in _SIGNS or _find_literal(text, formula)):
        return None
    wanted = text.replace(" ", "").casefold()
    for option in position.options():
        label = option.label.replace(" ", "").casefold()
        if wanted in (label, label.partition("=")[2] or label):
            return option
    return None


def _find_literal(word: str, formula: Formula) -> int | None:
    name, _, setting = word.rpartition("=")
    sign = _SIGNS.get(setting.strip().lower())
    if (literal := formula.find_literal(word)) or not sign:
        return literal
    literal = formula.find_literal(name.strip())
    return literal and literal * sign


def _spell_value(word: str, position: Position) -> list[int]:
    """The literals of `coat=heavy`, or none if there is no such value or option."""
    name, _, label = word.partition("=")
    value = _value_named(name.strip(), position)
    option = value.labelled(label.strip()) if value else None
    return list(value.move(option)) if value and option else []


def _value_named(name: str, position: Position) -> Value | None:
    return next((value for value in position.outline.values if value.name == name), None)


def _parse_word(word: str, position: Position) -> list[int]:
    def meaning(part: str) -> list[int]:
        literal = _find_literal(part, position.formula)
        as_variable, as_value = [literal] if literal else [], _spell_value(part, position)
        return (as_value or as_variable) if position.formula.domains else (as_variable or as_value)

    for parts in ([word], [word.rstrip(",")], word.split(",")):
        meanings = [meaning(part) for part in parts]
        if all(meanings):
            return [literal for each in meanings for literal in each]
    name, _, label = word.rstrip(",").partition("=")
    if value := _value_named(name, position):
        raise IllegalMove(f"{value.name} cannot be {quoted(label)}. Choose from {show_range(value)}.")
    if options := position.options():
        raise IllegalMove(f"{quoted(word)} is not open. Choose from {listed([o.label for o in options], 12)}.")
    raise IllegalMove(f"there is no variable {quoted(word)}. Type t, f, or names such as: a -b c=0")


def show_range(value: Value) -> str:
    """`none, light, heavy`, or for many `0, 1, 2, …, 999`."""
    options = value.options
    labels = [option.label for option in options[:12]]
    return ", ".join(labels if len(options) <= 12 else [*labels[:3], "…", options[-1].label])


def show_move(literals: Sequence[int], position: Position, most: int = 6) -> str:
    """A move in values, or on a board by its name. The position may be before the move or after it."""
    outline, whole = position.outline, dict.fromkeys(literals)
    values = {value.name: value for lit in literals if (value := outline.value_of.get(abs(lit)))}.values()
    for variable in (variable for value in values for variable in value.variables):
        if variable not in whole and -variable not in whole and position.is_set(variable):
            whole[variable if variable in position.true else -variable] = None  # A forced bit belongs to the move.
    if position.board and (labels := [option.label for value in values if (option := value.option(whole))]):
        return ", ".join(labels)
    return plays.show_values(position.formula, outline, whole, most)
