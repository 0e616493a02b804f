"""A puzzle: a formula with a story."""

from collections.abc import Callable, Container, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from puzzles.board import Board
from puzzles.toml_reader import TomlTable
from solvers.formula import Formula, Player

KINDS = ("play", "strategy", "repair", "proof")
"""A puzzle of the kind `play` is a game. Each other kind has a row in `qbftui/playing/attempts.py`."""
MOST_CHOICES = 4


class Coaching(NamedTuple):
    """Advice to show once all of `when` hold: `name` for a variable that is set, or `name=0` or `name=1`."""

    when: tuple[str, ...]
    say: str

    def applies(self, formula: Formula, true: Container[int]) -> bool:
        """Return whether the true literals meet all of the conditions."""
        for condition in self.when:
            name, _, value = condition.partition("=")
            variable = formula.find_literal(name) or 0
            if not ((variable in true and value != "0") or (-variable in true and value != "1")):
                return False
        return True


class Prediction(NamedTuple):
    """A question on what an algorithm does next. `answer` counts from 1."""

    ask: str
    choices: tuple[str, ...]
    answer: int
    because: str


@dataclass(frozen=True)
class Puzzle:
    """A puzzle's texts and settings.

    `address` is what `qbftui play` takes to open it again. `load` reads the formula, and its board if any.
    """

    id: str
    address: str
    title: str
    load: Callable[[], tuple[Formula, Board | None]] = field(repr=False, compare=False)
    story: str = ""
    hint: str = ""
    lesson: str = ""
    side: Player | None = None
    truth: bool | None = None
    difficulty: int | None = None
    engine: str | None = None
    shows_graph: bool = False
    coach: tuple[Coaching, ...] = ()
    recipe: Mapping[str, Any] = field(default_factory=dict, repr=False, compare=False)
    """The family and the parameters that make its formula, if any do."""
    file: Path | None = None
    """The file that the manifest names for its formula, if it names one."""
    picture: Path | None = None
    kind: str = "play"
    assist: bool = False
    """Whether the screen gives its help for free, as in the first lessons."""
    by_hand: bool = False
    """Whether the screen leaves forced moves to the players, as in a lesson that comes before propagation."""
    retired: bool = False
    """It opens by its address, and is neither listed nor part of the course."""
    rules: str = ""
    """The rules of its game, which stay on the screen."""
    predictions: tuple[Prediction, ...] = ()
    task: TomlTable = field(default_factory=lambda: TomlTable({}, Path(), version=2), repr=False, compare=False)
    """What a kind other than `play` asks for. That kind reads it."""

    @property
    def set_name(self) -> str:
        return self.id.rpartition("/")[0]

    @property
    def name(self) -> str:
        """The part of its id after the set's name."""
        return self.id.rpartition("/")[2]

    @property
    def is_bundled(self) -> bool:
        """Whether it comes with qbftui, and not from a user's folder."""
        return self.address == self.id

    @property
    def is_lesson(self) -> bool:
        """Whether it is a lesson of the bundled tutorial, where help costs the star only until the user restarts."""
        return self.is_bundled and self.set_name == "tutorial"

    @property
    def dots(self) -> str:
        """The difficulty, as in `●●○○○`."""
        return ("●" * self.difficulty).ljust(5, "○") if self.difficulty else " " * 5

    def mentions(self, words: str) -> bool:
        """Return whether each of these words occurs in the puzzle's id, title or story, in any letter case."""
        text = f"{self.id} {self.title} {self.story}".casefold()
        return all(word in text for word in words.casefold().split())

    def coaching(self, formula: Formula, true: Container[int]) -> str:
        """Return the last piece of advice whose conditions hold, or nothing."""
        return next((line.say for line in reversed(self.coach) if line.applies(formula, true)), "")


class PuzzleSet(NamedTuple):
    name: str
    title: str
    description: str
    puzzles: tuple[Puzzle, ...]
    retired: tuple[Puzzle, ...] = ()
