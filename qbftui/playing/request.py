"""A game as the user asked for it, and the files that this names."""

import os
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from puzzles.board import Board
from puzzles.puzzle import Puzzle
from qbftui.game.game import GameState
from qbftui.game.setup import DEFAULT_THINK
from qbftui.sources import Opened, open_source
from solvers.errors import InputError, located
from solvers.files.input import DEFAULT_SIZE_LIMIT, Progress, source_name
from solvers.formula import Formula
from solvers.strategy.strategy import Strategy
lazy from puzzles.board_file import open_board
lazy from puzzles.pictures.lookup import find_picture
lazy from puzzles.pictures.picture import Picture
lazy from solvers.checking.strategy_files import load_strategy
lazy from solvers.formats.assertions import Assertion, load_assertions
lazy from solvers.outline.files.reader import with_outline_file
lazy from solvers.strategy.checker import find_illegal_move


@dataclass(frozen=True)
class Request:
    """The arguments of `qbftui play`."""

    source: str
    side: str | None = None
    opponent: str = "perfect"
    certificate: str | None = None
    assertions: str | None = None
    seed: int = 0
    think: float = DEFAULT_THINK
    propagate: bool = True
    size_limit: int = DEFAULT_SIZE_LIMIT
    board: str | None = None
    outline: str | None = None
    assist: bool | None = None
    """None leaves it to the puzzle. For a file of the user's own it is on."""

    @cached_property
    def is_piped(self) -> bool:
        return self.source == "-" or (os.path.exists(self.source) and not os.path.isfile(self.source))

    @property
    def files(self) -> dict[str, str]:
        """The paths of the existing files that the request names, by field."""
        named = {field: getattr(self, field) for field in ("source", "certificate", "assertions", "board", "outline")}
        return {field: path for field, path in named.items() if path and os.path.isfile(path)}

    def for_another_puzzle(self) -> Request:
        """Return a request with the same opponent and limits, without the options that belong to this formula."""
        return replace(self, side=None, certificate=None, assertions=None, board=None, outline=None)

    def file_stamps(self) -> list[tuple[int, int]]:
        """Return each file's modification time and size, by which an edit is noticed."""
        try:
            return [(status.st_mtime_ns, status.st_size) for status in map(os.stat, self.files.values())]
        except OSError:
            return []


class Loaded(NamedTuple):
    game: GameState
    puzzle: Puzzle | None
    assertions: "list[Assertion]"  # noqa: UP037 (without the quotes, NamedTuple would import it at once)
    picture: "Picture | None" = None  # noqa: UP037


def load_game(request: Request, progress: Progress | None = None, opened: Opened | None = None) -> Loaded:
    """Read the files that a request names, and set up its game. `opened` is the formula, if already read."""
    formula, board, puzzle = opened or open_source(request.source, request.size_limit, progress)
    if request.board:
        formula, board = open_board(Path(request.board), formula)
    if request.outline:
        formula = with_outline_file(formula, request.outline)
    opponent = _given_strategy(request, formula) if request.certificate else request.opponent
    side = request.side or (puzzle.side if puzzle and not request.certificate else None)
    game = GameState(
        formula, side, opponent, seed=request.seed, think=request.think, propagate=request.propagate, board=board
    )
    return Loaded(game, puzzle, _assertions(request, formula), _picture(formula, board, puzzle))


def _picture(formula: Formula, board: Board | None, puzzle: Puzzle | None) -> Picture | None:
    if not (board or puzzle):
        return None
    return find_picture(formula, board, puzzle)


def _assertions(request: Request, formula: Formula) -> list[Assertion]:
    if not request.assertions:
        return []
    return load_assertions(request.assertions, formula)


def _given_strategy(request: Request, formula: Formula) -> Strategy:
    """Load the strategy to play against. Raise an `InputError` if it is illegal or is for the user's side."""
    assert request.certificate
    strategy = load_strategy(request.certificate, formula, request.size_limit)
    name = source_name(request.certificate)
    if flaw := find_illegal_move(formula, strategy):
        raise InputError(located(name, None, f"this strategy cannot be played: {flaw.message}."))
    if request.side in (strategy.player, "both"):
        advice = f"Play --as {strategy.player.opponent}, or leave --as out."
        raise InputError(located(name, None, f"this strategy is {strategy.player.symbol}'s. {advice}"))
    return strategy
