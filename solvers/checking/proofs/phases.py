"""The strategy that a proof by hand holds, long-distance steps included.

Each reduction is a rule, as in `extraction`. A merged variable is no literal but has a *phase*: the value that
falsifies it is a function of the pivots at which it was merged.

Source: Balabanov, Jiang, Janota and Widl, "Efficient extraction of QBF (counter)models from long-distance resolution
proofs" (2015).
"""

from collections import defaultdict

from solvers.checking.proofs.by_hand import HandProof, ProofLine
from solvers.strategy.logic import FALSE, TRUE, Logic, Node
from solvers.strategy.strategy import Strategy

Phases = dict[int, Node]
"""For each variable of a line, the value at which it goes against the keeper."""


def strategy_of(proof: HandProof) -> Strategy:
    """Return the winner's strategy from a complete proof."""
    prefix = proof.prefix
    strategy = Strategy(proof.keeper.opponent, author="your proof", prefix=prefix)
    logic = strategy.logic
    phases: dict[int, Phases] = {}
    reductions: defaultdict[int, list[Phases]] = defaultdict(list)
    for number in proof.needed():
        line = proof.lines[number - 1]
        parents = [phases[parent] for parent in line.parents]
        phases[number] = _phases(logic, line, parents)
        if len(parents) == 1:
            for variable in parents[0]:
                reductions[variable].append(parents[0])

    def is_lost_before(line: Phases, variable: int) -> Node | None:
        """Return when the part of a line before a variable is false, or None if the keeper moves in it later."""
        earlier = [each for each in line if prefix.depth(each) < prefix.depth(variable)]
        if any(prefix.owner(each) is proof.keeper for each in line.keys() - earlier):
            return None
        return logic.all_of(-logic.xor(strategy.value(each, prefix), line[each]) for each in earlier)

    for variable in prefix.variables_of(strategy.player):
        function = None
        for rule in reversed(reductions[variable]):  # The first rule that applies counts, and the last is the default.
            if (applies := is_lost_before(rule, variable)) is not None:
                function = rule[variable] if function is None else logic.choose(applies, rule[variable], function)
        strategy.functions[variable] = function or FALSE
    return strategy


def _phases(logic: Logic, line: ProofLine, parents: list[Phases]) -> Phases:
    """Return a line's phases. At a resolution, the pivot says which parent is the one that goes against the keeper."""
    if not parents:
        return {abs(literal): TRUE if (literal > 0) == line.is_cube else FALSE for literal in line.literals}
    first, second = parents[0], parents[-1]
    is_first = logic.read(line.pivot if line.is_cube else -line.pivot) if line.pivot else TRUE
    return {
        variable: logic.choose(is_first, (second | first)[variable], (first | second)[variable])
        for variable in map(abs, line.literals)
    }
