"""Puzzles by number and by date.

`mined/LEVEL-NUMBER` and `day/DATE` are positions of the games and themes, from `puzzles/mined.tsv`.
`endless/LEVEL-SEED` and `daily/DATE` are random formulas.
"""

import re
from collections.abc import Container
from dataclasses import replace
from datetime import date
from functools import partial
from itertools import count

from puzzles.mined import LEVELS, mined_puzzle
from puzzles.puzzle import Puzzle, PuzzleSet
from solvers.formula import EXISTS, FORALL, Formula, Player
from solvers.processes.child import Child, Parent

_NUMBERED = re.compile(r"(mined|endless)/([1-5])-([0-9]{1,18})")
_DATED = re.compile(r"(day|daily)/([0-9]{4}-[0-9]{2}-[0-9]{2}|today)")
_LEVEL_BY_WEEKDAY = (2, 2, 3, 3, 4, 4, 5)
_FIRST_MONDAY = date(2027, 1, 4)


def endless_set(won: Container[str]) -> PuzzleSet:
    """Today's puzzle, and of each level the first that is not among the addresses `won`."""
    addresses = ["day/today"]
    for level in LEVELS:
        numbered = (f"mined/{level}-{number}" for number in count(1))
        addresses.append(next(address for address in numbered if address not in won))
    puzzles = tuple(filter(None, map(endless_puzzle, addresses)))
    description = "Positions from all the games, in which the obvious move fails."
    return PuzzleSet("mined", "Daily and more", description, puzzles)


def endless_after(puzzle: Puzzle) -> Puzzle | None:
    """The next of its level, or after a day's puzzle the first."""
    if numbered := _NUMBERED.fullmatch(puzzle.address):
        return endless_puzzle(f"{numbered[1]}/{numbered[2]}-{int(numbered[3]) + 1}")
    return endless_puzzle(f"mined/{puzzle.difficulty}-1")


def endless_puzzle(address: str) -> Puzzle | None:
    if numbered := _NUMBERED.fullmatch(address):
        level, number = int(numbered[2]), int(numbered[3])
        if numbered[1] == "mined":
            return mined_puzzle(f"mined/{level}-{number}", f"({level}-{number})", level, number - 1)
        return _random_puzzle(address, f"Level {level}, number {number}", level, number)
    if not (dated := _DATED.fullmatch(address)):
        return None
    try:
        day = date.today() if dated[2] == "today" else date.fromisoformat(dated[2])
    except ValueError:
        return None
    level = _LEVEL_BY_WEEKDAY[day.weekday()]
    if dated[1] == "day":
        return mined_puzzle(f"day/{day}", f"(puzzle of {day})", level, -1 - _days_of_its_level_before(day))
    return _random_puzzle(f"daily/{day}", f"Puzzle of {day}", level, day.toordinal())


def _days_of_its_level_before(day: date) -> int:
    """The days take a level's puzzles in turn from the far end, where the numbers come last."""
    weeks, weekday = divmod((day - _FIRST_MONDAY).days, 7)
    level = _LEVEL_BY_WEEKDAY[weekday]
    return weeks * _LEVEL_BY_WEEKDAY.count(level) + _LEVEL_BY_WEEKDAY[:weekday].count(level)


def _random_puzzle(address: str, title: str, level: int, seed: int) -> Puzzle:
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
    with Child(_make, level, seed, side) as child:
        formula: Formula = child.receive()
    return replace(formula, source=address), None


def _make(parent: Parent, level: int, seed: int, side: Player) -> None:
    from qbftui.course.random_letters import random_formula  # Listing these puzzles must not need python-sat.

    parent.send(random_formula(level, seed, side))
