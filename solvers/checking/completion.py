"""Completing a strategy that leaves some moves out, or finding how the opponent beats every completion."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from itertools import count

from solvers.formula import EXISTS, Circuit, Clause, Formula, Gate, Outline, Player, Prefix
from solvers.outline.demands import demands_in_order, keep_in_order
from solvers.sat import Sat
from solvers.strategy.logic import FALSE, TRUE, Node
from solvers.strategy.strategy import Strategy


def what_is_left(formula: Formula, strategy: Strategy) -> Formula:
    """Return the game in which the strategy's variables are gates, so that only the other moves are left."""
    gates = _as_gates(strategy, formula.largest_variable + 1)
    prefix = formula.game_prefix.without(strategy.functions)
    if formula.circuit:
        return Formula.of_circuit(prefix, Circuit({**gates, **formula.circuit.gates}, formula.circuit.output))
    return Formula(Prefix([*prefix, (EXISTS, gates)]), [*formula.clauses, *_definitions(gates)])


def joined(partial: Strategy, rest: Strategy, omitted: Iterable[int]) -> Strategy:
    """Return one strategy that has the moves of both, and reads only the opponent's. It reuses the logic of `rest`."""
    functions = {variable: rest.function(variable) for variable in omitted}
    nodes: dict[Node, Node] = {}
    for node in partial.logic.cone(partial.functions.values()):
        content = partial.logic.nodes[node]
        if isinstance(content, int):
            copy = functions.get(content) or rest.logic.read(content)
        else:
            copy = rest.logic.all_of(nodes[part] for part in content)
        nodes[node], nodes[-node] = copy, -copy
    functions |= {variable: nodes[node] for variable, node in partial.functions.items()}
    return Strategy(partial.player, rest.logic, functions)


def always(player: Player, play: Iterable[int]) -> Strategy:
    """Return the strategy that makes its moves of this play, whatever the opponent does."""
    return Strategy(player, functions={abs(literal): TRUE if literal > 0 else FALSE for literal in play})


def best_try(
    formula: Formula, outline: Outline, partial: Strategy, answer: Strategy, tick: Callable[[], None]
) -> tuple[int, ...]:
    """Return a play against the opponent's winning `answer`, with the omitted moves chosen to keep the early rules.

    Every choice loses, but a careless one would break a rule that has nothing to do with the strategy.
    """
    theirs = {variable: answer.function(variable) for variable in formula.game_prefix.variables_of(answer.player)}
    gates = _as_gates(partial, formula.largest_variable + 1)
    gates |= _as_gates(replace(answer, functions=theirs), max([formula.largest_variable, *gates]) + 1)
    sat = Sat(tick)
    sat.add_all(_definitions({**gates, **(formula.circuit.gates if formula.circuit else {})}))
    keep_in_order(sat, demands_in_order(formula, outline, partial.player))
    return tuple(sat.values(formula.game_prefix.variables))


def _as_gates(strategy: Strategy, first: int) -> dict[int, Gate]:
    """Return gates, numbered from `first`, for a strategy's logic, and one gate for each variable that it sets."""
    gates: dict[int, Gate] = {}
    literals: dict[Node, int] = {}
    fresh = count(first)
    for node in strategy.logic.cone(strategy.functions.values()):
        content = strategy.logic.nodes[node]
        literal = content if isinstance(content, int) else next(fresh)
        if not isinstance(content, int):
            gates[literal] = Gate("and", tuple(literals[part] for part in content))
        literals[node], literals[-node] = literal, -literal
    return gates | {variable: Gate("and", (literals[node],)) for variable, node in strategy.functions.items()}


def _definitions(gates: Mapping[int, Gate]) -> list[Clause]:
    return [clause for number, gate in gates.items() for clause in gate.definition(number)]
