"""The two ways to see a game: through the formula's outline, or as bare clauses and bits."""

from collections.abc import Callable
from dataclasses import replace

from solvers.formula import Formula, Outline
from solvers.outline import statements
lazy from solvers.outline.inference.finder import find_outline


def is_small(formula: Formula) -> bool:
    """Return whether a formula is short enough to be shown clause by clause. A circuit with stated rules never is."""
    has_stated_gates = formula.circuit and formula.stated.rules
    return statements.is_small(formula) and not has_stated_gates


def outline_for_play(formula: Formula, tick: Callable[[], None] = lambda: None) -> Outline:
    """Find a formula's outline. In a small formula, only stated values and helpers are used."""
    outline = find_outline(formula, tick)
    if not is_small(formula):
        return outline
    return replace(outline, values=formula.stated.values or formula.domains, helpers=formula.stated.helpers)


def bare_outline(formula: Formula) -> Outline:
    """Return the outline for playing variable by variable. It keeps only a constraint problem's values."""
    return Outline(values=formula.domains)


def speaks_in_rules(formula: Formula, outline: Outline) -> bool:
    """Return whether a game is described by its rules, and not clause by clause."""
    return bool(outline.rules) and not is_small(formula)
