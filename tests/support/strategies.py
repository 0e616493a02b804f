"""Legal strategies drawn at random."""

from solvers.strategy.logic import TRUE
from solvers.strategy.strategy import Strategy


def random_strategy(rng, formula, player):
    strategy = Strategy(player)
    logic, nodes = strategy.logic, [TRUE]

    def some():
        return rng.choice(nodes) * rng.choice((1, -1))

    for owner, variables in formula.game_prefix:
        for variable in variables:
            if owner is player:
                nodes += [logic.choose(some(), some(), some()) for _ in range(2)]
                strategy.functions[variable] = rng.choice((some(), nodes[-1]))
            else:
                nodes.append(logic.read(variable))
    return strategy
