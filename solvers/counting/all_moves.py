"""Every winning first move, by diagrams where they fit and by enumeration where they do not. The two race."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import partial

from solvers.counting.enumeration import enumerate_moves
from solvers.engines.modern.bdd import engine as bdd
from solvers.engines.result import Result
from solvers.engines.solution import WinningMoves
from solvers.errors import EngineFailure, LimitReached
from solvers.formula import BinaryOptions, Clause, Formula, Value
from solvers.processes.portfolio import Contender, Race
from solvers.processes.worker import WorkerProcess, get_state
from solvers.runs.run import Limits, Run

MOST_CUBES = 10_000

_Counter = Callable[[Run], WinningMoves]


def all_winning_moves(formula: Formula, result: Result, limits: Limits) -> WinningMoves:
    """Count and list the winning first moves of a formula that `result` decides.

    Where several codes spell one option of a stated value, one is counted. A count that is stopped still holds the move
    of `result`, if it has found no other.
    """
    if not result.move:
        return WinningMoves(0, [], stopped=result.stopped)
    run, first_block = Run(limits), set(map(abs, result.move))
    values = [value for value in formula.stated.values or formula.domains if first_block.issuperset(value.variables)]
    legal = [clause for value in values for clause in _without_spare_codes(value)]
    moves = _count(formula, result, legal, run)
    if not moves.total and not moves.stopped:  # The formula gives the spare codes a meaning of their own.
        moves = _count(formula, result, [], run)
    return moves if moves.total else moves._replace(total=1, cubes=[result.move])


def _without_spare_codes(value: Value) -> Iterator[Clause]:
    """Yield the clauses that forbid the binary codes above that of a value's last option."""
    if not isinstance(value.options, BinaryOptions):
        return
    last = value.options[-1].literals
    for place, literal in enumerate(last):
        if literal < 0:
            yield literal, *(-higher for higher in last[place + 1 :] if higher > 0)


def _count(formula: Formula, result: Result, legal: Sequence[Clause], run: Run) -> WinningMoves:
    """Count the winning first moves that satisfy the `legal` clauses, by racing BDDs against enumeration.

    There is no race if the result has a BDD that can answer, or if the formula is tiny.
    """
    if result.solution:
        with suppress(LimitReached, EngineFailure):
            return result.solution.winning_moves((), legal, MOST_CUBES, run)
    by_diagrams = partial(_by_diagrams, formula, legal, MOST_CUBES)
    if bdd.is_tiny(formula):
        with suppress(LimitReached):
            return by_diagrams(run)
    counters: list[tuple[_Counter, float]] = [(by_diagrams, 2)]
    for with_gates in (True,) if formula.circuit else (True, False):
        counters.append((partial(enumerate_moves, formula, legal, MOST_CUBES, with_gates), 1))
    best = WinningMoves(0, [])
    with Race(run) as race:
        for counter, share in counters:
            race.enter(Contender("", WorkerProcess(partial(_in_time, counter), runs_engine=True), get_state, share))
        try:
            for contender, moves in race.answers():
                contender.worker.close()
                if not moves.stopped:
                    return moves  # type: ignore[no-any-return]
                best = max(moves, best, key=lambda each: each.total)
        except (LimitReached, EngineFailure) as stop:
            best = best._replace(stopped=best.stopped or str(stop))
    return best


def _in_time(count: _Counter, run: Run) -> WinningMoves:
    """Run a counter so that it stops early enough to report a partial count."""
    run.keep_time_to_report()
    return count(run)


def _by_diagrams(formula: Formula, legal: Sequence[Clause], most: int, run: Run) -> WinningMoves:
    """Count the winning first moves with BDDs, and list at most `most` cubes."""
    has_later_blocks = len(formula.prefix.blocks) > 1  # Gates are recovered in the last, and are then no moves.
    solution = bdd.decide(formula, run, recover_gates=has_later_blocks).solution
    assert solution
    return solution.winning_moves((), legal, most, run)
