"""A wrapper around OxiDD: decision diagrams over a formula's own variables, with a fixed number of nodes."""

import os
from collections.abc import Iterable, Iterator, Mapping, Sequence

from oxidd.bcdd import BCDDFunction, BCDDManager
from oxidd.util import BooleanOperator

from solvers.address_space import can_reserve, is_address_space_limited

Diagram = BCDDFunction
"""Diagrams are canonical: two are equal exactly if they are the same function."""

BYTES_A_NODE = 48
_BYTES_FOR_THREADS_AND_CACHE = 24 << 20
_LARGEST_CACHE = 1 << 18
_FEWEST_NODES_COLLECTED = 1 << 20

# With one thread, operations run in the caller's. OxiDD's idle worker would still reserve a gigabyte of stack.
os.environ.setdefault("OXIDD_STACK_SIZE", str(4 << 20))
if is_address_space_limited():  # Rust deadlocks if it runs out of memory while it prints a backtrace.
    os.environ["RUST_BACKTRACE"] = "0"


def has_space_for(room: int) -> bool:
    """Return whether so many nodes fit. OxiDD reserves all at once, and aborts or hangs if `ulimit -v` denies that."""
    return can_reserve(room * BYTES_A_NODE + _BYTES_FOR_THREADS_AND_CACHE)


class Diagrams:
    """All diagrams of one variable order. An operation that needs more than `room` nodes raises `MemoryError`."""

    def __init__(self, order: Sequence[int], room: int) -> None:
        if not has_space_for(room):
            raise MemoryError
        self.order = order
        self.levels = {variable: level for level, variable in enumerate(order)}
        self._manager = BCDDManager(room, min(room // 2, _LARGEST_CACHE), 1)
        self._manager.add_vars(len(order))
        self._room = room
        self._collect_at = min(room // 2, _FEWEST_NODES_COLLECTED)
        self.true = self._manager.true()
        self.false = self._manager.false()

    @property
    def nodes_in_use(self) -> int:
        return self._manager.num_inner_nodes()

    @property
    def is_crowded(self) -> bool:
        """Whether most of the room was still in use after the last collection."""
        return 4 * self._collect_at > 3 * self._room

    def collect_garbage(self) -> None:
        """Free the nodes that no diagram needs, if enough may have piled up. Call it between operations."""
        if self._manager.approx_num_inner_nodes() > self._collect_at:
            self.free_unused()

    def free_unused(self) -> None:
        self._manager.gc()
        live = self.nodes_in_use
        self._collect_at = min(max(2 * live, _FEWEST_NODES_COLLECTED), (live + self._room) // 2)

    def literal(self, literal: int) -> Diagram:
        level = self.levels[abs(literal)]
        return self._manager.var(level) if literal > 0 else self._manager.not_var(level)

    def cube(self, literals: Iterable[int]) -> Diagram:
        """Return the conjunction of some literals. That of positive ones also stands for a set of variables."""
        return self.all_of(map(self.literal, literals))

    def all_of(self, diagrams: Iterable[Diagram]) -> Diagram:
        """Return the conjunction of diagrams. They are joined from the bottom up, so that none is walked twice."""
        conjunction = self.true
        for diagram in sorted(diagrams, key=self.level, reverse=True):
            conjunction &= diagram
        return conjunction

    def all_within(self, diagrams: Iterable[Diagram], most_nodes: int) -> Diagram | None:
        """Return the diagrams' conjunction, or None if it and the partial results exceed `most_nodes` in total."""
        conjunction = self.true
        for diagram in sorted(diagrams, key=self.level, reverse=True):
            conjunction &= diagram
            self.collect_garbage()
            most_nodes -= conjunction.node_count()
            if most_nodes < 0:
                return None
        return conjunction

    def clause(self, literals: Iterable[int]) -> Diagram:
        return ~self.cube(-literal for literal in literals)

    def level(self, diagram: Diagram) -> int:
        """Return the place in the order of a diagram's top variable. Constants are below all."""
        level = diagram.node_level()
        return len(self.order) if level is None else level

    def branches(self, diagram: Diagram, level: int) -> tuple[Diagram, Diagram]:
        """Return the diagram's cofactors for a variable true and false. That variable must not be below its top."""
        both = diagram.cofactors() if diagram.node_level() == level else None
        return both or (diagram, diagram)

    def restrict(self, diagram: Diagram, literals: Sequence[int]) -> Diagram:
        return self.restrict_all([diagram], literals)[0]

    def restrict_all(self, diagrams: Iterable[Diagram], literals: Sequence[int]) -> list[Diagram]:
        cube, variables = self.cube(literals), self.cube(map(abs, literals))
        return [exists_in_both(diagram, cube, variables) for diagram in diagrams]

    def substitute(self, diagram: Diagram, functions: Mapping[int, Diagram]) -> Diagram:
        pairs = [(self.levels[variable], function) for variable, function in functions.items()]
        return diagram.substitute(Diagram.make_substitution(pairs)) if pairs else diagram

    def pick(self, diagram: Diagram, variables: Iterable[int]) -> list[int]:
        """Return a literal for each of these variables, from one setting that makes a diagram true."""
        values = diagram.pick_cube()
        assert values is not None
        return [variable if values[self.levels[variable]] else -variable for variable in variables]

    def count(self, diagram: Diagram, variables: int) -> int:
        """Count the satisfying assignments of a diagram over so many variables, which include all that it reads."""
        return diagram.sat_count(len(self.order)) >> (len(self.order) - variables)

    def support(self, diagram: Diagram) -> set[int]:
        """Return the variables that a diagram reads."""
        variables: set[int] = set()
        seen, waiting = {self.true, self.false}, [diagram]
        while waiting:
            if (node := waiting.pop()) not in seen:
                seen.add(node)
                level = self.level(node)
                variables.add(self.order[level])
                waiting += self.branches(node, level)
        return variables

    def paths(self, diagram: Diagram) -> Iterator[tuple[int, ...]]:
        """Yield disjoint cubes whose union is the diagram."""
        waiting: list[tuple[Diagram, tuple[int, ...]]] = [(diagram, ())]
        while waiting:
            node, path = waiting.pop()
            if node.valid():
                yield tuple(sorted(path, key=abs))
            elif node.satisfiable():
                level = self.level(node)
                if_true, if_false = self.branches(node, level)
                waiting += (if_true, (*path, self.order[level])), (if_false, (*path, -self.order[level]))


def exists_in_both(one: Diagram, other: Diagram, variables: Diagram) -> Diagram:
    """Return ∃ variables. one ∧ other, without building the conjunction."""
    return one.apply_exists(BooleanOperator.AND, other, variables)
