"""The checker: proves that a strategy is legal and wins, trusting nothing about where it came from.

It wires the strategy's functions into the matrix and puts one question to a SAT solver: is there a play that
the strategy loses? It shares no code with any engine, not even their wrapper around python-sat.
"""

import signal
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass

import pysolvers
from pysat.solvers import Cadical195

from solvers.formula import EXISTS, Clause, Formula, Gate
from solvers.strategy.strategy import Strategy

_CONFLICTS_A_SLICE = 2_000


@dataclass(frozen=True)
class Flaw:
    """The reason why a strategy is rejected. `play` beats it, or is None if the strategy is illegal."""

    message: str
    play: tuple[int, ...] | None = None


def find_flaw(formula: Formula, strategy: Strategy, tick: Callable[[], None] = lambda: None) -> Flaw | None:
    """Return why a strategy is illegal or loses, or None if it wins. `tick` may raise to stop a long check."""
    if illegal := find_illegal_move(formula, strategy):
        return illegal
    plays = _Plays(formula, strategy)
    matrix = plays.matrix()
    play = plays.find([-matrix if strategy.player is EXISTS else matrix], tick)
    return None if play is None else Flaw(f"{strategy.player.opponent.symbol} beats this strategy", play)


def find_breach(
    formula: Formula,
    strategy: Strategy | None,
    clauses: Sequence[Clause],
    tick: Callable[[], None] = lambda: None,
    *,
    gates: Mapping[int, Gate] | None = None,
    satisfying: bool = False,
) -> tuple[int, ...] | None:
    """Return a whole play by a legal strategy that falsifies one of these clauses, or None if there is no such play.

    With no strategy any play will do, and with `satisfying` only one that ∃ wins. The clauses may read more `gates`.
    """
    plays = _Plays(formula, strategy)
    plays.connect_gates(gates or {})
    breach = -plays.all_of([plays.satisfied(clause) for clause in clauses])
    return plays.find([plays.all_of((breach, plays.matrix())) if satisfying else breach], tick)


def find_illegal_move(formula: Formula, strategy: Strategy) -> Flaw | None:
    """Return a move that is not the player's to make, or that reads anything but the opponent's earlier moves."""
    prefix, logic = formula.game_prefix, strategy.logic
    never = len(prefix.blocks)

    def known_after(variable: int) -> int:
        readable = variable in prefix.depths and prefix.owner(variable) is not strategy.player
        return prefix.depth(variable) if readable else never

    latest: dict[int, int] = {}
    for node in logic.cone(strategy.functions.values()):
        content = logic.nodes[node]
        depth = known_after(content) if isinstance(content, int) else max(map(latest.__getitem__, content), default=-1)
        latest[node] = latest[-node] = depth
    for variable, node in strategy.functions.items():
        name = formula.name(variable)
        if variable not in prefix.depths or prefix.owner(variable) is not strategy.player:
            return Flaw(f"it sets {name}, which is not {strategy.player.symbol}'s to play")
        if latest[node] >= prefix.depth(variable):
            culprit = max(logic.support([node]), key=known_after)
            why = "is played later" if known_after(culprit) < never else "is no move of the opponent"
            return Flaw(f"the move {name} reads {formula.name(culprit)}, which {why}")
    return None


class _Plays:
    """All plays that follow a legal strategy, as the models of a SAT solver."""

    def __init__(self, formula: Formula, strategy: Strategy | None) -> None:
        self._formula = formula
        self._solver = Cadical195()  # Left to its destructor: Ctrl+C during `delete` would have it freed twice.
        self._count = 1
        self._gates: dict[frozenset[int], int] = {frozenset(): 1}
        self._solver.add_clause([1])
        self._wires: dict[int, int] = {}
        prefix = formula.game_prefix
        for variable in prefix.variables_of(strategy.player.opponent) if strategy else prefix.variables:
            self._connect(variable, self._fresh())
        if strategy:
            self._connect_strategy(strategy)
        if formula.circuit:
            self.connect_gates(formula.circuit.gates)

    def _connect_strategy(self, strategy: Strategy) -> None:
        """Encode a strategy's functions in the SAT solver, and wire its player's variables to them."""
        nodes = {1: 1, -1: -1}
        for node in strategy.logic.cone(strategy.functions.values()):
            content = strategy.logic.nodes[node]
            wire = self._wires[content] if isinstance(content, int) else self.all_of(nodes[n] for n in content)
            nodes[node], nodes[-node] = wire, -wire
        for variable in self._formula.game_prefix.variables_of(strategy.player):
            self._connect(variable, nodes[strategy.function(variable)])

    def _fresh(self) -> int:
        self._count += 1
        return self._count

    def _connect(self, variable: int, wire: int) -> None:
        self._wires[variable], self._wires[-variable] = wire, -wire

    def connect_gates(self, gates: Mapping[int, Gate]) -> None:
        """Give each gate a solver literal that equals it."""
        for number, gate in gates.items():
            inputs = [self._wires[literal] for literal in gate.inputs]
            if gate.kind == "and":
                wire = self.all_of(inputs)
            elif gate.kind == "or":
                wire = -self.all_of(-each for each in inputs)
            else:
                test, then, other = inputs if gate.kind == "ite" else (inputs[0], -inputs[1], inputs[1])
                wire = self.all_of((-self.all_of((test, -then)), -self.all_of((-test, -other))))
            self._connect(number, wire)

    def all_of(self, wires: Iterable[int]) -> int:
        """Return a solver literal that holds exactly when all of these do."""
        inputs = frozenset(wires) - {1}
        if -1 in inputs or any(-wire in inputs for wire in inputs):
            return -1
        if len(inputs) == 1:
            return next(iter(inputs))
        if inputs not in self._gates:
            gate = self._gates[inputs] = self._fresh()
            for wire in inputs:
                self._solver.add_clause([-gate, wire])
            self._solver.add_clause([gate, *(-wire for wire in inputs)])
        return self._gates[inputs]

    def satisfied(self, clause: Iterable[int]) -> int:
        """Return a solver literal that holds in the plays that satisfy a clause of the formula's literals."""
        return -self.all_of(self._wires[-literal] for literal in clause)

    def matrix(self) -> int:
        """Return a solver literal that holds in the plays that ∃ wins."""
        if self._formula.circuit:
            return self._wires[self._formula.circuit.output]
        return self.all_of([self.satisfied(clause) for clause in self._formula.clauses])

    def find(self, wanted: list[int], tick: Callable[[], None]) -> tuple[int, ...] | None:
        """Return a whole play in which one of these solver literals holds, if there is one."""
        self._solver.add_clause(wanted)
        handler = signal.getsignal(signal.SIGINT)
        answer = None
        try:
            while answer is None:
                tick()
                self._solver.conf_budget(_CONFLICTS_A_SLICE)
                answer = self._solver.solve_limited()
        except pysolvers.error:  # How python-sat reports Ctrl+C, leaving its own handler in place.
            signal.signal(signal.SIGINT, handler)
            raise KeyboardInterrupt from None
        if not answer:
            return None
        model = set(self._solver.get_model())
        true = model.union(-wire for wire in range(1, self._count + 1) if wire not in model)
        return tuple(v if self._wires[v] in true else -v for v in self._formula.game_prefix.variables)
