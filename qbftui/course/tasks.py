"""From a puzzle's entry in its manifest to what it asks the user to write. See `docs/writing-puzzles.md`."""

from pathlib import Path

from puzzles.puzzle import Puzzle
from puzzles.toml_reader import TomlTable
from qbftui.course.repair_task import RepairTask
from qbftui.course.strategy_task import StrategyTask
from qbftui.course.task import Task
from solvers.errors import InputError, located
from solvers.files.input import read_text, source_name
from solvers.formula import EXISTS, Formula
from solvers.notation.errors import NotationError
from solvers.notation.formula_text import read_notation


def read_task(puzzle: Puzzle, formula: Formula) -> Task:
    table = puzzle.task or TomlTable({}, Path(puzzle.address), version=2)
    if puzzle.kind == "strategy":
        return StrategyTask(formula, puzzle.side or EXISTS, table)
    return RepairTask(_notation_of(puzzle), puzzle.id, table)


def _notation_of(puzzle: Puzzle) -> str:
    refusal = InputError(located(puzzle.id, None, "a repair needs a 'file' in the notation, which starts 'qbf 1'."))
    if not puzzle.file:
        raise refusal
    text = read_text(puzzle.file).certain(source_name(puzzle.file))
    try:
        read_notation(text)
    except NotationError:
        raise refusal from None
    return text
