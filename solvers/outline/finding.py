"""The whole outline of a formula."""

from collections.abc import Callable

from solvers.formula import Formula, Outline, Rule
from solvers.memory import collector_paused
from solvers.outline.names import Names
from solvers.outline.roles import find_roles
from solvers.outline.rules import RuleFinder


def find_outline(formula: Formula, tick: Callable[[], None] = lambda: None) -> Outline:
    """What is stated, and a guess at the rest. `tick` may raise to stop the work."""
    with collector_paused():
        names = Names(formula, tick)
        roles = find_roles(formula, names, tick)
        guessed = RuleFinder(formula, names, roles, tick).rules()
    rules = [*formula.stated.rules, *_in_file_order(formula, guessed)]
    return Outline(tuple(rules), roles.values, roles.helpers, roles.definitions, formula.stated.moves)


def _in_file_order(formula: Formula, rules: list[Rule]) -> list[Rule]:
    """With the rules of each section together."""

    def start(rule: Rule) -> tuple[int, int]:
        return formula.line(rule.clauses[0]) or 0, rule.clauses[0]

    rules = sorted(rules, key=start)
    section_starts = {rule.section: start(rule) for rule in reversed(rules)}
    return sorted(rules, key=lambda rule: section_starts[rule.section] if rule.section else start(rule))
