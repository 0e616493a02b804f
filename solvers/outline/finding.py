"""The whole outline of a formula."""

from collections.abc import Callable
from dataclasses import replace

from solvers.formula import Formula, Outline, Rule


def find_outline(formula: Formula, tick: Callable[[], None] = lambda: None) -> Outline:
    """What is stated, and a rule of its own for each clause that is left. `tick` may raise to stop the work."""
    stated = formula.stated
    rules = list(stated.rules)
    for index, clause in enumerate(formula.clauses):
        tick()
        if index not in stated.rule_of:
            rules.append(Rule(formula.show_clause(clause), [index]))
    return replace(stated, rules=tuple(rules), values=stated.values or formula.domains)
