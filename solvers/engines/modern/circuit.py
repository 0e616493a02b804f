"""circuit: abstraction over gates instead of clauses.

As in `cegar`, each block has a SAT solver that proposes its moves. But it sees the outer blocks through the
values of gates, and a win is passed outwards as a circuit: the winner's move is put into the gates that it
relied on, and what is left of them is the exact condition under which that move wins.

Source: Janota, "Circuit-based search space pruning in QBF" (2018), the solver CQESTO. Cores here hold only gates
that the outer blocks decide alone.
"""

from collections.abc import Iterable
from functools import partial

from solvers.engines.engine import Engine
from solvers.engines.modern.circuit_events import CircuitTracer
from solvers.engines.modern.circuit_levels import LayeredGraph
from solvers.engines.modern.gate_graph import GateGraph, copy_gates, gate_graph
from solvers.engines.result import Verdict
from solvers.formula import EXISTS, Block, Formula, Player
from solvers.runs.run import Run
from solvers.sat import Sat
from solvers.strategy.logic import FALSE, TRUE, Node
from solvers.strategy.rules import DecisionRule, play_whole_moves
from solvers.strategy.strategy import Strategy


class CircuitLevel:
    """A block, and the solver that proposes its moves."""

    def __init__(self, block: Block, depth: int, graph: LayeredGraph, run: Run) -> None:
        self.player, self.variables = block
        self.depth = depth
        self.graph = graph
        self.sat = Sat(run.tick)
        self.move: list[int] = []
        self.rules: list[DecisionRule] = []
        self.relied_on: list[Node] = []
        """The nodes by which the latest winning move won."""
        self._selectors: dict[Node, int] = {}
        self._outer: dict[int, Node] = {}
        """For each node that the outer blocks decide, by the assumption that denies it."""

    def require_one_of(self, nodes: Iterable[Node]) -> None:
        """Add the constraint that one of these nodes holds to this level's SAT solver."""
        waiting: list[Node] = []
        self.sat.add([self._selector(node, waiting) for node in nodes if node != FALSE])
        while waiting:
            node = waiting.pop()
            selector, parts = self._selectors[node], self.graph.parts_from(abs(node), self.depth)
            if node > 0:
                for part in parts:
                    self.sat.add([-selector, self._selector(part, waiting)])
            else:
                self.sat.add([-selector, *(self._selector(-part, waiting) for part in parts)])

    def _selector(self, node: Node, undefined: list[Node]) -> int:
        """Return a literal that implies the node."""
        if (selector := self._selectors.get(node)) is None:
            content = self.graph.logic.nodes[abs(node)]
            if self.graph.depths[abs(node)] < self.depth:
                self._outer[-(selector := self.sat.fresh())] = node
                self.graph.watch(node)
            elif isinstance(content, int):
                selector = self.sat.literal(content if node > 0 else -content)
            else:
                selector = self.sat.fresh()
                undefined.append(node)
            self._selectors[node] = selector
        return selector

    def propose(self) -> list[Node] | None:
        """Find a move that no refinement rules out, or else outer nodes that together let the opponent win."""
        holding = self.graph.holding
        if not self.sat.solve([denial for denial, node in self._outer.items() if node not in holding]):
            return [-self._outer[denial] for denial in self.sat.core()]
        self.move = self.sat.values(self.variables)
        self.graph.play(self.depth, self.move)
        return None

    def generalise(self, win: list[Node]) -> list[Node]:
        """Record the move as a rule of the strategy, and return what the outer blocks must provide for it to win."""
        self.relied_on = win
        needed = self.graph.cofactor(win, self.depth)
        self.rules.append(DecisionRule(self.graph.all_of(needed), [literal for literal in self.move if literal > 0]))
        return needed


def decide(formula: Formula, run: Run) -> Verdict:
    """Decide a formula by abstraction refinement over its gates, with one SAT solver for each block."""
    matrix = gate_graph(formula, run.tick)
    graph = LayeredGraph(matrix.logic, matrix.prefix)
    levels = [CircuitLevel(block, depth, graph, run) for depth, block in enumerate(matrix.prefix)]
    run.counters.update(candidates=0, refinements=0, recovered_gates=len(matrix.gates))
    trace = CircuitTracer(run.trace, formula, matrix) if run.trace else None
    winner = abstract(levels, matrix.output, run, trace) if levels else Player.winning(matrix.output == TRUE)
    if trace and not levels:
        trace.win(winner, 0)
    move = levels[0].move if levels else []
    holding = matrix.logic.evaluate(set(move), max(map(abs, matrix.gates.values()), default=0))
    computed = [variable for variable, node in matrix.gates.items() if node in holding]
    return Verdict(winner is EXISTS, [*move, *computed], partial(_strategy, winner, levels, matrix))


def abstract(levels: list[CircuitLevel], output: Node, run: Run, trace: CircuitTracer | None = None) -> Player:
    """Refine until the first block has a winning move or none. It can go on after more has been ruled out."""
    last = levels[-1]
    goal = output if last.player is EXISTS else -output
    last.require_one_of([goal])
    depth = 0
    while True:
        level = levels[depth]
        if (win := level.propose()) is None:
            run.counters["candidates"] += 1
            run.candidate = levels[0].move
            if trace:
                trace.candidate(level.move)
            depth += 1
            if level is not last:
                continue
            winner, win = last.player, [goal]
        else:
            winner = level.player.opponent
        if trace:
            trace.win(winner, depth)
        if depth > 0:
            win = levels[depth - 1].generalise(win)
        if depth < 2:
            return winner
        depth -= 2
        run.counters["refinements"] += 1
        levels[depth].require_one_of(-node for node in win)
        if trace:
            trace.refinement(winner, depth, levels[depth + 1].move, win)


def _strategy(player: Player, levels: list[CircuitLevel], matrix: GateGraph, run: Run) -> Strategy:
    """Build the winner's strategy, which in each block plays the first rule that applies.

    A recovered gate gets the value that defines it.
    """
    strategy = Strategy(player)
    copies: dict[Node, Node] = {}

    def copy(nodes: list[Node]) -> list[Node]:
        value = partial(strategy.value, prefix=matrix.prefix)
        return copy_gates(matrix, nodes, strategy.logic, value, run.tick, copies)

    for level in levels:
        if level.player is player:
            conditions = copy([rule.condition for rule in level.rules])
            play_whole_moves(
                strategy, map(DecisionRule, conditions, (rule.literals for rule in level.rules), strict=True)
            )
    if player is EXISTS:
        strategy.functions.update(zip(matrix.gates, copy([*matrix.gates.values()]), strict=True))
    return strategy


ENGINE = Engine(
    name="circuit",
    algorithm=decide,
    idea="abstraction over gates, given or recovered from the clauses",
    source="Janota 2018",
)
