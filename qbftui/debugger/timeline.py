"""A run's events so far, indexed so that the state after any step is at hand without replaying.

Steps count from 1; step 0 is the start. The trails of all steps form one tree, in which a step needs only a
pointer to its last literal. The events themselves are packed in pages, which a long run keeps on disk.
"""

import pickle
import weakref
from array import array
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable
from functools import cache, lru_cache
from tempfile import SpooledTemporaryFile
from typing import NamedTuple

from qbftui.debugger.outcome import packed
from qbftui.debugger.search_tree import SearchTree
from solvers.formula import Clause, Formula, Outline
from solvers.runs.events import ASSIGNMENTS, Event, EventKind
lazy from solvers.checking.runs.report import RunFault, RunReport

_PAGE = 256
_MOST_BYTES_IN_MEMORY = 8 << 20


class TrailEntry(NamedTuple):
    """A literal on the trail, and the step that put it there."""

    literal: int
    step: int


class TracedConstraint(NamedTuple):
    """A clause of the formula, or something learned at `step` from `parents`."""

    literals: Clause
    is_cube: bool = False
    step: int = 0
    parents: tuple[int, ...] = ()


class Timeline:
    """The events of a run, with the trail, the search tree and the learned constraints at every step."""

    def __init__(self, formula: Formula, engine: str, outline: Outline | None = None) -> None:
        self.formula = formula
        self.engine = engine
        self.outline = outline or Outline(values=formula.domains)
        self.show_literal = cache(formula.show_literal)
        self.tree = SearchTree()
        self.steps_of: defaultdict[str, array[int]] = defaultdict(lambda: array("i"))
        """For each kind of event, the steps at which it happened."""
        self.result: Event | None = None
        self.report: RunReport | None = None
        """What the check of a recording found, once it has finished."""
        self.sizes = array("i", [0])
        """The trail's length after each step."""
        self._pages = SpooledTemporaryFile(_MOST_BYTES_IN_MEMORY)  # noqa: SIM115 - it lasts as long as the timeline
        weakref.finalize(self, self._pages.close)
        self._page_starts = array("q", [0])
        self._open_page: list[Event] = []
        self._page = lru_cache(maxsize=16)(self._unpack)
        self._tips = array("i", [0])
        self._literals, self._parents, self._set_at = array("q", [0]), array("i", [0]), array("i", [0])
        self._path = [0]
        self._numbers = array("q")

    def __len__(self) -> int:
        return len(self._tips) - 1

    @property
    def truth(self) -> bool | None:
        """The run's verdict, once it has ended with one."""
        return self.result.data.get("truth") if self.result else None

    @property
    def fault(self) -> RunFault | None:
        """The first unsound step of a recording, once the check has found one."""
        return self.report.fault if self.report else None

    def is_unchecked(self, step: int) -> bool:
        """Return whether the check of a recording could not settle this step."""
        unchecked = self.report.unchecked if self.report else ()
        place = bisect_right(unchecked, step)
        return place > 0 and unchecked[place - 1] == step

    def extend(self, events: Iterable[Event]) -> None:
        """Add events to the end, and index them."""
        path = self._path
        for step, event in enumerate(events, len(self) + 1):
            self.steps_of[event.kind].append(step)
            self.tree.follow(step, event, len(path) - 1)
            if event.kind in ASSIGNMENTS:
                for literal in event.literals:
                    self._parents.append(path[-1])
                    path.append(len(self._literals))
                    self._literals.append(literal)
                    self._set_at.append(step)
            elif event.kind == EventKind.BACKTRACK:
                del path[event.data["size"] + 1 :]
            elif event.kind == EventKind.LEARN:
                self._numbers.append(event.data.get("number") or len(self.formula.clauses) + len(self._numbers) + 1)
            elif event.kind == EventKind.RESULT:
                self.result = event
            self._tips.append(path[-1])
            self.sizes.append(len(path) - 1)
            self._open_page.append(event)
            if len(self._open_page) == _PAGE:
                self._pack()

    def _pack(self) -> None:
        """Pickle the full page of events to the temporary file, and start a new page."""
        self._pages.seek(self._page_starts[-1])
        self._pages.write(pickle.dumps([*map(packed, self._open_page)]))
        self._page_starts.append(self._pages.tell())
        self._open_page = []

    def _unpack(self, page: int) -> list[Event]:
        """Read a page of events back from the temporary file."""
        start, end = self._page_starts[page : page + 2]
        self._pages.seek(start)
        return [Event(*fields) for fields in pickle.loads(self._pages.read(end - start))]

    def event(self, step: int) -> Event:
        page, place = divmod(step - 1, _PAGE)
        return (self._page(page) if page + 1 < len(self._page_starts) else self._open_page)[place]

    def trail(self, step: int) -> list[TrailEntry]:
        """Return the literals that are set after a step, each with the step that set it."""
        entries = []
        node = self._tips[step]
        while node:
            entries.append(TrailEntry(self._literals[node], self._set_at[node]))
            node = self._parents[node]
        return entries[::-1]

    def count(self, kind: str, step: int) -> int:
        """Count the events of a kind up to a step."""
        return bisect_right(self.steps_of.get(kind, ()), step)

    def next_of(self, kinds: Iterable[str], step: int) -> int | None:
        """Return the first step after this one that has an event of these kinds, or None if there is none yet."""
        following = ((self.steps_of.get(kind, ()), self.count(kind, step)) for kind in kinds)
        return min((steps[count] for steps, count in following if count < len(steps)), default=None)

    def previous_of(self, kinds: Iterable[str], step: int) -> int:
        """Return the last step before this one that has an event of these kinds, or 0 if there is none."""
        counts = ((kind, self.count(kind, step - 1)) for kind in kinds)
        return max((self.steps_of[kind][count - 1] for kind, count in counts if count), default=0)

    def number(self, index: int) -> int:
        """Return the number by which the user knows a constraint. A proof has its own for those that it derives."""
        learned = index - len(self.formula.clauses)
        return index + 1 if learned < 0 else self._numbers[learned]

    def constraint(self, index: int) -> TracedConstraint:
        """Return a clause of the formula, or a learned constraint, by its index."""
        if index < len(self.formula.clauses):
            return TracedConstraint(self.formula.clauses[index])
        step = self.steps_of[EventKind.LEARN][index - len(self.formula.clauses)]
        event = self.event(step)
        return TracedConstraint(
            event.literals, bool(event.data.get("cube")), step, tuple(event.data.get("parents", ()))
        )
