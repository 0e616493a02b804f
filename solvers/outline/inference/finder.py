"""The whole outline of a formula."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from solvers.formula import Formula, Outline, Rule, RuleKind
from solvers.memory import collector_paused
from solvers.outline.inference.loops import mark_loops
from solvers.outline.inference.roles import Roles, find_roles
from solvers.outline.inference.rules import RuleFinder
from solvers.outline.names import Names


def find_outline(formula: Formula, tick: Callable[[], None] = lambda: None) -> Outline:
    """Return a formula's outline: what it states, and a guess at the rest. `tick` may raise to stop the work."""
    with collector_paused():
        names = Names(formula, tick)
        roles = find_roles(formula, names, tick)
        mark_loops(formula, names, roles.outline.definitions, tick)
        guessed = RuleFinder(formula, names, roles, tick).rules()
        stated = _with_patterns(formula, names, roles, tick)
    is_all_stated = all(rule.kind is RuleKind.JOINING for rule in guessed)
    rules = [*stated, *guessed] if is_all_stated else _in_file_order(formula, [*stated, *guessed])
    return replace(roles.outline, rules=tuple(rules))


def _with_patterns(formula: Formula, names: Names, roles: Roles, tick: Callable[[], None]) -> Sequence[Rule]:
    """Return the stated rules, with patterns added where they can be guessed.

    Each that is one line of a generator gets its pattern, by which its siblings are found.
    """
    rules = formula.stated.rules
    if not rules or not names.families or any(rule.holds for rule in rules):
        return rules
    guessed = Outline(tuple(RuleFinder(replace(formula, stated=Outline()), names, roles, tick).rules()))

    def with_pattern(rule: Rule) -> Rule:
        """Return the rule with the guessed pattern of its clauses if they all share one, and else unchanged."""
        found = {(guessed.rule_of[index].pattern, guessed.rule_of[index].terms) for index in rule.clauses}
        if len(found) != 1:
            return rule
        ((pattern, terms),) = found
        return replace(rule, pattern=pattern, terms=terms, kind=guessed.rule_of[rule.clauses[0]].kind)

    return list(map(with_pattern, rules))


def _in_file_order(formula: Formula, rules: list[Rule]) -> list[Rule]:
    """Sort rules as the file has them, with the rules of each section together."""

    def start(rule: Rule) -> tuple[int, int]:
        first = rule.clauses[0] if rule.clauses else 0
        return formula.line(first) or 0, first

    rules = sorted(rules, key=start)
    section_starts = {rule.section: start(rule) for rule in reversed(rules)}
    return sorted(rules, key=lambda rule: section_starts[rule.section] if rule.section else start(rule))
