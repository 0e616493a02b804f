"""How the rules that were stated become one circuit, and its outline."""

from collections.abc import Container, Sequence
from dataclasses import replace
from itertools import groupby
from typing import NamedTuple

from solvers.formula import EXISTS, BinaryOptions, Gate, Rule, Value
from solvers.notation.gates import TRUE, Gates


class CompiledStatement(NamedTuple):
    """A rule, an assumption or a definition. Its gates are numbered from after the one before up to `last_gate`."""

    rule: Rule
    last_gate: int
    depth: int


def first_breach_loses(gates: Gates, statements: Sequence[CompiledStatement]) -> int:
    """Return the output gate: ∃ must keep each rule, unless ∀ has broken an assumption by then.

    Within a block of ∀'s, ∀ is judged first.
    """
    duties = sorted((each.depth, each.rule.duty is EXISTS, each.rule.holds) for each in statements if each.rule.holds)
    assumed = TRUE
    kept: list[int] = []
    for is_rule, group in groupby(duties, key=lambda duty: duty[1]):
        literals = [holds for _, _, holds in group]
        if is_rule:
            kept += (gates.any_of((-assumed, holds)) for holds in literals)
        else:
            assumed = gates.all_of((assumed, *literals))
    return gates.all_of(kept)


def with_clauses(statements: Sequence[CompiledStatement], gates: dict[int, Gate]) -> tuple[Rule, ...]:
    """Return the rules with the indices of their gates and clauses. Gates that join rules belong to none."""
    rules = []
    numbers = iter(gates)
    end = 0
    for rule, last_gate, _ in statements:
        own = [next(numbers)]
        while own[-1] != last_gate:
            own.append(next(numbers))
        start = end
        end += sum(len(gates[gate].inputs) + 1 if gates[gate].kind in ("and", "or") else 4 for gate in own)
        rules.append(replace(rule, gates=tuple(own), clauses=range(start, end)))
    return tuple(rules)


def with_titles(names: dict[int, str], rules: Sequence[Rule], taken: Container[str]) -> dict[int, str]:
    """Return the names with each rule's title added as the name of its gate, unless that name is taken."""
    titles = {rule.name: rule.holds for rule in reversed(rules) if rule.holds}
    return names | {gate: title for title, gate in titles.items() if title not in taken}


def renumbered(value: Value, new: dict[int, int]) -> Value:
    """Return a binary value with its variables mapped through `new`."""
    assert isinstance(value.options, BinaryOptions)
    variables = tuple(new[variable] for variable in value.variables)
    return Value(value.name, variables, BinaryOptions(variables, value.options.labels))
