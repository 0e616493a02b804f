"""Checking a recorded win again, without trusting the medal that came with it."""

from collections.abc import Sequence
from contextlib import closing
from typing import Literal, NamedTuple

from puzzles.puzzle import Puzzle
from qbftui.game.game import GameState
from qbftui.playing.attempts import open_attempt
from solvers.engines.registry import find_engine
from solvers.errors import LimitReached
from solvers.formula import Player
from solvers.runs.run import Limits
from solvers.text import quoted

_LIMITS = Limits(seconds=60, jobs=1)


class Grade(NamedTuple):
    """The verdict on a recorded win. `lucky` is a game that was won only because the opponent missed a win."""

    verdict: Literal["right", "lucky", "wrong", "unchecked"]
    reason: str = ""


def grade(puzzle: Puzzle, answer: Sequence[str]) -> Grade:
    """Judge the moves of a game, or the lines of a written answer."""
    if not answer:
        return Grade("unchecked", "no moves or answer were recorded")
    try:
        return _grade_game(puzzle, answer) if puzzle.kind == "play" else _grade_answer(puzzle, answer)
    except LimitReached:
        return Grade("unchecked", "the time ran out")


def _grade_answer(puzzle: Puzzle, lines: Sequence[str]) -> Grade:
    """Grade a written answer by judging it again."""
    with closing(open_attempt(puzzle)) as attempt:
        verdict = attempt.judge_again(lines, _LIMITS)
    if verdict.kind != "right":
        return Grade("wrong", verdict.words)
    return Grade("right", "" if verdict.size is None else f"size {verdict.size}")


def _grade_game(puzzle: Puzzle, lines: Sequence[str]) -> Grade:
    """Replay a game, and have a solver confirm that none of the winner's moves gave the win away."""
    formula, board = puzzle.load()
    game = GameState(formula, "both", propagate=False, board=board)
    positions = []
    for number, line in enumerate(lines, 1):
        if not game.replay([[formula.find_literal(word) or 0 for word in line.split()[1:]]]):
            return Grade("wrong", f"move {number}, {quoted(line)}, is not legal")
        positions.append(game.assignment)
    game.propagate = True
    if not game.winner or puzzle.side not in (None, game.winner):
        return Grade("wrong", "these moves do not win the game")
    for number, true in enumerate([(), *positions]):
        truth = find_engine("auto").solve(formula.restrict(true), _LIMITS).truth
        if truth is None:
            raise LimitReached("the time ran out")
        if Player.winning(truth) is not game.winner:
            when = f"after move {number}" if number else "from the start"
            return Grade("lucky", f"{game.winner.opponent.symbol} could have won {when}")
    return Grade("right", "the game only: predictions are not recorded" if puzzle.predictions else "")
