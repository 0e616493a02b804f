"""What passes between the front ends and the engine's process. Plain data, so that they need import no engine."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

from qbftui.game.moves import Move
from qbftui.game.position import Literals
from solvers.formula import Player
from solvers.strategy_text.readable import Reading

Check = Literal["checked", "not checked", "rejected", "too large to write out"]


class Judgement(NamedTuple):
    """The proved `winner` of a position, or None with the reason in `doubt`. `move` wins, if the winner is to move."""

    winner: Player | None
    engine: str
    move: tuple[int, ...] | None = None
    doubt: str = ""


class ToldMove(NamedTuple):
    player: Player
    words: str


class StrategyBranch(NamedTuple):
    """A row of a strategy's tree: `moves` are made once the opponent has played `condition`.

    With `wins` they end the game. An example stands for more of the opponent's moves than can be listed.
    """

    indent: int
    condition: Literals
    moves: tuple[ToldMove, ...]
    wins: bool
    is_example: bool = False


class StrategyReport(NamedTuple):
    """A strategy for the screen. `readings` are of the moves that have a short rule, and `tree` covers the rest.

    Readings can be many, so they are left out for someone who has the same `edition` already.
    """

    player: Player
    engine: str
    check: Check
    edition: int
    readings: list[Reading] | None
    tree: Sequence[StrategyBranch] = ()


class Reply(NamedTuple):
    """A move from an engine. If it is only a guess, `note` says so and why."""

    literals: Literals
    note: str = ""


class Hint(NamedTuple):
    """The stages of a hint, and the move that it leads to. That move is sure to win only if `proven`."""

    stages: tuple[str, ...]
    move: Literals
    proven: bool


class Reviewed(NamedTuple):
    """A move, and who could force a win after it, if that is known. `mistake` is set if it threw a win away."""

    number: int
    """Its place among the game's moves."""
    move: Move
    shown: str
    winner: Player | None
    mistake: str = ""


class MoveReason(NamedTuple):
    """A proved sentence on a move of a lost game, and the labels of the winner's moves that it names as threats."""

    sentence: str = ""
    threats: tuple[str, ...] = ()


class LosingMove(NamedTuple):
    """The index of the last move that a player made from a won position. It is None if there was no such move.

    If a position could not be solved, the index is None too, and `doubt` says why.
    """

    number: int | None
    doubt: str = ""
    reasons: tuple[tuple[int, MoveReason], ...] = ()
    """The indices of the moves from the losing one on, each with why it wins or how it is punished."""


class AssertionReport(NamedTuple):
    """The result of checking assertions. `holds` is None if unsettled. If it is false, `play` breaks one."""

    holds: bool | None
    lines: list[str]
    play: Literals = ()
