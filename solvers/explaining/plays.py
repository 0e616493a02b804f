"""Playing the one game that an explanation shows, between the winner's strategy and a stand-in for the loser."""

from collections.abc import Callable, Collection, Sequence
from random import Random

from solvers.explaining.budget import Solved, VariantSolver
from solvers.explaining.diagnosis import Diagnosis
from solvers.explaining.matrix import RowMatrix
from solvers.explaining.repairs import Repair
from solvers.explaining.siblings import MissingRows, OddRows
from solvers.explaining.story import Story, story_of_loss
from solvers.formula import EXISTS, Formula
from solvers.outline.demands import demands_in_order
from solvers.sat import Sat

Mover = Callable[[Sequence[int], Collection[int]], Sequence[int]]
"""Chooses a literal for each of some variables, given the literals played so far."""


def won_story(diagnosis: Diagnosis, solver: VariantSolver, verdict: Solved) -> Story:
    """Play a true formula. ∀ exploits the suspected mistake if there is one, and otherwise moves at random."""
    matrix, random = diagnosis.matrix, Random(0)

    def at_random(variables: Sequence[int], _: Collection[int]) -> list[int]:
        return [random.choice((variable, -variable)) for variable in variables]

    repaired = _repaired(diagnosis)
    solved = solver.attempt(repaired) if repaired else None
    forall = solved.make_strategy(solver.budget).play if solved else at_random
    play = tuple(_play_out(matrix, matrix.played, verdict.make_strategy(solver.budget).play, forall))
    return Story(play, play)


def lost_story(diagnosis: Diagnosis, solver: VariantSolver, verdict: Solved, position: Collection[int]) -> Story:
    """Play a false formula from `position`, so that ∃ breaks a rule of the core.

    If the best evidence comes with a repair, ∃ plays what would win the repaired formula. Then it can lose only by
    the rows that the repair changes.
    """
    matrix, budget = diagnosis.matrix, solver.budget
    is_whole = len(diagnosis.core) == len(matrix.constraints)
    forall = (verdict if is_whole else solver.solve(matrix.with_only(diagnosis.core))).make_strategy(budget).play
    repaired = _repaired(diagnosis) if len(position) == len(matrix.played) else None
    solved = solver.attempt(repaired, 0.6) if repaired else None
    exists = solved.make_strategy(budget).play if solved else _keeping_rules(matrix)
    play = _play_out(matrix, position, exists, forall)
    return story_of_loss(matrix, play, [each.rule for each in diagnosis.suspects()], repaired if solved else None)


def _repaired(diagnosis: Diagnosis) -> Formula | None:
    """Return the variant with the other verdict that the best evidence suggests, if it suggests one."""
    matrix = diagnosis.matrix
    match diagnosis.best_evidence():
        case [OddRows(changes=changes, is_proved=True), *_]:
            return matrix.changed(changes)
        case [MissingRows(rows=rows, is_proved=True), *_]:
            return matrix.changed(dict(enumerate(rows, len(matrix.rows))))
        case [Repair(changes=changes), *_] if not matrix.played:  # A lost line is seldom the encoding's fault.
            return matrix.changed(changes)
    return None


def _play_out(matrix: RowMatrix, played: Collection[int], exists: Mover, forall: Mover) -> list[int]:
    """Return `played`, followed by the players' choices for all their other variables."""
    play, fixed = list(played), set(map(abs, played))
    for player, variables in matrix.formula.game_prefix:
        matrix.tick()
        play += (exists if player is EXISTS else forall)([each for each in variables if each not in fixed], play)
    return play


def _keeping_rules(matrix: RowMatrix) -> Mover:
    """Return a player for ∃ that would win if ∀ helped. When no move would, it gives up the latest rule in its way."""
    formula, sat = matrix.formula, Sat(matrix.tick)
    gates = formula.circuit.gates if formula.circuit else {}
    sat.add_all(clause for number, gate in gates.items() for clause in gate.definition(number))
    switches: dict[int, None] = {}
    for demand in demands_in_order(formula, matrix.outline):
        matrix.tick()
        switch = sat.fresh()
        switches[switch] = None
        sat.add([-switch, *map(sat.literal, demand)])

    def move(variables: Sequence[int], play: Collection[int]) -> list[int]:
        while not sat.solve([*map(sat.literal, play), *switches]):
            del switches[max(switches.keys() & sat.core())]
        return sat.values(variables)

    return move
