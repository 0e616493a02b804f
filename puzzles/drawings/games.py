"""The two-player games. The smallest view of most is their board's own picture."""

from collections.abc import Callable, Sequence
from itertools import groupby
from string import ascii_lowercase
from typing import Any

from puzzles.board import EMPTY, Board
from puzzles.drawings.parts import Data, case, cell, otherwise, slot, squares, view
from puzzles.families.encoder import Encoding

_SIDES = {"X": "exists", "O": "forall"}


def _board(encoding: Encoding) -> Board:
    assert encoding.board
    return encoding.board


def _marked(name: str, x: str | Sequence[str], o: str | Sequence[str], empty: str | Sequence[str]) -> Data:
    cases = case(f'{name} == "X"', x, "exists"), case(f'{name} == "O"', o, "forall"), otherwise(empty, "dim")
    return cell(name, *cases)


def _rows_by(board: Board, key: Callable[[str], str]) -> list[list[str]]:
    return [[*row] for _, row in groupby(board.start, key)]


def tic_tac_toe(encoding: Encoding, **_: Any) -> Data:
    board = _board(encoding)
    rows = ["      a         b         c"]
    for number, names in enumerate(_rows_by(board, lambda name: name[1]), 1):
        walls = "  " + "│".join([" " * 9] * 3)
        rows += [walls, f"{number} " + "│".join(map(slot, names)), walls, "  " + "┼".join(["─" * 9] * 3)]
    cross, nought = ["▀▄ ▄▀", "  █  ", "▄▀ ▀▄"], ["▄▀▀▀▄", "█   █", "▀▄▄▄▀"]
    cross, nought, empty = ([line.center(9) for line in shape] for shape in (cross, nought, ["", "·", ""]))
    large = view(rows[:-1], (_marked(name, cross, nought, empty) for name in board.start))
    return {"view": [large, view(board.picture)]}


def hex_game(encoding: Encoding, **_: Any) -> Data:
    board = _board(encoding)
    grid = _rows_by(board, lambda name: name[1])
    size = len(grid)
    rows = ["    " + "   ".join(ascii_lowercase[:size]), "   {top}"]
    for number, names in enumerate(grid, 1):
        indent = "  " * (number - 1)
        rows.append(f"{indent}{number} {{side}}" + "│".join(map(slot, names)) + "{side}")
        rows.append(f"{indent}   " + ("{bottom}" if number == size else "{slope} " + "╱ ╲ " * (size - 1) + "╱ {slope}"))
    edges = [
        cell("top", otherwise(" ".join(["╱ ╲"] * size) + "  X", "exists")),
        cell("bottom", otherwise(" ".join(["╲ ╱"] * size) + "  X", "exists")),
        cell("side", otherwise("┃", "forall")),
        cell("slope", otherwise("╲", "forall")),
    ]
    honeycomb = view(rows, [*edges, *(_marked(name, " X ", " O ", " · ") for name in board.start)])
    return {"view": [honeycomb, view(board.picture)]}


def _until_taken(name: str, shape: Sequence[str], colour: str) -> Data:
    gone = ["·".center(len(shape[0]))]
    return cell(name, case(f'{name} != "{EMPTY}"', shape, colour), otherwise(gone, "faint"))


def nim(encoding: Encoding, **_: Any) -> Data:
    board = _board(encoding)
    heaps = _rows_by(board, lambda name: name[0])
    rows = ["   " + " ".join(f"{number:^4}" for number in range(1, max(map(len, heaps)) + 1))]
    for heap in heaps:
        rows += [f"{heap[0][0]}  " + " ".join(map(slot, heap)), "", ""]
    large = view(rows[:-1], (_until_taken(name, ["▄██▄", "▀██▀"], "yellow") for name in board.start))
    return {"view": [large, view(board.picture)]}


def chomp(encoding: Encoding, **_: Any) -> Data:
    board = _board(encoding)
    poison, *chocolate = board.start
    cells = [cell(poison, otherwise(["▚▚▚▚", "▚▚▚▚"], "red"))]
    cells += (_until_taken(name, ["▄▄▄▄", "████"], "yellow") for name in chocolate)
    rows = squares(_rows_by(board, lambda name: name[1]), 4, 2, gap=(1, 0))
    return {"view": [view(rows, cells), view(board.picture)]}


def geography(encoding: Encoding, **_: Any) -> Data:
    places = [name for name in _board(encoding).start if name != "letter"]
    width = max(map(len, places))
    cells = [cell("letter", otherwise("{letter}", "yellow"))]
    for number, place in enumerate(places):
        name = place.ljust(width)
        cases = [case(f'`{place}` == "{mark}"', f"{mark} {name}", side) for mark, side in _SIDES.items()]
        cases += [case(f'letter == "{place[0].upper()}"', f"· {name}"), otherwise(f"· {name}", "dim")]
        cells.append(cell(f"place{number}", *cases, pick=place))
    slots = [slot(each["name"]) for each in cells[1:]]
    half = (len(slots) + 1) // 2
    two_columns = ("   ".join(slots[row::half]) for row in range(half))
    return {"view": [view(["next letter: {letter}", "", *rows], cells) for rows in (slots, two_columns)]}
