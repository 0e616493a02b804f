"""A strategy in text: a line such as `x = a ^ b` for each variable or value that it sets."""

from dataclasses import dataclass, field
from typing import NamedTuple

from solvers.formula import Player
from solvers.notation.errors import NotationError, Place
from solvers.notation.expression import Expression
from solvers.notation.formula_text import take_version
from solvers.notation.parser import take_expression
from solvers.notation.tokens import Tokens

VERSION = 1


class StrategyLine(NamedTuple):
    name: str
    expression: Expression
    place: Place


@dataclass
class StrategyText:
    """What is written, before any name is looked up. `player` is whom its first line names, if it does."""

    source: str
    characters: int
    player: Player | None = None
    moves: list[StrategyLine] = field(default_factory=list)
    definitions: list[StrategyLine] = field(default_factory=list)

    @property
    def size(self) -> int:
        """The names, constants and operators to the right of its equals signs."""
        return sum(line.expression.size for line in (*self.moves, *self.definitions))


def header(player: Player) -> str:
    return f"strategy {VERSION} {player}"


def parse_strategy(text: str, source: str = "strategy") -> StrategyText:
    """Parse a strategy's text into its moves and definitions, without looking up any name."""
    tokens = Tokens(text, source)
    strategy = StrategyText(source, len(text))
    if tokens.next.text == "strategy" and tokens.second.kind != "=":
        take_version(tokens, VERSION)
        if tokens.next.kind in ("exists", "forall"):
            strategy.player = Player(tokens.take().kind)
        tokens.expect_line_end("'exists' or 'forall'")
    elif tokens.next.text in ("∃", "∀") and tokens.second.text == "wins":
        problem = "this listing is only for people. `qbftui solve --certificate` now writes one that can be read back."
        raise NotationError(tokens.next.place, problem)
    while tokens.next.kind != "end":
        is_definition = tokens.accept("let")
        target = tokens.take()
        if target.kind != "name" and (is_definition or target.kind != "number"):
            raise NotationError(target.place, f"expected a line such as 'x = a & !b', not {target}.")
        if not tokens.accept("="):
            raise tokens.missing("'=' and how to play it")
        line = StrategyLine(target.text, take_expression(tokens), target.place)
        tokens.expect_line_end("an operator")
        (strategy.definitions if is_definition else strategy.moves).append(line)
    return strategy
