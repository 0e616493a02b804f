"""A strategy of ∀ that reads ∃'s helpers, such as the state of a board, put in terms of the moves behind them."""

from collections import defaultdict
from collections.abc import Callable

from solvers.formula import FORALL, Clause, Formula, Outline
from solvers.outline.broken import forward_order
from solvers.recursion import Recursion, recurse
from solvers.strategy.logic import Logic, Node
from solvers.strategy.strategy import Strategy

_MOST_CLAUSES = 50_000
_MOST_NODES = 200_000


def in_moves(formula: Formula, outline: Outline, strategy: Strategy, tick: Callable[[], None]) -> Strategy:
    """Each helper is taken to be true just when a clause forces it so, from what comes before it.

    That is a guess, so the result is put to the checker. Unless it wins, the strategy stays as it was.
    """
    if strategy.player is not FORALL or formula.circuit:
        return strategy
    if len(formula.clauses) > _MOST_CLAUSES or len(strategy.logic.nodes) > _MOST_NODES:
        return strategy
    helpers = outline.helpers.difference(formula.prefix.universals).intersection(formula.prefix.variables)
    if helpers.isdisjoint(strategy.logic.support(strategy.functions.values())):
        return strategy
    from solvers.strategy.checker import find_flaw  # It brings python-sat with it.

    rewriter = _Rewriter(formula, outline, strategy, helpers)
    functions = {variable: recurse(rewriter.copy(node), tick) for variable, node in strategy.functions.items()}
    rewritten = Strategy(FORALL, rewriter.logic, functions)
    return strategy if find_flaw(formula, rewritten, tick) else rewritten


class _Rewriter:
    def __init__(self, formula: Formula, outline: Outline, strategy: Strategy, helpers: frozenset[int]) -> None:
        self.prefix = formula.prefix
        self.strategy = strategy
        self.helpers = helpers
        self.logic = Logic()
        self.copies: dict[Node, Node] = {}
        self.values: dict[int, Node] = {}
        self.forcing: defaultdict[int, list[Clause]] = defaultdict(list)
        order = forward_order(formula, outline, helpers)

        def lateness(literal: int) -> tuple[int, tuple[int, ...]]:
            return self.prefix.depth(literal), order.get(abs(literal), ())

        for clause in filter(None, formula.normal_clauses.values()):
            self.forcing[max(clause, key=lateness)].append(clause)

    def copy(self, node: Node) -> Recursion[Node]:
        if abs(node) not in self.copies:
            content = self.strategy.logic.nodes[abs(node)]
            parts = [(yield self.value(content))] if isinstance(content, int) else []
            for part in () if isinstance(content, int) else content:
                parts.append((yield self.copy(part)))
            self.copies[abs(node)] = self.logic.all_of(parts)
        return self.copies[node] if node > 0 else -self.copies[-node]

    def value(self, literal: int) -> Recursion[Node]:
        variable = abs(literal)
        if variable not in self.values:
            if variable in self.helpers:
                self.values[variable] = yield self.forced(variable)
            elif self.prefix.is_existential(variable):
                self.values[variable] = self.logic.read(variable)
            else:
                self.values[variable] = yield self.copy(self.strategy.function(variable))
        return self.values[variable] if literal > 0 else -self.values[variable]

    def forced(self, helper: int) -> Recursion[Node]:
        causes = []
        for clause in self.forcing[helper]:
            falsified = []
            for literal in (other for other in clause if other != helper):
                falsified.append((yield self.value(-literal)))
            causes.append(self.logic.all_of(falsified))
        return self.logic.any_of(causes)
