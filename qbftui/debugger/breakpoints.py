"""Conditions to stop at."""

import re
from typing import NamedTuple

from qbftui.debugger.timeline import ASSIGNING, Timeline
from solvers.engines.events import KINDS
from solvers.errors import QbfError
from solvers.formula import Formula
from solvers.text import quoted

_CONDITION = re.compile(r"(var|variable|lit|literal|clause|kind|event|depth|step)\s*[:= ]\s*(.+)", re.IGNORECASE)
_FULL_WORDS = {"var": "variable", "lit": "literal", "event": "kind"}
USAGE = "Try a name, -name, name=1, clause:3, kind:conflict, depth:4 or step:100."


class BadCondition(QbfError):
    """A breakpoint cannot be understood."""


class Breakpoint(NamedTuple):
    subject: str
    value: int | str

    @staticmethod
    def parse(text: str, formula: Formula) -> "Breakpoint":
        text = text.strip()
        if not (match := _CONDITION.fullmatch(text)):
            return Breakpoint("kind", text) if text in KINDS else _on_literal(text, formula)
        subject, word = _FULL_WORDS.get(match[1].lower(), match[1].lower()), match[2]
        if subject == "kind":
            return Breakpoint(subject, word.lower())
        if subject in ("variable", "literal"):
            literal = int(_on_literal(word, formula).value)
            return Breakpoint(subject, abs(literal) if subject == "variable" else literal)
        if not word.isdecimal() or len(word) > 18:
            raise BadCondition(f"{subject} needs a number, not {quoted(word)}.")
        return Breakpoint(subject, int(word))

    def show(self, formula: Formula) -> str:
        if isinstance(self.value, int) and self.subject in ("variable", "literal"):
            return formula.name(self.value) if self.subject == "variable" else formula.show_value(self.value)
        return str(self.value) if self.subject == "kind" else f"{self.subject} {self.value}"

    def hits(self, timeline: Timeline, step: int) -> bool:
        if self.subject == "step":
            return step == self.value
        if self.subject == "depth":
            return timeline.tree.depth_at(step) == self.value != timeline.tree.depth_at(step - 1)
        event = timeline.event(step)
        if self.subject == "kind":
            return event.kind == self.value
        if self.subject == "clause":
            parents = event.data.get("parents", ()) if event.kind == "learn" else ()
            return int(self.value) - 1 in (event.clause, *parents)
        literals = event.literals if self.subject == "literal" else map(abs, event.literals)
        return event.kind in ASSIGNING and self.value in literals


def _on_literal(word: str, formula: Formula) -> Breakpoint:
    name, _, value = word.replace(" ", "").rpartition("=")
    if literal := formula.find_literal(word):
        return Breakpoint("literal" if literal < 0 or word.startswith("+") else "variable", literal)
    if value in ("0", "1") and (literal := formula.find_literal(name)):
        return Breakpoint("literal", literal if value == "1" else -literal)
    raise BadCondition(f"{quoted(word)} is no variable of this formula. {USAGE}")
