"""What a user can name as a formula: a path, `-`, or a puzzle."""

import os
from typing import TYPE_CHECKING, NamedTuple

from solvers.errors import InputError, located
from solvers.files.input import DEFAULT_SIZE_LIMIT, Progress, Source, source_name
from solvers.formats.formulas import load_formula
from solvers.formula import Formula

if TYPE_CHECKING:
    from puzzles.board import Board
    from puzzles.puzzle import Puzzle


class Opened(NamedTuple):
    formula: Formula
    board: "Board | None" = None
    puzzle: "Puzzle | None" = None


def load(source: Source, *, size_limit: int = DEFAULT_SIZE_LIMIT) -> Formula:
    """Read a formula from a path, from `-` (standard input) or by a puzzle's id."""
    return open_source(source, size_limit).formula


def open_source(source: Source, size_limit: int = DEFAULT_SIZE_LIMIT, progress: Progress | None = None) -> Opened:
    """A file of that name comes before a puzzle."""
    if is_file(source):
        return Opened(load_formula(source, size_limit, progress))
    if not (puzzle := puzzle_at(os.fspath(source))):
        raise InputError(located(source_name(source), None, "no such file or puzzle. `qbftui puzzles` lists those."))
    return Opened(*puzzle.load(), puzzle)


def is_file(source: Source) -> bool:
    return source == "-" or os.path.lexists(source)


def puzzle_at(address: str) -> "Puzzle | None":
    from puzzles.catalogue import find_puzzle  # A plain file should not wait for these.
    from qbftui.course.endless import endless_puzzle

    return endless_puzzle(address) or find_puzzle(address)
