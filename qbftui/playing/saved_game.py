"""An unfinished game as the store keeps it. Moves go by name, so that they survive an edit that renumbers."""

import os
from contextlib import suppress
from dataclasses import asdict, fields, replace
from typing import Any, NamedTuple

from puzzles.puzzle import Puzzle
from qbftui.game.game import GameState
from qbftui.game.moves import Author
from qbftui.playing.request import Request
from qbftui.sources import Opened
from solvers.errors import InputError
from solvers.formats.formula_json import formula_from_json, formula_to_json

_MOST_CLAUSES_SAVED = 5_000


class NamedMove(NamedTuple):
    words: list[str]
    author: Author


class Saved(NamedTuple):
    """A saved game as it was read. `opened` holds the formula if it came through a pipe."""

    request: Request
    opened: Opened | None
    moves: list[NamedMove]
    helped: bool


def named_moves(game: GameState) -> list[NamedMove]:
    return [NamedMove([*map(game.formula.show_literal, move.literals)], move.author) for move in game.moves]


def replay(game: GameState, moves: list[NamedMove]) -> int:
    """Make saved moves in a game for as long as they are legal, and return how many were."""
    for count, (words, author) in enumerate(moves):
        literals = [game.formula.find_literal(word) or 0 for word in words]
        if not game.replay([literals], author):
            return count
    return len(moves)


def to_json(request: Request, game: GameState, puzzle: Puzzle | None, helped: bool) -> dict[str, Any] | None:
    """Return a game as the data to save, or None if its formula was piped and is too large to save with it."""
    if request.is_piped and len(game.formula.clauses) > _MOST_CLAUSES_SAVED:
        return None
    paths = {field: os.path.abspath(path) for field, path in request.files.items()}
    if puzzle:
        paths["source"] = puzzle.address
    moves = named_moves(game)
    data = {
        "request": asdict(request) | paths,
        "moves": [move.words for move in moves],
        "authors": [move.author for move in moves],
        "helped": helped,
    }
    return data | {"formula": formula_to_json(game.formula)} if request.is_piped else data


def from_json(data: Any) -> Saved:
    """Read a saved game, or raise an `InputError` if it is damaged.

    Games from earlier releases lack `authors`, and some of the request's fields.
    """
    try:
        given = data["request"]
        request = Request(**{field.name: given[field.name] for field in fields(Request) if field.name in given})
        opened = Opened(formula_from_json(data["formula"])) if "formula" in data else None
        authors = data.get("authors", [Author.PLAYER] * len(data["moves"]))
        pairs = zip(data["moves"], authors, strict=True)
        moves = [NamedMove([*map(str, words)], Author(author)) for words, author in pairs]
        return Saved(replace(request, source="-") if opened else request, opened, moves, bool(data["helped"]))
    except KeyError, TypeError, ValueError, AttributeError:
        raise damaged() from None


def source_of(data: Any) -> str | None:
    """Return the file or puzzle that a saved game was played on, or None if its data is damaged."""
    with suppress(KeyError, TypeError):
        return str(data["request"]["source"])
    return None


def damaged() -> InputError:
    return InputError("this saved game is damaged, and cannot be resumed.")
