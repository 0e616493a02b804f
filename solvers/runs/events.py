"""The events with which an engine reports its steps. `docs/recordings.md` gives their meaning for other solvers."""

import re
from collections.abc import Callable, Iterable, Mapping
from enum import StrEnum, auto
from itertools import islice
from typing import Any, NamedTuple

from solvers.formula import Formula, Player


class EventKind(StrEnum):
    """The kinds of event that qbftui knows. A recording from another solver may have kinds of its own."""

    # These mean the same for every engine, and `Tracer` has a method for each but the result.
    DECIDE = auto()
    FORCE = auto()
    INFER = auto()
    CONFLICT = auto()
    SOLUTION = auto()
    BACKTRACK = auto()
    LEARN = auto()
    RULE = auto()
    RESULT = auto()

    # Remarks, in the terms of one algorithm. They leave the trail alone, and their note is their whole sentence.
    BTO = auto()
    CASE = auto()
    COMPONENT = auto()
    CONDITION = auto()
    DEPENDENCY = auto()
    DIAGRAM = auto()
    ELIMINATE = auto()
    ENTRY = auto()
    EXPAND = auto()
    MERGE = auto()
    ORDER = auto()
    REFINE = auto()
    RESTART = auto()
    SIMPLIFY = auto()
    SPLIT = auto()
    UNSOUND = auto()
    VALUATION = auto()


KINDS = tuple(map(str, EventKind))
ASSIGNMENTS = (EventKind.DECIDE, EventKind.FORCE, EventKind.INFER)
PROPAGATIONS = (EventKind.FORCE, EventKind.INFER)
OUTCOMES = (EventKind.CONFLICT, EventKind.SOLUTION)
REFINEMENTS = (EventKind.REFINE, EventKind.EXPAND)


class Event(NamedTuple):
    """One step of a run. It holds only what JSON can, so that runs can be recorded.

    `clause` is a clause's index; indices past the formula's last clause are learned constraints, in the order
    learned. `note` is in the engine's words, where `{7}` and `{-7}` stand for literals.
    """

    kind: str
    literals: tuple[int, ...] = ()
    clause: int | None = None
    note: str = ""
    data: Mapping[str, Any] = frozendict()


Observer = Callable[[Event], None]

_MOST_MENTIONED = 12
_MENTION = re.compile(r"\{(-?[0-9]{1,18})\}")


def mention(literals: Iterable[int], separator: str = ", ", most: int = _MOST_MENTIONED) -> str:
    """Write literals as a note does, so that they are later shown by name."""
    words = [f"{{{literal}}}" for literal in islice(literals, most + 1)]
    return separator.join([*words[:most], "…"] if len(words) > most else words)


def spell_out(note: str, formula: Formula) -> str:
    """Replace each literal that `mention` has written in a note by its name."""
    return _MENTION.sub(lambda match: formula.show_literal(int(match[1])), note)


class Tracer:
    """Sends an engine's steps to an observer as events. `size` is the length of the trail so far."""

    def __init__(self, observer: Observer) -> None:
        self._observer = observer
        self.size = 0
        self._decisions: list[tuple[int, int]] = []  # Each decided literal, after the trail's size before it.

    def _extend(self, event: Event) -> None:
        self.size += len(event.literals)
        self._observer(event)

    def decide(self, *literals: int, note: str = "") -> None:
        """Report a choice of one literal or of a whole move. It opens a node of the search tree."""
        self._decisions += ((self.size, literal) for literal in literals)
        self._extend(Event(EventKind.DECIDE, literals, note=note))

    def force(self, literal: int, clause: int, note: str = "") -> None:
        """Report that a clause or a learned constraint forces a literal."""
        self._extend(Event(EventKind.FORCE, (literal,), clause, note))

    def infer(self, literal: int, note: str) -> None:
        """Report a literal set by a rule other than unit propagation. The note names the rule: `pure literal`."""
        self._extend(Event(EventKind.INFER, (literal,), note=note))

    def conflict(self, clause: int | None = None, note: str = "", **data: Any) -> None:
        """Report that ∀ wins the position on the trail. `data` may name the `block` and `clauses` that show it."""
        self._observer(Event(EventKind.CONFLICT, (), clause, note, data))

    def solution(self, cube: int | None = None, note: str = "", **data: Any) -> None:
        """Report that ∃ wins the position on the trail."""
        self._observer(Event(EventKind.SOLUTION, (), cube, note, data))

    def backtrack(self, size: int, winner: Player | None = None, note: str = "") -> None:
        """Report that the trail is cut to `size` literals. Give `winner` only if it wins every node that is left."""
        self.size = size
        while self._decisions and self._decisions[-1][0] >= size:
            self._decisions.pop()
        self._observer(Event(EventKind.BACKTRACK, note=note, data={"size": size, "winner": winner and winner.value}))

    def learn(self, index: int, literals: Iterable[int], is_cube: bool, parents: Iterable[int]) -> None:
        """Report a clause or cube that was derived from `parents`. Later events refer to it by `index`."""
        self._observer(Event(EventKind.LEARN, tuple(literals), index, data={"cube": is_cube, "parents": [*parents]}))

    def rule(self, player: Player, move: Iterable[int], when: str) -> None:
        """Report a rule of a strategy: `move` wins for `player` if `when`, which is written like a note."""
        self._observer(Event(EventKind.RULE, tuple(move), note=when, data={"player": player.value}))

    def decisions_so_far(self) -> str:
        """Return the decisions on the trail, as the `when` of a rule."""
        latest = mention((literal for _, literal in self._decisions[-_MOST_MENTIONED:]), " ∧ ")
        return f"… ∧ {latest}" if len(self._decisions) > _MOST_MENTIONED else latest

    def remark(
        self, kind: str, note: str, literals: Iterable[int] = (), clause: int | None = None, **data: Any
    ) -> None:
        """Report any other step, which leaves the trail alone. The note is its whole sentence."""
        self._observer(Event(kind, tuple(literals), clause, note, data))

    def relay(self, event: Event) -> None:
        """Pass on an event that was made elsewhere, and leaves the trail alone."""
        self._observer(event)
