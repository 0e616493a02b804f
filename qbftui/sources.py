"""What a user can name as a formula: a path, `-`, a puzzle, or the formula itself."""

import os
import re
from typing import NamedTuple

from solvers.errors import InputError, located
from solvers.files.encodings import decode
from solvers.files.input import DEFAULT_SIZE_LIMIT, Progress, Source, source_name
from solvers.formula import Formula
lazy from puzzles.board import Board
lazy from puzzles.catalogue import find_puzzle
lazy from puzzles.puzzle import Puzzle
lazy from qbftui.course.endless import endless_puzzle
lazy from solvers.formats.formulas import is_formula_text, load_formula, parse_formula

_FILE_SUFFIX = re.compile(r"\.(?:q?dimacs|q?cnf|qcir|qcsp|qbf|a[ai]g|smt2?|boole|txt|tex|b?qrp|jsonl|gz|xz|bz2)$", re.I)
_FOLDER = re.compile(r"[\w.~]/[\w.]|^[A-Za-z]:\\")
_LOGIC_SIGN = re.compile(r"[&|!<>=∀∃¬∧∨→↔⇒⇔⊕]|/\\|\\/|\\(?:forall|exists) ")


class Opened(NamedTuple):
    """A formula, with its board and its puzzle if it has them."""

    formula: Formula
    board: "Board | None" = None  # noqa: UP037 (without the quotes, NamedTuple would import it at once)
    puzzle: "Puzzle | None" = None  # noqa: UP037


def load(source: Source, *, size_limit: int = DEFAULT_SIZE_LIMIT) -> Formula:
    """Read a formula from a path, from `-` (standard input), by a puzzle's id, or as it is typed."""
    return open_source(source, size_limit).formula


def open_source(source: Source, size_limit: int = DEFAULT_SIZE_LIMIT, progress: Progress | None = None) -> Opened:
    """Open the file with this name, or else the puzzle with this id, or else read the text as a formula."""
    if is_file(source):
        return Opened(load_formula(source, size_limit, progress))
    if puzzle := puzzle_at(os.fspath(source)):
        return Opened(*puzzle.load(), puzzle)
    if isinstance(source, str) and is_typed(source):
        return Opened(parse_formula(decode(source.encode(errors="replace")).text))
    advice = "`qbftui puzzles` lists those."
    if " " in os.fspath(source) and _LOGIC_SIGN.search(os.fspath(source)):
        advice = "If it is a formula, write each quantifier as forall or exists."
    raise InputError(located(source_name(source), None, f"no such file or puzzle. {advice}"))


def is_typed(argument: str) -> bool:
    """Return whether an argument is a formula typed out, and not a mistyped file name or a puzzle's id."""
    if "\n" in argument.strip():
        return True
    if _FILE_SUFFIX.search(argument) or _FOLDER.search(argument):
        return False
    return bool(" " in argument or _LOGIC_SIGN.search(argument)) and is_formula_text(argument)


def is_file(source: Source) -> bool:
    """Return whether a source is standard input or names something on disk."""
    return source == "-" or os.path.lexists(source)


def puzzle_at(address: str) -> Puzzle | None:
    """Return the puzzle with this id, if there is one."""
    return endless_puzzle(address) or find_puzzle(address)
