"""What an engine tells whoever watches it.

A few kinds of event move the trail, and mean the same for every engine: `Tracer` has a method for each. Any
other kind is a remark in the terms of the engine's own paper.
"""

from collections.abc import Callable, Iterable, Mapping
from itertools import islice
from types import MappingProxyType
from typing import Any, NamedTuple

from solvers.formula import Player


class Event(NamedTuple):
    """One step of a run. It holds only what JSON can, so that runs can be recorded.

    `clause` is a clause's index; indices past the formula's last clause are learned constraints, in the order
    learned. `note` is in the engine's words, where `{7}` and `{-7}` stand for literals.
    """

    kind: str
    literals: tuple[int, ...] = ()
    clause: int | None = None
    note: str = ""
    data: Mapping[str, Any] = MappingProxyType({})


Observer = Callable[[Event], None]

_MOST_MENTIONED = 12

KINDS = (
    *("decide", "force", "infer", "conflict", "solution", "backtrack", "learn", "rule", "result"),
    *("bto", "case", "component", "condition", "dependency", "diagram", "eliminate", "entry", "expand", "merge"),
    *("order", "refine", "restart", "simplify", "split", "unsound", "valuation"),
)
"""The kinds with a fixed meaning, and then the remarks that the built-in engines make."""


def mention(literals: Iterable[int], separator: str = ", ", most: int = _MOST_MENTIONED) -> str:
    """Literals as they are written in a note."""
    words = [f"{{{literal}}}" for literal in islice(literals, most + 1)]
    return separator.join([*words[:most], "…"] if len(words) > most else words)


class Tracer:
    """An engine's pen. `size` is the length of the trail that the events so far have built."""

    def __init__(self, observer: Observer) -> None:
        self._observer = observer
        self.size = 0
        self._decisions: list[tuple[int, int]] = []  # Each decided literal, after the trail's size before it.

    def _extend(self, event: Event) -> None:
        self.size += len(event.literals)
        self._observer(event)

    def decide(self, *literals: int, note: str = "") -> None:
        """A choice, of one literal or of a whole move. It opens a node of the search tree."""
        self._decisions += ((self.size, literal) for literal in literals)
        self._extend(Event("decide", literals, note=note))

    def force(self, literal: int, clause: int, note: str = "") -> None:
        """A clause or a learned constraint leaves no choice."""
        self._extend(Event("force", (literal,), clause, note))

    def infer(self, literal: int, note: str) -> None:
        """A literal is set by a rule other than unit propagation. The note names it: `pure literal`."""
        self._extend(Event("infer", (literal,), note=note))

    def conflict(self, clause: int | None = None, note: str = "", **data: Any) -> None:
        """∀ wins the position on the trail. An abstraction adds the `block` that found it, and on what `clauses`."""
        self._observer(Event("conflict", (), clause, note, data))

    def solution(self, cube: int | None = None, note: str = "", **data: Any) -> None:
        """∃ wins the position on the trail."""
        self._observer(Event("solution", (), cube, note, data))

    def backtrack(self, size: int, winner: Player | None = None, note: str = "") -> None:
        """The trail is cut to `size` literals. Give `winner` only if it is proved to win every node left."""
        self.size = size
        while self._decisions and self._decisions[-1][0] >= size:
            self._decisions.pop()
        self._observer(Event("backtrack", note=note, data={"size": size, "winner": winner and winner.value}))

    def learn(self, index: int, literals: Iterable[int], is_cube: bool, parents: Iterable[int]) -> None:
        """A clause or a cube is derived from the clauses or cubes `parents`, and known as `index` from now."""
        self._observer(Event("learn", tuple(literals), index, data={"cube": is_cube, "parents": [*parents]}))

    def rule(self, player: Player, move: Iterable[int], when: str) -> None:
        """A rule of a strategy is found: `move` wins for `player` if `when`, which is written like a note."""
        self._observer(Event("rule", tuple(move), note=when, data={"player": player.value}))

    def decisions_so_far(self) -> str:
        """The decisions on the trail, as the `when` of a rule."""
        latest = mention((literal for _, literal in self._decisions[-_MOST_MENTIONED:]), " ∧ ")
        return f"… ∧ {latest}" if len(self._decisions) > _MOST_MENTIONED else latest

    def remark(
        self, kind: str, note: str, literals: Iterable[int] = (), clause: int | None = None, **data: Any
    ) -> None:
        """Any other step, which leaves the trail alone. The note is its whole sentence."""
        self._observer(Event(kind, tuple(literals), clause, note, data))

    def relay(self, event: Event) -> None:
        """Pass on an event that was made elsewhere, and leaves the trail alone."""
        self._observer(event)
