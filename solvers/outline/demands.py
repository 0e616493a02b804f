"""Completing a play with a SAT solver, so that it keeps the rules for as long as it can.

In a lost game every completion breaks some rule. A careless one would break a rule that has nothing to do with the
loss. So each demand is kept, in the order of play, if it can be kept along with those before it.
"""

from collections.abc import Callable, Iterable, Sequence

from solvers.formula import EXISTS, Clause, Formula, Outline, Player
from solvers.outline.forwards import block_depths, forward_order, judging_order, likeness_to_a_goal
from solvers.sat import Sat


def demands_in_order(formula: Formula, outline: Outline, player: Player = EXISTS) -> list[Clause]:
    """List the clauses that a player should make true, from definitions through the steps of the game to its goal.

    In a circuit they are unit clauses of its stated rules, or else of its top-level constraints.
    """
    stated = [rule.holds for rule in outline.rules if rule.holds and rule.duty is player]
    stated.sort(key=judging_order(formula, outline).__getitem__)
    if circuit := formula.circuit:
        depths = block_depths(formula)
        lines = {number: gate.line for number, gate in circuit.gates.items()}
        constraints = circuit.constraints if player is EXISTS and not stated else ()
        literals = sorted(constraints, key=lambda each: (depths[abs(each)], lines.get(abs(each), 0)))
        return [(each,) for each in stated or literals]
    if player is not EXISTS:
        return []
    order, clauses = forward_order(formula, outline), formula.normal_clauses

    def lateness(index: int) -> tuple[int, ...]:
        head = max(clauses[index], key=lambda literal: order[abs(literal)])
        return order[abs(head)], *likeness_to_a_goal(formula, outline, index, head)

    definitions = [clause for output, gate in outline.definitions.items() for clause in gate.definition(output)]
    rules = [(literal,) for literal in stated]
    return [*definitions, *rules, *(clauses[index] for index in sorted(filter(clauses.get, clauses), key=lateness))]


def keep_in_order(sat: Sat, demands: Sequence[Clause]) -> list[Clause]:
    """Add to the solver each demand that is consistent with those before it, and return the others.

    The solver's own clauses must be satisfiable. Afterwards it holds a model.
    """
    switches = [sat.fresh() for _ in demands]
    for switch, demand in zip(switches, demands, strict=True):
        sat.add([-switch, *map(sat.literal, demand)])
    dropped: list[Clause] = []
    waiting = [range(len(demands))]
    while waiting:
        run = waiting.pop()
        if sat.solve(switches[run.start : run.stop]):
            for place in run:
                sat.add([switches[place]])
        elif len(run) > 1:
            waiting += run[len(run) // 2 :], run[: len(run) // 2]
        else:
            dropped += demands[run.start : run.stop]
    sat.solve()
    return dropped


def complete_play(formula: Formula, outline: Outline, play: Iterable[int], tick: Callable[[], None]) -> list[int]:
    """Return a literal for each of the players' variables: those of `play`, and others that keep ∃'s earliest rules."""
    true, sat = set(play), Sat(tick)
    sat.add_all((literal,) for literal in true)
    gates = formula.circuit.gates if formula.circuit else {}
    sat.add_all(clause for number, gate in gates.items() for clause in gate.definition(number))
    keep_in_order(sat, [demand for demand in demands_in_order(formula, outline) if true.isdisjoint(demand)])
    return sat.values(formula.game_prefix.variables)
