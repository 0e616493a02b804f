"""Puzzles by number and by date.

`mined/LEVEL-NUMBER` and `day/DATE` are positions of the games and themes, from `puzzles/mined.tsv`.
`endless/LEVEL-SEED` and `daily/DATE` are random formulas.
"""

import re
from collections.abc import Container
from dataclasses import replace
from datetime import date, timedelta
from functools import partial
from itertools import count

from puzzles.puzzle import Puzzle
from solvers.formula import EXISTS, FORALL, Formula, Player
lazy from puzzles.mined import LEVELS, mined_puzzle
lazy from qbftui.course.random_letters import random_formula
lazy from solvers.processes.child import Child, Parent

_NUMBERED = re.compile(r"(mined|endless)/([1-5])-([0-9]{1,18})")
_DATED = re.compile(r"(day|daily)/([0-9]{4}-[0-9]{2}-[0-9]{2}|today)")
_LEVEL_BY_WEEKDAY = (2, 2, 3, 3, 4, 4, 5)
_FIRST_MONDAY = date(2027, 1, 4)


def daily_puzzles(today: date, days: int) -> list[Puzzle]:
    """Return the puzzles of so many days, from today backwards."""
    return [_day_puzzle(today - timedelta(ago)) for ago in range(days)]


def unwon_by_level(won: Container[str]) -> list[Puzzle]:
    """Return the first mined puzzle of each level whose address is not in `won`."""
    puzzles = []
    for level in LEVELS:
        number = next(number for number in count(1) if f"mined/{level}-{number}" not in won)
        puzzles.append(_numbered_puzzle(level, number))
    return puzzles


def endless_after(puzzle: Puzzle) -> Puzzle | None:
    """Return the next puzzle of the same level. After a day's puzzle, that is the level's first."""
    if numbered := _NUMBERED.fullmatch(puzzle.address):
        return endless_puzzle(f"{numbered[1]}/{numbered[2]}-{int(numbered[3]) + 1}")
    return endless_puzzle(f"mined/{puzzle.difficulty}-1")


def endless_puzzle(address: str) -> Puzzle | None:
    """Return the numbered or dated puzzle at an address, or None if the address has neither form."""
    if numbered := _NUMBERED.fullmatch(address):
        level, number = int(numbered[2]), int(numbered[3])
        if numbered[1] == "mined":
            return _numbered_puzzle(level, number)
        return _random_puzzle(address, f"Level {level}, number {number}", level, number)
    if not (dated := _DATED.fullmatch(address)):
        return None
    try:
        day = date.today() if dated[2] == "today" else date.fromisoformat(dated[2])
    except ValueError:
        return None
    if dated[1] == "day":
        return _day_puzzle(day)
    return _random_puzzle(f"daily/{day}", f"Puzzle of {day}", _LEVEL_BY_WEEKDAY[day.weekday()], day.toordinal())


def _numbered_puzzle(level: int, number: int) -> Puzzle:
    return mined_puzzle(f"mined/{level}-{number}", f"({level}-{number})", level, number - 1)


def _day_puzzle(day: date) -> Puzzle:
    """Return a day's puzzle. The days take a level's puzzles from its far end, which the numbers reach last."""
    place = -1 - _days_of_its_level_before(day)
    return mined_puzzle(f"day/{day}", f"({day})", _LEVEL_BY_WEEKDAY[day.weekday()], place)


def _days_of_its_level_before(day: date) -> int:
    """Count the days of the same level between the first Monday and this day."""
    weeks, weekday = divmod((day - _FIRST_MONDAY).days, 7)
    level = _LEVEL_BY_WEEKDAY[weekday]
    return weeks * _LEVEL_BY_WEEKDAY.count(level) + _LEVEL_BY_WEEKDAY[:weekday].count(level)


def _random_puzzle(address: str, title: str, level: int, seed: int) -> Puzzle:
    """Return a puzzle whose random formula is generated from a level and a seed when it is loaded."""
    side = FORALL if seed % 3 == 2 else EXISTS
    goal = "Satisfy every clause" if side is EXISTS else "Falsify a clause"
    return Puzzle(
        address,
        address,
        title,
        partial(_load_random, address, level, seed, side),
        story=f"{goal}, whatever the other side does. It can be done.",
        hint="Look for clauses that differ only in the sign of one later variable: together they are a trap.",
        side=side,
        truth=side is EXISTS,
        difficulty=level,
    )


def _load_random(address: str, level: int, seed: int, side: Player) -> tuple[Formula, None]:
    with Child(_send_random_formula, level, seed, side) as child:
        formula: Formula = child.receive()
    return replace(formula, source=address), None


def _send_random_formula(parent: Parent, level: int, seed: int, side: Player) -> None:
    parent.send(random_formula(level, seed, side))
