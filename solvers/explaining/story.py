"""One play that shows the verdict and, if ∃ loses it, the chain of reasons that leads to the broken rule."""

from bisect import bisect_left
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from solvers.explaining.matrix import RowMatrix
from solvers.formula import Circuit, Formula, Loop
from solvers.outline.forwards import block_depths, forward_order

_MOST_REASONS = 6


class Reason(NamedTuple):
    """The row `key` makes `literal` true, because the `causes` are true.

    If `is_carried`, the only cause is the same value some steps before, and the row's siblings have handed it on.
    """

    literal: int
    causes: tuple[int, ...]
    key: int
    is_carried: bool = False


class Story(NamedTuple):
    """A whole `play`, and the start of it that is enough to decide it. Causes come before their effects."""

    play: tuple[int, ...]
    decisive: tuple[int, ...]
    reasons: Sequence[Reason] = ()
    broken: int | None = None
    """The key of the row that fails."""


def story_of_loss(matrix: RowMatrix, play: Sequence[int], suspects: Sequence[int], repaired: Formula | None) -> Story:
    """Explain why ∃ loses a play that breaks one of the `suspects`. ∃ would have won it in the `repaired` formula."""
    circuit, depths = matrix.formula.circuit, matrix.formula.prefix.depths
    if circuit and matrix.has_stated_rules:
        moves = _until_false(matrix, circuit, play, [circuit.output, *_first_broken(matrix, circuit, play, suspects)])
        return Story(tuple(play), moves, (), abs(_first_broken(matrix, circuit, moves, suspects)[0]))
    if circuit:
        moves = _until_false(matrix, circuit, play, [circuit.output])
        true = circuit.evaluate(moves)
        changed = true - repaired.circuit.evaluate(play) if repaired and repaired.circuit else set()
        return Story(tuple(play), moves, _path_from_output(matrix, circuit, true, changed)[::-1])
    true = set(play)
    broken = next(
        key for rule in suspects for key in matrix.keys_of[rule] if true.isdisjoint(matrix.rows[key].literals)
    )
    last = max(map(depths.__getitem__, matrix.rows[broken].literals), default=0)
    decisive = tuple(literal for literal in play if depths[literal] <= last or literal in matrix.played)
    return Story(tuple(play), decisive, _chain_of_clauses(matrix, true, broken), broken)


def _first_broken(matrix: RowMatrix, circuit: Circuit, play: Sequence[int], suspects: Sequence[int]) -> list[int]:
    """Return, in a list, the literal of the suspect rule that this play breaks earliest."""
    true, depths, binding = circuit.evaluate(play), block_depths(matrix.formula), set(matrix.constraints)
    kept = (matrix.outline.rules[rule].holds for rule in suspects if rule in binding)
    return [min((literal for literal in kept if -literal in true), key=lambda literal: depths[abs(literal)])]


def _until_false(matrix: RowMatrix, circuit: Circuit, play: Sequence[int], gates: Collection[int]) -> tuple[int, ...]:
    """Return the fewest blocks of a play that make these literals of gates false, with the moves that were given."""
    prefix, given = matrix.formula.game_prefix, set(matrix.played)

    def up_to(depth: int) -> tuple[int, ...]:
        return tuple(literal for literal in play if prefix.depth(literal) <= depth or literal in given)

    def is_enough(depth: int) -> bool:
        return circuit.evaluate(up_to(depth)).issuperset(-literal for literal in gates)

    return up_to(bisect_left(range(len(prefix.blocks)), True, key=is_enough))


def _chain_of_clauses(matrix: RowMatrix, true: set[int], broken: int) -> list[Reason]:
    """List the reasons for the values that falsify a clause, and the reasons for those, causes first."""
    prefix, time = matrix.formula.prefix, matrix.outline.time
    order = forward_order(matrix.formula, matrix.outline)
    chosen = {*prefix.universals, *matrix.outline.value_of, *map(abs, matrix.played)}

    def reason_for(literal: int, effects: Collection[int] = ()) -> Reason | None:
        """Find the clause with the earliest causes that forces a literal. No cause may be one of its own effects."""
        found = []
        for key in () if abs(literal) in chosen else matrix.mentions[abs(literal)]:
            causes = tuple(dict.fromkeys(-each for each in matrix.rows[key].literals if each != literal))
            is_early = all(prefix.depth(cause) <= prefix.depth(literal) and cause not in effects for cause in causes)
            if literal in matrix.rows[key].literals and true.issuperset(causes) and literal not in causes and is_early:
                found.append(Reason(literal, causes, key))
        return min(found, key=lambda each: max((order[abs(cause)] for cause in each.causes), default=-1), default=None)

    def with_whole_past(reason: Reason) -> Reason:
        """Give a value that was only handed on from step to step one reason for the whole way."""
        past, link = [reason.literal], reason
        while (earlier := _same_value_before(link, time)) is not None:
            past.append(earlier)
            link = reason_for(earlier, past) or Reason(earlier, (), 0)
        return reason._replace(causes=(past[-1],), is_carried=True) if len(past) > 2 else reason

    chain: dict[int, Reason] = {}
    waiting = [-literal for literal in matrix.rows[broken].literals]
    while waiting and len(chain) < _MOST_REASONS:
        literal = waiting.pop(0)
        if literal not in chain and (reason := reason_for(literal, chain)):
            chain[literal] = with_whole_past(reason)
            waiting += chain[literal].causes
    return list(reversed(chain.values()))


def _same_value_before(reason: Reason, time: Loop) -> int | None:
    """Return the cause that is the reason's own literal one or two steps earlier, if there is one."""
    earlier = {time.shift(reason.literal, -1), time.shift(reason.literal, -2)} - {reason.literal}
    return next((cause for cause in reason.causes if cause in earlier), None)


def _path_from_output(matrix: RowMatrix, circuit: Circuit, true: set[int], changed: set[int]) -> list[Reason]:
    """Follow the false output down to where the values in `changed` begin, or else along the latest gates."""
    depths, time = block_depths(matrix.formula), matrix.outline.time
    path: list[Reason] = []
    literal, was_handed_on = -circuit.output, False
    while abs(literal) in circuit.gates:
        causes = list(_deciding_inputs(circuit, literal, true))
        causes.sort(key=lambda cause: (cause in changed, depths[abs(cause)]), reverse=True)
        reason = Reason(literal, tuple(causes), abs(literal))
        if not causes or (literal in changed and causes[0] not in changed):
            return [*path, reason]
        is_handed_on = _same_value_before(reason, time) == causes[0]
        if was_handed_on and is_handed_on:
            path[-1] = path[-1]._replace(causes=(causes[0],), is_carried=True)
        else:
            path.append(reason)
        literal, was_handed_on = causes[0], is_handed_on
    return path


def _deciding_inputs(circuit: Circuit, literal: int, true: set[int]) -> Iterator[int]:
    """Yield the true literals of a gate's inputs that give it the value of `literal`."""
    gate = circuit.gates[abs(literal)]
    inputs = gate.inputs
    if gate.kind == "ite" and (inputs[0] in true or -inputs[0] in true):
        inputs = (inputs[0], inputs[1 if inputs[0] in true else 2])
    signs = (1, -1) if gate.kind in ("xor", "ite") else (1,) if literal > 0 else (-1,)
    return (sign * each for each in inputs for sign in signs if sign * each in true)
