"""What `bdd` is left with: diagrams that answer for every position of the game."""

from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress
from functools import partial
from itertools import chain, islice
from typing import NamedTuple

from solvers.engines.modern.bdd.diagrams import Diagram
from solvers.engines.modern.bdd.elimination import Elimination
from solvers.engines.modern.bdd.search import DiagramSearch, TooWide
from solvers.engines.modern.bdd.strategies import DiagramStrategyWriter
from solvers.engines.modern.gate_graph import GateGraph, copy_gates
from solvers.engines.solution import Literals, WinningMoves
from solvers.errors import LimitReached
from solvers.formula import EXISTS, Clause, Player
from solvers.runs.run import Run
from solvers.strategy.logic import FALSE, TRUE
from solvers.strategy.strategy import Strategy

_MOST_STUBBORN = 8
_MOST_COMPARED = 200
_LARGEST_DIAGRAM_WIRED = 2_000
_LARGEST_DIAGRAM_SEARCHED = 500_000
_FEWEST_BLOCKS = 3


class _DiagramPosition(NamedTuple):
    """The block at `depth` has `open` variables. `literals` are those played up to it, and in it."""

    depth: int
    open: list[int]
    literals: list[int]


class SolvedGame:
    """The elimination answers for the blocks that it has reached, and a search for those before."""

    def __init__(self, graph: GateGraph, elimination: Elimination, gates_depth: int) -> None:
        """Recovered gates are not in the diagrams, so positions in their block, at `gates_depth`, are not covered."""
        self._graph = graph
        self._prefix = graph.prefix
        self._elimination = elimination
        self._diagrams = elimination.diagrams
        self._gates_depth = gates_depth
        self.search = DiagramSearch(self._prefix.blocks[: elimination.depth], self._diagrams)
        self._start = self._diagrams.all_of(elimination.standing[elimination.depth])

    def _locate(self, played: Collection[int]) -> _DiagramPosition:
        """Return the position after these literals, or raise `LimitReached` if the diagrams do not cover it."""
        chosen = set(map(abs, played))
        depth, unset = len(self._prefix.blocks), list[int]()
        for index, block in enumerate(self._prefix):
            if unset := [variable for variable in block.variables if variable not in chosen]:
                depth = index
                break
        if played and self._graph.gates and depth >= self._gates_depth:
            raise LimitReached("the diagrams leave out gates that are moves here")
        depths = self._prefix.depths
        return _DiagramPosition(
            depth, unset, [literal for literal in played if depths.get(literal, depth + 1) <= depth]
        )

    def _is_searched(self, position: _DiagramPosition) -> bool:
        return position.depth < self._elimination.depth

    def _after(self, literals: Sequence[int], depth: int) -> Diagram:
        """Return the diagram of the plays that ∃ wins after these literals, up to an eliminated block."""
        return self._diagrams.all_of(self._diagrams.restrict_all(self._elimination.standing[depth], literals))

    def _searched(self, position: _DiagramPosition) -> Diagram:
        return self._diagrams.restrict(self._start, position.literals)

    def _goal(self, position: _DiagramPosition, depth: int) -> Diagram:
        """Return the diagram of the plays that the player to move wins, over the variables before `depth`."""
        exists_wins = self._after(position.literals, depth)
        return exists_wins if self._prefix.blocks[position.depth].player is EXISTS else ~exists_wins

    def judge(self, played: Collection[int], run: Run) -> tuple[bool, list[int]]:
        """Return the truth of a position, and a winning move if the winner is to move."""
        position = self._locate(played)
        if not position.open:
            return self._after(position.literals, position.depth).valid(), []
        is_exists = self._prefix.blocks[position.depth].player is EXISTS
        move = self._winning_move(position, run)
        return (not is_exists, []) if move is None else (is_exists, [*move, *self._true_gates(move)])

    def _winning_move(self, position: _DiagramPosition, run: Run) -> list[int] | None:
        """Return winning literals for the open variables of the current block, or None if its player loses."""
        if self._is_searched(position):
            moves = run.recurse(self.search.winning_move(self._searched(position), position.depth, run))
        elif len(position.open) == len(self._prefix.blocks[position.depth].variables):
            return self._elimination.winning_move(position.depth, position.literals, run)
        else:
            moves = self._goal(position, position.depth + 1)
        return self._diagrams.pick(moves, position.open) if moves.satisfiable() else None

    def _true_gates(self, literals: list[int]) -> list[int]:
        """Return the gates that these literals make true, if gates are part of the first move."""
        gates = self._graph.gates if self._gates_depth == 0 else {}
        holding = self._graph.logic.evaluate(set(literals), max(map(abs, gates.values()), default=0))
        return [variable for variable, node in gates.items() if node in holding]

    def winning_moves(self, played: Collection[int], legal: Sequence[Clause], most: int, run: Run) -> WinningMoves:
        """Count the winning moves that satisfy the clauses `legal`, and list at most `most` cubes."""
        position, diagrams = self._locate(played), self._diagrams
        if not position.open or (self._graph.gates and position.depth >= self._gates_depth):
            raise LimitReached("the diagrams do not hold this block")
        winning, stopped = diagrams.false, ""
        try:
            for moves in self._winning_sets(position, run):
                winning |= moves
        except LimitReached as limit:
            stopped = str(limit)
        winning &= diagrams.restrict(diagrams.all_of(map(diagrams.clause, legal)), position.literals)
        cubes = [*islice(diagrams.paths(winning), most + 1)]
        return WinningMoves(diagrams.count(winning, len(position.open)), cubes[:most], len(cubes) <= most, stopped)

    def _winning_sets(self, position: _DiagramPosition, run: Run) -> Iterator[Diagram]:
        if self._is_searched(position):
            yield from self.search.winning_moves(self._searched(position), position.depth, run)
        else:
            yield self._goal(position, position.depth + 1)

    def stubborn_moves(self, played: Collection[int], run: Run) -> list[Literals]:
        """Return a few moves for a lost position that are hard to refute, the best first."""
        position = self._locate(played)
        if not position.open:
            return []
        moves = self._hard_to_refute(position, run) if self._is_searched(position) else self._hopeful(position, run)
        return [tuple(self._diagrams.pick(each, position.open)) for each in islice(moves, _MOST_STUBBORN)]

    def _hard_to_refute(self, position: _DiagramPosition, run: Run) -> Iterator[Diagram]:
        """Yield the losing moves whose refutation took at least half the search that the hardest took."""
        efforts: dict[Diagram, int] = {}
        for move, after, _ in islice(self.search.tries(self._searched(position), position.depth), _MOST_COMPARED):
            run.recurse(self.search.winner(after, position.depth + 1, run))
            efforts[move] = self.search.effort(after, position.depth + 1)
        ranked = sorted(efforts, key=efforts.__getitem__, reverse=True)
        return (move for move in ranked if 2 * efforts[move] >= efforts[ranked[0]])

    def _hopeful(self, position: _DiagramPosition, run: Run) -> Iterator[Diagram]:
        """Yield the losing moves that win if the opponent slips at its first chance, the likeliest slips first."""
        blocks, diagrams = self._prefix.blocks, self._diagrams
        for depth in range(position.depth + 2, len(blocks) + 1, 2):
            run.tick()
            goal = self._goal(position, depth)
            between = diagrams.cube(v for block in blocks[position.depth + 1 : depth] for v in block.variables)
            hopeful, chances = goal.exists(between), dict[Diagram, int]()
            while hopeful.satisfiable() and len(chances) < _MOST_COMPARED:
                run.tick()
                move = diagrams.pick(hopeful, position.open)
                slips = diagrams.restrict(goal, move)
                chances[diagrams.cube(move)] = diagrams.count(slips, len(diagrams.order))
                hopeful &= (goal & ~slips).exists(between)
            if chances:
                return iter(sorted(chances, key=chances.__getitem__, reverse=True))
        return iter(())

    def strategy(self, played: Collection[int], truth: bool, move: list[int], run: Run) -> Strategy:
        """Return the winner's strategy for what is left, beginning with the move that `judge` gave.

        Large diagrams make large functions, which are hard to check. A search writes only the lines that can arise.
        """
        written = partial(self._write, Player.winning(truth), played, move, run)
        last = len(self._prefix.blocks) - 1
        if not self._elimination.depth and last >= _FEWEST_BLOCKS and self._has_large_steps():
            start = self._diagrams.all_within(self._elimination.standing[last], _LARGEST_DIAGRAM_SEARCHED)
            with suppress(TooWide):
                if start is not None:
                    return written(DiagramSearch(self._prefix.blocks[:last], self._diagrams), start)
        return written(self.search, self._start)

    def _has_large_steps(self) -> bool:
        outer_steps = chain(*self._elimination.steps[:-1])
        return any(step.result.node_count() > _LARGEST_DIAGRAM_WIRED for step in outer_steps)

    def _write(
        self, player: Player, played: Collection[int], move: list[int], run: Run, search: DiagramSearch, start: Diagram
    ) -> Strategy:
        """Build the player's strategy from `move` on: from the search for outer blocks, then from the elimination."""
        position = self._locate(played)
        move = [literal for literal in move if literal in self._prefix.depths]
        fixed = [*position.literals, *move]
        forced = [lit for lit in played if lit in self._prefix.depths and self._prefix.owner(lit) is not player]
        writer = DiagramStrategyWriter(player, self._prefix, self._diagrams, [*fixed, *forced], run)
        first = position.depth + bool(move)
        writer.follow_search(search, self._diagrams.restrict(start, fixed), first)
        for depth in range(max(first, len(search.levels)), len(self._prefix.blocks)):
            if self._prefix.blocks[depth].player is player:
                writer.undo(self._elimination.steps[depth])
        strategy = writer.strategy
        strategy.functions.update((abs(literal), TRUE if literal > 0 else FALSE) for literal in move)
        if player is EXISTS:
            nodes = copy_gates(self._graph, self._graph.gates.values(), strategy.logic, writer.value, run.tick, {})
            strategy.functions.update(zip(self._graph.gates, nodes, strict=True))
        for literal in played:
            strategy.functions.pop(abs(literal), None)
        return strategy
