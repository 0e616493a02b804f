"""∀'s move for a universal that was expanded.

∀ has a strategy that beats both copies of the clauses together. The copies share no inner variable, so after any
outer moves one of them has no model by itself, and that is the value to play. The strategy does not say which.
So ask a SAT solver for a play that leaves one copy a model, find why the other copy then has none, make that a
rule, and go on until no such play is left. The rules are an interpolant of the two copies. Either copy can take
either part, and one way round may need far fewer rules, so the two ways take turns until one is done.

Source: Chockler, Ivrii and Matsliah, "Computing interpolants without proofs" (2012).
"""

from collections.abc import Iterable
from itertools import cycle

from solvers.engines.run import Run
from solvers.formula import Prefix
from solvers.preprocessing.repairs import Expansion, Literals
from solvers.sat import Sat
from solvers.strategy.logic import TRUE, Node
from solvers.strategy.strategy import Strategy


def choose_copy(expansion: Expansion, strategy: Strategy, prefix: Prefix, run: Run) -> None:
    """Give ∀'s strategy a function for the expanded universal."""
    universal = expansion.universal
    searches = (_RuleSearch(expansion, literal, strategy, prefix, run) for literal in (universal, -universal))
    for search in cycle(searches):
        if not search.add_rule():
            applies = strategy.logic.any_of(search.rules)
            strategy.functions[universal] = applies if search.literal > 0 else -applies
            return


class _RuleSearch:
    """Finds conditions under which ∀ wins by a literal, until its negation wins whenever none of them holds."""

    def __init__(self, expansion: Expansion, literal: int, strategy: Strategy, prefix: Prefix, run: Run) -> None:
        self.literal = literal
        self.strategy = strategy
        self.prefix = prefix
        self.inner = frozenset(sign * variable for variable in expansion.copies for sign in (1, -1))
        self.rules: list[Node] = []

        self.plays = Sat(run.tick)
        """The outer moves, by the strategy, to which no rule applies and after which the negation does not win."""
        self.wires: dict[Node, int] = {TRUE: self.plays.fresh()}
        self.plays.add([self.wires[TRUE]])
        for clause in _after(-literal, [*expansion.reached, *expansion.others]):
            run.tick()
            self.plays.add([self.wire_of(each) for each in clause])

        self.replies = Sat(run.tick)
        """∃'s replies to the literal. A selector switches on the clauses that have one outer part."""
        self.selectors: dict[Node, int] = {}
        for clause in _after(literal, expansion.reached):
            run.tick()
            is_open = strategy.logic.all_of([strategy.value(-each, prefix) for each in clause - self.inner])
            if is_open not in self.selectors:
                self.selectors[is_open] = self.replies.fresh()
            self.replies.add([-self.selectors[is_open], *map(self.replies.literal, clause & self.inner)])
        self.conditions = {selector: (node, self.wire(node)) for node, selector in self.selectors.items()}

    def add_rule(self) -> bool:
        """False if no more are needed."""
        if not self.plays.solve():
            return False
        true = set(self.plays.model())
        has_reply = self.replies.solve([selector for selector, (_, wire) in self.conditions.items() if wire in true])
        assert not has_reply, "the strategy beats both copies together"
        core = [self.conditions[selector] for selector in self.smallest(self.replies.core())]
        self.rules.append(self.strategy.logic.all_of([node for node, _ in core]))
        self.plays.add([-wire for _, wire in core])
        return True

    def smallest(self, core: list[int]) -> list[int]:
        """A part of the core from which no selector can be left out."""
        needed: list[int] = []
        while core:
            selector = core.pop()
            if self.replies.solve(needed + core):
                needed.append(selector)
            else:
                used = set(self.replies.core())
                core = [each for each in core if each in used]
        return needed

    def wire_of(self, literal: int) -> int:
        return self.wire(self.strategy.value(literal, self.prefix))

    def wire(self, root: Node) -> int:
        """The literal of `plays` that holds exactly when a node does."""
        nodes, wires, plays = self.strategy.logic.nodes, self.wires, self.plays
        waiting = [abs(root)]
        while waiting:
            content = nodes[node := waiting.pop()]
            if node in wires:
                continue
            if isinstance(content, int):
                wires[node] = plays.fresh()
            elif missing := [abs(part) for part in content if abs(part) not in wires]:
                waiting += [node, *missing]
            else:
                gate = wires[node] = plays.fresh()
                inputs = [wires[part] if part > 0 else -wires[-part] for part in content]
                plays.add([gate, *(-wire for wire in inputs)])
                for wire in inputs:
                    plays.add([-gate, wire])
        return wires[root] if root > 0 else -wires[-root]


def _after(literal: int, clauses: Iterable[Literals]) -> list[Literals]:
    return [clause - {-literal} for clause in clauses if literal not in clause]
