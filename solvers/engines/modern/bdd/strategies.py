"""A winner's strategy, written out from the steps of an elimination and the moves of a search."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence

from solvers.engines.modern.bdd.diagrams import Diagram, Diagrams
from solvers.engines.modern.bdd.elimination import EliminationStep
from solvers.engines.modern.bdd.search import DiagramSearch
from solvers.formula import EXISTS, Player, Prefix
from solvers.recursion import Recursion
from solvers.runs.run import Run
from solvers.strategy.logic import FALSE, TRUE, Node
from solvers.strategy.strategy import Strategy

_MOST_MOVES_IN_A_READABLE_RULE = 14


class DiagramStrategyWriter:
    """Builds one player's strategy from diagrams.

    Blocks must be written from the outermost in. `fixed` holds the literals that are already played.
    """

    def __init__(self, player: Player, prefix: Prefix, diagrams: Diagrams, fixed: Collection[int], run: Run) -> None:
        self.strategy = Strategy(player)
        self._prefix = prefix
        self._diagrams = diagrams
        self._run = run
        self._constants = {abs(literal): TRUE if literal > 0 else FALSE for literal in fixed}
        self._spelled_out = {abs(literal): diagrams.true if literal > 0 else diagrams.false for literal in fixed}
        """The functions that later ones take in, in place of reading their variables."""
        unknown = [variable for variable in prefix.variables_of(player.opponent) if variable not in self._constants]
        self._is_readable = len(unknown) <= _MOST_MOVES_IN_A_READABLE_RULE

    def value(self, variable: int) -> Node:
        return self._constants.get(variable) or self.strategy.value(variable, self._prefix)

    def follow_search(self, search: DiagramSearch, start: Diagram, depth: int) -> None:
        """Write the player's functions for the searched blocks, with a wire for each position that can arise.

        An opponent's move that is no better than one that was searched is answered like that one.
        """
        logic = self.strategy.logic
        reached: dict[Diagram, Node] = {start: TRUE}
        known: dict[Diagram, Node] = {}
        for level in search.levels[depth:]:
            ways: defaultdict[Diagram, list[Node]] = defaultdict(list)
            true_when: defaultdict[int, list[Node]] = defaultdict(list)
            for position, here in reached.items():
                self._run.tick()
                if level.player is not self.strategy.player:
                    for _, after, moves in search.tries(position, depth):
                        ways[after].append(logic.all_of((here, self._run.recurse(self._wire(moves, known)))))
                    continue
                cube = search.simplest_winning_move(position, depth, self._run)
                move = self._diagrams.pick(cube, level.variables)
                ways[self._diagrams.restrict(position, move)].append(here)
                for literal in move:
                    true_when[literal].append(here)
            self.strategy.functions.update((v, logic.any_of(true_when[v])) for v in level.variables if true_when[v])
            reached = {position: logic.any_of(wires) for position, wires in ways.items()}
            depth += 1

    def undo(self, steps: Sequence[EliminationStep]) -> None:
        """Write one of the player's blocks. ∃ satisfies each step's diagrams; ∀ falsifies one, where it can."""
        for step in reversed(steps):
            joined = self._diagrams.all_of(step.parts)
            if self.strategy.player is EXISTS:
                self._satisfy(joined, step.variables, TRUE)
            else:
                self._satisfy(~joined, step.variables, -self._run.recurse(self._wire(step.result, {})))

    def _satisfy(self, goal: Diagram, variables: Sequence[int], when: Node) -> None:
        """Set the variables in turn so that the goal stays within reach. Unless `when` holds, keep their functions."""
        diagrams, functions = self._diagrams, self.strategy.functions
        earlier = {variable: functions[variable] for variable in variables if variable in functions}
        for variable in variables:
            self._spelled_out.pop(variable, None)
        goals = [self._take_in(goal)]
        for variable in reversed(variables[1:]):
            self._run.tick()
            goals.append(goals[-1].exists(diagrams.literal(variable)))
        known: dict[Diagram, Node] = {}
        for variable in variables:
            goal = self._take_in(goals.pop())
            if_true, if_false = diagrams.restrict(goal, [variable]), diagrams.restrict(goal, [-variable])
            function = self._simplest(if_true & ~if_false, if_true | ~if_false)
            functions[variable] = self._run.recurse(self._wire(function, known))
            if self._is_readable or function.node_count() <= 2:
                self._spelled_out[variable] = function
            diagrams.collect_garbage()
        for variable, otherwise in earlier.items():
            functions[variable] = self.strategy.logic.choose(when, functions[variable], otherwise)
            self._spelled_out.pop(variable, None)

    def _take_in(self, diagram: Diagram) -> Diagram:
        if not self._spelled_out:
            return diagram
        read = self._diagrams.support(diagram) & self._spelled_out.keys()
        return self._diagrams.substitute(diagram, {variable: self._spelled_out[variable] for variable in read})

    def _simplest(self, lower: Diagram, upper: Diagram) -> Diagram:
        """Return a small function that holds wherever `lower` does, and only where `upper` does."""
        if not lower.satisfiable() or upper.valid():
            return upper if lower.satisfiable() else lower
        for variable in self._latest_first(self._diagrams.support(lower) | self._diagrams.support(upper)):
            self._run.tick()
            cube = self._diagrams.literal(variable)
            wider, narrower = lower.exists(cube), upper.forall(cube)
            if wider.imp(narrower).valid():
                lower, upper = wider, narrower
        return self._run.recurse(self._between(lower, upper, {}))

    def _latest_first(self, variables: Iterable[int]) -> list[int]:
        return sorted(variables, key=lambda variable: (self._prefix.depth(variable), variable), reverse=True)

    def _between(
        self, lower: Diagram, upper: Diagram, known: dict[tuple[Diagram, Diagram], Diagram]
    ) -> Recursion[Diagram]:
        """Skip each test after which one function will do for both branches (Shiple and others' two-sided match)."""
        if lower == upper or not lower.satisfiable():
            return lower
        if upper.valid():
            return upper
        if (lower, upper) not in known:
            diagrams = self._diagrams
            level = min(diagrams.level(lower), diagrams.level(upper))
            (lower_1, lower_0), (upper_1, upper_0) = diagrams.branches(lower, level), diagrams.branches(upper, level)
            if (either := lower_1 | lower_0).imp(both := upper_1 & upper_0).valid():
                known[lower, upper] = yield self._between(either, both, known)
            else:
                if_true = yield self._between(lower_1, upper_1, known)
                if_false = yield self._between(lower_0, upper_0, known)
                known[lower, upper] = diagrams.literal(diagrams.order[level]).ite(if_true, if_false)
        return known[lower, upper]

    def _wire(self, diagram: Diagram, known: dict[Diagram, Node]) -> Recursion[Node]:
        """Return a diagram as gates, with an if-then-else for each node."""
        if diagram.valid() or not diagram.satisfiable():
            return TRUE if diagram.valid() else FALSE
        if diagram not in known:
            level = self._diagrams.level(diagram)
            if_true, if_false = self._diagrams.branches(diagram, level)
            then, otherwise = (yield self._wire(if_true, known)), (yield self._wire(if_false, known))
            known[diagram] = self.strategy.logic.choose(self.value(self._diagrams.order[level]), then, otherwise)
            known[~diagram] = -known[diagram]
        return known[diagram]
