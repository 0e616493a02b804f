"""Whole plays, between strategies or stand-ins for them."""

from collections.abc import Callable, Collection, Sequence
from random import Random

from solvers.explaining.matrix import RowMatrix
from solvers.formula import EXISTS, Formula
from solvers.sat import Sat

Mover = Callable[[Sequence[int], Collection[int]], Sequence[int]]
"""Gives a literal for each of these variables, after those literals."""


def play_out(formula: Formula, played: Collection[int], exists: Mover, forall: Mover) -> list[int]:
    """`played`, and a literal for each of the players' other variables."""
    play, fixed = list(played), set(map(abs, played))
    for player, variables in formula.game_prefix:
        play += (exists if player is EXISTS else forall)([each for each in variables if each not in fixed], play)
    return play


def at_random(random: Random) -> Mover:
    return lambda variables, _: [random.choice((variable, -variable)) for variable in variables]


def hopeful(matrix: RowMatrix, suspects: Sequence[int]) -> Mover:
    """∃ plays a move that would win if ∀ helped. When there is none, it gives up the most suspect rule in the way."""
    formula, sat = matrix.formula, Sat(matrix.tick)
    facts_last = sorted(suspects, key=lambda rule: len(matrix.rows[matrix.keys_of[rule][0]].literals) == 1)
    switches = {rule: sat.fresh() for rule in (() if formula.circuit else [*facts_last, *matrix.handles])}
    for index, clause in enumerate(formula.clauses):
        matrix.tick()
        switch = switches.get(matrix.rule_of.get(index, -1))
        sat.add([*map(sat.literal, clause), *([-switch] if switch else [])])
    plan: set[int] = set()

    def move(variables: Sequence[int], play: Collection[int]) -> list[int]:
        while not sat.solve([*map(sat.literal, play), *switches.values()]):
            core = set(sat.core())
            if (rule := next((rule for rule, switch in switches.items() if switch in core), None)) is None:
                break
            del switches[rule]
        else:
            plan.clear()
            plan.update(sat.values(formula.game_prefix.variables))
        return [variable if variable in plan else -variable for variable in variables]

    return move
