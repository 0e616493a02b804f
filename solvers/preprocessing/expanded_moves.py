"""∀'s move for a universal that was expanded.

∀ has a strategy that beats both copies of the clauses together. The copies share no inner variable, so after any
outer moves one of them has no model by itself, and that is the value to play. The strategy does not say which.
So ask a SAT solver for a play that leaves one copy a model, find why the other copy then has none, make that a
rule, and go on until no such play is left. The rules are an interpolant of the two copies. Either copy can take
either part, and one way round may need far fewer rules, so the two ways take turns until one is done.

Most rules are cores: these clauses are still open, and have no model. A parity would need exponentially many, so
now and then there is a rule of another kind: unit propagation, written out as a circuit, ends in a conflict.

Source: Chockler, Ivrii and Matsliah, "Computing interpolants without proofs" (2012), for the cores.
"""

from collections import defaultdict
from collections.abc import Iterable
from itertools import cycle
from typing import NamedTuple

from solvers.formula import EXISTS, Formula, Prefix
from solvers.formula.trail import Trail
from solvers.preprocessing.logic_solver import WiredSat
from solvers.preprocessing.repairs import ExpandedUniversal, Literals
from solvers.runs.run import Run
from solvers.sat import Sat
from solvers.strategy.logic import FALSE, Node
from solvers.strategy.strategy import Strategy

_CORES_BEFORE_A_CIRCUIT = 32


def choose_copy(expansion: ExpandedUniversal, strategy: Strategy, prefix: Prefix, run: Run) -> None:
    """Give ∀'s strategy a function for the expanded universal."""
    universal = expansion.universal
    searches = (_RuleSearch(expansion, literal, strategy, prefix, run) for literal in (universal, -universal))
    for search in cycle(searches):
        if not search.add_rule():
            applies = strategy.logic.any_of(search.rules)
            strategy.functions[universal] = applies if search.literal > 0 else -applies
            return


class _Duty(NamedTuple):
    """A clause as ∃'s inner variables see it: when the outer moves leave it open, one of these must be true."""

    is_open: Node
    literals: Literals


class _RuleSearch:
    """Finds conditions under which ∀ wins by a literal, until its negation wins whenever none of them holds."""

    def __init__(
        self, expansion: ExpandedUniversal, literal: int, strategy: Strategy, prefix: Prefix, run: Run
    ) -> None:
        self.literal = literal
        self.logic = strategy.logic
        self.run = run
        self.inner = Prefix([(EXISTS, expansion.copies)])
        self.rules: list[Node] = []
        self.next_circuit = _CORES_BEFORE_A_CIRCUIT

        self.plays = WiredSat(self.logic, run.tick)
        """The outer moves, by the strategy, to which no rule applies and after which the negation does not win."""
        for clause in _after(-literal, [*expansion.reached, *expansion.others]):
            run.tick()
            self.plays.add([self.plays.wire(strategy.value(each, prefix)) for each in clause])

        self.duties: list[_Duty] = []
        for clause in _after(literal, expansion.reached):
            run.tick()
            outer = {each for each in clause if each not in self.inner.depths}
            is_open = self.logic.all_of([strategy.value(-each, prefix) for each in outer])
            self.duties.append(_Duty(is_open, clause - outer))

        self.replies = Sat(run.tick)
        """∃'s replies to the literal. A selector switches on the duties that have one condition."""
        selectors: defaultdict[Node, int] = defaultdict(self.replies.fresh)
        for is_open, literals in self.duties:
            self.replies.add([-selectors[is_open], *map(self.replies.literal, literals)])
        self.conditions = {selector: is_open for is_open, selector in selectors.items()}
        self.wires = {is_open: self.plays.wire(is_open) for is_open in selectors}

    def add_rule(self) -> bool:
        """Add a rule for one play that the rules so far do not cover. Return False if there is no such play."""
        if not self.plays.solve():
            return False
        true = set(self.plays.model())
        holding = {condition for condition, wire in self.wires.items() if wire in true}
        self.adopt(self.core_rule(holding))
        if len(self.rules) >= self.next_circuit:
            self.next_circuit *= 4
            self.adopt(self.propagation_rule(self.propagation_order(holding)))
        return True

    def adopt(self, rule: Node) -> None:
        self.rules.append(rule)
        self.plays.add([-self.plays.wire(rule)])

    def core_rule(self, holding: set[Node]) -> Node:
        """Return the conjunction of a minimal subset of these conditions that leaves ∃ no reply."""
        has_reply = self.replies.solve([selector for selector, node in self.conditions.items() if node in holding])
        assert not has_reply, "the strategy beats both copies together"
        untried = self.replies.core()
        needed: list[int] = []
        while untried:
            selector = untried.pop()
            if self.replies.solve(needed + untried):
                needed.append(selector)
            else:
                used = set(self.replies.core())
                untried = [each for each in untried if each in used]
        return self.logic.all_of([self.conditions[selector] for selector in needed])

    def propagation_order(self, holding: set[Node]) -> list[int]:
        """Return the inner variables that propagation sets under these conditions. Empty if it finds no conflict."""
        trail = Trail(Formula(self.inner, [tuple(duty.literals) for duty in self.duties if duty.is_open in holding]))
        while not trail.conflicts and (step := trail.next_unit()):
            self.run.tick()
            trail.assign(*step)
        return [abs(step.literal) for step in trail.steps] if trail.conflicts else []

    def propagation_rule(self, order: list[int]) -> Node:
        """Return the condition on the outer moves under which propagating in this order ends in a conflict."""
        logic = self.logic
        places = {sign * variable: place for place, variable in enumerate(order) for sign in (1, -1)}
        by_last_literal: defaultdict[int, list[_Duty]] = defaultdict(list)
        for duty in self.duties:
            if duty.literals and places.keys() >= duty.literals:
                by_last_literal[max(duty.literals, key=places.__getitem__)].append(duty)
        forced: defaultdict[int, Node] = defaultdict(lambda: FALSE)
        for literal in places:
            for is_open, literals in by_last_literal[literal]:
                self.run.tick()
                forces = logic.all_of([is_open, *(forced[-other] for other in literals - {literal})])
                forced[literal] = logic.any_of((forced[literal], forces))
        return logic.any_of([logic.all_of((forced[variable], forced[-variable])) for variable in order])


def _after(literal: int, clauses: Iterable[Literals]) -> list[Literals]:
    return [clause - {-literal} for clause in clauses if literal not in clause]
