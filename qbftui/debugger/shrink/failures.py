"""How a solver fails on a formula, and whether two failures are the same one."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Literal

from solvers.engines.registry import find_engine
from solvers.errors import EngineFailure, LimitReached
from solvers.formats.qdimacs import write_qdimacs
from solvers.formula import Formula
from solvers.processes.commands import Outcome, run_command
from solvers.runs.run import Limits, Run
from solvers.strategy.checker import find_flaw

_LINES_READ = 30
_LONGEST_LINE = 500
_ALARMING = re.compile(r"assert|error|panic|abort|fatal|exception|fault|fail", re.IGNORECASE)
_OUR_FOLDER = re.compile(r"qbftui-\w+")
_NUMBER = re.compile(r"[-+]?(?:0x[0-9a-fA-F]+|[0-9]+(?:\.[0-9]+)?)")
_NUMBERS = re.compile(r"#(?:[ ,]+#)*,?")


@dataclass(frozen=True)
class Failure:
    """Two are equal if they are the same failure, on whatever formulas."""

    kind: Literal["crash", "wrong", "hang", "match"]
    description: str = field(compare=False)
    status: int = 0
    message: tuple[str, ...] = ()


def message_of(output: str) -> tuple[str, ...]:
    """What tells one crash from another: the last line, alarming ones before it, and a traceback's last frame.

    Numbers are set aside, and so are the comments in which solvers report their progress.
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

    def failure_on(self, formula: Formula) -> Failure | None:
        """Raises `LimitReached` if time runs out before that is known."""
        limits = Limits(self.seconds, jobs=1)
        try:
            outcome = run_command(self.command, write_qdimacs(formula), Run(limits).tick)
        except LimitReached:
            if self.hangs:
                return Failure("hang", f"the solver gives no answer within {self.seconds:g} s")
            raise
        if self.hangs or (self.pattern and not self.pattern.search(outcome.output)):
            return None
        if outcome.truth is None and outcome.status:
            crash = Failure("crash", f"the solver {outcome.describe()}", outcome.status)
            return crash if self.pattern else replace(crash, message=message_of(outcome.output))
        if self.pattern:
            return Failure("match", "the solver's output matches the pattern")
        return _wrong_answer(formula, outcome, limits)

    def is_silent_on(self, formula: Formula) -> bool:
        return run_command(self.command, write_qdimacs(formula), Run(Limits(self.seconds)).tick).truth is None


def _wrong_answer(formula: Formula, outcome: Outcome, limits: Limits) -> Failure | None:
    if outcome.truth is None:
        return None
    result = find_engine("cegar").solve(formula, limits)
    if result.truth == outcome.truth:
        return None
    if find_flaw(formula, result.build_strategy(limits), Run(limits).tick):
        raise EngineFailure("qbftui's own answer failed its check. Please report this formula.")
    said, proved = (str(truth).lower() for truth in (outcome.truth, result.truth))
    return Failure("wrong", f"the solver says {said}, but a checked strategy proves it {proved}", message=(said,))
