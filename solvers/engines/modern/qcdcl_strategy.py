"""The winner's strategy, from a derivation of the empty clause or cube by long-distance resolution.

Each secondary variable of a constraint has a *phase*: a function of earlier moves that says which sign it stands
for. A plain literal's is constant. A merge takes the phase from the parent in which the pivot is false, since that
is the parent whose other literals must hold. Read so, every resolvent follows from its parents, and each reduction
is a rule: when what was kept is false, falsify what was dropped. The first rule that applies wins.

Source: Balabanov, Jiang, Janota and Widl, "Efficient extraction of QBF (counter)models from long-distance
resolution proofs" (2015).
"""

from collections import defaultdict
from collections.abc import Collection, Iterable
from typing import NamedTuple

from solvers.engines.modern.qcdcl_constraints import Constraint, Resolvent
from solvers.formula import Prefix
from solvers.runs.run import Run
from solvers.strategy.logic import FALSE, TRUE, Logic, Node
from solvers.strategy.rules import DecisionRule, overrule
from solvers.strategy.strategy import Strategy

Phases = dict[int, Node]
"""For each secondary variable, the node that holds when it stands for its positive literal."""


class _Reduction(NamedTuple):
    kept_primary: Collection[int]
    kept: Phases
    dropped: Phases


def extract_strategy(empty: Constraint, prefix: Prefix, run: Run) -> Strategy:
    """Return the winner's strategy, from the derivation of the empty clause or cube."""
    strategy = Strategy(empty.owner.opponent)
    logic = strategy.logic
    by_depth: defaultdict[int, list[tuple[_Reduction, list[int]]]] = defaultdict(list)
    for reduction in _reductions(empty, prefix, logic, run):
        blocks: defaultdict[int, list[int]] = defaultdict(list)
        for variable in reduction.dropped:
            blocks[prefix.depth(variable)].append(variable)
        for depth, variables in blocks.items():
            by_depth[depth].append((reduction, variables))

    def rules(reduction: _Reduction, variables: list[int]) -> Iterable[DecisionRule]:
        """Return a reduction's rules for these variables: if what it kept is false, falsify what it dropped."""
        run.tick()
        primary = [logic.read(-literal) for literal in reduction.kept_primary]
        secondary = [logic.xor(phase, strategy.function(variable)) for variable, phase in reduction.kept.items()]
        is_false = logic.all_of(primary + secondary)
        by_phase: defaultdict[Node, list[int]] = defaultdict(list)
        for variable in variables:
            by_phase[reduction.dropped[variable]].append(-variable)
            by_phase[-reduction.dropped[variable]].append(variable)
        by_phase.pop(FALSE, None)
        return [DecisionRule(logic.all_of((is_false, phase)), move) for phase, move in by_phase.items()]

    for depth in sorted(by_depth):  # What was kept may hold the player's own earlier moves.
        overrule(strategy, [rule for reduction, variables in by_depth[depth] for rule in rules(reduction, variables)])
    return strategy


def _reductions(empty: Constraint, prefix: Prefix, logic: Logic, run: Run) -> Iterable[_Reduction]:
    """Replay the derivation, and yield each reduction with the phases of its literals."""
    phases_of: dict[Constraint, Phases] = {}
    for constraint in empty.derivation():
        run.tick()
        if not constraint.parents:
            phases_of[constraint] = _plain(constraint.secondary)
            yield _Reduction(constraint.primary, phases_of[constraint], _plain(constraint.dropped))
            continue
        start, *reasons = constraint.parents
        resolvent = Resolvent(start, prefix)
        phases = phases_of[constraint] = dict(phases_of[start])
        for reason, pivot in zip(reasons, constraint.pivots, strict=True):
            run.tick()
            resolvent.resolve(reason, pivot)
            for variable, phase in phases_of[reason].items():
                phases[variable] = logic.choose(logic.read(pivot), phases.get(variable, phase), phase)
            if resolvent.dropped:
                dropped = {variable: phases.pop(variable) for variable in set(map(abs, resolvent.dropped))}
                yield _Reduction(tuple(resolvent.primary), dict(phases), dropped)


def _plain(literals: Iterable[int]) -> Phases:
    return {abs(literal): TRUE if literal > 0 else FALSE for literal in literals}
