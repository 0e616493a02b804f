"""A puzzle's questions about what an algorithm does next, and the user's answers to them."""

import re
from collections.abc import Sequence

from puzzles.puzzle import Prediction
from solvers.errors import QbfError
from solvers.formula import Formula

_VALUE = re.compile(r"(\w+) = ([01])\b")


class Quiz:
    """A puzzle's questions, which are asked one by one, and the answers given so far."""

    def __init__(self, predictions: Sequence[Prediction] = ()) -> None:
        self.predictions = predictions
        self.answers: list[int] = []

    @property
    def question(self) -> Prediction | None:
        """The open question, or None once all are answered."""
        return self.predictions[len(self.answers)] if len(self.answers) < len(self.predictions) else None

    def answer(self, number: int) -> bool:
        """Answer the open question with a choice, counted from 1. Return whether it was right."""
        if not (question := self.question):
            raise QbfError("there is nothing left to predict.")
        if not 1 <= number <= len(question.choices):
            raise QbfError(f"predict by a number from 1 to {len(question.choices)}.")
        self.answers.append(number)
        return number == question.answer

    def supposed(self, formula: Formula) -> tuple[int, ...]:
        """Return the literals that the open question names, as in `a = 0`. A variable takes its last value."""
        values = dict(_VALUE.findall(self.question.ask if self.question else ""))
        named = ((formula.find_literal(name), value) for name, value in values.items())
        return tuple(literal if value == "1" else -literal for literal, value in named if literal)

    def verdict(self) -> str:
        """Return a sentence that says whether the latest answer was right, and why."""
        if not self.answers:
            return ""
        last = self.predictions[len(self.answers) - 1]
        head = "Right" if self.answers[-1] == last.answer else f"No. The answer: {last.choices[last.answer - 1]}"
        return f"{head}. {last.because}".rstrip()

    def lines(self) -> list[str]:
        """Return the open question and its choices, as `--plain` prints them."""
        if not (question := self.question):
            return []
        choices = (f"  predict {number}: {choice}" for number, choice in enumerate(question.choices, 1))
        return [question.ask, *choices]
