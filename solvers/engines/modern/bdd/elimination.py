"""Quantifier elimination, from the innermost block out, on a matrix that is kept as a conjunction of diagrams.

∀ goes into each factor separately. For ∃, the factors that read a variable (its bucket) are joined first, and the
variable whose bucket reads the fewest others goes next.

Source: Pan and Vardi, "Symbolic decision procedures for QBF" (2004), the solver QMRES; Dechter's bucket elimination.
"""

from collections.abc import Collection, Iterable, Sequence
from heapq import heapify, heappop, heappush
from typing import NamedTuple

from solvers.engines.modern.bdd.diagrams import Diagram, Diagrams, exists_in_both
from solvers.engines.modern.bdd.matrix import Factor
from solvers.formula import EXISTS, Prefix
from solvers.runs.events import mention
from solvers.runs.run import Run
from solvers.text import counted

_LARGEST_WALKED_FOR_ITS_SUPPORT = 300


class EliminationStep(NamedTuple):
    """A record that some variables were quantified out of the conjunction of `parts`, which read `support`."""

    variables: list[int]
    parts: list[Diagram]
    support: frozenset[int]
    result: Diagram


class Elimination:
    """A quantifier elimination in progress, with the steps so far, from which moves can be recovered."""

    def __init__(self, prefix: Prefix, diagrams: Diagrams, factors: Iterable[Factor]) -> None:
        self.prefix = prefix
        self.diagrams = diagrams
        self.depth = len(prefix.blocks)
        """The outermost block that is gone."""
        self.steps: list[list[EliminationStep]] = [[] for _ in prefix]
        """For each block."""
        self._factors: dict[Diagram, frozenset[int]] = {}
        self._buckets: dict[int, dict[Diagram, None]] = {variable: {} for variable in prefix.variables}
        for factor in factors:
            self._add(*factor)
        self.standing = {self.depth: [*self._factors]}
        """For each depth, what must hold for ∃ to win once the blocks before it are played."""

    @property
    def is_lost(self) -> bool:
        return self.diagrams.false in self._factors

    def _add(self, diagram: Diagram, support: frozenset[int]) -> None:
        if not diagram.valid() and diagram not in self._factors:
            self._factors[diagram] = support
            for variable in support:
                self._buckets[variable][diagram] = None

    def _remove(self, diagram: Diagram) -> None:
        for variable in self._factors.pop(diagram):
            del self._buckets[variable][diagram]

    def eliminate_block(self, run: Run) -> None:
        player, variables = self.prefix.blocks[self.depth - 1]
        (self._eliminate_existentials if player is EXISTS else self._eliminate_universals)(set(variables), run)
        self.depth -= 1
        self.standing[self.depth] = [self.diagrams.false] if self.is_lost else [*self._factors]

    def winning_move(self, depth: int, played: Sequence[int], run: Run) -> list[int] | None:
        """Return a winning move for an eliminated block, or None. Its steps are taken back, the last first."""
        player, block = self.prefix.blocks[depth]
        exists_wins = all(each.valid() for each in self.diagrams.restrict_all(self.standing[depth], played))
        if exists_wins != (player is EXISTS):
            return None
        chosen = {abs(literal): literal for literal in played}
        for step in reversed(self.steps[depth]):
            run.tick()
            earlier = [chosen.setdefault(variable, -variable) for variable in step.support.difference(step.variables)]
            left = self.diagrams.all_of(self.diagrams.restrict_all(step.parts, earlier))
            if player is EXISTS or not left.valid():
                move = self.diagrams.pick(left if player is EXISTS else ~left, step.variables)
                chosen.update(zip(step.variables, move, strict=True))
                if player is not EXISTS:
                    break
        return [chosen.get(variable, -variable) for variable in block]

    def _eliminate_universals(self, block: set[int], run: Run) -> None:
        """Quantify a universal block out of each factor separately, since ∀ distributes over conjunction."""
        touched = {part: self._factors[part] for variable in sorted(block) for part in self._buckets[variable]}
        for part, support in touched.items():
            if self.is_lost:
                return
            variables = sorted(support & block)
            self._apply(EliminationStep(variables, [part], support, part.forall(self.diagrams.cube(variables))), run)

    def _eliminate_existentials(self, block: set[int], run: Run) -> None:
        """Quantify an existential block out by bucket elimination, the cheapest bucket first."""
        queue = [self._cost(variable) for variable in block]
        heapify(queue)
        while queue and not self.is_lost:
            run.tick()
            variable = heappop(queue)[-1]
            if not (bucket := self._buckets[variable]):
                continue
            if queue and (cost := self._cost(variable)) > queue[0]:  # Its bucket has grown while it waited.
                heappush(queue, cost)
                continue
            support = self._support(bucket)
            variables = sorted(each for each in support & block if self._buckets[each].keys() <= bucket.keys())
            *smaller, largest = parts = sorted(bucket, key=lambda part: len(self._factors[part]))
            result = exists_in_both(largest, self.diagrams.all_of(smaller), self.diagrams.cube(variables))
            self._apply(EliminationStep(variables, parts, support, result), run)

    def _support(self, parts: Collection[Diagram]) -> frozenset[int]:
        return frozenset[int]().union(*map(self._factors.__getitem__, parts))

    def _cost(self, variable: int) -> tuple[int, int, int]:
        return len(self._support(self._buckets[variable])), -self.diagrams.levels[variable], variable

    def _apply(self, step: EliminationStep, run: Run) -> None:
        """Replace a step's factors by its result, and record and report the step."""
        self.steps[self.depth - 1].append(step)
        for part in step.parts:
            self._remove(part)
        nodes, support = step.result.node_count(), step.support
        if nodes <= _LARGEST_WALKED_FOR_ITS_SUPPORT:
            support = frozenset(self.diagrams.support(step.result))
        self._add(step.result, support.difference(step.variables))
        self.diagrams.collect_garbage()
        run.counters["eliminated"] += len(step.variables)
        run.counters["nodes"] = max(run.counters["nodes"], nodes)
        if run.trace:
            player = self.prefix.blocks[self.depth - 1].player
            change = f"{counted(len(step.parts), 'diagram')}, leaving {_result_text(step, nodes)}"
            note = f"{player.symbol} {mention(step.variables)} is eliminated from {change}"
            run.trace.remark("eliminate", note, step.variables, block=self.depth - 1, nodes=nodes)
        run.tick()


def _result_text(step: EliminationStep, nodes: int) -> str:
    return f"one of {nodes:,} nodes" if nodes > 1 else "true" if step.result.valid() else "false"
