"""What the puzzles in which the user writes have in common: a formula, a model answer, and a way to judge a text."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar, Literal

from qbftui.course.task_moves import TaskMove, moves_of
from solvers.formula import EXISTS, FORALL, Formula, Outline, Player, Rule
from solvers.notation.errors import NotationError
from solvers.notation.printer import show_string
from solvers.outline.wording.broken_rule import broken_rule
from solvers.runs.run import Limits


def _printed(rule: Rule) -> str:
    """Return a rule in the notation if it was written so, and otherwise its name."""
    if not rule.holds:
        return f"let {rule.text}" if rule.text else rule.name
    keyword = "rule" if rule.duty is EXISTS else "assume"
    return f"{keyword}: {rule.text}" if rule.name == rule.text else f"{keyword} {show_string(rule.name)}: {rule.text}"


@dataclass(frozen=True)
class TaskFormula:
    """A formula, with the rules and the moves in which a puzzle speaks of it."""

    formula: Formula
    outline: Outline
    written: tuple[str, ...] = ()
    """Each rule as its author spelled it, where that matters."""
    helpers: frozenset[int] = frozenset()
    """The variables that are not shown as moves."""

    @cached_property
    def statements(self) -> tuple[str, ...]:
        """A line for each rule."""
        return self.written or tuple(map(_printed, self.outline.rules))

    @cached_property
    def moves(self) -> list[TaskMove]:
        return moves_of(self.formula, self.outline, self.helpers)

    def consequences(self, play: tuple[int, ...]) -> set[int]:
        """Return the literals of a play, with the values of the gates that follow from it."""
        return self.formula.circuit.evaluate(play) if self.formula.circuit else set(play)

    def winner(self, play: tuple[int, ...]) -> Player:
        """Return who wins a complete play."""
        true = self.consequences(play)
        return EXISTS if all(not true.isdisjoint(clause) for clause in self.formula.clauses) else FORALL

    def broken(self, play: tuple[int, ...]) -> Rule | None:
        """Return the rule whose breach decides a play, or None."""
        broken = broken_rule(self.formula, self.outline, play)
        return broken.rule if broken else None

    def ending(self, play: tuple[int, ...]) -> str:
        """Return a sentence on the result of a complete play, such as `∀ wins: ∃ breaks “stay dry”`."""
        winner, rule = self.winner(play), self.broken(play)
        if rule:
            return f"{winner.symbol} wins: {winner.opponent.symbol} breaks “{rule.name}”"
        return "∃ wins: no rule is broken" if winner is EXISTS else "∀ wins"


@dataclass(frozen=True)
class AnswerVerdict:
    """The verdict on an answer. `readable` means that its notation is right and that it has not been tested."""

    kind: Literal["unreadable", "readable", "wrong", "right"]
    message: str = ""
    line: int = 0
    column: int = 0
    """Where in the text the mistake is, from 1, if it has a place."""
    size: int | None = None
    play: tuple[int, ...] = ()
    """What shows that the text is wrong."""
    model: TaskFormula | None = None
    """The formula that the text makes, if it makes one. The play is then one of that formula."""

    @property
    def words(self) -> str:
        """The message as a sentence, with its place."""
        if self.line:
            return f"Line {self.line}, column {self.column}: {self.message}"
        return self.message[:1].upper() + self.message[1:]


class Task:
    """What a puzzle asks the user to write, and how an answer is judged.

    A subclass is made from the puzzle and its formula. It must pickle, since answers are judged in a child process.
    """

    instruction: ClassVar[str] = ""
    """A sentence that tells the user what to write."""
    reference: ClassVar[Sequence[tuple[str, str]]] = ()
    """Examples of what may be written, each with its meaning."""
    notes: ClassVar[Sequence[str]] = ()
    """Paragraphs for the help, on how an answer is judged."""
    unit: ClassVar[str] = "symbol"
    """What an answer's size counts."""

    model: TaskFormula
    start: str
    """The text that the editor holds at first."""
    answer: str
    """The model answer, or nothing if the puzzle has none."""
    smallest: int | None = None
    """The size of the smallest known answer, where size counts."""

    def check(self, text: str) -> AnswerVerdict:
        """Read an answer without testing it. Raise a `NotationError` for a mistake."""
        raise NotImplementedError

    def test(self, text: str, limits: Limits) -> AnswerVerdict:
        """Judge whether an answer is right. Raise a `NotationError` for a mistake, or `LimitReached`."""
        raise NotImplementedError

    def judge(self, text: str, limits: Limits | None) -> AnswerVerdict:
        """Test an answer, or without `limits` only read it. A mistake in its notation becomes a verdict."""
        try:
            return self.test(text, limits) if limits else self.check(text)
        except NotationError as error:
            return AnswerVerdict("unreadable", error.problem, error.line, error.column)
