"""A game as the user asked for it: enough to open it, to open it again after an edit, and to resume it another day."""

import os
from dataclasses import asdict, dataclass, field, fields, replace
from functools import cached_property
from typing import Any
from uuid import uuid4

from puzzles.puzzle import Puzzle
from qbftui.analysis.results import Hint
from qbftui.game.game import Game
from qbftui.game.setup import DEFAULT_THINK
from qbftui.sources import Opened, is_file, open_source
from solvers.errors import InputError, located
from solvers.formats.assertions import Assertion, load_assertions
from solvers.formats.files import DEFAULT_SIZE_LIMIT, Progress, source_name
from solvers.formats.formula_json import formula_from_json, formula_to_json
from solvers.formula import Formula
from solvers.strategy.strategy import Strategy

_MOST_CLAUSES_SAVED = 5_000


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

    @cached_property
    def is_piped(self) -> bool:
        return self.source == "-" or (os.path.exists(self.source) and not os.path.isfile(self.source))


@dataclass
class Sitting:
    """`helped` is set by anything that makes a win count for less: a hint, an undo, a look at the solution."""

    request: Request
    game: Game
    puzzle: Puzzle | None = None
    assertions: list[Assertion] = field(default_factory=list)
    helped: bool = False
    key: str = field(default_factory=lambda: uuid4().hex)

    @staticmethod
    def open(request: Request, progress: Progress | None = None, opened: Opened | None = None) -> "Sitting":
        formula, board, puzzle = opened or open_source(request.source, request.size_limit, progress)
        opponent = _certificate(request, formula) if request.certificate else request.opponent
        side = request.side or (puzzle.side if puzzle and not request.certificate else None)
        game = Game(
            formula, side, opponent, seed=request.seed, think=request.think, propagate=request.propagate, board=board
        )
        assertions = load_assertions(request.assertions, formula) if request.assertions else []
        return Sitting(request, game, puzzle, assertions)

    @property
    def title(self) -> str:
        return self.puzzle.title if self.puzzle else os.path.basename(self.game.formula.source)

    @property
    def is_solved(self) -> bool:
        """Whether the user has won a puzzle from its own side."""
        game, puzzle = self.game, self.puzzle
        return bool(puzzle and game.user and game.winner is game.user and puzzle.side in (None, game.user))

    @property
    def is_clean(self) -> bool:
        return not self.helped and self.game.setup.opponent == "perfect" and not any(m.note for m in self.game.moves)

    def hint_stages(self, hint: Hint) -> list[str]:
        """A puzzle's own hint comes first, while the game can still be won."""
        own = self.puzzle.hint if self.puzzle and hint.proven and self.puzzle.side in (None, self.game.to_move) else ""
        return [own, *hint.stages] if own else [*hint.stages]

    def moves_in_words(self) -> list[list[str]]:
        """By name, so that they survive an edit that renumbers the variables."""
        return [[*map(self.game.formula.show_literal, move.literals)] for move in self.game.moves]

    def replay(self, moves: list[list[str]]) -> int:
        """Says how many of the moves were still legal."""
        find = self.game.formula.find_literal
        return self.game.replay([find(word) or 0 for word in move] for move in moves)

    def reloaded(self, progress: Progress | None = None) -> tuple["Sitting", int]:
        """The same game on the files as they are now, and how many of its moves were kept."""
        if self.request.is_piped:
            raise InputError("this formula did not come from a file, so it cannot be read again.")
        fresh = Sitting.open(self._request_now(), progress)
        puzzle = fresh.puzzle or self.puzzle
        return replace(fresh, puzzle=puzzle, helped=self.helped, key=self.key), fresh.replay(self.moves_in_words())

    def _request_now(self) -> Request:
        return replace(self.request, side=self.game.side, propagate=self.game.propagate)

    def saved(self) -> dict[str, Any] | None:
        """What the store keeps. A piped formula goes along with it, unless it is too large to save on every move."""
        request, formula = self._request_now(), self.game.formula
        if request.is_piped and len(formula.clauses) > _MOST_CLAUSES_SAVED:
            return None
        files = {name: getattr(request, name) for name in ("source", "certificate", "assertions")}
        paths = {name: os.path.abspath(path) for name, path in files.items() if path and path != "-" and is_file(path)}
        if self.puzzle:
            paths["source"] = self.puzzle.address
        data = {"request": asdict(request) | paths, "moves": self.moves_in_words(), "helped": self.helped}
        return data | {"formula": formula_to_json(formula)} if request.is_piped else data

    @staticmethod
    def resumed(data: Any, progress: Progress | None = None) -> tuple["Sitting", int]:
        """A saved game, and how many of its moves were not legal any more."""
        try:
            request = Request(**{each.name: data["request"][each.name] for each in fields(Request)})
            opened = Opened(formula_from_json(data["formula"])) if "formula" in data else None
            sitting = Sitting.open(replace(request, source="-") if opened else request, progress, opened)
            sitting.helped = bool(data["helped"])
            return sitting, len(data["moves"]) - sitting.replay(data["moves"])
        except (KeyError, TypeError, ValueError):
            raise InputError("this saved game is damaged, and cannot be resumed.") from None


def _certificate(request: Request, formula: Formula) -> Strategy:
    from solvers.formats.certificates import load_certificate
    from solvers.strategy.checker import find_illegal_move

    assert request.certificate
    strategy = load_certificate(request.certificate, formula, request.size_limit)
    name = source_name(request.certificate)
    if flaw := find_illegal_move(formula, strategy):
        raise InputError(located(name, None, f"this strategy cannot be played: {flaw.message}."))
    if request.side in (strategy.player, "both"):
        advice = f"Play --as {strategy.player.opponent}, or leave --as out."
        raise InputError(located(name, None, f"this strategy is {strategy.player.symbol}'s. {advice}"))
    return strategy
