"""One line of text for a rule, or for the clause or gate of it that matters, with its place in the file."""

from dataclasses import replace

from solvers.checking.constraints import ConstraintSystem, Demand
from solvers.formula import Formula, Outline, Rule
from solvers.outline.wording.clauses import show_clause, show_gate, where
from solvers.text import shortened

_WIDEST = 100
_WIDEST_SECTION = 70


def show_demand(system: ConstraintSystem, demand: Demand, with_section: bool = True) -> str:
    """Return the line for a constraint, or for the gate that a demand is part of."""
    if rule := system.rule_of(demand.clause):
        rule = rule if with_section else replace(rule, section="")
        return show_rule_part(system.formula, system.outline, rule, demand.clause, demand.head)
    return "the output needs " + " ∨ ".join(map(system.formula.show_literal, demand.literals))


def show_rule_part(formula: Formula, outline: Outline, rule: Rule, clause: int | None, gate: int = 0) -> str:
    """Return a rule as its author stated it, or else its clause with this index, or the `gate` that this defines."""
    if rule.holds or clause is None or (rule.text and formula.circuit and formula.stated.rules):
        title = "" if rule.is_named_in_text else f'"{rule.name}": '
        return shortened(f"{where(formula, rule)}: {title}{rule.text}", 2 * _WIDEST)
    line = formula.line(clause)
    place = f"line {line}" if line else f"clause {clause + 1}"
    gates = formula.circuit.gates if formula.circuit else outline.definitions
    output = next((each for each in (gate, -gate) if each in gates), 0)
    text = show_gate(formula, outline, output) if output else show_clause(formula, outline, clause)
    section = f"  ({shortened(rule.section, _WIDEST_SECTION)})" if rule.section else ""
    return f"{place}: {shortened(text, _WIDEST)}{section}"
