"""Game search in which a position is a diagram, for games whose diagrams outgrow their room during elimination.

Elimination works out every position at once. Search needs only one winning move at each turn, and diagrams give it
three things for nothing. Equal positions are equal diagrams, however they were reached. A refuted move takes with
it every move that leaves its player no more than it did, illegal ones included. And near the end, where that is
cheap, elimination does the rest.
"""

from collections import Counter
from collections.abc import Iterator
from itertools import count, islice
from typing import NamedTuple

from solvers.engines.modern.bdd.diagrams import Diagram, Diagrams, exists_in_both
from solvers.formula import EXISTS, Block, Player
from solvers.recursion import Recursion
from solvers.runs.run import Run

_CHEAP = 2_000  # In new nodes. Eliminating that many takes about as long as a few moves of search.
_SAMPLES = 8
_FAVOURITES = 30
_MOST_MOVES_TRIED = 1_000  # A position with more distinct moves ends the search, and elimination takes over.


class TooWide(Exception):
    """A position has too many different moves to try them one by one."""


class Try(NamedTuple):
    """A move as a cube, the position after it, and the moves not yet tried that are no better than it."""

    move: Diagram
    after: Diagram
    no_better: Diagram


class _SearchOutcome(NamedTuple):
    winner: Player
    effort: int


class _Level:
    """A block, and what the search has learned of it."""

    def __init__(self, block: Block, later: Diagram, diagrams: Diagrams) -> None:
        self.player, self.variables = block
        self.own = diagrams.cube(self.variables)
        self.later = later
        self.cubes: dict[tuple[int, ...], Diagram] = {}
        self.outcomes: dict[Diagram, _SearchOutcome] = {}
        self.wins: Counter[Diagram] = Counter()
        """How often each move has won here. It may well win again."""
        self.eliminations = 0
        self.cost = 0.0
        """The most nodes that eliminating a position of this depth has lately taken."""

    def goal(self, position: Diagram) -> Diagram:
        """Return what this block's player wants to hold in a position. The function is its own inverse."""
        return position if self.player is EXISTS else ~position


class DiagramSearch:
    """A position reads the variables of the `blocks` still to be played, and holds where ∃ wins."""

    def __init__(self, blocks: tuple[Block, ...], diagrams: Diagrams) -> None:
        self.diagrams = diagrams
        self.levels: list[_Level] = []
        self.most_moves: int | None = _MOST_MOVES_TRIED
        self._effort = 0
        later = diagrams.true
        for block in reversed(blocks):
            self.levels.insert(0, _Level(block, later, diagrams))
            later &= self.levels[0].own

    def tries(self, position: Diagram, depth: int) -> Iterator[Try]:
        """Yield the moves worth trying. Every other move is no better than one of them, or loses outright."""
        level = self.levels[depth]
        goal = level.goal(position)
        untried = goal.exists(level.later)
        favourites = (move for move, _ in level.wins.most_common(_FAVOURITES))
        for tried in count():
            if not untried.satisfiable():
                return
            if tried == self.most_moves:
                raise TooWide
            move = next((each for each in favourites if (each & untried).satisfiable()), None)
            if move is None:
                move = self._some_move(untried, level)
            left = exists_in_both(goal, move, level.own)
            better = exists_in_both(goal, ~left, level.later)
            yield Try(move, level.goal(left), untried & ~better)
            untried &= better

    def _some_move(self, moves: Diagram, level: _Level) -> Diagram:
        literals = tuple(self.diagrams.pick(moves, level.variables))
        if literals not in level.cubes:
            level.cubes[literals] = self.diagrams.cube(literals)
        return level.cubes[literals]

    def winning_move(self, position: Diagram, depth: int, run: Run) -> Recursion[Diagram]:
        """Return a cube that wins for the player to move, or false."""
        level, trace = self.levels[depth], run.trace
        if (outright := level.goal(position).forall(level.later)).satisfiable():
            return self._some_move(outright, level)
        for move, after, _ in self.tries(position, depth):
            if depth == 0:
                run.candidate = self.diagrams.pick(move, level.variables)
            if trace:
                size = trace.size
                trace.decide(*self.diagrams.pick(move, level.variables), note="candidate")
            winner: Player = yield self.winner(after, depth + 1, run)
            if trace:
                (trace.solution if winner is EXISTS else trace.conflict)(note="by the diagram that is left")
                trace.backtrack(size, winner)
            if winner is level.player:
                level.wins[move] += 1
                return move
        return self.diagrams.false

    def simplest_winning_move(self, position: Diagram, depth: int, run: Run) -> Diagram:
        """Return the winning move that leaves the smallest diagram, which tends to leave the fewest lines."""
        level = self.levels[depth]
        if (outright := level.goal(position).forall(level.later)).satisfiable():
            return self._some_move(outright, level)
        tries = sorted(islice(self.tries(position, depth), _FAVOURITES), key=lambda each: each.after.node_count())
        for move, after, _ in tries:
            if run.recurse(self.winner(after, depth + 1, run)) is level.player:
                return move
        return run.recurse(self.winning_move(position, depth, run))

    def winning_moves(self, position: Diagram, depth: int, run: Run) -> Iterator[Diagram]:
        """Yield disjoint sets of moves that together hold all the winning ones."""
        level = self.levels[depth]
        goal = level.goal(position)
        open_moves = goal.exists(level.later)
        while open_moves.satisfiable():
            after = exists_in_both(position, self._some_move(open_moves, level), level.own)
            if run.recurse(self.winner(after, depth + 1, run)) is level.player:
                worse = exists_in_both(~goal, level.goal(after), level.later)
                yield open_moves & ~worse
                open_moves &= worse
            else:
                open_moves &= exists_in_both(goal, ~level.goal(after), level.later)

    def winner(self, position: Diagram, depth: int, run: Run) -> Recursion[Player]:
        """Return who wins a position, by search or by elimination. Each position is solved once."""
        if position.valid() or not position.satisfiable():
            return Player.winning(position.valid())
        level = self.levels[depth]
        if position not in level.outcomes:
            run.counters["positions"] += 1
            effort_before = self._effort
            if self._is_cheap(depth):
                winner = self._eliminate(position, depth)
            else:
                move: Diagram = yield self.winning_move(position, depth, run)
                winner = level.player if move.satisfiable() else level.player.opponent
            self._effort += 1
            level.outcomes[position] = _SearchOutcome(winner, self._effort - effort_before)
        return level.outcomes[position].winner

    def effort(self, position: Diagram, depth: int) -> int:
        """Return how many positions were searched to solve this one."""
        outcome = self.levels[depth].outcomes.get(position) if depth < len(self.levels) else None
        return outcome.effort if outcome else 0

    def _is_cheap(self, depth: int) -> bool:
        """Return whether to finish positions at this depth by elimination instead of search.

        Elimination moves outwards one block at a time, as far as it has proved cheap.
        """
        if depth + 1 == len(self.levels):
            return True
        level, inner = self.levels[depth : depth + 2]
        if level.eliminations:
            return level.cost < 4 * _CHEAP
        return inner.eliminations >= _SAMPLES and inner.cost < _CHEAP

    def _eliminate(self, position: Diagram, depth: int) -> Player:
        """Return who wins a position by quantifying out the remaining blocks, and record what that cost."""
        nodes_before = self.diagrams.nodes_in_use
        for inner in reversed(self.levels[depth:]):
            position = position.exists(inner.own) if inner.player is EXISTS else position.forall(inner.own)
        level = self.levels[depth]
        level.eliminations += 1
        level.cost = max(self.diagrams.nodes_in_use - nodes_before, 0.9 * level.cost)
        self.diagrams.collect_garbage()
        if self.diagrams.is_crowded:
            self._forget()
        return Player.winning(position.valid())

    def _forget(self) -> None:
        """Free memory by dropping the deeper half of the solved positions, which are quickest to solve again."""
        for level in self.levels[len(self.levels) // 2 :]:
            level.outcomes.clear()
            level.cubes.clear()
        self.diagrams.free_unused()
        if self.diagrams.is_crowded:
            raise MemoryError
