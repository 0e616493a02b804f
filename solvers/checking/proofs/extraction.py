"""The strategy that a Q-resolution proof holds.

Each reduction is a rule: once all that it kept has gone against the keeper, the winner plays what it dropped against
the keeper too. The first rule that applies counts.

Source: Balabanov and Jiang, "Unified QBF certification and its applications" (2012).
"""

from collections.abc import Callable, Iterable

from solvers.checking.proofs.calculus import Literals
from solvers.checking.proofs.checker import ProofChecker
from solvers.checking.proofs.store import CUBE
from solvers.formula import Clause, Player
from solvers.strategy.rules import falsify_dropped
from solvers.strategy.strategy import Strategy


def extract_strategy(checker: ProofChecker, needed: Iterable[int], tick: Callable[[], None]) -> Strategy:
    """Build the winner's strategy from the steps that the conclusion needs. None may be long-distance."""
    store, sign = checker.store, -1 if checker.proved else 1
    reductions: dict[tuple[Clause, Clause], None] = {}

    def note(kept: Literals, dropped: Literals) -> None:
        reductions[tuple(sorted(sign * lit for lit in kept)), tuple(sorted(sign * lit for lit in dropped))] = None

    for place in needed:
        tick()
        literals, traits = store.literals(place), store.traits[place]
        calculus = checker.calculus(traits)
        if parents := store[place].parents:
            calculus.derive(literals, [*map(store.literals, parents)], note)
        elif traits & CUBE:
            calculus.reduce(checker.whole_cube(literals) or literals, note)
    strategy = Strategy(Player.winning(bool(checker.proved)), author="the proof")
    falsify_dropped(strategy, checker.formula.prefix, reductions, tick)
    for gate in checker.formula.circuit.gates if checker.formula.circuit else ():
        strategy.functions.pop(gate, None)
    return strategy
