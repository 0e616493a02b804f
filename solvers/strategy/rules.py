"""From rules, "when this holds, play that", to a strategy's functions. The first rule that applies wins."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable
from itertools import groupby
from operator import itemgetter
from typing import NamedTuple

from solvers.formula import Clause, Prefix
from solvers.strategy.logic import FALSE, TRUE, Node
from solvers.strategy.strategy import Strategy


class DecisionRule(NamedTuple):
    condition: Node
    literals: Collection[int]


def overrule(strategy: Strategy, rules: Iterable[DecisionRule]) -> None:
    """Give each variable the value from the first rule that applies and mentions it, else the one it had."""
    logic = strategy.logic
    mentions: defaultdict[int, list[tuple[bool, Node]]] = defaultdict(list)
    for condition, literals in rules:
        for literal in literals:
            mentions[abs(literal)].append((literal > 0, condition))
    for variable, entries in mentions.items():
        function = strategy.function(variable)
        for value, run in groupby(reversed(entries), key=itemgetter(0)):
            applies = logic.any_of([condition for _, condition in run])
            function = logic.choose(applies, TRUE if value else FALSE, function)
        strategy.functions[variable] = function


def play_whole_moves(strategy: Strategy, rules: Iterable[DecisionRule]) -> None:
    """Set a strategy's functions from rules that each set one whole block, and of which one always applies.

    The result is smaller than that of `overrule`. A rule need only list its true variables.
    """
    logic = strategy.logic
    firing: list[Node] = []
    true_when: defaultdict[int, list[Node]] = defaultdict(list)
    none_yet = TRUE
    for condition, literals in rules:
        fires = logic.all_of((none_yet, condition))
        if fires == FALSE:
            continue
        none_yet = logic.all_of((none_yet, -condition))
        firing.append(fires)
        for literal in literals:
            if literal > 0:
                true_when[literal].append(fires)
    for variable, cases in true_when.items():
        if 2 * len(cases) <= len(firing):
            strategy.functions[variable] = logic.any_of(cases)
        else:
            strategy.functions[variable] = -logic.any_of(set(firing).difference(cases))


def falsify_dropped(
    strategy: Strategy, prefix: Prefix, reductions: Iterable[tuple[Clause, Clause]], tick: Callable[[], None]
) -> None:
    """Extend a strategy from reductions, each a pair (kept, dropped): if `kept` is false, falsify `dropped`."""
    by_depth: defaultdict[int, list[tuple[Clause, list[int]]]] = defaultdict(list)
    for kept, dropped in reductions:
        for depth, literals in groupby(sorted(dropped, key=prefix.depth), key=prefix.depth):
            by_depth[depth].append((kept, [-literal for literal in literals]))

    def is_false(clause: Clause) -> Node:
        tick()
        return strategy.logic.all_of([strategy.value(-literal, prefix) for literal in clause])

    for depth in sorted(by_depth):  # What was kept may hold the player's own earlier moves.
        overrule(strategy, [DecisionRule(is_false(kept), literals) for kept, literals in by_depth[depth]])
