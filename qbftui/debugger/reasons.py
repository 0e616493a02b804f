"""Why? The reasons behind a literal, a conflict or a learned constraint, down to decisions and source lines."""

from collections.abc import Iterator
from itertools import takewhile
from typing import NamedTuple

from qbftui.debugger.citations import cited_constraints
from qbftui.debugger.derivations import backjump_lines, derivation_lines
from qbftui.debugger.narration import (
    Because,
    body,
    by_rule,
    check_summary,
    initial_cube_claim,
    label,
    sentence,
    show_values,
)
from qbftui.debugger.refinements import why_candidate, why_exhausted, why_outcome, why_refinement
from qbftui.debugger.timeline import Timeline
from solvers.formula import EXISTS, FORALL
from solvers.runs.events import ASSIGNMENTS, OUTCOMES, REFINEMENTS, EventKind, spell_out
from solvers.text import listed

_GROUNDS = (EventKind.CASE, EventKind.COMPONENT, EventKind.CONDITION, EventKind.ENTRY, EventKind.VALUATION)
_MOST_REMARKS = 8
_MOST_LINES = 3_000
_MOST_LITERALS_COMPARED = 200


class _WhyQuestion(NamedTuple):
    """A question about the literal `number`, or about how the constraint `number` was derived."""

    about_literal: bool
    number: int


def why_step(timeline: Timeline, step: int) -> list[Because]:
    """Return the reasons for a step, as indented lines."""
    heading, *reasons = _why_step(timeline, step)
    doubt = dict(timeline.report.excused).get(step) if timeline.report else None
    warning = [Because(1, f"beyond the textbook: {spell_out(doubt, timeline.formula)}", step)] if doubt else []
    return [heading, *warning, *reasons]


def _why_step(timeline: Timeline, step: int) -> list[Because]:
    """Return a heading and the reasons for a step, chosen by its kind of event."""
    heading = Because(0, sentence(timeline, step), step)
    if not step:
        return [heading]
    if timeline.fault and timeline.fault.step == step:
        return [heading, Because(1, check_summary(timeline), step), *fault_position(timeline, step)]
    event, chain = timeline.event(step), _Chain(timeline, step)
    if event.kind == EventKind.DECIDE and len(event.literals) > 1:
        return [heading, *why_candidate(timeline, step)]
    if event.kind == EventKind.INFER:
        return [*why_literal(timeline, event.literals[0], step), *_remarks_before(timeline, step)]
    if event.kind in ASSIGNMENTS:
        return why_literal(timeline, event.literals[0], step)
    if event.kind in REFINEMENTS and "block" in event.data:
        return [heading, *why_refinement(timeline, step)]
    if event.kind in (EventKind.LEARN, EventKind.MERGE) and event.clause is not None:
        return why_constraint(timeline, event.clause)
    if event.kind == EventKind.UNSOUND:
        return [heading, *_claim_and_parents(timeline, step)]
    if event.kind == EventKind.DEPENDENCY:
        forced = [_WhyQuestion(True, literal) for literal in event.literals[:1] if literal in chain.set_at]
        return chain.answer(
            [*forced, *(_WhyQuestion(False, parent) for parent in event.data.get("parents", ()))], heading
        )
    if event.kind in OUTCOMES:
        if event.clause is None:
            return [heading, *_remarks_before(timeline, step), *why_outcome(timeline, step)]
        text = f"{heading.text}{chain.source(event.clause)}{chain.reduction(event.clause, step)}"
        return chain.answer(chain.behind(event.clause), heading._replace(text=text))
    if event.kind == EventKind.BACKTRACK and (exhausted := [*why_exhausted(timeline, step)]):
        return [heading, *exhausted]
    cause = timeline.previous_of(OUTCOMES, step)
    learned = _learned_since(timeline, cause, step)
    if event.kind in (EventKind.BACKTRACK, EventKind.RULE) and learned is not None:
        if event.kind == EventKind.RULE:
            reason = "a reduction below strikes these literals out, since their player can always set them that way"
            lines = [Because(0, reason, step)]
        else:
            lines = [*backjump_lines(timeline, learned)]
        return [heading, *(line._replace(depth=line.depth + 1) for line in [*lines, *_derivation(timeline, learned)])]
    if event.kind in (EventKind.BACKTRACK, EventKind.REFINE, EventKind.RULE) and cause:
        return [heading, *(line._replace(depth=line.depth + 1) for line in why_step(timeline, cause))]
    if event.kind == EventKind.RESULT and (
        last := timeline.previous_of((EventKind.LEARN, *OUTCOMES, EventKind.UNSOUND), step)
    ):
        if timeline.count(EventKind.EXPAND, step) and timeline.truth is not None:
            loser = (FORALL if timeline.truth else EXISTS).symbol
            reason = f"no move of {loser} survives all the counter-moves together. The last play ended like this:"
            return [heading, Because(1, reason, step), *why_step(timeline, last)]
        return why_step(timeline, last)
    return [heading]


def _learned_since(timeline: Timeline, outcome: int, step: int) -> int | None:
    """Return the index of the constraint that was learned between a conflict or solution and a later step."""
    learning = timeline.previous_of([EventKind.LEARN], step)
    return timeline.event(learning).clause if learning > outcome > 0 else None


def fault_position(timeline: Timeline, step: int) -> Iterator[Because]:
    """Yield the assignment just before an unsound step of a recording, and the constraints that the step cites."""
    literals = [entry.literal for entry in timeline.trail(step - 1)]
    values = ", ".join(map(timeline.formula.show_value, literals[-_MOST_LITERALS_COMPARED:]))
    more = "…, " if len(literals) > _MOST_LITERALS_COMPARED else ""
    yield Because(1, f"position: {more}{values or 'no variable is set'}", step)
    event = timeline.event(step)
    learned = event.clause if event.kind == EventKind.LEARN else None
    if learned is not None and (derivation := derivation_lines(timeline, learned)):
        yield Because(1, "its parents give:", step)
        yield from (line._replace(depth=2) for line in derivation)
        return
    for index in dict.fromkeys(cited_constraints(event)):
        text = f"it cites {label(timeline, index)}: {body(timeline, index, _MOST_LITERALS_COMPARED)}"
        yield Because(1, text, timeline.constraint(index).step or step)


def _remarks_before(timeline: Timeline, step: int) -> list[Because]:
    """Return the work, in the engine's own terms, that led straight up to a step."""
    latest = range(step - 1, max(0, step - 1 - _MOST_REMARKS), -1)
    remarks = takewhile(lambda each: timeline.event(each).kind in _GROUNDS, latest)
    return [Because(1, sentence(timeline, each), each) for each in sorted(remarks)]


def _claim_and_parents(timeline: Timeline, step: int) -> Iterator[Because]:
    """Yield an unsound step and its parents in full, without the parents' own reasons."""
    event = timeline.event(step)
    if "step" in event.data:
        claim = ", ".join(map(timeline.show_literal, event.literals[:_MOST_LITERALS_COMPARED]))
        yield Because(1, f"it claims the literals {claim}" if claim else "it claims to have no literal left", step)
    for parent in event.data.get("parents", ()):
        text = f"from {label(timeline, parent)}: {body(timeline, parent, _MOST_LITERALS_COMPARED)}"
        yield Because(1, text, timeline.constraint(parent).step or step)


def why_literal(timeline: Timeline, literal: int, step: int) -> list[Because]:
    """Return the chain of reasons for a literal that is on the trail at this step."""
    return _Chain(timeline, step).answer([_WhyQuestion(True, literal)])


def why_constraint(timeline: Timeline, index: int) -> list[Because]:
    """Return the derivation of a learned constraint, and then the origins of its learned parents."""
    constraint = timeline.constraint(index)
    chain = _Chain(timeline, constraint.step)
    if not (derivation := _derivation(timeline, index)):
        return chain.answer([_WhyQuestion(False, index)])
    stop = [line._replace(depth=1) for line in backjump_lines(timeline, index)]
    learned = [parent for parent in dict.fromkeys(constraint.parents) if timeline.constraint(parent).step]
    return [*derivation, *stop, *chain.answer([_WhyQuestion(False, parent) for parent in learned])]


def _derivation(timeline: Timeline, index: int) -> list[Because]:
    """Return a learned constraint in full, above its resolutions and reductions, or nothing if it has none."""
    constraint = timeline.constraint(index)
    whole = f"{label(timeline, index)}: {body(timeline, index, len(constraint.literals))}"
    lines = derivation_lines(timeline, index)
    return lines and [Because(0, whole, constraint.step), *lines]


class _Chain:
    """Answers "why?" about literals and constraints, on the trail as it is at one step."""

    def __init__(self, timeline: Timeline, step: int) -> None:
        self.timeline = timeline
        self.formula = timeline.formula
        self.step = step
        self.set_at = dict(timeline.trail(step))

    def answer(self, questions: list[_WhyQuestion], heading: Because | None = None) -> list[Because]:
        """Return the answers to these questions and to those that they raise, indented by depth."""
        lines = [heading] if heading else []
        waiting = [(len(lines), question) for question in reversed(questions)]
        seen: set[_WhyQuestion] = set()
        while waiting and len(lines) < _MOST_LINES:
            depth, question = waiting.pop()
            explain = self.literal if question.about_literal else self.derivation
            text, step, further = explain(question.number)
            if question in seen and further:
                text, further = f"{text.partition(':')[0]} (see above)", []
            seen.add(question)
            lines.append(Because(depth, text, step))
            waiting += ((depth + 1, each) for each in reversed(further))
        return [*lines, Because(0, "… and more: ask again from one of these steps", self.step)] if waiting else lines

    def source(self, index: int | None) -> str:
        """Return ` (line 7)` for a clause whose line is known, and else ""."""
        line = None if index is None else self.formula.line(index)
        return f" (line {line})" if line else ""

    def reduction(self, index: int, step: int) -> str:
        """Return a sentence on a constraint's literals that are still open at a step, and that reduction removes."""
        constraint, prefix = self.timeline.constraint(index), self.formula.prefix
        player = EXISTS if constraint.is_cube else FORALL
        variables = map(abs, constraint.literals)
        left = [each for each in variables if min(self.set_at.get(lit, step) for lit in (each, -each)) >= step]
        last_chance = max((prefix.depth(each) for each in left if prefix.owner(each) is not player), default=-1)
        unset = [each for each in left if prefix.owner(each) is player and prefix.depth(each) > last_chance]
        names = listed([*dict.fromkeys(map(self.formula.name, unset))], 3)
        return f". {player.symbol} sets {names} later and will not help, so that is reduced away" if unset else ""

    def behind(self, index: int, before: int | None = None) -> list[_WhyQuestion]:
        """Return the questions behind a constraint's effect: its literals that were set, and its own derivation."""
        constraint = self.timeline.constraint(index)
        literals = (literal if constraint.is_cube else -literal for literal in constraint.literals)
        limit = before or self.step + 1
        questions = [_WhyQuestion(True, lit) for lit in literals if self.set_at.get(lit, limit) < limit]
        return [*questions, _WhyQuestion(False, index)] if constraint.step else questions

    def literal(self, literal: int) -> tuple[str, int, list[_WhyQuestion]]:
        """Return why a literal was set, the step that set it, and the questions that this raises."""
        step = self.set_at[literal]
        event, value = self.timeline.event(step), self.formula.show_value(literal)
        if event.kind == EventKind.DECIDE:
            move = f", in the move {show_values(self.timeline, event.literals)}" if len(event.literals) > 1 else ""
            return f"{value} is a decision of {self.formula.prefix.owner(literal).symbol}{move}", step, []
        if event.clause is None:
            return f"{value} follows: {spell_out(event.note, self.formula)}", step, []
        reason = f"{label(self.timeline, event.clause)}{self.source(event.clause)}: {body(self.timeline, event.clause)}"
        aside = f" ({spell_out(event.note, self.formula)})" if event.note else ""
        if self.timeline.constraint(event.clause).is_cube:
            aside += ", under which ∃ wins, so ∀ must make it false"
        text = f"{value} is forced by {reason}{aside}{by_rule(self.timeline, event.clause)}"
        return text + self.reduction(event.clause, step), step, self.behind(event.clause, step)

    def derivation(self, index: int) -> tuple[str, int, list[_WhyQuestion]]:
        """Return where a constraint comes from, the step that derived it, and the questions that this raises."""
        constraint = self.timeline.constraint(index)
        name, text = label(self.timeline, index), body(self.timeline, index, _MOST_LITERALS_COMPARED)
        if not constraint.step:
            return f"{name}{self.source(index)}: {text}{by_rule(self.timeline, index)}", self.step, []
        origin = "is derived from" if constraint.parents else initial_cube_claim(self.timeline.event(constraint.step))
        parents = [_WhyQuestion(False, parent) for parent in dict.fromkeys(constraint.parents)]
        return f"{name}: {text} {origin}", constraint.step, parents
