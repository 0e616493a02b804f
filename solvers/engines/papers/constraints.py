"""A formula as Williams's subset algorithm sees it: variables with domains, and sets of constraints as bit masks.

A constraint is a set of (variable, value) pairs that must not all hold. Clauses are the case of two values.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

from solvers.engines.backtracking.proof import Literals
from solvers.formula import Formula, Player

ConstraintSet = int
"""Bit k stands for the k-th of a formula's normal clauses."""


@dataclass
class Variable:
    """A variable with a domain, and the constraints that it occurs in.

    `holding` has, for the literals that spell each value, the constraints that hold the variable with it.
    """

    player: Player
    holding: dict[Literals, ConstraintSet]

    @cached_property
    def constraints(self) -> ConstraintSet:
        return sum(self.holding.values())  # No constraint holds two of the values.

    def occurring(self, open_set: ConstraintSet) -> list[Literals]:
        """Return the values that occur in a set. The variable is monotone in it if there is at most one."""
        return [value for value, constraints in self.holding.items() if constraints & open_set]

    def left_open(self, open_set: ConstraintSet, value: Literals) -> ConstraintSet:
        """Return the constraints of a set that stay open after a value. It satisfies those that hold another."""
        satisfied = self.constraints & ~self.holding[value]
        return open_set & ~satisfied


def variables_of(formula: Formula, tick: Callable[[], None]) -> list[Variable]:
    """Return a formula's variables with their domains and constraints, in the order of play."""
    variables = []
    variable_with: dict[Literals, Variable] = {}
    for boolean in formula.prefix.variables:
        domain = formula.domain_of.get(boolean)
        if domain and boolean != domain.variables[0]:
            continue
        values = [option.literals for option in domain.options] if domain else [(boolean,), (-boolean,)]
        variable = Variable(formula.prefix.owner(boolean), dict.fromkeys(values, 0))
        variables.append(variable)
        variable_with.update(dict.fromkeys(values, variable))
    for bit, clause in enumerate(formula.normal_clauses.values()):
        tick()
        for _, literals in formula.terms(clause):
            value = tuple(-literal for literal in literals)
            variable_with[value].holding[value] |= 1 << bit
    return variables
