"""Checking example plays against a formula."""

from solvers.checking.plays.constraints import ConstraintSystem
from solvers.checking.plays.examples import ExamplePlay, Examples
from solvers.checking.plays.order import misplaced_move
from solvers.checking.plays.referee import Referee
from solvers.formula import EXISTS
from solvers.runs.run import Run


def first_failing_play(examples: Examples, run: Run) -> ExamplePlay | None:
    """Return the first play of the file on which the formula and the real game disagree, if there is one."""
    referee = Referee(ConstraintSystem(examples.formula, examples.outline, examples.gates), run)
    prefix = examples.formula.game_prefix
    for play in examples.plays:
        literals = [*play.line_of] if play.winner is EXISTS else play.given(prefix)
        if misplaced_move(play, prefix) or referee.exists_wins(literals) != (play.winner is EXISTS):
            return play
    return None
