"""The observer that keeps a profile's counts.

The time up to an event is that event's. An event belongs to the block that it names, or else to the latest decision,
whose variables it also counts for. Of a whole move, those are the variables that differ from the block's move before.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from itertools import groupby
from typing import NamedTuple

from qbftui.debugger.citations import RuleIndex, block_of, cited_constraints
from qbftui.debugger.outcome import Message
from qbftui.debugger.profile.tallies import NO_BLOCK, Phases, Tally
from qbftui.debugger.profile.visits import Visits
from solvers.formula import Formula, Outline
from solvers.runs.events import PROPAGATIONS, REFINEMENTS, Event, EventKind

_COLUMNS: dict[str, str] = {
    EventKind.DECIDE: "tries",
    EventKind.FORCE: "forced",
    EventKind.INFER: "forced",
    EventKind.CONFLICT: "conflicts",
    EventKind.SOLUTION: "solutions",
    EventKind.LEARN: "learned",
    **dict.fromkeys(REFINEMENTS, "refinements"),
}
_FIRST_PHASE_SECONDS = 0.0002


class _Decision(NamedTuple):
    trail_size: int
    block: int
    variables: tuple[int, ...]
    """Of each value its first variable, which stands for it."""


_START = _Decision(-1, NO_BLOCK, ())


class Profiler:
    """Counts a run's events by block, rule and variable. With no clock, effort is counted in steps."""

    def __init__(self, formula: Formula, outline: Outline, clock: Callable[[], float] | None = None) -> None:
        """Start with all counts at zero."""
        self.formula, self.outline, self.is_timed = formula, outline, clock is not None
        self._clock = clock or (lambda: 0.0)
        self.phases = Phases(_FIRST_PHASE_SECONDS if clock else 1)
        self.visits = Visits()
        self.result: Event | None = None
        self.fault = ""
        self.before_first_step = self.after_last_step = 0.0
        """In seconds."""
        self.losses: Counter[int] = Counter()
        """By the formula's clauses, how many conflicts each was."""
        self.is_reused = bytearray()
        """For each learned constraint, whether a later event cites it."""
        self.learned_sizes = {False: [0, 0], True: [0, 0]}
        """For clauses and for cubes, how many were learned, and with how many literals in all."""
        self.moves: Counter[int] = Counter()
        self.changes: Counter[int] = Counter()
        """By block, the whole moves that followed an earlier one, and how many variables they changed in all."""
        self.remarks: Counter[str] = Counter()
        """By kind, the steps that no column counts."""
        self.restarts = 0
        self.lost_effort = 0.0
        """How often `bdd` gave up its diagrams, and the effort up to the last time."""
        self.largest_diagram = (0, NO_BLOCK)
        """Its nodes, and the block whose elimination left it."""
        self._has_diagrams = False
        self._rules = RuleIndex(outline)
        self._rule_of = self._rules.by_clause
        self._clause_count = len(formula.clauses)
        self._depths = formula.prefix.depths
        self._standing_for = {variable: value.variables[0] for variable, value in outline.value_of.items()}
        self._hidden = {sign * helper for helper in outline.helpers for sign in (1, -1)}
        self._last_moves: dict[int, set[int]] = {}
        self._decisions = [_START]
        self._refuted = self._owner = _START
        self._pending = Tally()
        """What has gone to `_owner` since it became that."""
        self._phase = self.phases.all[-1]
        self._effort = 0.0
        self._trail_size = 0
        self._resumed_at = self._clock()

    @contextmanager
    def paused(self) -> Iterator[None]:
        """Stop the clock during a `with` block, for work that is not the engine's."""
        start = self._clock()
        try:
            yield
        finally:
            self._resumed_at += self._clock() - start

    def __call__(self, event: Message) -> None:
        """Count one event, and charge it with the time since the previous one. Other messages are ignored."""
        effort = self._clock() - self._resumed_at if self.is_timed else 1
        if isinstance(event, Event):
            if self._effort >= self.phases.ends_at:
                self.settle()
                self._phase = self.phases.begin_next(self._effort)
            if event.kind == EventKind.FORCE and event.clause is not None and self._effort:
                self._take_force(event.clause, len(event.literals), effort)
            elif event.kind == EventKind.RESULT:
                self.end(event)
            else:
                self._take(event, effort)
            self._effort += effort
        self._resumed_at = self._clock()

    def end(self, result: Event) -> None:
        """Record the run's result, and charge the time since the last step to no block."""
        self.settle()
        self.result = result
        if self.is_timed:
            self.after_last_step = self._clock() - self._resumed_at
            self._phase.blocks[NO_BLOCK].effort += self.after_last_step

    def settle(self, owner: _Decision | None = None) -> None:
        """Add the pending counts to their decision's block and variables. Later ones go to `owner`, if given."""
        if (pending := self._pending).steps:
            self._phase.blocks[self._owner.block].add(pending)
            for variable in self._owner.variables:
                self._phase.variables[variable].add(pending)
            self._pending = Tally()
        self._owner = owner or self._owner

    def _take_force(self, clause: int, size: int, effort: float) -> None:
        """Count a unit propagation. This is a fast path, since most events of a search are of this kind."""
        self._trail_size += size
        tally = self._pending
        tally.effort += effort
        tally.steps += 1
        tally.forced += 1
        if clause >= self._clause_count:
            self.is_reused[clause - self._clause_count] = True
        elif (rule := self._rule_of.get(clause)) is not None:
            tally = self._phase.rules[rule]
            tally.effort += effort
            tally.steps += 1
            tally.forced += 1

    def _take(self, event: Event, effort: float) -> None:
        """Count an event for its block, variables and rules, and follow its effect on the trail."""
        kind, data = event.kind, event.data
        if self.is_timed and not self._effort:
            self.before_first_step = effort
            self._phase.blocks[NO_BLOCK].effort += effort
            effort = 0
        share = Tally(effort, 1)
        if column := "solutions" if data.get("initial") else _COLUMNS.get(kind):
            setattr(share, column, 1)
        elif kind not in (EventKind.BACKTRACK, EventKind.RULE):
            self.remarks[kind] += 1
        if kind == EventKind.DECIDE:
            self._decide(event.literals)
        elif kind in PROPAGATIONS:
            self._trail_size += len(event.literals)
        elif kind == EventKind.LEARN:
            self._learn(event)
        elif kind in (EventKind.ORDER, EventKind.RESTART, EventKind.DIAGRAM, EventKind.ELIMINATE):
            self._follow_diagrams(event, effort)
        elif kind == EventKind.UNSOUND:
            self.fault = event.note
        elif kind == EventKind.CONFLICT and event.clause is not None and event.clause < self._clause_count:
            self.losses[event.clause] += 1
        if kind != EventKind.DECIDE and (block := block_of(event, self.formula)) is not None:
            self.settle(_Decision(0, block, self._variables_of(event)))
        self._pending.add(share)
        if kind == EventKind.BACKTRACK:
            self._backtrack(data["size"])
        elif event.clause is not None or data:
            self._cite(event, share)
        if self._owner is not self._decisions[-1]:
            self.settle(self._decisions[-1])

    def _follow_diagrams(self, event: Event, effort: float) -> None:
        """Keep track of the BDD engine's restarts and of its largest diagram."""
        self._has_diagrams |= event.kind == EventKind.ORDER
        if event.kind == EventKind.RESTART and self._has_diagrams:
            self.restarts += 1
            self.lost_effort = self._effort + effort
        elif isinstance(nodes := event.data.get("nodes"), int):
            self.largest_diagram = max(self.largest_diagram, (nodes, event.data.get("block", NO_BLOCK)))

    def _variables_of(self, event: Event) -> tuple[int, ...]:
        """Return the variables that an event counts for: its pivots, or those of the refuted or latest decision."""
        if pivots := event.data.get("pivots"):
            return self._values_of(pivots)
        return (self._refuted if event.kind in REFINEMENTS else self._decisions[-1]).variables

    def _values_of(self, literals: Iterable[int]) -> tuple[int, ...]:
        """Return the variables of these literals, with the first bit of a value standing for all its bits."""
        return tuple({self._standing_for.get(variable, variable) for variable in map(abs, literals)})

    def _decide(self, literals: tuple[int, ...]) -> None:
        """Push a decision, and make it the one that the following events count for."""
        block, size = self._depths[literals[-1]], self._trail_size
        if len(literals) == 1:
            self.visits.decide(block, literals, size)
            changed = set(literals)
        else:
            changed = self._take_move(literals, block)
        self._trail_size += len(literals)
        self._decisions.append(_Decision(size, block, self._values_of(changed)))
        self.settle(self._decisions[-1])

    def _take_move(self, literals: tuple[int, ...], last_block: int) -> set[int]:
        """Count a move in each block that it spans, and return its new literals other than helpers."""
        is_one_block = self._depths[literals[0]] == last_block
        parts = [(last_block, literals)] if is_one_block else groupby(literals, self._depths.__getitem__)
        size, changed = self._trail_size, set()
        for block, part in parts:
            whole = tuple(part)
            move = set(whole) - self._hidden
            self.visits.decide(block, tuple(move), size)
            size += len(whole)
            new = move - self._last_moves.get(block, set())
            if block in self._last_moves:
                self.moves[block] += 1
                self.changes[block] += len(new)
            self._last_moves[block] = move
            changed |= new
        return changed

    def _backtrack(self, size: int) -> None:
        self._trail_size = size
        self.visits.backtrack(size)
        while self._decisions[-1].trail_size >= size:
            self._refuted = self._decisions.pop()

    def _learn(self, event: Event) -> None:
        """Register a learned constraint and count its size, unless it is an initial cube."""
        is_initial = bool(event.data.get("initial"))  # Such a cube is counted as a solution.
        self.is_reused.append(is_initial)
        if is_initial:
            return
        sizes = self.learned_sizes[bool(event.data.get("cube"))]
        sizes[0] += 1
        sizes[1] += len(event.literals)

    def _cite(self, event: Event, share: Tally) -> None:
        """Mark the learned constraints that an event cites as reused, and add its counts to the rules that it cites."""
        for index in cited_constraints(event):
            if index >= self._clause_count:
                self.is_reused[index - self._clause_count] = True
        for rule in self._rules.cited_by(event):
            self._phase.rules[rule].add(share)
