"""Values for ∃'s last helpers in a game that is lost, such that the rule which fails is the one to blame.

Encoders write how the state evolves first and the goal last. So each demand is kept, in the file's order, if it
can be kept along with those before it.
"""

from collections.abc import Callable

from qbftui.game.position import Literals, Position
from solvers.sat import Sat

MOST_CLAUSES = 50_000


def keeping_most_rules(position: Position, tick: Callable[[], None]) -> Literals:
    """Return values for the remaining variables that keep the earliest rules and break a later one.

    The position must be in the innermost block, and that block must be ∃'s.
    """
    formula, sat = position.formula, Sat(tick)
    sat.add_all((literal,) for literal in position.true)
    if circuit := formula.circuit:
        sat.add_all(clause for number, gate in circuit.gates.items() for clause in gate.definition(number))
        lines = {number: gate.line for number, gate in circuit.gates.items()}
        in_order = sorted(circuit.constraints, key=lambda literal: lines.get(abs(literal), 0))
        demands = [[sat.literal(literal)] for literal in in_order]
    else:
        still_open = (clause for clause in formula.clauses if position.true.keys().isdisjoint(clause))
        demands = [[*map(sat.literal, clause)] for clause in still_open]
    sat.solve()
    model = set(sat.model())
    for demand in demands:
        if model.isdisjoint(demand):
            switch = sat.fresh()
            sat.add([-switch, *demand])
            if not sat.solve([switch]):
                continue
            model = set(sat.model())
        sat.add(demand)
    sat.solve()
    return tuple(sat.values(position.playable()))
