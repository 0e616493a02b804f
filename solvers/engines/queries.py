"""Moves and strategies from an algorithm that leaves none behind, by asking it position after position."""

from functools import partial
from typing import NamedTuple

from solvers.engines.result import Algorithm, Verdict
from solvers.errors import LimitReached
from solvers.formula import Clause, Formula, Player
from solvers.memory import collector_paused
from solvers.recursion import Recursion
from solvers.runs.run import Run
from solvers.strategy.logic import FALSE, TRUE, Node
from solvers.strategy.strategy import Strategy

_MOST_REMEMBERED_CLAUSES = 5_000_000


def completed(algorithm: Algorithm, formula: Formula, run: Run) -> Verdict:
    """Run an algorithm, and fill in what its verdict leaves out: the first move, and a way to a strategy."""
    with collector_paused():
        verdict = algorithm(formula, run)
    move = None
    if Player.winning(verdict.truth) is formula.game_prefix.first_player:
        move = ask_for_move(algorithm, formula, verdict, run.aside())
    strategy = verdict.strategy or partial(ask_for_strategy, algorithm, formula, verdict)
    return verdict._replace(move=move, strategy=strategy)


def ask_for_move(algorithm: Algorithm, formula: Formula, verdict: Verdict, run: Run) -> tuple[int, ...]:
    """Return a winning value for every variable of the outermost block, whose owner is known to win."""
    blocks = formula.game_prefix.blocks
    block = blocks[0].variables if blocks else ()
    if verdict.move is not None:
        chosen = set(verdict.move)
        return tuple(variable if variable in chosen else -variable for variable in block)
    used = {abs(literal) for clause in formula.clauses for literal in clause}
    move: list[int] = []
    for variable in block:
        run.tick()
        false_wins = variable not in used or algorithm(formula.restrict([*move, -variable]), run).truth == verdict.truth
        move.append(-variable if false_wins else variable)
    return tuple(move)


def ask_for_strategy(algorithm: Algorithm, formula: Formula, verdict: Verdict, run: Run) -> Strategy:
    """Walk every line that the loser can choose, and ask for the winner's move on each."""
    walk = _QueryWalk(algorithm, Strategy(Player.winning(verdict.truth)), run)
    walk.strategy.functions = run.recurse(walk.functions_from(formula))
    return walk.strategy


class _QueryPosition(NamedTuple):
    variables_left: int
    clauses: frozenset[Clause]


class _QueryWalk:
    """Lines that leave the same clauses share their functions."""

    def __init__(self, algorithm: Algorithm, strategy: Strategy, run: Run) -> None:
        self.algorithm = algorithm
        self.strategy = strategy
        self.run = run
        self.known: dict[_QueryPosition, dict[int, Node]] = {}
        self.remembered = 0

    def functions_from(self, formula: Formula) -> Recursion[dict[int, Node]]:
        """Return the winner's functions for what is left of a formula. Equal positions are solved once."""
        prefix, clauses = formula.game_prefix, frozenset(formula.normal_clauses.values())
        if not clauses or () in clauses or not prefix.variables_of(self.strategy.player):
            return {}
        position = _QueryPosition(len(prefix.variables), clauses)
        if position not in self.known:
            self.remembered += len(clauses) + len(prefix.variables)
            if self.remembered > _MOST_REMEMBERED_CLAUSES:
                raise LimitReached("the strategy is too large to write out")
            winner_moves = prefix.first_player is self.strategy.player
            self.known[position] = yield (self.answer if winner_moves else self.branch)(formula)
        return self.known[position]

    def answer(self, formula: Formula) -> Recursion[dict[int, Node]]:
        move = ask_for_move(self.algorithm, formula, self.algorithm(formula, self.run), self.run)
        later: dict[int, Node] = yield self.functions_from(formula.restrict(move))
        return later | {literal: TRUE for literal in move if literal > 0}

    def branch(self, formula: Formula) -> Recursion[dict[int, Node]]:
        """Return the winner's functions as a choice between the two values of the opponent's next variable."""
        logic, variable = self.strategy.logic, formula.game_prefix.variables[0]
        if_true = yield self.functions_from(formula.restrict([variable]))
        if_false = yield self.functions_from(formula.restrict([-variable]))
        return {
            mine: logic.choose(logic.read(variable), if_true.get(mine, FALSE), if_false.get(mine, FALSE))
            for mine in if_true | if_false
        }
