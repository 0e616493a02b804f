"""A strategy that leaves some moves out: an engine chooses those, or finds how the opponent beats every choice."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import count

from solvers.formula import EXISTS, Circuit, Clause, Formula, Gate, Outline, Player, Prefix
from solvers.outline.wording.plays import block_depths
from solvers.sat import Sat
from solvers.strategy.logic import FALSE, TRUE, Node
from solvers.strategy.strategy import Strategy


def what_is_left(formula: Formula, strategy: Strategy) -> Formula:
    """The game in which the variables that the strategy has functions for are no longer moves, but computed."""
    gates = _as_gates(strategy, formula.largest_variable + 1)
    prefix = formula.game_prefix.without(strategy.functions)
    if formula.circuit:
        return Formula.of_circuit(prefix, Circuit({**gates, **formula.circuit.gates}, formula.circuit.output))
    return Formula(Prefix([*prefix, (EXISTS, gates)]), [*formula.clauses, *_definitions(gates)])


def joined(partial: Strategy, rest: Strategy, omitted: Iterable[int]) -> Strategy:
    """One strategy that reads only the opponent's moves. It takes over the logic of `rest`."""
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
    """The strategy that makes its moves of this play, whatever the opponent does."""
    return Strategy(player, functions={abs(literal): TRUE if literal > 0 else FALSE for literal in play})


def best_try(
    formula: Formula, outline: Outline, partial: Strategy, answer: Strategy, tick: Callable[[], None]
) -> tuple[int, ...]:
    """A play against the opponent's winning `answer`, with the omitted moves chosen to keep the early rules.

    Every choice loses. A careless one would break some rule that has nothing to do with the strategy.
    """
    theirs = {variable: answer.function(variable) for variable in formula.game_prefix.variables_of(answer.player)}
    gates = _as_gates(partial, formula.largest_variable + 1)
    gates |= _as_gates(replace(answer, functions=theirs), max([formula.largest_variable, *gates]) + 1)
    sat = Sat(tick)
    sat.add_all(_definitions({**gates, **(formula.circuit.gates if formula.circuit else {})}))
    switches = []
    for duty in _duties(formula, outline, partial.player):
        switches.append(sat.fresh())
        sat.add([-switches[-1], *map(sat.literal, duty)])
    waiting = [switches]
    while waiting:
        group = waiting.pop()
        if sat.solve(group):
            for switch in group:
                sat.add([switch])
        elif len(group) > 1:
            waiting += group[len(group) // 2 :], group[: len(group) // 2]
    sat.solve()
    return tuple(sat.values(formula.game_prefix.variables))


def _duties(formula: Formula, outline: Outline, player: Player) -> Sequence[Clause]:
    """What a player should make true, in the order of play, but definitions first and goals last."""
    stated = [rule.holds for rule in outline.rules if rule.holds and rule.duty is player]
    if formula.circuit:
        literals = stated or (formula.circuit.constraints if player is EXISTS else ())
        depths = block_depths(formula)
        return [(literal,) for literal in sorted(literals, key=lambda literal: depths[abs(literal)])]
    if player is not EXISTS:
        return []
    places = {variable: place for place, variable in enumerate(formula.prefix.variables)}

    def lateness(clause: Clause) -> tuple[bool, int, bool]:
        is_goal = len(clause) == 1 or outline.helpers.issuperset(clause)
        return is_goal, max(places[abs(literal)] for literal in clause), len(clause) == 1

    clauses = [*filter(None, formula.normal_clauses.values()), *((literal,) for literal in stated)]
    return [*_definitions(outline.definitions), *sorted(clauses, key=lateness)]


def _as_gates(strategy: Strategy, first: int) -> dict[int, Gate]:
    """Gates from `first` on for the strategy's logic, and then one in the place of each variable that it sets."""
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
