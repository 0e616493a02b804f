"""Breakpoints: conditions on a run's steps at which to stop."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field

from qbftui.debugger.citations import block_of, cited_constraints, rule_title
from qbftui.debugger.timeline import Timeline
from solvers.errors import QbfError
from solvers.formula import Formula, Outline, Rule, Value
from solvers.notation.errors import closest
from solvers.runs.events import ASSIGNMENTS, KINDS
from solvers.text import listed, quoted

_SUBJECTS = "var|variable|lit|literal|clause|rule|block|kind|event|depth|step"
_CONDITION = re.compile(rf"({_SUBJECTS})\s*[:= ]\s*(.+)", re.IGNORECASE)
USAGE = "Try a name, -name, name=VALUE, rule:NAME, clause:3, block:2, kind:conflict, depth:4 or step:100."


class BadCondition(QbfError):
    """A breakpoint cannot be understood."""


@dataclass(frozen=True)
class Breakpoint:
    """A condition on a step, with its label. `doubt` is a warning that it may never hold."""

    label: str
    hits: Callable[[Timeline, int], bool] = field(compare=False)
    """Whether it stops at a step."""
    doubt: str = field(default="", compare=False)
    """Why it may never do so."""

    @staticmethod
    def parse(text: str, formula: Formula, outline: Outline | None = None) -> Breakpoint:
        """Read a breakpoint as the user typed it, such as `a=1`, `clause:3` or `kind:conflict`."""
        text, outline = text.strip(), outline or Outline()
        if not (match := _CONDITION.fullmatch(text)):
            return on_kind(text) if text in KINDS else _on_name(text, formula, outline)
        subject, word = match[1].lower(), match[2]
        if subject in ("kind", "event"):
            return on_kind(word.lower())
        if subject == "rule":
            return _on_rule_named(word, outline)
        if subject in ("var", "variable", "lit", "literal"):
            return _on_name(word, formula, outline, either_sign=subject.startswith("var"))
        if not word.isdecimal() or len(word) > 18:
            raise BadCondition(f"{subject} needs a number, not {quoted(word)}.")
        if subject == "block" and not 0 < int(word) <= len(formula.prefix.blocks):
            raise BadCondition(f"the blocks are numbered from 1 to {len(formula.prefix.blocks)}.")
        return {"clause": on_clause, "block": on_block, "depth": on_depth, "step": on_step}[subject](int(word))


def on_step(number: int) -> Breakpoint:
    return Breakpoint(f"step {number}", lambda timeline, step: step == number)


def on_depth(depth: int) -> Breakpoint:
    """Return a breakpoint on each step at which the search tree arrives at this depth."""

    def hits(timeline: Timeline, step: int) -> bool:
        return timeline.tree.depth_at(step) == depth != timeline.tree.depth_at(step - 1)

    return Breakpoint(f"depth {depth}", hits)


def on_kind(kind: str) -> Breakpoint:
    """Return a breakpoint on a kind of event. A recording from another solver may have kinds of its own."""
    doubt = "" if kind in KINDS else _doubt_about(kind)
    return Breakpoint(kind, lambda timeline, step: timeline.event(step).kind == kind, doubt)


def _doubt_about(kind: str) -> str:
    """Return the warning that no built-in engine has this kind of event."""
    meant = closest(kind, KINDS)
    advice = f"Did you mean {quoted(meant)}?" if meant else f"They tell of {listed(KINDS, 7)}."
    return f"No built-in engine has the kind {quoted(kind)}. {advice}"


def on_block(number: int) -> Breakpoint:
    """Return a breakpoint on the events of a quantifier block, counted from 1."""

    def hits(timeline: Timeline, step: int) -> bool:
        return block_of(timeline.event(step), timeline.formula) == number - 1

    return Breakpoint(f"block {number}", hits)


def on_clause(number: int) -> Breakpoint:
    """Return a breakpoint on the events that derive or cite the constraint with this number, counted from 1."""

    def hits(timeline: Timeline, step: int) -> bool:
        event = timeline.event(step)
        own = () if event.clause is None else (event.clause,)
        return number in map(timeline.number, (*own, *cited_constraints(event)))

    return Breakpoint(f"clause {number}", hits)


def on_rules(name: str, rules: Iterable[Rule]) -> Breakpoint:
    """Return a breakpoint on the events that cite a clause or a gate of these rules."""
    clauses: set[int] = set()
    gates: set[int] = set()
    for rule in rules:
        clauses.update(rule.clauses)
        gates.update(rule.gates)

    def hits(timeline: Timeline, step: int) -> bool:
        event = timeline.event(step)
        return not (clauses.isdisjoint(cited_constraints(event)) and gates.isdisjoint(event.data.get("gates", ())))

    return Breakpoint(f"rule {name}", hits)


def on_variables(name: str, variables: Iterable[int]) -> Breakpoint:
    """Return a breakpoint on each step that sets one of these variables, or resolves on it in a proof."""
    wanted = frozenset(variables)

    def hits(timeline: Timeline, step: int) -> bool:
        event = timeline.event(step)
        touched = event.literals if event.kind in ASSIGNMENTS else event.data.get("pivots", ())
        return not wanted.isdisjoint(map(abs, touched))

    return Breakpoint(name, hits)


def _on_literal(literal: int, formula: Formula) -> Breakpoint:
    """Return a breakpoint on each step that makes this literal true."""

    def hits(timeline: Timeline, step: int) -> bool:
        event = timeline.event(step)
        return event.kind in ASSIGNMENTS and literal in event.literals

    return Breakpoint(formula.show_value(literal), hits)


def _on_option(value: Value, label: str) -> Breakpoint:
    """Return a breakpoint on each step that completes this option of a value."""
    if not value.labelled(label):
        labels = listed([option.label for option in value.options[:7]], total=len(value.options))
        raise BadCondition(f"{value.name} cannot be {quoted(label)}. It is one of {labels}.")
    variables = frozenset(value.variables)

    def is_spelled(timeline: Timeline, step: int) -> bool:
        return value.option({literal for literal, _ in timeline.trail(step)}) == value.labelled(label)

    def hits(timeline: Timeline, step: int) -> bool:
        event = timeline.event(step)
        if event.kind not in ASSIGNMENTS or variables.isdisjoint(map(abs, event.literals)):
            return False
        return is_spelled(timeline, step) and not is_spelled(timeline, step - 1)

    return Breakpoint(f"{value.name} = {label}", hits)


def _on_name(word: str, formula: Formula, outline: Outline, either_sign: bool | None = None) -> Breakpoint:
    """Return a breakpoint on a variable, a literal or a value.

    A value comes before `x7`, which may only look like a variable's number, but not before a variable's name.
    """
    name, _, label = (part.strip() for part in word.rpartition("="))
    taken = set(formula.names.values())
    values = {value.name: value for value in outline.values if value.name not in taken}
    if word in values:
        return on_variables(word, values[word].variables)
    if name in values:
        return _on_option(values[name], label)
    if literal := formula.find_literal(word):
        has_sign = literal < 0 or word.startswith("+")
    elif label in ("0", "1") and (literal := formula.find_literal(name)):
        literal, has_sign = literal if label == "1" else -literal, True
    elif name and formula.find_literal(name):
        raise BadCondition(f"{name} cannot be {quoted(label)}. It is 0 or 1.")
    else:
        raise BadCondition(f"{quoted(word)} is no variable of this formula. {USAGE}")
    if either_sign or (either_sign is None and not has_sign):
        return on_variables(formula.name(literal), [abs(literal)])
    return _on_literal(literal, formula)


def _on_rule_named(name: str, outline: Outline) -> Breakpoint:
    """Return a breakpoint on the rules or the section of this name, or else on all whose names contain it."""
    name = name.strip("\"'")
    wanted = name.casefold()
    titles = [(rule, rule_title(rule).casefold()) for rule in outline.rules]
    named = [rule for rule, title in titles if wanted in (title, rule.name.casefold(), rule.section.casefold())]
    rules = named or [rule for rule, title in titles if wanted in title]
    if not (wanted and rules):
        raise BadCondition(f"no rule has {quoted(name)} in its name. `qbftui outline` lists them.")
    return on_rules(name, rules)
