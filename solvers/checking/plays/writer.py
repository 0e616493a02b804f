"""Building example plays in Python, and writing them as a file of plays."""

from collections.abc import Iterable, Mapping
from typing import Any, Self

from solvers.errors import InputError
from solvers.formula import Player
from solvers.text import quoted

VERSION = 1
HEADER = f"plays {VERSION}"


class Play:
    """One play of the real game, built line by line. Each method adds a line and returns the play.

    Moves and expectations are given as typed text (`"x1=b2 -won"`), as literals (`-7`), as a mapping from names to
    values (`{"board(1,2)": True}`), as keywords (`x1="b2"`), or as iterables of those. `str(play)` is its text.
    """

    def __init__(self, comment: str = "") -> None:
        self._lines = [f"# {line}" for line in comment.splitlines()]

    def exists(self, /, *moves: Any, **values: Any) -> Self:
        """Add a turn of ∃."""
        return self._add("exists", *_words([moves, values]))

    def forall(self, /, *moves: Any, **values: Any) -> Self:
        """Add a turn of ∀."""
        return self._add("forall", *_words([moves, values]))

    def expect(self, /, *literals: Any, **values: Any) -> Self:
        """State what is true at this point of the real game."""
        return self._add("expect", *_words([literals, values]))

    def expect_that(self, expression: str) -> Self:
        """State what is true at this point of the real game, as an expression in the notation."""
        return self._add("assert", str(expression))

    def winner(self, player: Player | str) -> Self:
        """End the play by saying who should win it: `"exists"` or `"forall"`."""
        if player not in tuple(Player):
            raise InputError(f'the winner is "exists" or "forall", not {quoted(str(player))}.')
        return self._add("winner", player)

    def _add(self, *words: str) -> Self:
        self._lines.append(" ".join(" ".join(words).splitlines()))
        return self

    def __repr__(self) -> str:
        return "".join(f"{line}\n" for line in self._lines)


def plays_text(plays: Iterable[Play | str]) -> str:
    """Return the text of a file that holds these plays. To add a play to such a file, append its own text."""
    return "\n".join([HEADER, *map(str, plays)])


def _words(given: Any) -> list[str]:
    """Return the typed form of moves that are given in any of the forms that `Play` accepts."""
    if isinstance(given, Mapping):
        return [_setting(name, value) for name, value in given.items()]
    if isinstance(given, Iterable) and not isinstance(given, str):
        return [word for part in given for word in _words(part)]
    return [str(given)]


def _setting(name: object, value: object) -> str:
    """Return `name=value`, with a truth value as 1 or 0."""
    return f"{name}={int(value) if isinstance(value, bool) else value}"
