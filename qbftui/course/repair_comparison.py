"""Whether two formulas in the notation mean the same: the same moves in the same order, and the same winners."""

from collections.abc import Callable, Iterator, Sequence
from itertools import product

from qbftui.course.task import TaskFormula
from qbftui.course.task_moves import TaskMove
from solvers.formula import BinaryOptions
from solvers.notation.errors import NOWHERE, NotationError
from solvers.sat import Sat
from solvers.text import quoted


def require_same_moves(written: TaskFormula, meant: TaskFormula) -> None:
    """Raise a NotationError unless both formulas have moves of the same names and options."""
    theirs = {move.name: move for move in meant.moves}
    for move in written.moves:
        if not (other := theirs.pop(move.name, None)):
            raise NotationError(NOWHERE, f"{quoted(move.name)} is no move of this puzzle. Name a part with 'let'.")
        if _labels(move) != _labels(other):
            wanted = f"the options {other.options}" if other.options else "no options"
            raise NotationError(NOWHERE, f"{quoted(move.name)} must have {wanted}, as it had.")
    if theirs:
        raise NotationError(NOWHERE, f"nobody plays {quoted(next(iter(theirs)))} yet.")


def _labels(move: TaskMove) -> Sequence[object]:
    assert isinstance(move.value.options, BinaryOptions)
    return () if move.is_bit else move.value.options.labels


def misplaced_move(written: TaskFormula, meant: TaskFormula) -> str:
    """Return a sentence on the first move with the wrong player or block, or nothing if the order is right."""
    theirs = {move.name: move for move in meant.moves}
    for move in written.moves:
        if move.player is not theirs[move.name].player:
            return f"As written, {move.player.symbol} chooses {move.name}. In the story that is not its choice."
    for early, late in product(written.moves, repeat=2):
        is_seen = early.player is not late.player and early.depth < late.depth
        if is_seen and theirs[early.name].depth > theirs[late.name].depth:
            return (
                f"As written, {early.player.symbol} chooses {early.name} before {late.player.symbol} chooses"
                f" {late.name}. In the story it is the other way round."
            )
    return ""


def same_play(play: Sequence[int], source: TaskFormula, target: TaskFormula) -> tuple[int, ...]:
    """Translate a play of `source` into the variable numbers of `target`."""
    numbers = dict(_paired_variables(source, target))
    return tuple(numbers[literal] if literal > 0 else -numbers[-literal] for literal in play)


def _paired_variables(one: TaskFormula, other: TaskFormula) -> Iterator[tuple[int, int]]:
    theirs = {move.name: move for move in other.moves}
    for move in one.moves:
        yield from zip(move.value.variables, theirs[move.name].value.variables, strict=True)


def telling_play(written: TaskFormula, meant: TaskFormula, tick: Callable[[], None]) -> tuple[int, ...] | None:
    """Return a play of `written` that the two formulas give to different winners, or None.

    The play breaks as few other rules as it can.
    """
    ours, theirs = written.formula.circuit, meant.formula.circuit
    assert ours
    assert theirs
    shared = dict(_paired_variables(meant, written))

    def moved(literal: int) -> int:
        number = shared.get(abs(literal), abs(literal) + written.formula.largest_variable)
        return number if literal > 0 else -number

    sat = Sat(tick)
    sat.add_all(clause for number, gate in ours.gates.items() for clause in gate.definition(number))
    sat.add_all([*map(moved, clause)] for number, gate in theirs.gates.items() for clause in gate.definition(number))
    sat.add_all([(ours.output, moved(theirs.output)), (-ours.output, -moved(theirs.output))])
    if not sat.solve():
        return None
    variables = written.formula.game_prefix.variables
    kept = [moved(rule.holds) for rule in meant.outline.rules if rule.holds]
    kept += [rule.holds for rule in written.outline.rules if rule.holds]
    for wish in map(sat.literal, [*kept, *(-variable for variable in reversed(variables))]):
        if sat.solve([wish]):
            sat.add([wish])
    sat.solve()
    return tuple(sat.values(variables))
