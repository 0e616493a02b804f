"""How a screen asks for another. The app answers these messages, so no screen imports the app or a fellow screen."""

from dataclasses import dataclass

from textual.message import Message

from puzzles.puzzle import Puzzle
from qbftui.playing.request import Request
from qbftui.playing.session import Session
from solvers.formula import Formula


@dataclass
class OpenGame(Message):
    """Asks the app to open a game.

    `words` are shown when it opens. With `in_place` it replaces the screen that asks.
    """

    session: Session
    words: str = ""
    in_place: bool = False
    is_saved: bool = True


@dataclass
class OpenPuzzle(Message):
    puzzle: Puzzle
    request: Request
    in_place: bool = False


@dataclass
class OpenNextPuzzle(Message):
    after: Puzzle
    request: Request


@dataclass
class OpenTrace(Message):
    formula: Formula
    engine: str | None
