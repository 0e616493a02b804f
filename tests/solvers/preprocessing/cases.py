"""Formulas that give the rules work, and the check that a simplified formula maps back."""

from solvers.formula import EXISTS, FORALL, Formula, Player, Prefix
from solvers.runs.run import Run
from solvers.strategy.logic import FALSE, TRUE
from solvers.strategy.strategy import Strategy
from tests.support.formulas import random_2cnf, random_3cnf, random_circuit, random_formula
from tests.support.oracle import beats_every_reply, truth_by_enumeration


def layered(rng, count):
    """A few blocks, ∃ last, and clauses that each have an existential late enough to keep their universals."""
    depths = sorted(rng.randrange(rng.choice((2, 3, 5))) for _ in range(count - 2))
    players = [*(FORALL if (depth + count) % 2 else EXISTS for depth in depths), EXISTS, EXISTS]
    prefix = Prefix((player, [variable]) for variable, player in enumerate(players, 1))
    late = prefix.variables_of(EXISTS)[-max(2, count // 3) :]
    clauses = []
    for _ in range(rng.randint(count, 2 * count + 2)):
        variables = {rng.choice(late), *rng.sample(prefix.variables, rng.choice((1, 2, 2, 2, 3)))}
        clauses.append(tuple(rng.choice((variable, -variable)) for variable in variables))
    return Formula(prefix, clauses)


def gates_as_clauses(rng, count):
    formula = random_circuit(rng, max(2, count // 3))
    return Formula(formula.prefix, formula.clauses)


def any_formula(rng, count):
    generators = (layered, layered, layered, gates_as_clauses, random_formula, random_2cnf, random_3cnf)
    return rng.choice(generators)(rng, count)


def careless_strategy(formula, rng):
    """The winner's strategy, picked at random among all, so that no repair can lean on an engine's habits."""
    order = [(player, variable) for player, variables in formula.prefix for variable in variables]
    truths = {}

    def after(clauses, literal):
        return frozenset(clause - {-literal} for clause in clauses if literal not in clause)

    def truth(place, clauses):
        if not clauses or frozenset() in clauses:
            return not clauses
        if (place, clauses) not in truths:
            player, variable = order[place]
            outcomes = (truth(place + 1, after(clauses, literal)) for literal in (variable, -variable))
            truths[place, clauses] = any(outcomes) if player is EXISTS else all(outcomes)
        return truths[place, clauses]

    def functions(place, clauses):
        if place == len(order):
            return {}
        if (place, clauses) in known:
            return known[place, clauses]
        player, variable = order[place]
        if player is strategy.player:
            winning = [lit for lit in (variable, -variable) if truth(place + 1, after(clauses, lit)) == whole]
            literal = rng.choice(winning)
            found = functions(place + 1, after(clauses, literal)) | {variable: TRUE if literal > 0 else FALSE}
        else:
            if_true, if_false = (functions(place + 1, after(clauses, lit)) for lit in (variable, -variable))
            test = strategy.logic.read(variable)
            found = {mine: strategy.logic.choose(test, if_true[mine], if_false[mine]) for mine in if_true}
        known[place, clauses] = found
        return found

    start = frozenset(map(frozenset, formula.clauses))
    whole, known = truth(0, start), {}
    strategy = Strategy(Player.winning(whole))
    strategy.functions = functions(0, start)
    return strategy


def assert_maps_back(formula, simplified, rng):
    """The truth is kept, and a winning move and strategy for what is left become ones for the formula."""
    rest = simplified.formula
    strategy = careless_strategy(rest, rng)
    winner, truth = strategy.player, truth_by_enumeration(formula)
    assert winner is Player.winning(truth)
    assert beats_every_reply(formula, simplified.original_strategy(strategy, Run()))
    if winner is formula.prefix.first_player:
        moves_first = rest.prefix.blocks and winner is rest.prefix.first_player
        move = strategy.play(rest.prefix.blocks[0].variables) if moves_first else ()
        assert truth_by_enumeration(formula, simplified.original_move(move, Run())) == truth
    return winner
