"""One play that ∀ wins, and the chain of reasons that leads to what ∃ could not keep."""

from bisect import bisect_left
from collections.abc import Sequence
from typing import NamedTuple

from solvers.explaining.axis import Axis
from solvers.explaining.matrix import RowMatrix
from solvers.formula import Circuit, Formula
from solvers.formula.trail import Trail
from solvers.outline.wording.broken_rule import broken_rule
from solvers.outline.wording.plays import block_depths

_MOST_REASONS = 6


class Reason(NamedTuple):
    """The row `key` makes `literal` true, as `causes` are. If it `is_carried`, so have its siblings since the cause."""

    literal: int
    causes: tuple[int, ...]
    key: int
    is_carried: bool = False


class Story(NamedTuple):
    """Causes come before their effects. `broken` is the key of the row that fails."""

    play: tuple[int, ...]
    reasons: list[Reason]
    broken: int | None
    until_lost: tuple[int, ...] = ()
    """As much of the play as it takes to lose it."""


def tell(matrix: RowMatrix, time: Axis, play: Sequence[int], suspects: list[int], cured: Formula | None) -> Story:
    """`play` sets every variable, and ∀ wins it. ∃ would have won it in the `cured` formula."""
    if circuit := matrix.formula.circuit:
        return _in_circuit(matrix, circuit, time, play, cured)
    false = {-literal for literal in play}
    broken = [key for key, row in matrix.rows.items() if false.issuperset(row.literals)]
    ranks = {rule: rank for rank, rule in enumerate(suspects)}
    key = min(broken, key=lambda each: ranks.get(matrix.rule_of[each], len(ranks)))
    reasons = _replay(matrix, play, set(broken))
    wanted = [-literal for literal in matrix.rows[key].literals]
    chain: dict[int, Reason] = {}
    while wanted and len(chain) < _MOST_REASONS:
        literal = wanted.pop(0)
        if literal in reasons and literal not in chain:
            chain[literal] = _carried(reasons[literal], reasons, time)
            wanted += chain[literal].causes
    depths = matrix.formula.prefix.depths
    last = max((depths[literal] for literal in (*matrix.rows[key].literals, *chain)), default=0)
    until_lost = tuple(literal for literal in play if depths[literal] <= last)
    return Story(tuple(play), [chain[literal] for literal in reasons if literal in chain], key, until_lost)


def _replay(matrix: RowMatrix, play: Sequence[int], broken: set[int]) -> dict[int, Reason]:
    """Make the moves in order, and see which clauses force the rest. No clause forces what a later block sets."""
    formula, outline = matrix.formula, matrix.outline
    trail, reasons = Trail(formula), {}
    moves = formula.prefix.universals.union(outline.value_of)

    def urgency(literal: int) -> tuple[bool, ...]:
        return abs(literal) not in moves, abs(literal) in outline.helpers, literal < 0

    def forcing(literal: int) -> int | None:
        keys = (key for key in trail.open_clauses_with(literal) if key not in broken)
        return next((key for key in keys if len(trail.remainder(key)) == 1), None)

    by_variable = {abs(literal): literal for literal in play}
    for _, variables in formula.prefix:
        waiting = dict.fromkeys(sorted((by_variable[variable] for variable in variables), key=urgency))
        candidates = list(waiting)
        while waiting:
            matrix.tick()
            literal = candidates.pop(0) if candidates else 0
            key = forcing(literal) if literal in waiting and abs(literal) not in moves else None
            if literal and key is None:
                continue
            literal = literal or next(iter(waiting))
            if key is not None:
                reasons[literal] = Reason(literal, tuple(-each for each in trail.clauses[key] if each != literal), key)
            del waiting[literal]
            trail.assign(literal)
            candidates += (each for key in trail.open_clauses_with(-literal) for each in trail.remainder(key)[:1])
    return reasons


def _carried(reason: Reason, reasons: dict[int, Reason], time: Axis) -> Reason:
    """A value that was only handed on from step to step gets one reason for the whole way."""
    past = [reason.literal]
    while past[-1] in reasons and (earlier := _forerunner(reasons[past[-1]], time)):
        past.append(earlier)
    return reason._replace(causes=(past[-1],), is_carried=True) if len(past) > 2 else reason


def _forerunner(reason: Reason, time: Axis) -> int | None:
    earlier = {time.shift(reason.literal, steps) for steps in (-2, -1, 1, 2)} - {reason.literal}
    return next((cause for cause in reason.causes if cause in earlier), None)


def _in_circuit(matrix: RowMatrix, circuit: Circuit, time: Axis, play: Sequence[int], cured: Formula | None) -> Story:
    """From the output down, along the gates that the cure changes."""
    formula = matrix.formula
    whole = tuple(literal for literal in play if abs(literal) not in circuit.gates)
    moves = _until_lost(formula, circuit, whole)
    true, depths = circuit.evaluate(moves), block_depths(formula)
    changed = true - cured.circuit.evaluate(play) if cured and cured.circuit else set()
    broken = broken_rule(formula, matrix.outline, moves)
    if matrix.has_stated_gates:
        return Story(whole, [], abs(broken.wanted) if broken and broken.rule else None, moves)
    path: list[Reason] = []
    literal = -circuit.output
    while abs(literal) in circuit.gates:
        causes = _causes(circuit, literal, true)
        causes.sort(key=lambda cause: (cause in changed, depths[abs(cause)]), reverse=True)
        reason = Reason(literal, tuple(causes), abs(literal))
        is_source = not causes or (literal in changed and causes[0] not in changed)
        if not is_source and path and _is_handed_on(path[-1], time) and _is_handed_on(reason, time):
            path[-1] = path[-1]._replace(causes=reason.causes[:1], is_carried=True)
        else:
            path.append(reason)
        if is_source:
            break
        literal = causes[0]
    return Story(whole, path[::-1], None, moves)


def _until_lost(formula: Formula, circuit: Circuit, moves: Sequence[int]) -> tuple[int, ...]:
    """The fewest blocks of a play that leave the output false."""
    prefix = formula.game_prefix

    def up_to(depth: int) -> tuple[int, ...]:
        return tuple(literal for literal in moves if prefix.depth(literal) <= depth)

    depths = range(len(prefix.blocks))
    return up_to(bisect_left(depths, True, key=lambda depth: -circuit.output in circuit.evaluate(up_to(depth))))


def _is_handed_on(reason: Reason, time: Axis) -> bool:
    return _forerunner(reason._replace(causes=reason.causes[:1]), time) is not None


def _causes(circuit: Circuit, literal: int, true: set[int]) -> list[int]:
    """The true literals of a gate's inputs that give it this value."""
    gate = circuit.gates[abs(literal)]
    inputs = gate.inputs
    if gate.kind == "ite" and (inputs[0] in true or -inputs[0] in true):
        inputs = (inputs[0], inputs[1 if inputs[0] in true else 2])
    if gate.kind in ("and", "or"):
        return [each for each in (inputs if literal > 0 else [-each for each in inputs]) if each in true]
    return [signed for each in inputs for signed in (each, -each) if signed in true]
