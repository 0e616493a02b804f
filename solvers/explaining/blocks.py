"""Finding variables of ∃ that are quantified too early.

Letting ∃ see more makes many a rightly false formula true. So variables are moved only where their names or their
clauses hint that they belong later. Their numbers are no hint: generators number variables in any order.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import IntEnum
from typing import NamedTuple

from solvers.explaining.budget import VariantSolver
from solvers.explaining.diagnosis import Diagnosis, Evidence
from solvers.explaining.matrix import RowMatrix
from solvers.formula import EXISTS, FORALL, Player, Prefix

_MOST_GROUPS_PUT_BACK = 16
_SHARE_FOR_A_PREFIX = 0.8  # There are few such questions, and the right prefix may be the hardest of them.


class LatenessSign(IntEnum):
    """A sign that a variable belongs after ∀'s next block. The surer signs have higher values."""

    HAS_STEPS = 0
    """It has time steps, and is state or is first used after that block. Right encodings have this too."""
    READS_NEXT_MOVE = 1
    """Its clauses make its value depend on that block."""
    BEFORE_ITS_PAST = 2
    """The same variable of the step before is quantified later."""
    LATER_STEP = 3
    """Its name has a later step than that block's names."""


class MovedGroup(NamedTuple):
    """Variables of one family, step and block, which would go after the `moves` of ∀'s block at depth `after`."""

    variables: list[int]
    after: int
    moves: tuple[int, ...]
    hint: LatenessSign


@dataclass(frozen=True)
class Misplacement(Evidence):
    """Variables that seem to be quantified too early. With these groups moved, the formula is true."""

    groups: list[MovedGroup]

    @property
    def is_strong(self) -> bool:
        return any(group.hint > LatenessSign.HAS_STEPS for group in self.groups)


def find_misplacement(diagnosis: Diagnosis, solver: VariantSolver) -> Iterator[Misplacement]:
    """Move the variables that have hints, the surest first, and yield as few of them as make the formula true."""
    matrix = diagnosis.matrix

    def is_true(groups: list[MovedGroup]) -> bool:
        prefix = moved_prefix(matrix.formula.game_prefix, groups)
        return solver.proves(matrix.with_prefix(prefix), True, _SHARE_FOR_A_PREFIX)

    hinted = sorted(_hinted_groups(matrix), key=lambda group: group.hint)
    for hint in sorted({group.hint for group in hinted}, reverse=True):
        moved = [group for group in hinted if group.hint >= hint]
        if not is_true(moved):
            continue
        for group in moved[:_MOST_GROUPS_PUT_BACK]:
            rest = [other for other in moved if other is not group]
            if rest and is_true(rest):
                moved = rest
        nearer = [group._replace(moves=_earlier_moves(matrix, group)) for group in moved]
        if nearer != moved and is_true(nearer):
            moved = nearer
        variables = (variable for group in moved if group.hint > LatenessSign.HAS_STEPS for variable in group.variables)
        keys = sorted({key for variable in variables for key in matrix.mentions[variable]})
        yield Misplacement(keys, 0, sorted(moved, key=lambda group: (group.after, len(group.moves))))
        return


def moved_prefix(prefix: Prefix, groups: list[MovedGroup]) -> Prefix:
    """Return the prefix in which each group comes right after its moves."""
    placed = {variable for group in groups for variable in group.variables}
    blocks: list[tuple[Player, list[int]]] = []
    for depth, (player, variables) in enumerate(prefix):
        for group in sorted((each for each in groups if each.after == depth), key=lambda each: len(each.moves)):
            blocks += (player, [move for move in group.moves if move not in placed]), (EXISTS, group.variables)
            placed.update(group.moves)
        blocks.append((player, [variable for variable in variables if variable not in placed]))
    return Prefix(blocks)


def _steps(matrix: RowMatrix, variables: Sequence[int]) -> set[int]:
    """Return the steps that the names of these variables give. Those of nameless series cannot be compared."""
    places = matrix.outline.time.places
    return {places[variable][1] for variable in variables if variable in places and variable in matrix.formula.names}


def _first_use(matrix: RowMatrix, variables: Sequence[int]) -> float:
    """Return the position of the first row that has one of these variables, or infinity if none does."""
    return min(
        (matrix.places[key] for variable in variables for key in matrix.mentions[variable][:1]), default=math.inf
    )


def _earlier_moves(matrix: RowMatrix, group: MovedGroup) -> tuple[int, ...]:
    """Return the moves that are no later than a group. Two blocks of ∀ merge when the one between them is moved out."""
    if steps := _steps(matrix, group.variables):
        earlier = [move for move in group.moves if min(_steps(matrix, [move]), default=0) <= min(steps)]
    else:
        earlier = [move for move in group.moves if _first_use(matrix, [move]) <= _first_use(matrix, group.variables)]
    return tuple(earlier) or group.moves


def _hinted_groups(matrix: RowMatrix) -> list[MovedGroup]:
    """List the variables of ∃ that have a hint, each group with the block of ∀ that it would go after."""
    prefix, time, family_of = matrix.formula.game_prefix, matrix.outline.time, matrix.outline.family_of
    turns = {depth: _steps(matrix, block.variables) for depth, block in enumerate(prefix) if block.player is FORALL}
    last_depths = {family_of.get(variable): prefix.depth(variable) for variable in prefix.variables}
    first_uses = {depth: _first_use(matrix, prefix.blocks[depth].variables) for depth in turns}
    groups = defaultdict(list)
    for variable in prefix.variables_of(EXISTS):
        matrix.tick()
        following, step, family = prefix.depth(variable) + 1, time.step_of(variable), family_of.get(variable)
        if following not in turns or not matrix.mentions.get(variable):
            continue
        named_step = min(_steps(matrix, [variable]), default=-math.inf)
        earlier = [depth for depth, steps in turns.items() if steps and min(steps) < named_step]
        is_state = len(turns) == 1 and _is_handed_on(matrix, variable)
        is_used_later = _first_use(matrix, [variable]) >= first_uses[following]
        past_depth = prefix.depths.get(time.shift(variable, -1) or variable, 0)
        # A plan that is made blind rightly has all its steps before one block of ∀ that has all steps too.
        takes_turns = len(turns[following]) == 1 or last_depths[family] > following
        hints = {
            LatenessSign.LATER_STEP: following in earlier and takes_turns,
            LatenessSign.BEFORE_ITS_PAST: past_depth > following,
            LatenessSign.READS_NEXT_MOVE: _reads_block(matrix, variable, following),
            LatenessSign.HAS_STEPS: step is not None and (is_state or is_used_later or following in earlier),
        }
        if shown := [hint for hint, is_shown in hints.items() if is_shown]:
            groups[family, step, max(following, past_depth - 1, *earlier), shown[0]].append(variable)
    return [
        MovedGroup(variables, after, prefix.blocks[after].variables, hint)
        for (_, _, after, hint), variables in groups.items()
    ]


def _is_handed_on(matrix: RowMatrix, variable: int) -> bool:
    """Return whether a clause links a variable to its own family at another step, as a frame axiom does."""
    time, family_of = matrix.outline.time, matrix.outline.family_of
    others = (other for key in matrix.mentions[variable] for other in matrix.rows[key].variables)
    alike = (other for other in others if family_of.get(other) is family_of.get(variable))
    return not matrix.formula.circuit and any(time.step_of(other) != time.step_of(variable) for other in alike)


def _reads_block(matrix: RowMatrix, variable: int, depth: int) -> bool:
    """Return whether a variable depends on the block at `depth`.

    It does if the clauses that end in that block can force it both ways, or force a helper either way. If no block
    follows that one, then every variable that has a past is state, and so depends on it too.
    """
    prefix = matrix.formula.prefix
    if matrix.formula.circuit:
        return False
    clauses = [matrix.rows[key].literals for key in matrix.mentions[variable]]
    signs = {variable in clause for clause in clauses if max(map(prefix.depth, clause)) == depth}
    is_helper = variable in matrix.outline.helpers
    return len(signs) + is_helper >= 2 or (is_helper and depth == len(prefix.blocks) - 1)
