"""Which parts of the formula an event is about: its block, its clauses and gates, and their rules."""

from collections.abc import Sequence
from functools import cached_property

from solvers.formula import Formula, Outline, Rule
from solvers.runs.events import Event, EventKind


def block_of(event: Event, formula: Formula) -> int | None:
    """Return the block that an event chooses in, works on or resolves on, if it says."""
    if event.kind == EventKind.DECIDE:
        return formula.prefix.depth(event.literals[-1])
    if pivots := event.data.get("pivots"):
        return formula.prefix.depth(pivots[-1])
    return event.data.get("block")


def cited_constraints(event: Event) -> Sequence[int]:
    """Return the indices of the clauses and learned constraints that an event rests on."""
    if event.kind in (EventKind.LEARN, EventKind.DEPENDENCY, EventKind.MERGE):
        cited: Sequence[int] = event.data.get("parents", ())
    else:
        cited = event.data.get("clauses", ()) if event.clause is None else (event.clause,)
    return cited


def rule_title(rule: Rule) -> str:
    return f"{rule.section}: {rule.name}" if rule.section and rule.section != rule.name else rule.name


class RuleIndex:
    """Finds the rules of clauses, gates and events. A rule is known by its index, since two may share a name."""

    def __init__(self, outline: Outline) -> None:
        self.rules = outline.rules

    @cached_property
    def by_clause(self) -> dict[int, int]:
        return {index: place for place, rule in enumerate(self.rules) for index in rule.clauses}

    @cached_property
    def by_gate(self) -> dict[int, int]:
        return {gate: place for place, rule in enumerate(self.rules) for gate in rule.gates}

    def cited_by(self, event: Event) -> set[int]:
        """Return the indices of the rules whose clauses or gates an event cites."""
        by_clause = self.by_clause
        places = {by_clause[index] for index in cited_constraints(event) if index in by_clause}
        places.update(self.by_gate[gate] for gate in event.data.get("gates", ()) if gate in self.by_gate)
        return places
