"""Events as plain sentences, in the user's names."""

from collections import Counter
from collections.abc import Collection, Sequence
from itertools import groupby
from typing import NamedTuple

from qbftui.debugger.outcome import TRUTH_WORDS
from qbftui.debugger.timeline import Timeline
from solvers.formula import Player
from solvers.outline.statements import is_small
from solvers.outline.wording import plays
from solvers.runs.events import Event, EventKind, spell_out
from solvers.text import counted, listed
lazy from qbftui.debugger.citations import rule_title

_MOST_LITERALS = 12
_MOVES = (EventKind.FORCE, EventKind.INFER, EventKind.EXPAND)


class Mark(NamedTuple):
    """A literal in a line of a derivation, by its character offsets. It is struck out, or else it is the pivot."""

    start: int
    end: int
    is_struck: bool


class Because(NamedTuple):
    """A line of an answer to "why?". It explains the nearest line above it that has a smaller `depth`."""

    depth: int
    text: str
    step: int
    marks: tuple[Mark, ...] = ()

    def after(self, prefix: str) -> Because:
        """Return this line with more text in front."""
        marks = (Mark(start + len(prefix), end + len(prefix), is_struck) for start, end, is_struck in self.marks)
        return self._replace(text=prefix + self.text, marks=tuple(marks))


def show_values(timeline: Timeline, literals: Collection[int], most: int = 6) -> str:
    return plays.show_values(timeline.formula, timeline.outline, literals, most)


def rule_name(timeline: Timeline, index: int) -> str:
    """Return the rule that a clause is part of, unless that says no more than the clause does."""
    rule = timeline.outline.rule_of.get(index)
    if not rule:
        return ""
    is_titled = rule.section or index in timeline.formula.stated.rule_of
    return rule_title(rule) if is_titled or (len(rule.clauses) > 1 and not is_small(timeline.formula)) else ""


def by_rule(timeline: Timeline, index: int) -> str:
    """Return `, of "rule"` to append to a clause, or "" if its rule is not worth naming."""
    name = rule_name(timeline, index)
    return f', of "{name}"' if name else ""


def label(timeline: Timeline, index: int) -> str:
    """Return a constraint's name, such as `clause 3`, `learned clause 12` or `cube 13`."""
    if index < len(timeline.formula.clauses):
        return f"clause {index + 1}"
    return f"{'cube' if timeline.constraint(index).is_cube else 'learned clause'} {timeline.number(index)}"


def body(timeline: Timeline, index: int, most: int = _MOST_LITERALS) -> str:
    """Return a constraint's literals as text, at most `most` of them."""
    constraint = timeline.constraint(index)
    if timeline.formula.domains and not constraint.is_cube:
        return timeline.formula.show_clause(constraint.literals, most)
    words = [*map(timeline.show_literal, constraint.literals[:most])]
    if len(constraint.literals) > most:
        words.append("…")
    joint, empty = (" ∧ ", "⊤") if constraint.is_cube else (" ∨ ", "⊥")
    return joint.join(words) or empty


def sentence(timeline: Timeline, step: int) -> str:
    """Return the sentence that says what happened at a step."""
    if step == 0:
        return f"{timeline.engine} is about to start"
    event = timeline.event(step)
    formula, note = timeline.formula, spell_out(event.note, timeline.formula)
    aside = f" ({note})" if note else ""
    rule = "" if event.clause is None or is_small(formula) else by_rule(timeline, event.clause)
    values = show_values(timeline, event.literals) if event.kind in _MOVES else ""
    match event.kind, event.clause:
        case EventKind.DECIDE, _:
            return _decision(timeline, event.literals) + aside
        case EventKind.FORCE, int(index):
            return f"{values} is forced by {label(timeline, index)}: {body(timeline, index)}{rule}{aside}"
        case EventKind.INFER, _:
            return f"{values} follows{aside}"
        case ((EventKind.CONFLICT | EventKind.SOLUTION) as kind, int(index)):
            verb = "is lost" if kind == EventKind.CONFLICT else "holds"
            return f"{kind}: {label(timeline, index)} {verb}: {body(timeline, index)}{rule}{aside}"
        case EventKind.CONFLICT, None:
            return f"conflict: {note or '∀ wins here'}"
        case EventKind.SOLUTION, None:
            return f"solution: {note or 'every clause is satisfied'}"
        case EventKind.BACKTRACK, _:
            return _backtrack(timeline, step, event, note)
        case EventKind.LEARN, int(index):
            parents = [str(timeline.number(parent)) for parent in event.data.get("parents", ())]
            origin = f"from {listed(parents, 4)}" if parents else f"which {initial_cube_claim(event)}"
            return f"learn {label(timeline, index).removeprefix('learned ')}: {body(timeline, index)}, {origin}{aside}"
        case EventKind.EXPAND, _ if event.literals and "block" in event.data:
            expander = formula.prefix.owner(event.literals[0]).opponent.symbol
            return f"{expander} expands block {event.data['block'] + 1} by the counter-move {values}"
        case EventKind.REFINE, _ if rules := _rules_refined(timeline, event):
            return f"block {event.data['block'] + 1} is refined by {rules}"
        case EventKind.RULE, _:
            return f"rule for {Player(event.data['player']).symbol}: {rule_text(timeline, event)}"
        case EventKind.RESULT, _:
            truth = event.data.get("truth")
            return f"no verdict{aside}" if truth is None else f"the formula is {TRUTH_WORDS[truth]}{aside}"
    return note or event.kind


def _decision(timeline: Timeline, literals: Sequence[int]) -> str:
    """Return who tries these values. A candidate of `expansion` also plans answers to the opponent's later moves."""
    owner = timeline.formula.prefix.owner
    player, text = owner(literals[0]), ""
    for mover, turn in groupby(literals, key=owner):
        values = show_values(timeline, [*turn])
        text += values if mover is player else f"; after {mover.symbol}'s {values}, then "
    return f"{player.symbol} tries {text.removesuffix(', then ')}"


def check_summary(timeline: Timeline) -> str:
    """Return a sentence on what the check of a recording found, or "" if there is no report."""
    if not (report := timeline.report):
        return ""
    if report.fault:
        truth = "" if report.truth is None else f". The formula is {TRUTH_WORDS[report.truth]}"
        return f"step {report.fault.step} is unsound: {spell_out(report.fault.reason, timeline.formula)}{truth}"
    if report.unchecked:
        steps = f"{'step' if len(report.unchecked) == 1 else 'steps'} {listed([*map(str, report.unchecked)], 5)}"
        return f"no step was found unsound. Left unchecked: {steps}"
    if report.excused:
        step, reason = report.excused[0]
        beyond = f"the textbook's rules do not allow {len(report.excused):,} of the {counted(report.steps, 'step')}"
        return f"no step changes who wins, but {beyond}. At step {step}, {spell_out(reason, timeline.formula)}"
    return f"checked {counted(report.steps, 'step')}: none is unsound"


def _rules_refined(timeline: Timeline, event: Event) -> str:
    """Return what a refinement rests on by its rules, as in `8 clauses of "O moves"`, in a large formula."""
    clauses = event.data.get("clauses")
    if not clauses or "block" not in event.data or is_small(timeline.formula):
        return ""
    names = Counter(rule_name(timeline, index) for index in clauses)
    commonest = names.most_common(1)[0][0]
    others = f" and {counted(len(names) - 1, 'other rule')}" if len(names) > 1 else ""
    return commonest and f'{counted(len(clauses), "clause")} of "{commonest}"{others}'


def initial_cube_claim(event: Event) -> str:
    """Return the words that say why a cube without parents holds."""
    return "is taken as given" if event.data.get("assumed") else "satisfies every clause"


def rule_text(timeline: Timeline, event: Event) -> str:
    """Return a strategy's rule as text, such as `when a, play x = 1`."""
    when = spell_out(event.note, timeline.formula)
    return f"{'' if when in ('', 'always') else f'when {when}, '}play {show_values(timeline, event.literals)}"


def _backtrack(timeline: Timeline, step: int, event: Event, note: str) -> str:
    """Return the sentence for a backtrack: who won the branch, the new depth, and how much is undone."""
    undone = counted(timeline.sizes[step - 1] - timeline.sizes[step], "literal")
    if note:
        return f"{note}, undoing {undone}"
    winner = event.data.get("winner")
    outcome = f"{Player(winner).symbol} wins this branch; " if winner else ""
    return f"{outcome}back to depth {timeline.tree.depth_at(step)}, undoing {undone}"
