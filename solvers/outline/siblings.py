"""Grouping clauses or gates by the statement of the generator that wrote them, across all steps and sections."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Sequence
from functools import partial
from itertools import groupby

from solvers.formula import BinaryOptions, Formula, Outline, Rule
from solvers.outline.names import split_numbers

SiblingRows = dict[int, list[range]]
"""The rows that one statement wrote. A row is a clause's index, or in a circuit a gate's number.

With each row come its terms: the positions of its literals or inputs, with a run of like ones as one term.
"""


def sibling_rows(formula: Formula, outline: Outline, tick: Callable[[], None] = lambda: None) -> list[SiblingRows]:
    """Divide all rows into groups that are alike in their rule, signs, families and relative steps."""
    gates = formula.circuit.gates if formula.circuit else {}
    numbers = (value for value in outline.all_values if isinstance(value.options, BinaryOptions))
    bits = formula.prefix.universals.union(*(value.variables for value in numbers))
    time, family_of = outline.time, outline.family_of
    kind = partial(variable_kind, formula, outline)

    def terms(literals: Sequence[int]) -> tuple[Hashable, list[range]]:
        """Return a key of the literals' signs, kinds and relative steps, and the places of each run of like ones."""
        latest = max((step for each in literals if (step := time.step_of(each)) is not None), default=0)

        def describe(literal: int) -> Hashable:
            if abs(literal) in bits:  # The sign of a bit is data, not part of the statement.
                return family_of.get(abs(literal), "bit")
            step = time.step_of(literal)
            return literal > 0, kind(abs(literal)), None if step is None else step - latest

        descriptions, runs = [], [range(0)]
        for description, run in groupby(literals, describe):
            descriptions.append(description)
            runs.append(range(runs[-1].stop, runs[-1].stop + len(list(run))))
        return tuple(descriptions), runs[1:]

    groups: defaultdict[Hashable, SiblingRows] = defaultdict(dict)
    for rule in outline.rules:
        source = rule_source(rule)
        for row in rule.gates if formula.circuit else rule.clauses:
            tick()
            shape, runs = terms(gates[row].inputs if formula.circuit else formula.clauses[row])
            groups[source, shape, (gates[row].kind, kind(row)) if formula.circuit else None][row] = runs
    return [dict(sorted(rows.items())) for rows in groups.values()]


def variable_kind(formula: Formula, outline: Outline, variable: int) -> Hashable:
    """Return a key that is equal for variables of one family, or for nameless ones of one operator or player."""
    gate = outline.definitions.get(variable)
    return outline.family_of.get(variable) or (gate.kind if gate else formula.prefix.owner(variable))


def rule_source(rule: Rule) -> Hashable:
    """Return a key that is equal for the rules that one statement of the generator wrote at different steps."""
    if rule.origin:
        return rule.origin
    if rule.terms:
        return rule.terms, split_numbers(rule.section.rpartition(" › ")[2])[0]
    return split_numbers(rule.name)[0]
