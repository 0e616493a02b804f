"""The events of a run on a simplified formula, retold in terms of the formula that the user gave."""

from collections.abc import Iterable
from itertools import accumulate

from solvers.formula import Formula
from solvers.runs.events import Event, Tracer
from solvers.text import counted

_MOST_CLAUSES = 40


class Relay:
    """An observer for an abstraction engine. Variables that simplifying made up are left out.

    The inner run's clauses are not the user's, so a refinement spells them out as `simplified`. No winner is passed
    on: simplifying keeps the truth of the whole formula, but not that of each position.
    """

    def __init__(self, trace: Tracer, formula: Formula, simplified: Formula) -> None:
        self._trace = trace
        self._depths = formula.prefix.depths
        self._simplified = simplified
        self._moves: list[tuple[int, int]] = []  # For each candidate, its size within and the user's trail before it.
        self._blocks = [self._outermost(block.variables) for block in simplified.prefix]

    def _own(self, literals: Iterable[int]) -> list[int]:
        return [literal for literal in literals if literal in self._depths]

    def _outermost(self, variables: Iterable[int]) -> int | None:
        return min(map(self._depths.__getitem__, self._own(variables)), default=None)

    def __call__(self, event: Event) -> None:
        trace = self._trace
        block = self._blocks[event.data["block"]] if "block" in event.data else None
        where = {} if block is None else {"block": block}
        if event.kind == "decide":
            self._moves.append((len(event.literals), trace.size))
            if move := self._own(event.literals):
                trace.decide(*move, note=event.note)
        elif event.kind == "backtrack":
            starts = [0, *accumulate(size for size, _ in self._moves)]
            kept = starts.index(event.data["size"])
            trace.backtrack(self._moves[kept][1] if kept < len(self._moves) else trace.size)
            del self._moves[kept:]
        elif event.kind in ("conflict", "solution"):
            note = f"{'∀' if event.kind == 'conflict' else '∃'} wins here in the simplified formula"
            trace.relay(Event(event.kind, note=note, data=where))
        elif event.kind == "refine":
            indices = event.data["clauses"]
            clauses = [self._own(self._simplified.clauses[index]) for index in indices[:_MOST_CLAUSES]]
            subject = "a block of copies" if block is None else f"block {block + 1}"
            note = f"{subject} is refined by {counted(len(indices), 'simplified clause')}"
            data = {**where, "simplified": clauses}
            trace.relay(Event("refine", tuple(self._own(event.literals)), note=note, data=data))
