"""Boards in TOML files. See `docs/puzzle-sets.md`."""

import json
from collections.abc import Mapping
from pathlib import Path

from puzzles.board import CELL, EMPTY, Board, BoardMove, Turn
from puzzles.toml_reader import TomlTable
from solvers.formula import Formula
from solvers.text import quoted


def open_board(path: Path, formula: Formula) -> tuple[Formula, Board]:
    """Read a board file. Return the formula with the board's turns as its values, and the board."""
    board = read_board(path, formula)
    return board.outlined(formula), board


def read_board(path: Path, formula: Formula) -> Board:
    """Read a board file, and check it against the formula."""
    table = TomlTable.read(path)
    table.allow("version", "picture", "start", "moves", "turns")
    picture = tuple(table.texts("picture"))
    start = dict.fromkeys((cell for row in picture for cell in CELL.findall(row)), EMPTY) | table.mapping("start")
    turns = tuple(_turn(each, formula) for each in table.tables("turns"))
    moves = tuple(_move(each, start, turns) for each in table.tables("moves"))
    if not (turns and moves):
        raise table.error("turns", "a board needs 'turns' and 'moves'")
    return Board(picture, start, moves, turns)


def _turn(table: TomlTable, formula: Formula) -> Turn:
    """Read a turn of a board file, and check that its variables are distinct and of one block."""
    table.allow("mark", "variables")
    names = table.texts("variables")
    variables = tuple(formula.find_literal(name) or 0 for name in names)
    for name, variable in zip(names, variables, strict=True):
        if variable <= 0 or variable not in formula.game_prefix.depths:
            raise table.error("variables", f"{quoted(name)} is no variable of {formula.source}")
    if len(set(map(formula.game_prefix.depth, variables))) != 1 or len(set(variables)) < len(variables):
        raise table.error("variables", "a turn needs different variables of one block")
    return Turn(variables, table.text("mark", None))


def _move(table: TomlTable, cells: Mapping[str, str], turns: tuple[Turn, ...]) -> BoardMove:
    """Read a move of a board file, and check its code and its cells."""
    table.allow("label", "code", "cell", "needs", "marks")
    label, code = table.text("label", None), table.text("code", None)
    move = BoardMove(label, code, table.text("cell") or None, table.mapping("needs"), table.mapping("marks"))
    if set(code) - set("01") or any(len(code) != len(turn.variables) for turn in turns):
        raise table.error("code", "'code' needs a 0 or a 1 for each variable of a turn")
    for cell in (*move.needs, *move.marks, move.cell):
        if cell is not None and cell not in cells:
            raise table.error("cell", f"{quoted(cell)} is no cell of the picture or of 'start'")
    return move


def write_board(board: Board, formula: Formula) -> str:
    """Return the text of a board file."""
    moves = [{key: value for key, value in move._asdict().items() if value} for move in board.moves]
    turns = [{"mark": turn.mark, "variables": [*map(formula.name, turn.variables)]} for turn in board.turns]
    lines = ["version = 1", f"start = {_toml(board.start)}"]
    for key, values in (("picture", board.picture), ("moves", moves), ("turns", turns)):
        lines += [f"{key} = [", *(f"    {_toml(value)}," for value in values), "]"]
    return "\n".join(lines) + "\n"


def _toml(value: object) -> str:
    """Return a string, a list or a mapping as an inline TOML value."""
    if not isinstance(value, Mapping):
        return json.dumps(value, ensure_ascii=False)
    pairs = (f"{key if key.isascii() and key.isidentifier() else _toml(key)} = {_toml(v)}" for key, v in value.items())
    return f"{{ {', '.join(pairs)} }}"
