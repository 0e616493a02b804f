"""A profile as it is shown: a few rows for blocks, rules and variables, and the run in quarters."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import partial
from heapq import nlargest
from itertools import accumulate, pairwise
from typing import NamedTuple

from qbftui.debugger.citations import rule_title
from qbftui.debugger.profile.profiler import Profiler
from qbftui.debugger.profile.tallies import NO_BLOCK, Phase, Tallies, Tally, total_of
from solvers.formula import Formula, Outline

TREND_LENGTH = 12
_MOST_ROWS = 50
_PERIODS = 4


class ProfileRow(NamedTuple):
    key: int
    """The index of a block, the place of a rule in the outline, or a variable."""
    name: str
    tally: Tally
    trend: tuple[float, ...]
    """Its share of the effort in each twelfth of the run."""


class Period(NamedTuple):
    first_step: int
    start: float
    """The effort before it."""
    tally: Tally
    busiest: int
    """The block with the most effort."""


@dataclass
class Profile:
    """The summary of a run's effort by block, rule, variable and period.

    Blocks are in the prefix's order. Of rules and variables, those with the most effort come first.
    """

    engine: str
    is_timed: bool
    total: Tally
    blocks: list[ProfileRow]
    rules: list[ProfileRow]
    variables: list[ProfileRow]
    periods: list[Period]
    has_ended: bool
    truth: bool | None
    note: str
    """What the result says of itself, such as why it is no verdict."""
    fault: str
    """The note of a proof's unsound step, if it has one."""
    findings: list[str] = field(default_factory=list)


def _block_name(formula: Formula, outline: Outline, block: int) -> str:
    """Return a block's label: its number, player, first and last move, and number of moves."""
    if block == NO_BLOCK:
        return "outside any block"
    player, variables = formula.prefix.blocks[block]
    moves = [variable for variable in variables if variable not in outline.helpers] or variables
    names = "…".join(dict.fromkeys(_move_name(formula, outline, variable) for variable in (moves[0], moves[-1])))
    return f"{block + 1} {player.symbol} {names}" + (f" ({len(moves):,})" if len(moves) > 1 else "")


def _move_name(formula: Formula, outline: Outline, variable: int) -> str:
    return value.name if (value := outline.value_of.get(variable)) else formula.name(variable)


def summarise(profiler: Profiler, engine: str) -> Profile:
    """Turn a profiler's counts into the rows that are shown."""
    profiler.settle()
    formula, outline, phases = profiler.formula, profiler.outline, profiler.phases.all
    whole = Phase()
    for phase in phases:
        whole.add(phase)
    edges = [0.0, *accumulate(phase.total.effort for phase in phases)]

    def rows(table: Callable[[Phase], Tallies], name: Callable[[int], str], most: int) -> list[ProfileRow]:
        tallies = table(whole)
        keys = nlargest(most, tallies, key=lambda key: (tallies[key].effort, tallies[key].steps))
        efforts = {key: [table(phase).get(key, Tally()).effort for phase in phases] for key in keys}
        return [ProfileRow(key, name(key), tallies[key], _trend(efforts[key], edges)) for key in keys]

    blocks = rows(lambda phase: phase.blocks, partial(_block_name, formula, outline), _MOST_ROWS)
    result = profiler.result
    return Profile(
        engine=engine,
        is_timed=profiler.is_timed,
        total=whole.total,
        blocks=sorted(blocks, key=lambda row: (row.key == NO_BLOCK, row.key)),
        rules=rows(lambda phase: phase.rules, lambda place: rule_title(outline.rules[place]), _MOST_ROWS),
        variables=rows(lambda phase: phase.variables, partial(_move_name, formula, outline), _MOST_ROWS),
        periods=_periods(phases, edges),
        has_ended=result is not None,
        truth=result.data.get("truth") if result else None,
        note=result.note if result else "",
        fault=profiler.fault,
    )


def _trend(efforts: Sequence[float], edges: Sequence[float]) -> tuple[float, ...]:
    """Return a row's share of the effort in each twelfth of the run, given its effort in each phase.

    `edges` are the phases' boundaries. Within a phase, effort is taken to be spread evenly.
    """
    width = edges[-1] / TREND_LENGTH
    shares = [0.0] * TREND_LENGTH
    for effort, (start, end) in zip(efforts, pairwise(edges), strict=True):
        for column in range(TREND_LENGTH) if end > start else ():
            overlap = min(end, (column + 1) * width) - max(start, column * width)
            shares[column] += effort * max(0, overlap) / (end - start) / width
    return tuple(shares)


def _periods(phases: Sequence[Phase], edges: Sequence[float]) -> list[Period]:
    """Group the phases into the run's quarters, each with its counts and its busiest block."""
    groups: list[list[Phase]] = [[] for _ in range(_PERIODS)]
    for phase, (start, end) in zip(phases, pairwise(edges), strict=True):
        middle = (start + end) / 2 / (edges[-1] or 1)
        groups[min(int(middle * _PERIODS), _PERIODS - 1)].append(phase)
    periods, before = [], Tally()
    for group in groups:
        blocks = {block for phase in group for block in phase.blocks}
        by_block = {block: total_of(phase.blocks.get(block, Tally()) for phase in group) for block in sorted(blocks)}
        if by_block:
            tally = total_of(by_block.values())
            busiest = max(by_block, key=lambda block: by_block[block].effort)
            periods.append(Period(before.steps + 1, before.effort, tally, busiest))
            before.add(tally)
    return periods
