"""A formula's clauses or gates as rows, and the variants of the formula in which some rows are changed or removed."""

from collections import defaultdict
from collections.abc import Callable, Collection, Hashable, Iterable, Mapping
from dataclasses import replace
from functools import cached_property
from typing import Literal, NamedTuple

from solvers.formula import EXISTS, Clause, Formula, Gate, Outline, Prefix, RuleKind
from solvers.formula.circuit import GateKind
from solvers.outline.siblings import SiblingRows, rule_source, sibling_rows


class Row(NamedTuple):
    """A clause, or the gate that defines `output`."""

    literals: tuple[int, ...]
    operator: GateKind | Literal["clause"] = "clause"
    output: int = 0

    @property
    def variables(self) -> list[int]:
        return [abs(literal) for literal in (self.output, *self.literals) if literal]


Changes = Mapping[int, Row]
"""New rows by their keys. A clause with an unused key is added."""


class RowMatrix:
    """The rows of a formula, and the rules that they belong to.

    A row's key is the index of its clause or the number of its gate. A rule is identified by its index in the
    outline. All variants are restricted to the position after `played`.
    """

    def __init__(self, formula: Formula, outline: Outline, played: Collection[int], tick: Callable[[], None]) -> None:
        self.formula = formula
        self.outline = outline
        self.played = played
        self.tick = tick
        circuit = formula.circuit
        self.has_stated_rules = bool(circuit) and any(rule.holds for rule in outline.rules)
        """Whether the gates were compiled from the notation or a `Model`, so that their author never saw them."""
        self.rows = {key: Row(gate.inputs, gate.kind, key) for key, gate in circuit.gates.items()} if circuit else {}
        for key, clause in () if circuit else enumerate(formula.clauses):
            tick()
            self.rows[key] = Row(clause)
        self.rule_of: dict[int, int] = {}
        self.keys_of: dict[int, list[int]] = {}
        for number, rule in enumerate(outline.rules):
            tick()
            if keys := list(rule.gates if circuit else rule.clauses):
                self.keys_of[number] = keys
                self.rule_of.update(dict.fromkeys(keys, number))

    @cached_property
    def removable(self) -> dict[int, list[int]]:
        """For each rule that binds ∃, the rows whose removal frees ∃ from it.

        Of a stated rule that is only its last gate, since other rules may share its inner gates.
        """
        if not self.has_stated_rules:
            return self.keys_of
        rules = ((number, self.outline.rules[number], keys) for number, keys in self.keys_of.items())
        return {
            number: [abs(rule.holds) or keys[-1]]
            for number, rule, keys in rules
            if rule.duty is EXISTS and rule.kind is not RuleKind.JOINING
        }

    @cached_property
    def constraints(self) -> list[int]:
        """The rules that a false core is chosen from: all that bind ∃, except stated definitions (`let`)."""
        return [rule for rule in self.removable if self.outline.rules[rule].holds or not self.has_stated_rules]

    @cached_property
    def statements(self) -> list[SiblingRows]:
        """The rows, grouped by the statement of the generator that wrote them."""
        return sibling_rows(self.formula, self.outline, self.tick)

    @cached_property
    def statement_of(self) -> dict[int, int]:
        """For each row, its index in `statements`."""
        return {key: number for number, rows in enumerate(self.statements) for key in rows}

    def source(self, rule: int) -> Hashable:
        """Return a key that is equal for the rules that one line of the generator wrote at different steps."""
        return rule_source(self.outline.rules[rule])

    def line(self, key: int) -> int | None:
        """Return the line of the file on which a row stands."""
        circuit = self.formula.circuit
        return circuit.gates[key].line or None if circuit else self.formula.line(key)

    def rules_with(self, keys: Iterable[int]) -> list[int]:
        """List the rules that these rows belong to."""
        return list(dict.fromkeys(self.rule_of[key] for key in keys if key in self.rule_of))

    @cached_property
    def places(self) -> dict[int, int]:
        """For each row, how many rows come before it."""
        return {key: place for place, key in enumerate(self.rows)}

    @cached_property
    def mentions(self) -> defaultdict[int, list[int]]:
        """For each variable, the rows that it occurs in. Variables are in the order of their first occurrence."""
        mentions = defaultdict(list)
        for key, row in self.rows.items():
            self.tick()
            for variable in dict.fromkeys(row.variables):
                mentions[variable].append(key)
        return mentions

    @cached_property
    def top_rows(self) -> set[int]:
        """The rows that assert the output, and the conjunctions below it that join several statements.

        Weakening those makes any formula true.
        """
        circuit = self.formula.circuit
        if not circuit:
            gates = {output for output, gate in self.outline.definitions.items() if len(gate.inputs) > 2}
            units = {row.literals for row in self.rows.values() if len(row.literals) == 1}
            outputs = gates.intersection(literal for (literal,) in units)
            return {key for output in outputs if len(units) == 1 for key in self.mentions[abs(output)]}
        if abs(circuit.output) not in circuit.gates:
            return set()
        top = [abs(circuit.output)]
        for key in top:
            for literal in circuit.gates[key].inputs:
                gate = circuit.gates.get(literal)
                if gate and gate.kind == "and" and len(gate.inputs) > 2 and literal not in top:
                    statements = {self.statement_of.get(each) for each in gate.inputs}
                    top += [literal] if len(statements) > 1 and None not in statements else []
        return set(top)

    def step(self, row: Row) -> int | None:
        """Return a row's time step: that of its output, or else the latest among its variables."""
        places = self.outline.time.places
        if row.output in places:
            return places[row.output][1]
        return max((places[each][1] for each in row.variables if each in places), default=None)

    def allows(self, row: Row) -> bool:
        """Return whether a changed row is well formed: a clause, or an existing gate that reads only earlier gates."""
        if not row.output:
            return True
        own = self.places.get(row.output)
        return own is not None and all(self.places.get(abs(literal), -1) < own for literal in row.literals)

    def changed(self, changes: Changes) -> Formula:
        """Return the variant with these rows in place of the old ones."""
        formula = self.formula
        if not (circuit := formula.circuit):
            clauses = [row.literals for row in {**self.rows, **changes}.values()]
            return Formula(formula.prefix, clauses).restrict(self.played)
        gates = {key: Gate(row.operator, row.literals) for key, row in changes.items() if row.operator != "clause"}
        changed = replace(circuit, gates={**circuit.gates, **gates})
        return Formula.of_circuit(formula.game_prefix, changed).restrict(self.played)

    def without(self, keys: Collection[int]) -> Formula:
        """Return the variant without these rows. A removed gate becomes a variable that ∃ sets last."""
        formula, dropped = self.formula, set(keys)
        if not (circuit := formula.circuit):
            clauses = [row.literals for key, row in self.rows.items() if key not in dropped]
            return Formula(formula.prefix, clauses).restrict(self.played)
        gates = {key: gate for key, gate in circuit.gates.items() if key not in dropped}
        prefix = Prefix([*formula.game_prefix, (EXISTS, sorted(dropped))])
        return Formula.of_circuit(prefix, replace(circuit, gates=gates)).restrict(self.played)

    def without_rules(self, rules: Iterable[int]) -> Formula:
        """Return the variant in which these rules no longer bind ∃."""
        return self.without([key for rule in rules for key in self.removable[rule]])

    def with_only(self, rules: Collection[int]) -> Formula:
        """Return the variant in which, of all the `constraints`, only these rules bind ∃."""
        return self.without_rules(set(self.constraints).difference(rules))

    def with_prefix(self, prefix: Prefix) -> Formula:
        """Return the variant in which the players' variables are quantified by another prefix."""
        circuit = self.formula.circuit
        whole = Formula.of_circuit(prefix, circuit) if circuit else Formula(prefix, self.formula.clauses)
        return whole.restrict(self.played)

    def clauses_left(self, rule: int) -> list[Clause]:
        """Return what is left of a rule's clauses after `played`."""
        true = set(self.played)
        clauses = (self.rows[key].literals for key in self.keys_of[rule])
        return [tuple(each for each in clause if -each not in true) for clause in clauses if true.isdisjoint(clause)]
