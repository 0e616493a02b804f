"""Opening a puzzle in which the user writes."""

from puzzles.pictures.lookup import find_picture
from puzzles.puzzle import Puzzle
from qbftui.course.repair_task import RepairTask
from qbftui.course.tasks import read_task
from qbftui.playing.attempt import Attempt
from qbftui.playing.attempt_at_repair import RepairAttempt


def open_attempt(puzzle: Puzzle) -> Attempt:
    formula, board = puzzle.load()
    task, picture = read_task(puzzle, formula), find_picture(formula, board, puzzle)
    return RepairAttempt(puzzle, task, picture) if isinstance(task, RepairTask) else Attempt(puzzle, task, picture)
