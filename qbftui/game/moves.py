"""A move: what it is, how users type it, and how they read it."""

from collections.abc import Sequence
from enum import StrEnum
from typing import NamedTuple

from qbftui.game.position import Literals, Position
from solvers.formula import Option, Player
from solvers.outline.wording import plays
from solvers.text import listed, quoted
lazy from solvers.notation.moves import IllegalMove, MoveParser, UnknownName, split_words, truth_sign

__all__ = ["Author", "IllegalMove", "Move", "names_a_value", "parse_move", "show_move"]


class Author(StrEnum):
    """The chooser of a move: its player, the engine at the user's request, or the game itself."""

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


def parse_move(text: str, position: Position) -> list[int]:
    """Return the literals of a typed move: `t` or `f`, an open option's label, or words such as `a -b coat=heavy`.

    An exact match always wins. Letter case is ignored only in an option's label, and only if that leaves no doubt.
    """
    text = text.strip()
    parser = MoveParser(position.formula, position.outline.values)
    if option := _open_option(text, position, parser):
        return list(option.literals)
    is_a_name = text != text.lower() and parser.literal(text)
    if (sign := truth_sign(text)) and not text.isdecimal() and not is_a_name:
        return [sign * variable for variable in position.due_variables()[:1]]
    try:
        return parser.parse(text)
    except IllegalMove as error:
        if option := _open_option_in_any_case(text, position):
            return list(option.literals)
        if isinstance(error, UnknownName) and (options := position.options()):
            labels = listed([option.label for option in options], 12)
            raise IllegalMove(f"{quoted(error.word)} is not open. Choose from {labels}.") from None
        raise


def names_a_value(text: str, position: Position) -> bool:
    """Return whether a typed move speaks of a value, and could not be taken for variables."""
    parser = MoveParser(position.formula, position.outline.values)
    words = [word.rstrip(",") for word in split_words(text) if not parser.literal(word)]
    if not words:
        return False
    if words[0].partition("=")[0] in parser.values or _open_option(text, position, parser):
        return True
    return not truth_sign(text) and _open_option_in_any_case(text, position) is not None


def _spellings(label: str) -> set[str]:
    """Return the ways to type an option: `coat=heavy` and `heavy`."""
    label = label.replace(" ", "")
    return {label, label.partition("=")[2] or label}


def _open_option(text: str, position: Position, parser: MoveParser) -> Option | None:
    """Return the open option with exactly this label, unless the text also means a variable of the user's file."""
    formula = position.formula
    is_all_named = position.board or formula.domains or (formula.circuit and formula.stated.values)
    if not is_all_named and (truth_sign(text) or parser.literal(text)):
        return None
    wanted = text.replace(" ", "")
    return next((option for option in position.options() if wanted in _spellings(option.label)), None)


def _open_option_in_any_case(text: str, position: Position) -> Option | None:
    """Return the open option whose label differs from the text in letter case alone, if no other label does."""
    wanted, options = text.replace(" ", "").casefold(), position.options()
    matches = [option for option in options if wanted in _spellings(option.label.casefold())]
    if len(matches) != 1:
        return None
    value = position.outline.value_of.get(abs(matches[0].literals[0]))
    labels = {option.label for option in value.options} if value else set()  # Also those that are not open.
    alike = [label for label in labels if label.replace(" ", "").casefold() in _spellings(wanted)]
    return matches[0] if len(alike) <= 1 else None


def show_move(literals: Sequence[int], position: Position, most: int = 6) -> str:
    """Return a move as text, by its values or its name on the board. The position may be before or after it."""
    outline, whole = position.outline, dict.fromkeys(position.whole_moves(literals))
    values = {value.name: value for lit in literals if (value := outline.value_of.get(abs(lit)))}.values()
    if position.board and (labels := [option.label for value in values if (option := value.option(whole))]):
        return ", ".join(labels)
    return plays.show_values(position.formula, outline, whole, most)
