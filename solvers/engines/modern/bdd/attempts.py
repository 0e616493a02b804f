"""The order in which `bdd` tries its layouts, its amounts of room and its two methods."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import partial

from solvers.engines.modern.bdd.diagrams import BYTES_A_NODE, Diagrams, has_space_for
from solvers.engines.modern.bdd.elimination import Elimination
from solvers.engines.modern.bdd.layouts import Layout, layouts
from solvers.engines.modern.bdd.matrix import build_factors
from solvers.engines.modern.bdd.roomy_game import RoomyGame
from solvers.engines.modern.bdd.search import TooWide
from solvers.engines.modern.bdd.solved_game import SolvedGame
from solvers.engines.result import Verdict
from solvers.errors import LimitReached
from solvers.formula import Formula
from solvers.runs.events import mention
from solvers.runs.run import Run
from solvers.text import counted

_FIRST_ROOM = 1 << 17  # Each order first gets this many nodes, so that a bad one fails quickly.
_GROWTH = 8
_LEAST_ROOM = 1 << 10
_USUAL_ROOM = 1 << 25  # The most nodes if no memory limit is given.
_MOST_NODES_NUMBERED = 1 << 31
_FEWEST_BLOCKS_SEARCHED = 3
_MOST_SHOWN = 12


def solve(formula: Formula, run: Run, recover_gates: bool = True) -> Verdict:
    """Decide a formula, trying each variable order under a low node limit, and then under higher ones."""
    run.counters.update(eliminated=0, nodes=0, positions=0, restarts=0)
    attempts = _Attempts(formula, _most_room(run), run)
    candidates: Iterable[Layout] = layouts(formula, run.tick, recover_gates)
    for room in _rooms(attempts.most_room):
        tried = []
        for layout in candidates:
            if verdict := attempts.attempt(layout, room):
                if run.trace:
                    (run.trace.solution if verdict.truth else run.trace.conflict)(note="no block is left")
                return verdict
            tried.append(layout)
        candidates = tried
    raise LimitReached("out of memory")


def search_only(formula: Formula, run: Run) -> Verdict:
    """Decide a formula by search even where elimination would do, so that tests can check it on small ones."""
    layout = next(layouts(formula, run.tick))
    verdict = _Attempts(formula, _most_room(run), run).search(layout) if len(layout.graph.prefix.blocks) > 1 else None
    return verdict or solve(formula, run)


def _most_room(run: Run) -> int:
    """Return the most nodes that the memory limit and the address space allow."""
    room = min(run.limits.memory // BYTES_A_NODE, _MOST_NODES_NUMBERED) if run.limits.memory else _USUAL_ROOM
    while room > _LEAST_ROOM and not has_space_for(room):
        room //= 2
    return max(room, _LEAST_ROOM)


def _rooms(most: int) -> Iterator[int]:
    """Yield the node limits to try, growing geometrically up to `most`."""
    room = _FIRST_ROOM
    while room < most:
        yield room
        room *= _GROWTH
    yield most


def _begin(layout: Layout, room: int, run: Run) -> Elimination:
    """Build the matrix's diagrams within `room` nodes, and return an elimination that is ready to start."""
    diagrams = Diagrams(layout.order, room)
    factors = build_factors(layout.graph, diagrams, run.tick)
    if run.trace:
        nodes = sum(factor.diagram.node_count() for factor in factors)
        note = f"the matrix is {counted(len(factors), 'diagram')}, of {counted(nodes, 'node')} in all"
        run.trace.remark("diagram", note, nodes=nodes)
    return Elimination(layout.graph.prefix, diagrams, factors)


class _Attempts:
    def __init__(self, formula: Formula, most_room: int, run: Run) -> None:
        self.most_room = most_room
        self._gates_depth = len(formula.prefix.blocks) - 1
        self._run = run
        self._has_searched = False

    def attempt(self, layout: Layout, room: int) -> Verdict | None:
        """Try to decide the formula by elimination within `room` nodes. Return None if that fails.

        Where a search is possible, it takes over after the first, cheap try at elimination.
        """
        run, is_searchable = self._run, False
        if run.trace:
            note = f"an order for {layout.name}, with room for {room:,} nodes: {mention(layout.order)}"
            run.trace.remark("order", note, layout.order[:_MOST_SHOWN], room=room)
        with suppress(MemoryError):
            elimination = _begin(layout, room, run)
            if elimination.depth > _FEWEST_BLOCKS_SEARCHED and not self._has_searched:
                elimination.eliminate_block(run)
                is_searchable = _is_one_small_diagram(elimination, room)
            if is_searchable and room > _FIRST_ROOM and (verdict := self.search(layout)):
                return verdict
            game = self._eliminated(layout, elimination, run)
            rebuild = partial(self._rebuilt, layout) if room < self.most_room else None
            return RoomyGame(game, rebuild).verdict((), run)
        self._restart(f"the diagrams need more than {room:,} nodes")
        return self.search(layout) if is_searchable and not self._has_searched else None

    def _eliminated(self, layout: Layout, elimination: Elimination, run: Run) -> SolvedGame:
        while elimination.depth:
            elimination.eliminate_block(run)
        return SolvedGame(layout.graph, elimination, self._gates_depth)

    def _rebuilt(self, layout: Layout, run: Run) -> SolvedGame:
        return self._eliminated(layout, _begin(layout, self.most_room, run), run)

    def search(self, layout: Layout) -> Verdict | None:
        """Decide the formula by game search over diagrams, or return None if that does not suit it."""
        run, self._has_searched = self._run, True
        try:
            elimination = _begin(layout, self.most_room, run)
            elimination.eliminate_block(run)
            game = SolvedGame(layout.graph, elimination, self._gates_depth)
            game.judge((), run)
        except (MemoryError, TooWide) as stop:
            self._restart("there are too many moves to search" if isinstance(stop, TooWide) else "the search is full")
            return None
        game.search.most_moves = None
        return RoomyGame(game, None).verdict((), run.aside())

    def _restart(self, why: str) -> None:
        """Count and report an abandoned attempt, and reset the counters of its progress."""
        self._run.counters["restarts"] += 1
        self._run.counters["eliminated"] = self._run.counters["positions"] = 0
        if trace := self._run.trace:
            if trace.size:
                trace.backtrack(0)
            trace.remark("restart", why)


def _is_one_small_diagram(elimination: Elimination, room: int) -> bool:
    """Return whether what is left can be the first position of a search."""
    try:
        return elimination.diagrams.all_within(elimination.standing[elimination.depth], room // 2) is not None
    except MemoryError:
        elimination.diagrams.free_unused()
        return False
