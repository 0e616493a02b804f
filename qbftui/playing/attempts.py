"""The kinds of puzzle that are answered and not played, and the classes that serve each.

Classes are given by their import paths, so that listing puzzles or playing a game loads none of them.
"""

from pkgutil import resolve_name
from typing import NamedTuple

from puzzles.puzzle import Puzzle
lazy from puzzles.pictures.lookup import find_picture
lazy from qbftui.course.task import Task
lazy from qbftui.playing.attempt import Attempt


class PuzzleKind(NamedTuple):
    """How one kind of puzzle is marked, judged and shown. The defaults suit an answer that is typed in the editor."""

    glyph: str
    activity: str
    """What the user does, as the browser says it."""
    task: str
    """A `Task`, which reads the puzzle and judges an answer."""
    attempt: str = "qbftui.playing.attempt:Attempt"
    """An `Attempt`, which keeps the draft and the score."""
    screen: str = "qbftui.ui.screens.editor:WritingScreen"
    """A screen that is made from the attempt and the request."""
    plain: str = "qbftui.cli.plain_editor:edit_in_lines"
    """The function that runs the attempt for `--plain`."""


ANSWERED_KINDS = {
    "strategy": PuzzleKind("✎", "write a strategy", "qbftui.course.strategy_task:StrategyTask"),
    "repair": PuzzleKind(
        "±",
        "repair a formula",
        "qbftui.course.repair_task:RepairTask",
        "qbftui.playing.attempt_at_repair:RepairAttempt",
        "qbftui.ui.screens.repair_screen:RepairScreen",
    ),
    "proof": PuzzleKind(
        "⊢",
        "write a proof",
        "qbftui.course.proof_task:ProofTask",
        "qbftui.playing.attempt_at_proof:ProofAttempt",
        "qbftui.ui.screens.proof:ProofScreen",
        "qbftui.cli.plain_proof:prove_in_lines",
    ),
}


def open_attempt(puzzle: Puzzle) -> Attempt:
    """Load a puzzle that is not a game, and return a new attempt at it."""
    kind = ANSWERED_KINDS[puzzle.kind]
    formula, board = puzzle.load()
    task: Task = resolve_name(kind.task)(puzzle, formula)
    attempt: Attempt = resolve_name(kind.attempt)(puzzle, task, find_picture(formula, board, puzzle))
    return attempt
