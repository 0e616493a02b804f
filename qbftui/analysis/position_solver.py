"""Who wins a position, and how: from what is already known if possible, else from an engine."""

from collections import deque
from dataclasses import replace

from qbftui.analysis.results import Judgement
from qbftui.analysis.solved_position import SolvedPosition
from qbftui.game.position import Position
from solvers.engines.engine import Engine
from solvers.engines.modern import cegar
from solvers.engines.registry import find_engine
from solvers.engines.result import Result, Verdict
from solvers.engines.run import Limits, Run
from solvers.errors import LimitReached
from solvers.formula import Formula, Player

_SOLUTIONS_KEPT = 8
_QUICK_SECONDS = 0.3
_MOST_CLAUSES_KEPT_WARM = 50_000


class PositionSolver:
    """With no engine named, it first asks one abstraction that it refines all game long, and then `auto`."""

    def __init__(self, formula: Formula, limits: Limits, engine: str | None = None) -> None:
        self.formula = formula
        self.limits = limits
        self.solved: SolvedPosition | None = None
        """What the latest judgement rests on."""
        self._engine = engine
        self._solutions: deque[SolvedPosition] = deque(maxlen=_SOLUTIONS_KEPT)
        self._unsolved: tuple[frozenset[int], Judgement] | None = None
        self._abstraction: cegar.Abstraction | None = None

    def judge(self, position: Position) -> Judgement:
        base = frozenset(position.true)
        for solved in reversed(self._solutions):
            if judgement := solved.judge(position, self.limits):
                self.solved = solved
                return judgement
        if position.winner:
            return Judgement(position.winner, "the rules")
        self.solved = None
        if self._unsolved and self._unsolved[0] == base:
            return self._unsolved[1]
        rest = self.formula.restrict(base)
        result = self._solve(rest, position.literals)
        if result.winner is None:
            self._unsolved = base, Judgement(None, result.engine, doubt=result.stopped)
            return self._unsolved[1]
        block = set(position.playable())
        opening = frozenset(literal for literal in result.move or () if abs(literal) in block)
        self._solutions.append(SolvedPosition(base, rest, result.winner, result.engine, result, opening))
        return self.judge(position)

    def _solve(self, rest: Formula, played: tuple[int, ...]) -> Result:
        if self._engine:
            return find_engine(self._engine).solve(rest, self.limits)
        seconds = self.limits.seconds or 0
        if self.can_probe:
            warm: Engine = replace(cegar.ENGINE, algorithm=lambda _, run: self._ask_abstraction(played, run))
            result = warm.solve(rest, replace(self.limits, seconds=min(_QUICK_SECONDS, seconds)))
            if result.truth is not None:
                return result
            seconds -= result.seconds
        return find_engine("auto").solve(rest, replace(self.limits, seconds=seconds))

    @property
    def can_probe(self) -> bool:
        return len(self.formula.clauses) <= _MOST_CLAUSES_KEPT_WARM

    def _ask_abstraction(self, played: tuple[int, ...], run: Run) -> Verdict:
        if self._abstraction is None:
            self._abstraction = cegar.Abstraction(self.formula, Run(replace(self.limits, seconds=None)))
        return self._abstraction.solve(run, played)

    def probe(self, position: Position, seconds: float) -> Player | None:
        """The winner, if the abstraction finds it this quickly. For questions that may go unanswered."""
        if position.winner or not self.can_probe:
            return position.winner
        try:
            verdict = self._ask_abstraction(position.literals, Run(replace(self.limits, seconds=seconds)))
        except LimitReached:
            return None
        return Player.winning(verdict.truth)
