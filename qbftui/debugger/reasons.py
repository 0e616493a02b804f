"""Why? The reasons behind a literal, a conflict or a learned constraint, down to decisions and source lines."""

from typing import NamedTuple

from qbftui.debugger.narration import body, label, sentence, spell_out
from qbftui.debugger.timeline import ASSIGNING, Timeline

_MOST_LINES = 3_000


class Because(NamedTuple):
    """A line of the answer, which explains the nearest line above it with a smaller `depth`."""

    depth: int
    text: str
    step: int


class _Question(NamedTuple):
    """About the literal `number`, or about how the constraint `number` was derived."""

    about_literal: bool
    number: int


def why_step(timeline: Timeline, step: int) -> list[Because]:
    event = timeline.event(step) if step else None
    if event and event.kind in ASSIGNING:
        return why_literal(timeline, event.literals[0], step)
    if event and event.kind == "learn" and event.clause is not None:
        return why_constraint(timeline, event.clause)
    chain = _Chain(timeline, step)
    if event and event.kind in ("conflict", "solution"):
        questions = chain.behind(event.clause) if event.clause is not None else chain.decisions()
        return chain.answer(questions, Because(0, sentence(timeline, step) + chain.source(event.clause), step))
    cause = timeline.previous_of(("conflict", "solution"), step)
    if event and event.kind in ("backtrack", "refine", "rule") and cause:
        below = (line._replace(depth=line.depth + 1) for line in why_step(timeline, cause))
        return [Because(0, sentence(timeline, step), step), *below]
    if event and event.kind == "result" and (last := timeline.previous_of(("learn", "conflict", "solution"), step)):
        return why_step(timeline, last)
    return [Because(0, sentence(timeline, step), step)]


def why_literal(timeline: Timeline, literal: int, step: int) -> list[Because]:
    """For a literal that is on the trail at this step."""
    return _Chain(timeline, step).answer([_Question(True, literal)])


def why_constraint(timeline: Timeline, index: int) -> list[Because]:
    return _Chain(timeline, timeline.constraint(index).step).answer([_Question(False, index)])


class _Chain:
    def __init__(self, timeline: Timeline, step: int) -> None:
        self.timeline = timeline
        self.formula = timeline.formula
        self.step = step
        self.set_at = dict(timeline.trail(step))

    def answer(self, questions: list[_Question], heading: Because | None = None) -> list[Because]:
        lines = [heading] if heading else []
        waiting = [(len(lines), question) for question in reversed(questions)]
        seen: set[_Question] = set()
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
        line = None if index is None else self.formula.line(index)
        return f" (line {line})" if line else ""

    def decisions(self) -> list[_Question]:
        first = {step: literal for literal, step in reversed(self.set_at.items())}
        chosen = (literal for step, literal in sorted(first.items()) if self.timeline.event(step).kind == "decide")
        return [_Question(True, literal) for literal in chosen]

    def behind(self, index: int, before: int | None = None) -> list[_Question]:
        """What made a constraint bite: its literals that were set, and its own derivation."""
        constraint = self.timeline.constraint(index)
        literals = (literal if constraint.is_cube else -literal for literal in constraint.literals)
        limit = before or self.step + 1
        questions = [_Question(True, lit) for lit in literals if self.set_at.get(lit, limit) < limit]
        return [*questions, _Question(False, index)] if constraint.step else questions

    def literal(self, literal: int) -> tuple[str, int, list[_Question]]:
        step = self.set_at[literal]
        event, value = self.timeline.event(step), self.formula.show_value(literal)
        if event.kind == "decide":
            return f"{value} is a decision of {self.formula.prefix.owner(literal).symbol}", step, []
        if event.clause is None:
            return f"{value} follows: {spell_out(event.note, self.formula)}", step, []
        reason = f"{label(self.timeline, event.clause)}{self.source(event.clause)}: {body(self.timeline, event.clause)}"
        return f"{value} is forced by {reason}", step, self.behind(event.clause, step)

    def derivation(self, index: int) -> tuple[str, int, list[_Question]]:
        constraint = self.timeline.constraint(index)
        name, text = label(self.timeline, index), body(self.timeline, index)
        if not constraint.step:
            return f"{name}{self.source(index)}: {text}", self.step, []
        origin = "is derived from" if constraint.parents else "satisfies every clause"
        parents = [_Question(False, parent) for parent in dict.fromkeys(constraint.parents)]
        return f"{name}: {text} {origin}", constraint.step, parents
