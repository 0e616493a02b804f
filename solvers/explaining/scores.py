"""How much each kind of evidence counts. Scores only order the suspects: they prove nothing.

The weights of edits and ills are rounded from a fit to mistakes planted in the `TUNED` generators of the benchmark.
"""

import math
from statistics import fmean

from solvers.engines.result import Result
from solvers.explaining.blocks import Misplacement
from solvers.explaining.edits import Edit, EditKind
from solvers.explaining.health import Ills
from solvers.explaining.matrix import RowMatrix
from solvers.explaining.siblings import Gap

NEEDED = 1.0
"""For a statement without which the formula is true."""
CURE = 6.0
"""Added for an edit that turns the verdict."""
TELLING = 7.5
"""From here on, a cure is better than those that most innocent rules have."""
CONVINCING = 12.0
"""From here on, the search ends."""

LOOSENING = 2.5
"""Taken off a cure that only lets ∃ off."""

_BEST_EDIT = 4.5
_OF_EFFORT = 1.4
_BEST_MISPLACEMENT = 6.4
_OF_HARM = 1.5
_CLEAR_RELIEF = 1.3
_OF_KIND: dict[EditKind, float] = {
    "siblings": 0.0,
    "sign": 0.8,
    "step": 0.8,
    "index": 0.3,
    "addition": -0.4,
    "operator": -0.7,
    "excuse": 2.5,
}
_OF_ILL = {
    "constant": 0.4,
    "torn": 0.45,
    "loose": 0.6,
    "one-sided": 0.6,
    "idle": 0.45,
    "pure": 0.5,
    "implied": 0.3,
    "crossed": 0.25,
    "unmirrored": 0.4,
    "hidden": 0.3,
    "unread": 1.6,
}


def score_of_edit(edit: Edit, relief: Ills) -> float:
    ignored = ["unmirrored"] if edit.kind == "addition" else []  # Additions are chosen for being mirrored.
    return _BEST_EDIT * math.tanh((_OF_KIND[edit.kind] + _worth(relief, ignored)) / _BEST_EDIT)


def does_good(edit: Edit, relief: Ills) -> bool:
    """Whether an edit does more than make the formula true, and its signs agree."""
    return edit.kind == "excuse" or _worth(relief, ["unmirrored", "crossed"]) >= _CLEAR_RELIEF


def is_a_loosening(edit: Edit, matrix: RowMatrix) -> bool:
    """Whether it makes many facts true, or an "at most one" void. That cures much, and is seldom what was meant."""
    rows = edit.changes.values()
    if edit.kind == "sign":
        are_facts = all(not row.output and len(row.literals) == 1 for row in rows)
        return are_facts and sum(row.literals[0] > 0 for row in rows) > 2
    names = (matrix.outline.rules[rule].name for rule in matrix.rules_with(edit.changes))
    return edit.kind == "addition" and any("at most one" in name for name in names)


def _worth(relief: Ills, ignored: list[str]) -> float:
    """The edit that undoes a mistake seldom does any harm, so harm counts more than relief."""
    counted = ((ill, count) for ill, count in relief.items() if ill not in ignored)
    return sum(_OF_ILL[ill] * math.log1p(abs(count)) * (1 if count > 0 else -_OF_HARM) for ill, count in counted)


def score_of_effort(cured: Result, verdict: Result) -> float:
    """A formula in which ∃ can cheat is solved with less effort than the one that was meant."""
    efforts = [result.stats.get("candidates", 0) for result in (cured, verdict)]
    if cured.engine != verdict.engine or not all(efforts):
        return 0
    return _OF_EFFORT * math.tanh(math.log(efforts[0] / efforts[1]) / 2)


def score_of_gaps(gaps: list[Gap], is_in_time: bool) -> float:
    """How sure it is that these rows are meant.

    Steps in the middle of time are alike. The first and the last may differ for good reason, as may the cells of a
    board, and a clause of one literal is often a start or a goal.
    """

    def score(gap: Gap) -> float:
        if len(gap.row.variables) == 1 and not (gap.is_inside and is_in_time):
            return -1
        if not is_in_time:
            return 0.5
        return 7 if gap.is_inside else 4.5 if len(gap.siblings) > 1 else 3.5

    return fmean(map(score, gaps))


def score_of_misplacement(misplacement: Misplacement) -> float:
    return min(_BEST_MISPLACEMENT, 2 * max(group.weight for group in misplacement.groups))
