"""Variables of ∃ that may be quantified too early.

Letting ∃ see more makes many a rightly false formula true, so a move is only tried where the file itself hints that
the variables belong later.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import Literal, NamedTuple

from solvers.explaining.matrix import Row
from solvers.explaining.statements import Statements
from solvers.formula import EXISTS, FORALL, Player, Prefix

Hint = Literal[
    "later step",
    "later index",
    "before its past",
    "numbered later",
    "used later",
    "waits for a move",
    "is state",
    "nothing follows",
]

_WEIGHTS: dict[Hint, float] = {
    "later step": 3,
    "later index": 1.9,
    "before its past": 3,
    "numbered later": 2,
    "used later": 2,
    "waits for a move": 1.5,
    "is state": 1,
    "nothing follows": 1.5,
}
_LIKELY = 3
_MOST_PUT_BACK = 16


class Group(NamedTuple):
    """Variables of one kind, step and block, which would go after the `moves` of ∀'s block at the depth `after`."""

    variables: list[int]
    after: int
    moves: tuple[int, ...]
    hints: list[Hint]

    @property
    def weight(self) -> float:
        return sum(_WEIGHTS[hint] for hint in self.hints)


class _Turn(NamedTuple):
    """A block of ∀'s: its step by its names, and where it stands in the numbering and among the rows."""

    step: float
    is_one_step: bool
    last_number: int
    first_use: float


class Misplacement(NamedTuple):
    """With these groups moved, which gives `prefix`, the formula is true."""

    groups: list[Group]
    prefix: Prefix

    @property
    def is_likely(self) -> bool:
        """Whether the hints are more than a right encoding may have."""
        return any(group.weight >= _LIKELY and "later index" not in group.hints for group in self.groups)


def find_misplacement(statements: Statements, is_true: Callable[[Prefix], bool]) -> Misplacement | None:
    prefix, hints = statements.matrix.formula.game_prefix, _Hints(statements)
    groups = sorted(hints.groups(), key=lambda group: group.weight)
    for weight in sorted({group.weight for group in groups if group.hints}, reverse=True):
        moved = [group for group in groups if group.weight >= weight]
        if is_true(_moved(prefix, moved)):
            for group in moved[:_MOST_PUT_BACK]:
                rest = [other for other in moved if other is not group]
                if rest and is_true(_moved(prefix, rest)):
                    moved = rest
            nearer = [group._replace(moves=hints.moves_before(group)) for group in moved]
            if nearer != moved and is_true(_moved(prefix, nearer)):
                moved = nearer
            return Misplacement(sorted(moved, key=lambda group: (group.after, len(group.moves))), _moved(prefix, moved))
    return None


def _moved(prefix: Prefix, groups: list[Group]) -> Prefix:
    placed = {variable for group in groups for variable in group.variables}
    blocks: list[tuple[Player, list[int]]] = []
    for depth, (player, variables) in enumerate(prefix):
        for group in sorted((each for each in groups if each.after == depth), key=lambda each: len(each.moves)):
            blocks += (player, [move for move in group.moves if move not in placed]), (EXISTS, group.variables)
            placed.update(group.moves)
        blocks.append((player, [variable for variable in variables if variable not in placed]))
    return Prefix(blocks)


class _Hints:
    def __init__(self, statements: Statements) -> None:
        self.statements = statements
        self.matrix, self.time = statements.matrix, statements.time
        self.prefix = self.matrix.formula.game_prefix
        self.first_use = {each: self.matrix.places[keys[0]] for each, keys in self.matrix.mentions.items() if keys}
        self.last_depths = {statements.kinds[each]: self.prefix.depth(each) for each in self.prefix.variables}
        self.turns = {
            depth: self._turn(variables) for depth, (player, variables) in enumerate(self.prefix) if player is FORALL
        }

    def _turn(self, variables: Sequence[int]) -> _Turn:
        steps = [self.time.places[each][1] for each in variables if each in self.time.places]
        uses = [self.first_use[each] for each in variables if each in self.first_use]
        step = min(steps) if steps and self.time.is_from_names else math.inf
        return _Turn(step, len(set(steps)) == 1, max(variables), min(uses, default=math.inf))

    def groups(self) -> list[Group]:
        alike = defaultdict(list)
        for variable in self.prefix.variables_of(EXISTS):
            self.matrix.tick()
            if self.prefix.depth(variable) + 1 in self.turns and variable in self.first_use:
                step = self.time.places.get(variable, (0, None))[1]
                alike[self.statements.kinds[variable], step, *self._hints(variable)].append(variable)
        groups = [
            Group(variables, after, self.prefix.blocks[after].variables, [*hints])
            for (_, _, after, hints), variables in alike.items()
        ]
        # An order that most of the file does not keep says nothing.
        for hint in ("numbered later", "used later"):
            hinted = [group for group in groups if hint in group.hints]
            for group in hinted if 3 * len(hinted) > 2 * len(groups) else ():
                group.hints.remove(hint)
        return groups

    def moves_before(self, group: Group) -> tuple[int, ...]:
        """Two of ∀'s blocks become one when ∃'s block between them is moved out. These are the earlier one."""
        own = self._turn(group.variables)
        turns = {move: self._turn([move]) for move in group.moves}
        if own.step < math.inf:
            return tuple(move for move, turn in turns.items() if turn.step <= own.step) or group.moves
        return tuple(move for move, turn in turns.items() if turn.first_use <= own.first_use) or group.moves

    def _hints(self, variable: int) -> tuple[int, tuple[Hint, ...]]:
        """The depth of ∀'s block that the variable may belong after, and what hints at that."""
        following = self.prefix.depth(variable) + 1
        turn, step = self.turns[following], self.time.places.get(variable, (0, -math.inf))[1]
        past_depth = self.prefix.depths.get(self.time.shift(variable, -1) or variable, 0)
        is_clauses = not self.matrix.formula.circuit
        rows = [self.matrix.rows[key] for key in self.matrix.mentions[variable] if is_clauses]
        takes_turns = turn.is_one_step or self.last_depths[self.statements.kinds[variable]] > following
        shown: dict[Hint, bool] = {
            "later step": step > turn.step and takes_turns,
            "later index": step > turn.step and not takes_turns,
            "before its past": past_depth > following,
            "numbered later": variable > turn.last_number,
            "used later": self.first_use[variable] >= turn.first_use,
            "waits for a move": self._waits(variable, following, rows),
            "is state": len(self.turns) == 1
            and any(self._is_at_another_step(variable, other) for row in rows for other in row.variables),
            "nothing follows": is_clauses and following == len(self.prefix.blocks) - 1,
        }
        after = max(following, past_depth - 1, *(depth for depth, each in self.turns.items() if each.step < step))
        return after, tuple(hint for hint, is_shown in shown.items() if is_shown)

    def _is_at_another_step(self, variable: int, other: int) -> bool:
        places, kinds = self.time.places, self.statements.kinds
        is_timed = variable in places and other in places
        return is_timed and kinds[variable] == kinds[other] and places[variable][1] != places[other][1]

    def _waits(self, variable: int, following: int, clauses: list[Row]) -> bool:
        """Whether clauses that end in ∀'s next block push the variable both ways, or a helper either way."""
        ending = (row for row in clauses if max(map(self.prefix.depth, row.literals)) == following)
        signs = {variable in row.literals for row in ending}
        return len(signs) + (variable in self.matrix.outline.helpers) >= 2
