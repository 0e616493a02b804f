"""Finding the rule that a finished play has broken.

Unit propagation also runs backwards, from a goal into the definitions, so the clause that it ends on is often a
sound one. Here helpers are computed forwards from the moves, and the blame falls on a rule that then fails.
"""

from collections import Counter
from collections.abc import Collection, Iterable
from typing import NamedTuple

from solvers.formula import EXISTS, FORALL, Circuit, Formula, Outline, Player, Rule
from solvers.outline.demands import demands_in_order
from solvers.outline.forwards import block_depths, compute_forwards, judging_order

_MOST_CLAUSES_RECOMPUTED = 100_000
_WIDEST_EXCUSE = 3


class Broken(NamedTuple):
    """A `rule` that fails under the literals `true`: at a false `clause`, or in a circuit at the literal `wanted`.

    `opposed` is a clause that forces a helper the other way. Either of the two may be the mistake.
    """

    rule: Rule | None
    true: Collection[int]
    clause: int | None = None
    wanted: int = 0
    opposed: int | None = None


def broken_rule(formula: Formula, outline: Outline, play: Iterable[int], forced: Iterable[int] = ()) -> Broken | None:
    """Return the rule that a play breaks, or None. `forced` are those of its literals that nobody chose."""
    true = set(play)
    if formula.circuit:
        return _in_circuit(formula, formula.circuit, outline, formula.circuit.evaluate(true))
    false = {-literal for literal in true}
    index = next((index for index, clause in enumerate(formula.clauses) if false.issuperset(clause)), None)
    if index is None:
        return None
    computed = outline.helpers.union(map(abs, forced)).difference(outline.value_of)
    computed = computed.difference(formula.prefix.universals)
    found = Broken(outline.rule_of.get(index), true, index)
    if len(formula.clauses) <= _MOST_CLAUSES_RECOMPUTED:
        recomputed, _, clash = compute_forwards(formula, outline, true, computed)
        if clash:
            found = Broken(outline.rule_of.get(clash.clause), recomputed, clash.clause, opposed=clash.opposed)
    # A circuit that was converted to clauses still knows which of its variables stand for its rules.
    return _stated_rule(formula, outline, found.true, EXISTS) or found


def first_broken_rule(formula: Formula, outline: Outline, play: Iterable[int]) -> Broken | None:
    """Return the earliest rule that a whole play breaks just as it stands, with no helper computed again."""
    true = set(play)
    if formula.circuit:
        return broken_rule(formula, outline, true)
    false = {frozenset(clause): index for index, clause in formula.normal_clauses.items() if true.isdisjoint(clause)}
    if not false:
        return None
    earliest = (false[each] for each in map(frozenset, demands_in_order(formula, outline)) if each in false)
    index = next(earliest, min(false.values()))
    return _stated_rule(formula, outline, true, EXISTS) or Broken(outline.rule_of.get(index), true, index)


def _stated_rule(formula: Formula, outline: Outline, true: Collection[int], loser: Player) -> Broken | None:
    """Return the first of the loser's stated rules that does not hold."""
    failing = [rule for rule in outline.rules if rule.duty is loser and -rule.holds in true]
    if not failing:
        return None
    order = judging_order(formula, outline)
    first = min(failing, key=lambda rule: order[rule.holds])
    return Broken(first, true, wanted=first.holds)


def _in_circuit(formula: Formula, circuit: Circuit, outline: Outline, true: set[int]) -> Broken | None:
    """Return the rule to blame for the value of a circuit's output, or None if it is unset or none is to blame."""
    if circuit.output not in true and -circuit.output not in true:
        return None
    loser = FORALL if circuit.output in true else EXISTS
    stated = _stated_rule(formula, outline, true, loser)
    if stated or loser is FORALL:
        return stated
    depths = block_depths(formula)
    wanted = circuit.output
    readers = Counter(abs(literal) for gate in circuit.gates.values() for literal in gate.inputs)
    while part := _failing_part(circuit, wanted, true, depths, readers):
        wanted = part
    rule = next((rule for rule in outline.rules if abs(wanted) in rule.gates), None)
    return Broken(rule, true, wanted=wanted)


def _failing_part(
    circuit: Circuit, wanted: int, true: set[int], depths: dict[int, int], readers: Counter[int]
) -> int | None:
    """Return the input to blame for a false gate: a false conjunct, or the rest of a game that did not end here.

    A gate that several others read is a definition, and is blamed only if it is demanded outright.
    """
    gate = circuit.gates.get(abs(wanted))
    if not gate or gate.kind not in ("and", "or"):
        return None
    parts = [literal if wanted > 0 else -literal for literal in gate.inputs]
    failing = sorted((part for part in parts if -part in true), key=lambda part: depths[abs(part)])
    is_conjunction = (gate.kind == "and") == (wanted > 0)
    blamed = failing[0] if is_conjunction else failing[-1] if failing else 0
    if abs(blamed) not in circuit.gates:
        return None
    if is_conjunction and len(parts) > 1:
        return blamed
    is_latest = all(depths[abs(part)] < depths[abs(blamed)] for part in failing[:-1])
    return blamed if len(failing) <= _WIDEST_EXCUSE and is_latest and readers[abs(blamed)] == 1 else None
