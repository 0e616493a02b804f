"""Two-player games. ∃ plays X and must win outright; ∀ plays O, and a draw will do."""

from collections.abc import Iterator, Mapping, Sequence
from string import ascii_lowercase

from puzzles.board import EMPTY, OWN_MARK
from puzzles.families.encoder import Encoding, require
from puzzles.families.turns import MARKS, Action, Rules, Words, alternating, encode_game
from solvers.formula import EXISTS, FORALL, Player

Point = tuple[int, int]

_HEX_NEIGHBOURS = ((0, 1), (0, -1), (1, 0), (-1, 0), (1, -1), (-1, 1))
_STONE, _CHOCOLATE, _POISON = "●", "■", "×"


def _cell(point: Point) -> str:
    return f"{ascii_lowercase[point[1]]}{point[0] + 1}"


def _read_square_board(position: str) -> list[str]:
    """Split a position into its rows. Raise `BadParameter` unless it is a square of X, O and dots."""
    rows = position.upper().split("/")
    is_square = all(len(row) == len(rows) for row in rows)
    has_marks = set("".join(rows)) <= set("XO.")
    require(is_square and has_marks, "a position is a square of X, O and ., with / between rows.")
    return rows


def _placing_game(
    rows: list[str],
    picture: list[str],
    lines: Mapping[Player, Sequence[Sequence[Point]]],
    goal: str,
    first: str,
    turns: int,
) -> Encoding:
    """Encode a game in which the players mark empty cells in turn, and win by filling one of their `lines`."""
    start = {_cell((r, c)): mark for r, row in enumerate(rows) for c, mark in enumerate(row)}
    actions = [Action(cell, cell, {cell: EMPTY}, {cell: OWN_MARK}) for cell, mark in start.items() if mark == EMPTY]
    goals = {player: [dict.fromkeys(map(_cell, line), MARKS[player]) for line in lines[player]] for player in lines}
    require(not any(goal.items() <= start.items() for each in goals.values() for goal in each), "that game is over.")
    rules = Rules(picture, start, actions, goals, Words("{who} marks an empty cell", goal))
    return encode_game(rules, alternating(first, min(turns or 99, len(actions))))


def tic_tac_toe(position: str = "X../.O./..X", first: str = "O", turns: int = 0) -> Encoding:
    """Tic-tac-toe from a position, for so many turns (0: to the end)."""
    rows = _read_square_board(position)
    require(len(rows) == 3, "the board has three rows.")
    lines = [[(i, j) for j in range(3)] for i in range(3)] + [[(j, i) for j in range(3)] for i in range(3)]
    lines += [[(i, i) for i in range(3)], [(i, 2 - i) for i in range(3)]]
    picture = ["   a   b   c"]
    for r in range(3):
        picture += [f"{r + 1} " + "│".join(f" {{{_cell((r, c))}}} " for c in range(3)), "  ───┼───┼───"]
    return _placing_game(rows, picture[:-1], {EXISTS: lines, FORALL: lines}, "{who} has three in a row", first, turns)


def hex_game(position: str = ".../.../...", first: str = "X", turns: int = 5) -> Encoding:
    """Hex from a position: X joins top and bottom, O left and right, within so many turns (0: to the end)."""
    rows = _read_square_board(position)
    size = len(rows)
    require(2 <= size <= 5, "the board has from two to five rows.")
    picture = ["    " + "   ".join(ascii_lowercase[:size]), "   " + "─" * (4 * size - 1) + " X"]
    for r in range(size):
        picture.append(f"{'  ' * r}{r + 1} ╲ " + "   ".join(f"{{{_cell((r, c))}}}" for c in range(size)) + " ╲")
    picture.append("  " * size + "O " + "─" * (4 * size - 1))
    paths = [path for column in range(size) for path in hex_paths([(0, column)], size)]
    lines = {EXISTS: paths, FORALL: [[(c, r) for r, c in path] for path in paths]}
    return _placing_game(rows, picture, lines, "{who} joins its two sides", first, turns)


def hex_paths(path: list[Point], size: int) -> Iterator[list[Point]]:
    """Yield each way to extend a path to the bottom row of a Hex board without a short cut."""
    if path[-1][0] == size - 1:
        yield path
        return
    for step in _HEX_NEIGHBOURS:
        r, c = path[-1][0] + step[0], path[-1][1] + step[1]
        touches = any((r - row, c - column) in (*_HEX_NEIGHBOURS, (0, 0)) for row, column in path[:-1])
        if 0 < r < size and 0 <= c < size and not touches:
            yield from hex_paths([*path, (r, c)], size)


def nim(heaps: str = "1,2,2", first: str = "X") -> Encoding:
    """Nim: a move takes a stone and all to its right, and whoever takes the last stone wins."""
    sizes = heaps.split(",")
    require(len(sizes) <= 26 and all(s.isdecimal() and 0 < int(s) < 10 for s in sizes), "heaps are sizes from 1 to 9.")
    rows = [[f"{heap}{k + 1}" for k in range(int(size))] for heap, size in zip(ascii_lowercase, sizes, strict=False)]
    actions = [Action(s, s, {s: _STONE}, dict.fromkeys(row[k:], EMPTY)) for row in rows for k, s in enumerate(row)]
    picture = ["   " + "  ".join(str(k + 1) for k in range(max(map(len, rows))))]
    picture += (f"{row[0][0]}  " + "  ".join(f"{{{stone}}}" for stone in row) for row in rows)
    start = {stone: _STONE for row in rows for stone in row}
    words = Words("{who} takes stones that are there", "{who} takes the last stone")
    return encode_game(Rules(picture, start, actions, {}, words, stuck_loses=True), alternating(first, len(actions)))


def chomp(rows: str = "3,3", first: str = "X") -> Encoding:
    """Chomp: a move eats a square and all that are below it and to its right. Nobody may eat the corner a1."""
    lengths = [int(length) for length in rows.split(",") if length.isdecimal()]
    is_bar = len(lengths) == rows.count(",") + 1 <= 6 and lengths == sorted(lengths, reverse=True)
    require(is_bar and 0 < lengths[-1] <= lengths[0] <= 6, "give up to six rows of 1 to 6 squares, the longest first.")
    points = [(r, c) for r, length in enumerate(lengths) for c in range(length)]
    actions = []
    for row, column in points[1:]:
        eaten = {_cell((r, c)): EMPTY for r, c in points if r >= row and c >= column}
        square = _cell((row, column))
        actions.append(Action(square, square, {square: _CHOCOLATE}, eaten))
    picture = ["   " + "  ".join(ascii_lowercase[: lengths[0]])]
    picture += (f"{r + 1}  " + "  ".join(f"{{{_cell((r, c))}}}" for c in range(n)) for r, n in enumerate(lengths))
    start = dict.fromkeys(map(_cell, points), _CHOCOLATE) | {"a1": _POISON}
    words = Words("{who} bites a square that is there", "{who} leaves only the poison")
    return encode_game(Rules(picture, start, actions, {}, words, stuck_loses=True), alternating(first, len(actions)))


def geography(places: str = "Ankara,Athens,Seoul,Lima,Sofia", letter: str = "A", first: str = "X") -> Encoding:
    """Geography: name an unused place that starts with the last one's final letter, or lose."""
    names = places.split(",")
    require(all(map(str.isalpha, names)) and len({*names, "letter"}) > len(names), "places are distinct words.")
    require(any(name[0].upper() == letter.upper() for name in names), "no place starts with that letter.")
    actions = [
        Action(name, name, {name: EMPTY, "letter": name[0].upper()}, {name: OWN_MARK, "letter": name[-1].upper()})
        for name in names
    ]
    width = max(map(len, names))
    cells = [f"{{{name}}} {name:{width}}" for name in names]
    picture = ["next letter: {letter}", "", *("  ".join(cells[k : k + 2]).rstrip() for k in range(0, len(cells), 2))]
    start = dict.fromkeys(names, EMPTY) | {"letter": letter.upper()}
    words = Words("{who} names an unused place with the right letter", "{who} leaves no place to name")
    return encode_game(Rules(picture, start, actions, {}, words, stuck_loses=True), alternating(first, len(names)))
