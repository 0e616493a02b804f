"""Who wins a position, and how: from what is already known if possible, else from an engine."""

import math
from collections import deque
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from qbftui.analysis.results import Judgement
from qbftui.analysis.solved_position import SolvedPosition
from qbftui.game.position import Literals, Position
from solvers.engines.engine import Engine
from solvers.engines.modern import cegar
from solvers.engines.registry import ENGINE_NAMES, find_engine
from solvers.engines.result import Result, Verdict
from solvers.engines.solution import Solution
from solvers.errors import LimitReached
from solvers.formula import Formula, Player, Prefix
from solvers.runs.run import Limits, Run

_SOLUTIONS_KEPT = 8
_GAMES_KEPT = 2
_QUICK_SECONDS = 0.3
_MOMENT = 0.03
_MOST_CLAUSES_KEPT_WARM = 50_000


class _SolvedStart(NamedTuple):
    """A position from which an engine has solved all that can follow."""

    base: frozenset[int]
    prefix: Prefix
    engine: Engine
    solution: Solution

    def played(self, position: Position) -> list[int]:
        """Return the literals that have been set since this start."""
        return [literal for literal in position.literals if literal not in self.base]


class _Unsolved(NamedTuple):
    base: frozenset[int]
    judgement: Judgement
    candidate: Literals


class PositionSolver:
    """Finds the winner of each position of one game, reusing earlier results.

    With no engine named, it first asks one abstraction that it refines all game long, and then `auto`. Once an engine
    has left a solution of the whole game, that answers instead.
    """

    def __init__(self, formula: Formula, limits: Limits, engine: str | None = None) -> None:
        self.formula = formula
        self.limits = limits
        self.solved: SolvedPosition | None = None
        """What the latest judgement rests on."""
        self._engine = engine
        self._solutions: deque[SolvedPosition] = deque(maxlen=_SOLUTIONS_KEPT)
        self._games: deque[_SolvedStart] = deque(maxlen=_GAMES_KEPT)
        self._unsolved: _Unsolved | None = None
        self._abstraction: cegar.Abstraction | None = None

    def judge(self, position: Position) -> Judgement:
        """Return who wins a position, and a winning move if that player is to move."""
        base, game = frozenset(position.true), self._game_for(position)
        may_build = game is None and self._engine in (None, *ENGINE_NAMES)  # An outside solver is asked move by move.
        for solved in reversed(self._solutions):
            if judgement := solved.judge(position, self.limits, may_build):
                self.solved = solved
                return judgement
        if position.winner:
            return Judgement(position.winner, "the rules")
        self.solved = None
        if self._unsolved and self._unsolved.base == base:
            return self._unsolved.judgement
        rest = self.formula.restrict(base)
        result = self._solve(rest, position, game)
        if result.winner is None:
            self._unsolved = _Unsolved(base, Judgement(None, result.engine, doubt=result.stopped), result.candidate)
            return self._unsolved.judgement
        if result.solution:
            self._games.append(_SolvedStart(base, rest.game_prefix, find_engine(result.engine), result.solution))
        block = set(position.playable())
        opening = frozenset(literal for literal in result.move or () if abs(literal) in block)
        self._solutions.append(SolvedPosition(base, rest, result.winner, result.engine, result, opening))
        return self.judge(position)

    def _game_for(self, position: Position) -> _SolvedStart | None:
        """Return the latest solved game from which this position can be reached, or None."""
        return next((game for game in reversed(self._games) if position.true.keys() >= game.base), None)

    def _solve(self, rest: Formula, position: Position, game: _SolvedStart | None) -> Result:
        """Solve the remaining formula by each available method in turn, within one time limit."""
        run = Run(self.limits)
        ways: list[tuple[Engine, float]] = []
        if game:
            look_up = partial(game.solution.verdict, game.played(position))
            ways.append((replace(game.engine, algorithm=lambda _, run: look_up(run)), math.inf))
        if self.can_probe and not self._engine:
            warm = replace(cegar.ENGINE, algorithm=lambda _, run: self._ask_abstraction(position.literals, run))
            ways.append((warm, min(_QUICK_SECONDS, run.seconds_left / 3)))
        ways.append((find_engine(self._engine or "auto"), math.inf))
        for engine, seconds in ways:
            result = engine.solve(rest, replace(self.limits, seconds=min(seconds, run.seconds_left)))
            if result.truth is not None:
                break
        return result

    @property
    def can_probe(self) -> bool:
        """Whether the formula is small enough to keep a CEGAR abstraction of it."""
        return len(self.formula.clauses) <= _MOST_CLAUSES_KEPT_WARM

    def _run(self, seconds: float) -> Run:
        return Run(replace(self.limits, seconds=seconds))

    def _ask_abstraction(self, played: Literals, run: Run) -> Verdict:
        if self._abstraction is None:
            self._abstraction = cegar.Abstraction(self.formula, Run(replace(self.limits, seconds=None)))
        return self._abstraction.solve(run, played)

    def probe(self, position: Position, seconds: float) -> Player | None:
        """Return the winner if a solved game or the abstraction finds it within `seconds`, and otherwise None."""
        if position.winner:
            return position.winner
        run = self._run(seconds)
        if game := self._game_for(position):
            with suppress(LimitReached):
                return Player.winning(game.solution.verdict(game.played(position), run).truth)
        if self.can_probe:
            with suppress(LimitReached, MemoryError):
                return Player.winning(self._ask_abstraction(position.literals, run).truth)
        return None

    def search(self, position: Position, seconds: float) -> Player | None:
        """Return the winner if `probe` or the `auto` engine finds it within `seconds`, and otherwise None."""
        if winner := self.probe(position, seconds / 10):
            return winner
        rest = self.formula.restrict(position.true)
        return find_engine("auto").solve(rest, replace(self.limits, seconds=0.9 * seconds)).winner

    def winning_moves(self, position: Position, seconds: float) -> int | None:
        """Count the winning assignments to the playable variables, or return None if no solved game tells in time."""
        game = self._game_for(position)
        if not game:
            return None
        unset = ([v for v in block.variables if not position.is_set(v)] for block in game.prefix)
        if next(filter(None, unset), None) != position.playable():  # Forced moves have merged two of its blocks.
            return None
        with suppress(LimitReached):
            moves = game.solution.winning_moves(game.played(position), (), 0, self._run(seconds))
            return None if moves.stopped else moves.total
        return None

    def stubborn_moves(self, position: Position, seconds: float) -> list[Literals]:
        """Return the moves that resist best in a lost position, best first. This needs a solved game."""
        if game := self._game_for(position):
            with suppress(LimitReached):
                moves = game.solution.stubborn_moves(game.played(position), self._run(seconds))
                return [whole for move in moves if (whole := _playable_part(move, position))]
        return []

    def candidate(self, position: Position) -> Literals:
        """Return the move that the engines preferred when they gave up on this position, or an empty move."""
        is_current = self._unsolved and self._unsolved.base == position.true.keys()
        return _playable_part(self._unsolved.candidate, position) if self._unsolved and is_current else ()

    def fresh_candidate(self, position: Position) -> Literals:
        """Refine the abstraction for a moment more, and return the move that it now prefers."""
        run = self._run(_MOMENT)
        if self.can_probe:
            with suppress(LimitReached, MemoryError):
                self._ask_abstraction(position.literals, run)
        return _playable_part(run.candidate, position)


def _playable_part(move: Iterable[int], position: Position) -> Literals:
    """Return those literals of a move that belong to the current block."""
    playable = set(position.playable())
    return tuple(literal for literal in move if abs(literal) in playable)
