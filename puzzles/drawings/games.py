"""Pictures of the two-player games. The text view of most is their board's own picture."""

from collections.abc import Iterable, Iterator
from string import ascii_lowercase
from typing import Any

from puzzles.board import EMPTY, Board
from puzzles.drawings.parts import (
    TILE_SIZE,
    Data,
    box,
    case,
    cell,
    coordinates,
    disc,
    label,
    line,
    otherwise,
    polygon,
    scene,
    slot,
    square_at,
    view,
)
from puzzles.families.board_games import hex_paths
from puzzles.families.encoder import Encoding
from puzzles.families.grids import square_name
from puzzles.pictures.figures import Point

_SIDES = {"X": "exists", "O": "forall"}
_HEXAGON = (0, -2 / 3), (0.5, -1 / 3), (0.5, 1 / 3), (0, 2 / 3), (-0.5, 1 / 3), (-0.5, -1 / 3)


def _board(encoding: Encoding) -> Board:
    assert encoding.board
    return encoding.board


def _holdings(board: Board) -> dict[str, str]:
    """Define `X_a1` as "X holds a1", for each mark and cell."""
    return {f"{mark}_{name}": f'{name} == "{mark}"' for mark in _SIDES for name in board.start}


def _holds_all(mark: str, names: Iterable[str]) -> str:
    return " & ".join(f"{mark}_{name}" for name in names)


def tic_tac_toe(encoding: Encoding, **_: Any) -> Data:
    """Draw crosses and noughts on nine squares, and strike through three in a row."""
    board = _board(encoding)
    shapes = coordinates(3, 3, distance=0.56)
    for name in board.start:
        x, y = square_at(name)
        shapes.append(box((x, y), (0.9, 0.9), "tile", cell=name))
        for slope in (-0.25, 0.25):
            points = (x, y), (x - 0.25, y - slope), (x + 0.25, y + slope)
            shapes.append(line(points, "exists", 0.13, when=f"X_{name}", cell=name))
        shapes.append(disc((x, y), 0.34, "forall", hole=0.2, when=f"O_{name}", cell=name))
    rows = [[f"{letter}{number}" for letter in "abc"] for number in "123"]
    for names in (*rows, *zip(*rows, strict=True), ("a1", "b2", "c3"), ("a3", "b2", "c1")):
        won = " | ".join(_holds_all(mark, names) for mark in _SIDES)
        shapes.append(line([*map(square_at, names)], "", 0.08, when=won))
    return {"let": _holdings(board), "scene": scene(shapes, smallest=4), "view": [view(board.picture)]}


def _hexagon_at(column: float, row: float) -> Point:
    return column + row / 2, row


def _hex_edges(size: int) -> Iterator[Data]:
    """Yield the four bands around the board, in the colour of the player who must join them."""
    first, last = -0.5, size - 0.5
    for middle in (-1, size):
        start = _hexagon_at(first, middle)[0]
        yield box((start + size / 2, middle), (size, 0.5), "exists")
        ends = (middle - 0.25, first), (middle + 0.25, first), (middle + 0.25, last), (middle - 0.25, last)
        yield polygon((0, 0), (_hexagon_at(*corner) for corner in ends), "forall")


def hex_game(encoding: Encoding, position: str, **_: Any) -> Data:
    """Draw stones on a honeycomb between the players' edges, and trace the chain that wins."""
    board, size = _board(encoding), position.count("/") + 1
    shapes = [*_hex_edges(size)]
    for index in range(size):
        shapes.append(label(_hexagon_at(index, -1), ascii_lowercase[index], "background"))
        shapes.append(label(_hexagon_at(-1, index), str(index + 1), "background"))
    for name in board.start:
        at = _hexagon_at(*square_at(name))
        shapes.append(polygon(at, ((0.84 * x, 0.8 * y) for x, y in _HEXAGON), "tile", cell=name))
        for mark, colour in _SIDES.items():
            shapes.append(disc(at, 0.37, colour, when=f"{mark}_{name}", cell=name))
            shapes.append(label(at, mark, "background", when=f"{mark}_{name}", cell=name))
    for path in (path for column in range(size) for path in hex_paths([(0, column)], size)):
        for mark, points in (("X", path), ("O", [point[::-1] for point in path])):
            won = _holds_all(mark, map(square_name, points))
            shapes.append(line([_hexagon_at(column, row) for row, column in points], "", 0.16, when=won))
    return {"let": _holdings(board), "scene": scene(shapes, aspect=1.15), "view": [view(board.picture)]}


def nim(encoding: Encoding, heaps: str, **_: Any) -> Data:
    """Draw each heap as a row of stones."""
    board = _board(encoding)
    sizes = [*map(int, heaps.split(","))]
    shapes = [label((index, -0.7), str(index + 1)) for index in range(max(sizes))]
    shapes += (label((-0.7, index), ascii_lowercase[index]) for index in range(len(sizes)))
    for name in board.start:
        at = square_at(name)[::-1]
        shapes.append(box(at, TILE_SIZE, "tile", cell=name))
        shapes.append(disc(at, 0.33, "yellow", when=f'{name} != "{EMPTY}"', cell=name))
    return {"scene": scene(shapes), "view": [view(board.picture)]}


def chomp(encoding: Encoding, rows: str, **_: Any) -> Data:
    """Draw a bar of chocolate with its poisoned corner."""
    board = _board(encoding)
    lengths = [*map(int, rows.split(","))]
    shapes = coordinates(lengths[0], len(lengths))
    shapes += box((0, 0), TILE_SIZE, "red"), label((0, 0), "×", "background", height=0.8)
    for name in [*board.start][1:]:
        shapes.append(box(square_at(name), (1, 1), "clear", cell=name))
        shapes.append(box(square_at(name), (0.8, 0.8), "brown", when=f'{name} != "{EMPTY}"', cell=name))
    return {"scene": scene(shapes), "view": [view(board.picture)]}


def geography(encoding: Encoding, **_: Any) -> Data:
    """Draw the places as cards, in the colour of whoever has named them."""
    places = [name for name in _board(encoding).start if name != "letter"]
    width, half = max(map(len, places)), (len(places) + 1) // 2
    shapes = [label((0.5, -0.8), "next letter: {letter}", "yellow")]
    cells = [cell("letter", otherwise("{letter}", "yellow"))]
    for number, place in enumerate(places):
        at, name = divmod(number, half), place.ljust(width)
        is_free, fits = f'`{place}` == "{EMPTY}"', f'letter == "{place[0].upper()}"'
        shapes += box(at, (0.94, 0.8), "tile", cell=place), label(at, place, when=is_free, cell=place)
        shapes.append(label(at, place, "", when=f"{is_free} & {fits}", cell=place))
        cases = []
        for mark, side in _SIDES.items():
            named = f'`{place}` == "{mark}"'
            shapes.append(box(at, (0.84, 0.56), side, when=named, cell=place))
            shapes.append(label(at, f"{mark} {place}", "background", when=named, cell=place))
            cases.append(case(named, f"{mark} {name}", side))
        cases += case(fits, f"· {name}"), otherwise(f"· {name}", "dim")
        cells.append(cell(f"place{number}", *cases, pick=place))
    slots = [slot(each["name"]) for each in cells[1:]]
    rows = ["next letter: {letter}", "", *("   ".join(slots[row::half]) for row in range(half))]
    return {"scene": scene(shapes, aspect=(width + 6) / 4), "view": [view(rows, cells)]}
