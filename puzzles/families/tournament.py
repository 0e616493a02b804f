"""Formulas on which Williams's subset algorithm needs its table: a real branching seldom closes two clauses."""

from dataclasses import replace

from puzzles.families.encoder import Encoding, require
from solvers.formula import EXISTS, FORALL
lazy from solvers.formats.qcsp import constraint_problem

_MOST_PLAYERS = 100


def tournament(players: int = 9, domain: int = 2) -> Encoding:
    """∀ decides a match between every two players, and ∃ names a team without a player who won all of theirs.

    Each player has one clause, and is in the team of their number modulo the domain's size. In a match, 0 is a win
    for the first player, 1 for the second, and any other value a draw. A domain of 3 or more makes a QCSP.
    """
    require(2 <= players <= _MOST_PLAYERS, f"there are from 2 to {_MOST_PLAYERS} players.")
    require(2 <= domain <= players, "the domain needs at least 2 values, and at most one for each player.")
    numbers = range(1, players + 1)
    matches = {f"match{first}v{second}": (first, second) for second in numbers for first in range(1, second)}
    constraints = []
    for player in numbers:
        wins = [(name, str(pair.index(player))) for name, pair in matches.items() if player in pair]
        constraints.append([*wins, ("team", str(player % domain))])
    values = [str(value) for value in range(domain)]
    formula = constraint_problem(values, [(FORALL, matches), (EXISTS, ["team"])], constraints)
    if domain > 2:
        return Encoding(formula)
    names = {value.variables[0]: value.name for value in formula.domains}
    return Encoding(replace(formula, names=names, domains=()))
