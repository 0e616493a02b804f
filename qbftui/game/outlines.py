"""The two ways to see a game: through the formula's outline, or as bare clauses and bits."""

from collections.abc import Callable
from dataclasses import replace

from solvers.formula import Formula, Outline
from solvers.outline import statements


def is_small(formula: Formula) -> bool:
    """Whether a person takes it in clause by clause. A circuit with stated rules is always read by those."""
    has_stated_gates = formula.circuit and formula.stated.rules
    return statements.is_small(formula) and not has_stated_gates


def outline_for_play(formula: Formula, tick: Callable[[], None] = lambda: None) -> Outline:
    """In a small formula every variable stays a move of its own, unless its author says otherwise."""
    from solvers.outline.inference.finder import find_outline

    outline = find_outline(formula, tick)
    if not is_small(formula):
        return outline
    return replace(outline, values=formula.stated.values or formula.domains, helpers=formula.stated.helpers)


def bare_outline(formula: Formula) -> Outline:
    """A constraint problem has no bits to speak of."""
    return Outline(values=formula.domains)


def speaks_in_rules(formula: Formula, outline: Outline) -> bool:
    return bool(outline.rules) and not is_small(formula)
