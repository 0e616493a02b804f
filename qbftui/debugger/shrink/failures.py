"""How a solver fails on a formula, and whether two failures are the same one."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Literal

from qbftui.debugger.shrink.layouts import FileLayout
from solvers.engines.registry import find_engine
from solvers.errors import EngineFailure, LimitReached
from solvers.formula import Formula, Player
from solvers.processes.commands import Outcome, run_command
from solvers.runs.run import Limits, Run
from solvers.strategy.checker import find_flaw
from solvers.text import listed

_LINES_READ = 30
_LONGEST_LINE = 500
_ALARMING = re.compile(r"assert|error|panic|abort|fatal|exception|fault|fail", re.IGNORECASE)
_OUR_FOLDER = re.compile(r"qbftui-\w+")
_NUMBER = re.compile(r"[-+]?(?:0x[0-9a-fA-F]+|[0-9]+(?:\.[0-9]+)?)")
_NUMBERS = re.compile(r"#(?:[ ,]+#)*,?")


@dataclass(frozen=True)
class SolverFailure:
    """A way in which a solver fails. Two are equal if they are the same failure, on whatever formulas."""

    kind: Literal["crash", "wrong", "move", "hang", "match"]
    description: str = field(compare=False)
    status: int = 0
    message: tuple[str, ...] = ()


def message_of(output: str) -> tuple[str, ...]:
    """Return the lines that identify a crash: the last, alarming ones before it, and a traceback's last frame.

    Numbers are ignored, and so are the comments in which solvers report their progress.
    """
    lines = [line[:_LONGEST_LINE].strip() for line in output.strip().splitlines()[-_LINES_READ:]]
    lines = [line for line in lines if line.partition(" ")[0] not in ("", "c") or _ALARMING.search(line)]
    frames = [place for place, line in enumerate(lines) if line.startswith('File "')]
    context = lines[frames[-1] :][:2] if frames else filter(_ALARMING.search, lines)
    return tuple(dict.fromkeys(map(_without_numbers, [*context, *lines[-1:]])))


def _without_numbers(line: str) -> str:
    spaced = " ".join(_OUR_FOLDER.sub("", line).split())
    return _NUMBERS.sub("#", _NUMBER.sub("#", spaced))


@dataclass(frozen=True)
class SolverUnderTest:
    """A solver's command. With a `pattern`, only output that matches it is a failure; with `hangs`, only a hang."""

    command: Sequence[str]
    seconds: float
    pattern: re.Pattern[str] | None = None
    hangs: bool = False
    layout: FileLayout = FileLayout.PLAIN

    def failure_on(self, formula: Formula) -> SolverFailure | None:
        """Return how the solver fails on a formula, if it does. Raise `LimitReached` if time runs out first."""
        return self.test(formula)[1]

    def test(self, formula: Formula) -> tuple[bool | None, SolverFailure | None]:
        """Run the solver once, and return its verdict and its failure. Raise `LimitReached` if time runs out first."""
        limits = Limits(self.seconds, jobs=1)
        try:
            outcome = run_command(self.command, self.layout.write(formula), Run(limits).tick)
        except LimitReached:
            if self.hangs:
                return None, SolverFailure("hang", f"the solver gives no answer within {self.seconds:g} s")
            raise
        return outcome.truth, self._failure_in(outcome, formula, limits)

    def _failure_in(self, outcome: Outcome, formula: Formula, limits: Limits) -> SolverFailure | None:
        """Return the failure that an outcome shows, or None: a crash, a match, a wrong verdict or a losing move."""
        if self.hangs or (self.pattern and not self.pattern.search(outcome.output)):
            return None
        if outcome.truth is None and outcome.status:
            crash = SolverFailure("crash", f"the solver {outcome.describe()}", outcome.status)
            return crash if self.pattern else replace(crash, message=message_of(outcome.output))
        if self.pattern:
            return SolverFailure("match", "the solver's output matches the pattern")
        if outcome.truth is None:
            return None
        said, opposite = (str(truth).lower() for truth in (outcome.truth, not outcome.truth))
        if _is_refuted(formula, outcome.truth, limits):
            description = f"the solver says {said}, but a checked strategy proves it {opposite}"
            return SolverFailure("wrong", description, message=(said,))
        move = _opening_move(formula, outcome)
        if move and _is_refuted(formula.restrict(move), outcome.truth, limits):
            description = f"the solver rightly says {said}, but its move {listed([*map(str, move)], 12)} loses"
            return SolverFailure("move", description, message=(said,))
        return None


def _opening_move(formula: Formula, outcome: Outcome) -> list[int]:
    """Return the printed literals of the outermost block, if that block is the winner's."""
    if formula.prefix.first_player is not Player.winning(bool(outcome.truth)):
        return []
    return [*{abs(literal): literal for literal in outcome.move if formula.prefix.depths.get(literal) == 0}.values()]


def _is_refuted(formula: Formula, claim: bool, limits: Limits) -> bool:
    """Return whether a checked strategy proves that the formula's truth is not the one claimed."""
    result = find_engine("cegar").solve(formula, limits)
    if result.truth == claim:
        return False
    if find_flaw(formula, result.build_strategy(limits), Run(limits).tick):
        raise EngineFailure("qbftui's own answer failed its check. Please report this formula.")
    return True
