"""Finding the picture of a puzzle or a board."""

from pathlib import Path

from puzzles.board import Board
from puzzles.pictures.picture import Picture
from puzzles.pictures.picture_file import VERSION, picture_from, read_picture
from puzzles.puzzle import Puzzle
from puzzles.toml_reader import TomlTable
from solvers.formula import Formula
lazy from puzzles.families.encoder import Encoding
lazy from puzzles.recipes import picture_data


def find_picture(formula: Formula, board: Board | None, puzzle: Puzzle | None = None) -> Picture | None:
    """Return the puzzle's picture file, or else its family's drawing, or else the board's own text picture."""
    if puzzle and puzzle.picture:
        return read_picture(puzzle.picture, formula, board)
    if puzzle and puzzle.recipe and (data := picture_data(puzzle.recipe, Encoding(formula, board))):
        return picture_from(TomlTable(data, Path(puzzle.id), VERSION), formula, board)
    return Picture.of_board(formula, board) if board else None
