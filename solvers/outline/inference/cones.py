"""Grouping nameless gates into rules by whole expressions.

A gate that only one other gate reads is a subexpression of that one. So the gates fall into trees, the fanout-free
cones of the circuit. Cones of one structure came from one line of the generator.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Sequence

from solvers.formula import Formula, Outline
from solvers.outline.inference.comparisons import conjuncts
from solvers.outline.statements import Statement

_TALLEST = 4  # A taller tree is cut, or a nested game would be a single rule.
_WIDEST = 3  # In a gate with more inputs, their number is data and not structure.


def group_by_cone(
    formula: Formula, outline: Outline, statements: Sequence[Statement], tick: Callable[[], None]
) -> list[list[Statement]]:
    """Group these gates by the structure of their cones."""
    own = {statement.literals[0]: statement for statement in statements}
    gates = {number: gate for number, gate in outline.definitions.items() if number in own}
    readers = Counter(abs(literal) for gate in outline.definitions.values() for literal in gate.inputs)
    top = _top_conjunctions(formula, outline)
    structures: dict[Hashable, int] = {}
    structure: dict[int, int] = {}
    heights: dict[int, int] = {}
    cones: dict[int, list[int]] = {}

    def describe(literal: int, inner: Sequence[int]) -> Hashable:
        variable = abs(literal)
        if variable in inner or heights.get(variable) == 0:
            return literal > 0, structure[variable]
        return literal > 0, variable in outline.definitions or formula.prefix.owner(variable)

    for number, gate in gates.items():
        tick()
        inner = [each for each in map(abs, gate.inputs) if each in cones and readers[each] == 1]
        height = 1 + max(map(heights.__getitem__, inner), default=0)
        key: Hashable
        if number in top:
            key, inner = "top", []
        elif test := _test_of_numbers(formula, outline, number):
            key, height = test, 0
        else:
            if height > _TALLEST:
                height, inner = 1, []
            parts = Counter(describe(literal, inner) for literal in gate.inputs)
            is_list = len(gate.inputs) > _WIDEST or (len(parts) == 1 and bool(heights.keys() & map(abs, gate.inputs)))
            key = gate.kind, own[number].direction, frozenset(parts if is_list else parts.items())
        structure[number], heights[number] = structures.setdefault(key, len(structures)), height
        cones[number] = [number, *(each for root in inner for each in cones.pop(root))]
    groups: defaultdict[int, list[Statement]] = defaultdict(list)
    for root, cone in cones.items():
        groups[structure[root]] += map(own.__getitem__, cone)
    return list(groups.values())


def _top_conjunctions(formula: Formula, outline: Outline) -> set[int]:
    """Return the gates that only join the constraints: the conjunctions that must be true, and those within them."""
    waiting = [clause[0] for clause in formula.clauses if len(clause) == 1]
    found: set[int] = set()
    while waiting:
        literal = waiting.pop()
        is_new = abs(literal) not in found and literal not in outline.comparisons
        if is_new and (parts := conjuncts(outline.definitions, literal)):
            found.add(abs(literal))
            waiting += parts
    return found


def _test_of_numbers(formula: Formula, outline: Outline, number: int) -> Hashable:
    """Return a key for a gate that compares two vectors, or a number with a constant. Return None for any other."""
    if pairs := outline.comparisons.get(number) or outline.comparisons.get(-number):
        return "comparison", len(pairs), *map(formula.prefix.owner, pairs[0])
    kind, inputs, _ = outline.definitions[number]
    value = outline.spelled_by.get(abs(inputs[0])) if inputs else None
    if value and set(value.variables) == set(map(abs, inputs)):
        return "constant", kind, formula.prefix.owner(inputs[0])
    return None
