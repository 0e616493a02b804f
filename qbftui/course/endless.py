"""Puzzles without end: `endless/LEVEL-SEED`, and `daily/YYYY-MM-DD`, which is the same for everyone."""

import re
from collections.abc import Container
from dataclasses import replace
from datetime import date
from itertools import count

from puzzles.puzzle import Puzzle, PuzzleSet
from solvers.formula import EXISTS, FORALL, Formula, Player
from solvers.running.child import Child, Parent

LEVELS = (1, 2, 3, 4, 5)

_ADDRESS = re.compile(r"endless/([1-5])-(\d{1,18})|daily/(\d{4}-\d\d-\d\d|today)")
_LEVEL_BY_WEEKDAY = (2, 2, 3, 3, 4, 4, 5)


def endless_set(won: Container[str]) -> PuzzleSet:
    """Today's puzzle, and of each level the first that is not among the addresses `won`."""
    firsts = (next(a for seed in count(1) if (a := f"endless/{level}-{seed}") not in won) for level in LEVELS)
    puzzles = tuple(filter(None, map(endless_puzzle, ["daily/today", *firsts])))
    description = "Random formulas, rated and winnable. There is always another."
    return PuzzleSet("endless", "Daily and endless", description, puzzles)


def endless_after(puzzle: Puzzle) -> Puzzle | None:
    seed = puzzle.address.rpartition("-")[2] if puzzle.set_name == "endless" else "0"
    return endless_puzzle(f"endless/{puzzle.difficulty}-{int(seed) + 1}")


def endless_puzzle(address: str) -> Puzzle | None:
    """Its formula is made when it is loaded, which takes an engine."""
    if not (match := _ADDRESS.fullmatch(address)):
        return None
    if match[3]:
        try:
            day = date.today() if match[3] == "today" else date.fromisoformat(match[3])
        except ValueError:
            return None
        level, seed = _LEVEL_BY_WEEKDAY[day.weekday()], day.toordinal()
        address, title = f"daily/{day}", f"Puzzle of {day}"
    else:
        level, seed = int(match[1]), int(match[2])
        title = f"Level {level}, number {seed}"
    side = FORALL if seed % 3 == 2 else EXISTS
    goal = "Satisfy every clause" if side is EXISTS else "Falsify a clause"
    return Puzzle(
        address,
        address,
        title,
        lambda: (replace(_made_in_a_child(level, seed, side), source=address), None),
        story=f"{goal}, whatever the other side does. It can be done.",
        hint="Look for clauses that differ only in the sign of one later variable: together they are a trap.",
        side=side,
        truth=side is EXISTS,
        difficulty=level,
    )


def _made_in_a_child(level: int, seed: int, side: Player) -> Formula:
    with Child(_make, level, seed, side) as child:
        formula: Formula = child.receive()
    return formula


def _make(parent: Parent, level: int, seed: int, side: Player) -> None:
    from qbftui.course.random_letters import random_formula  # Listing these puzzles must not need python-sat.

    parent.send(random_formula(level, seed, side))
