"""Strategies and ∃'s helpers, such as the state of a board, in a formula of clauses.

A helper is taken to be what the clauses force it to be, given all that comes before it. That is a guess, so a
strategy that is made with it counts only if the checker finds that it wins.
"""

from collections.abc import Callable

from solvers.formula import FORALL, Formula, Outline
from solvers.outline.forwards import forcing_clauses
from solvers.recursion import Recursion, recurse
from solvers.strategy.logic import Logic, Node
from solvers.strategy.strategy import Strategy
lazy from solvers.strategy.checker import find_flaw

_MOST_CLAUSES = 50_000
_MOST_NODES = 200_000


def in_moves(formula: Formula, outline: Outline, strategy: Strategy, tick: Callable[[], None]) -> Strategy:
    """Rewrite a strategy of ∀ so that it reads ∃'s moves instead of the helpers that follow from them."""
    if strategy.player is not FORALL or len(strategy.logic.nodes) > _MOST_NODES:
        return strategy
    helpers = outline.helpers.difference(formula.prefix.universals).intersection(formula.prefix.variables)
    if helpers.isdisjoint(strategy.logic.support(strategy.functions.values())):
        return strategy
    return _checked(formula, outline, strategy, helpers, tick) or strategy


def with_helpers(formula: Formula, outline: Outline, partial: Strategy, tick: Callable[[], None]) -> Strategy | None:
    """Return a whole winning strategy, from one of ∃ that sets every move but no helper. None proves nothing."""
    omitted = frozenset(formula.game_prefix.variables_of(partial.player)).difference(partial.functions)
    is_read = not omitted.isdisjoint(partial.logic.support(partial.functions.values()))
    if partial.player is FORALL or is_read or not omitted <= outline.helpers:
        return None
    return _checked(formula, outline, partial, omitted, tick)


def _checked(
    formula: Formula, outline: Outline, strategy: Strategy, helpers: frozenset[int], tick: Callable[[], None]
) -> Strategy | None:
    """Rewrite a strategy with each helper replaced by its forced value. Return it only if it is checked to win."""
    if formula.circuit or len(formula.clauses) > _MOST_CLAUSES:
        return None
    rewriter = _Rewriter(formula, outline, strategy, helpers)
    own = formula.prefix.variables_of(strategy.player)
    rewritten = Strategy(strategy.player, rewriter.logic, {each: recurse(rewriter.value(each), tick) for each in own})
    return None if find_flaw(formula, rewritten, tick) else rewritten


class _Rewriter:
    def __init__(self, formula: Formula, outline: Outline, strategy: Strategy, helpers: frozenset[int]) -> None:
        self.prefix = formula.prefix
        self.strategy = strategy
        self.helpers = helpers
        self.logic = Logic()
        self.copies: dict[Node, Node] = {}
        self.values: dict[int, Node] = {}
        self.clauses = formula.normal_clauses
        self.forcing = forcing_clauses(formula, outline, helpers)

    def copy(self, node: Node) -> Recursion[Node]:
        """Copy a node of the original strategy, with each variable that it reads replaced by its `value`."""
        if abs(node) not in self.copies:
            content = self.strategy.logic.nodes[abs(node)]
            parts = [(yield self.value(content))] if isinstance(content, int) else []
            for part in () if isinstance(content, int) else content:
                parts.append((yield self.copy(part)))
            self.copies[abs(node)] = self.logic.all_of(parts)
        return self.copies[node] if node > 0 else -self.copies[-node]

    def value(self, literal: int) -> Recursion[Node]:
        """Return a literal as a function of the opponent's moves."""
        variable = abs(literal)
        if variable not in self.values:
            if variable in self.helpers and self.forcing[variable]:
                self.values[variable] = yield self.forced(variable)
            elif variable in self.helpers:  # Such as "this line is full": it is true unless it must not be.
                self.values[variable] = -(yield self.forced(-variable))
            elif self.prefix.owner(variable) is not self.strategy.player:
                self.values[variable] = self.logic.read(variable)
            else:
                self.values[variable] = yield self.copy(self.strategy.function(variable))
        return self.values[variable] if literal > 0 else -self.values[variable]

    def forced(self, literal: int) -> Recursion[Node]:
        """Return the condition under which some clause forces a literal."""
        causes = []
        for clause in map(self.clauses.__getitem__, self.forcing[literal]):
            falsified = []
            for other in (each for each in clause if each != literal):
                falsified.append((yield self.value(-other)))
            causes.append(self.logic.all_of(falsified))
        return self.logic.any_of(causes)
