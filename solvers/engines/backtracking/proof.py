"""The tree that a branching algorithm leaves behind, and the strategy that it spells out."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import partial

from solvers.engines.result import Verdict
from solvers.formula import EXISTS, Player, Prefix
from solvers.runs.run import Run
from solvers.strategy.logic import TRUE, Node
from solvers.strategy.rules import DecisionRule, overrule
from solvers.strategy.strategy import Strategy

Literals = tuple[int, ...]


@dataclass(slots=True, eq=False)
class Proof:
    """How `winner` wins a node of a search. Nodes may be shared.

    On the way through a node, in this order: a `responses` pair plays its literals if the loser plays its
    trigger; `plays` is played; of the `branches`, the winner's own choice is played or the loser's is followed,
    and one with no choice is always followed; `defaults` is played where nothing else was.
    """

    winner: Player
    plays: list[int] = field(default_factory=list)
    responses: list[tuple[int, Literals]] = field(default_factory=list)
    branches: list[tuple[Literals, Proof]] = field(default_factory=list)
    defaults: Literals = ()

    def nodes(self) -> list[Proof]:
        """Return this node and all below it, each before its children."""
        finished: dict[Proof, None] = {}
        waiting = [self]
        while waiting:
            if unfinished := [child for _, child in waiting[-1].branches if child not in finished]:
                waiting += unfinished
            else:
                finished[waiting.pop()] = None
        return list(reversed(finished))

    def verdict(self, prefix: Prefix) -> Verdict:
        return Verdict(self.winner is EXISTS, self._opening(prefix), partial(self._strategy, prefix))

    def _is_own(self, choice: Literals, prefix: Prefix) -> bool:
        """Return whether a choice is empty or the winner's."""
        return not choice or prefix.owner(choice[0]) is self.winner

    def _opening(self, prefix: Prefix) -> Iterable[int]:
        """Return the literals that the winner plays before the loser has any choice."""
        literals: list[int] = []
        defaults: list[int] = []
        waiting = [self]
        while waiting:
            node = waiting.pop()
            literals += node.plays
            defaults += node.defaults
            for choice, child in node.branches:
                if self._is_own(choice, prefix):
                    literals += choice
                    waiting.append(child)
        weakest_first = (*defaults, *reversed(literals))
        by_variable = {abs(literal): literal for literal in weakest_first}
        return by_variable.values()

    def _strategy(self, prefix: Prefix, run: Run) -> Strategy:
        """Build the winner's strategy. Each node's moves become rules that apply when the play reaches that node."""
        strategy = Strategy(self.winner)
        logic = strategy.logic
        ways_in: defaultdict[Proof, list[Node]] = defaultdict(list, {self: [TRUE]})
        rules: list[DecisionRule] = []
        defaults: list[DecisionRule] = []
        for node in self.nodes():
            run.tick()
            reached = logic.any_of(ways_in.pop(node))
            for trigger, reply in node.responses:
                triggered = logic.all_of((reached, logic.read(trigger)))
                rules.append(DecisionRule(triggered, reply))
            rules.append(DecisionRule(reached, node.plays))
            defaults.append(DecisionRule(reached, node.defaults))
            for choice, child in node.branches:
                if self._is_own(choice, prefix):
                    rules.append(DecisionRule(reached, choice))
                    ways_in[child].append(reached)
                else:
                    ways_in[child].append(logic.all_of([reached, *map(logic.read, choice)]))
        overrule(strategy, [*rules, *reversed(defaults)])
        return strategy
