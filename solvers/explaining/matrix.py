"""Clauses and gates seen alike, as rows that can be changed or taken out."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import replace
from functools import cached_property
from itertools import groupby
from typing import Literal, NamedTuple

from solvers.formula import EXISTS, Clause, Formula, Gate, Outline, Prefix
from solvers.formula.circuit import GateKind
from solvers.outline.names import Names
from solvers.outline.statements import JOINING


class Row(NamedTuple):
    """A clause, or the gate `output`."""

    literals: tuple[int, ...]
    operator: GateKind | Literal["clause"] = "clause"
    output: int = 0

    @property
    def variables(self) -> list[int]:
        return [abs(literal) for literal in (self.output, *self.literals) if literal]


Changes = Mapping[int, Row]
"""New rows, by their keys. A clause with a new key is added."""


class RowMatrix:
    """A row's key is the index of its clause or the number of its gate. A rule is known by its place in the outline.

    The formulas that are made from it are those of the position after `played`.
    """

    def __init__(self, formula: Formula, outline: Outline, played: Collection[int], tick: Callable[[], None]) -> None:
        self.formula = formula
        self.outline = outline
        self.played = played
        self.tick = tick
        self.rows: dict[int, Row] = {}
        self.rule_of: dict[int, int] = {}
        self.keys_of: defaultdict[int, list[int]] = defaultdict(list)
        self.handles: dict[int, list[int]] = {}
        """For each rule that binds ∃, the rows to take out so that it no longer does."""
        circuit = formula.circuit
        self.has_stated_gates = bool(circuit) and any(rule.holds for rule in outline.rules)
        for key, gate in circuit.gates.items() if circuit else ():
            tick()
            self.rows[key] = Row(gate.inputs, gate.kind, key)
        for key, clause in () if circuit else enumerate(formula.clauses):
            tick()
            self.rows[key] = Row(clause)
        for place, rule in enumerate(outline.rules):
            tick()
            if keys := list(rule.gates if circuit else rule.clauses):
                self.keys_of[place] = keys
                self.rule_of.update(dict.fromkeys(keys, place))
                if not self.has_stated_gates:
                    self.handles[place] = keys
                elif rule.duty is EXISTS and rule.name != JOINING:
                    self.handles[place] = [abs(rule.holds) or keys[-1]]  # Other rules may share its inner gates.

    def line(self, key: int) -> int | None:
        circuit = self.formula.circuit
        return circuit.gates[key].line or None if circuit else self.formula.line(key)

    def rules_with(self, keys: Iterable[int]) -> list[int]:
        return list(dict.fromkeys(self.rule_of[key] for key in keys if key in self.rule_of))

    @cached_property
    def places(self) -> dict[int, int]:
        """For each key, how many rows come before it."""
        return {key: place for place, key in enumerate(self.rows)}

    @cached_property
    def mentions(self) -> defaultdict[int, list[int]]:
        """For each variable the keys of its rows. The variables come in the order of their first mention."""
        mentions = defaultdict(list)
        for key, row in self.rows.items():
            self.tick()
            for variable in dict.fromkeys(row.variables):
                mentions[variable].append(key)
        return mentions

    @cached_property
    def sections(self) -> list[tuple[str, list[int]]]:
        """The runs of rows between comments, each with the comment above it, its numbers left out."""
        if self.has_stated_gates:
            rules = self.outline.rules
            return [(rules[rule].origin or _without_digits(rules[rule].name), keys) for rule, keys in self._runs()]
        comments = self.formula.comments
        lines = [comment.line for comment in comments]
        sections: list[tuple[str, list[int]]] = []
        read = 0
        for key in self.rows:
            self.tick()
            above = bisect_left(lines, self.line(key) or 0)
            if above > read or not sections:
                words = " ".join(comment.text for comment in comments[read:above][-2:])
                sections.append((_without_digits(words), []))
                read = above
            sections[-1][1].append(key)
        return sections

    def _runs(self) -> list[tuple[int, list[int]]]:
        return [(rule, [*keys]) for rule, keys in groupby(self.rows, lambda key: self.rule_of.get(key, -1))]

    @cached_property
    def headings(self) -> dict[int, str]:
        return {key: heading for heading, keys in self.sections for key in keys}

    @cached_property
    def names(self) -> Names:
        return Names(self.formula, self.tick)

    def allows(self, row: Row) -> bool:
        """Whether a gate is one of the circuit's, and reads only what stands above it."""
        if not row.output:
            return True
        own = self.places.get(row.output)
        return own is not None and all(self.places.get(abs(literal), -1) < own for literal in row.literals)

    def changed(self, changes: Changes) -> Formula:
        formula = self.formula
        if not (circuit := formula.circuit):
            clauses = [row.literals for row in {**self.rows, **changes}.values()]
            return Formula(formula.prefix, clauses).restrict(self.played)
        gates = {key: Gate(row.operator, row.literals) for key, row in changes.items() if row.operator != "clause"}
        changed = replace(circuit, gates={**circuit.gates, **gates})
        return Formula.of_circuit(formula.game_prefix, changed).restrict(self.played)

    def without(self, keys: Collection[int]) -> Formula:
        """Clauses are left out. Gates are left to ∃, who sets them last."""
        formula, dropped = self.formula, set(keys)
        if not (circuit := formula.circuit):
            clauses = [row.literals for key, row in self.rows.items() if key not in dropped]
            return Formula(formula.prefix, clauses).restrict(self.played)
        gates = {key: gate for key, gate in circuit.gates.items() if key not in dropped}
        prefix = Prefix([*formula.game_prefix, (EXISTS, sorted(dropped))])
        return Formula.of_circuit(prefix, replace(circuit, gates=gates)).restrict(self.played)

    def without_rules(self, rules: Iterable[int]) -> Formula:
        return self.without([key for rule in rules for key in self.handles.get(rule, ())])

    def clauses_left(self, rule: int) -> list[Clause]:
        """What is left of a rule's clauses in the position."""
        true = set(self.played)
        clauses = (self.rows[key].literals for key in self.keys_of[rule])
        return [tuple(each for each in clause if -each not in true) for clause in clauses if true.isdisjoint(clause)]

    def requantified(self, prefix: Prefix) -> Formula:
        circuit = self.formula.circuit
        whole = Formula.of_circuit(prefix, circuit) if circuit else Formula(prefix, self.formula.clauses)
        return whole.restrict(self.played)


def _without_digits(text: str) -> str:
    return "".join(char for char in text if not char.isdigit())
