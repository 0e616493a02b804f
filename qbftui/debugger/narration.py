"""Events as plain sentences, in the user's names."""

import re

from qbftui.debugger.outcome import RESULT, TRUTH_WORDS
from qbftui.debugger.timeline import Timeline
from qbftui.game.moves import show_values
from solvers.engines.events import Event
from solvers.formula import Formula, Player
from solvers.text import counted, listed

_MENTION = re.compile(r"\{(-?[0-9]{1,18})\}")
_MOST_LITERALS = 12


def spell_out(note: str, formula: Formula) -> str:
    return _MENTION.sub(lambda match: formula.show_literal(int(match[1])), note)


def label(timeline: Timeline, index: int) -> str:
    """`clause 3`, `learned clause 12` or `cube 13`."""
    if index < len(timeline.formula.clauses):
        return f"clause {index + 1}"
    return f"{'cube' if timeline.constraint(index).is_cube else 'learned clause'} {index + 1}"


def body(timeline: Timeline, index: int, most: int = _MOST_LITERALS) -> str:
    constraint = timeline.constraint(index)
    if not constraint.is_cube:
        return timeline.formula.show_clause(constraint.literals, most)
    words = [*map(timeline.formula.show_literal, constraint.literals[:most])]
    return " ∧ ".join([*words, "…"] if len(constraint.literals) > most else words) or "⊤"


def sentence(timeline: Timeline, step: int) -> str:
    if step == 0:
        return f"{timeline.engine} is about to start"
    event = timeline.event(step)
    formula, note = timeline.formula, spell_out(event.note, timeline.formula)
    aside = f" ({note})" if note else ""
    values = show_values(formula, event.literals) if event.kind in ("decide", "force", "infer", "rule") else ""
    match event.kind, event.clause:
        case "decide", _:
            return f"{formula.prefix.owner(event.literals[0]).symbol} tries {values}{aside}"
        case "force", int(index):
            return f"{values} is forced by {label(timeline, index)}: {body(timeline, index)}{aside}"
        case "infer", _:
            return f"{values} follows{aside}"
        case (("conflict" | "solution") as kind, int(index)):
            verb = "is lost" if kind == "conflict" else "holds"
            return f"{kind}: {label(timeline, index)} {verb}: {body(timeline, index)}{aside}"
        case "conflict", None:
            return f"conflict: {note or '∀ wins here'}"
        case "solution", None:
            return f"solution: {note or 'every clause is satisfied'}"
        case "backtrack", _:
            return _backtrack(timeline, step, event, note)
        case "learn", int(index):
            parents = [str(parent + 1) for parent in event.data.get("parents", ())]
            origin = f"from {listed(parents, 4)}" if parents else "which satisfies every clause"
            return f"learn {label(timeline, index).removeprefix('learned ')}: {body(timeline, index)}, {origin}{aside}"
        case "rule", _:
            return f"rule for {Player(event.data['player']).symbol}: {rule_text(formula, event)}"
        case kind, _ if kind == RESULT:
            truth = event.data.get("truth")
            return f"no verdict{aside}" if truth is None else f"the formula is {TRUTH_WORDS[truth]}{aside}"
    return note or event.kind


def rule_text(formula: Formula, event: Event) -> str:
    when = spell_out(event.note, formula)
    return f"{'' if when in ('', 'always') else f'when {when}, '}play {show_values(formula, event.literals)}"


def _backtrack(timeline: Timeline, step: int, event: Event, note: str) -> str:
    undone = counted(timeline.sizes[step - 1] - timeline.sizes[step], "literal")
    if note:
        return f"{note}, undoing {undone}"
    winner = event.data.get("winner")
    outcome = f"{Player(winner).symbol} wins this branch; " if winner else ""
    return f"{outcome}back to depth {timeline.tree.depth_at(step)}, undoing {undone}"
