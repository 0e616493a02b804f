"""Moving through a run. A goal that lies ahead is approached in short slices, as the events come in."""

import math
from collections.abc import Callable, Collection, Iterator
from itertools import count
from time import monotonic

from qbftui.debugger.feeds import Feed
from qbftui.debugger.narration import sentence
from qbftui.debugger.outcome import OUT_OF_TIME, outcome_event
from qbftui.debugger.recording import Recorder
from qbftui.debugger.runs import AnyRun, RecordedRun
from qbftui.debugger.timeline import Timeline
from solvers.errors import QbfError
from solvers.runs.events import OUTCOMES, PROPAGATIONS, EventKind
lazy from qbftui.debugger.breakpoints import Breakpoint
lazy from qbftui.debugger.run_check import RunCheck

_LOOK_AHEAD = 200
_STEPS_A_SLICE = 200

Search = Iterator[int | None]
"""Yields None while it needs more time or more events, and then the step to go to."""


class Cursor:
    """The current step of a run, with the breakpoints and the ways to move."""

    def __init__(
        self, timeline: Timeline, feed: Feed, recorder: Recorder | None = None, run: AnyRun | None = None
    ) -> None:
        self.timeline = timeline
        self.feed = feed
        self.run = run
        """What the feed tells, for whoever wants to hear it again."""
        self.check: RunCheck | None = None
        """The check of the run, if it is a recording."""
        self.step = 0
        self.breakpoints: list[Breakpoint] = []
        self.is_complete = False
        self.error: QbfError | None = None
        """Why the events stopped coming, if they should not have."""
        self.deadline = math.inf
        """When, by `monotonic`, the run is ended without a verdict."""
        self._recorder = recorder
        self._search: Search | None = None
        self._wanted = 0

    @property
    def is_moving(self) -> bool:
        return self._search is not None

    def lack_of_strategy(self) -> str:
        """Return why the run has no strategy to show."""
        result = self.timeline.result
        if not result or self.timeline.truth is None:
            return "the run has come to no verdict"
        if result.data.get("long_distance"):
            return "a long-distance proof holds no plain strategy"
        if result.data.get("checked") is False:
            return "the checker rejects the run's strategy"
        if isinstance(self.run, RecordedRun):
            return "a recording holds its strategy only in words"
        return "it could not be built and checked in time. --certificate FILE waits for it"

    def fetch(self, timeout: float) -> bool:
        """Add one batch of events to the timeline, and return whether there was one."""
        if self.is_complete:
            return False
        try:
            events = self.feed.pull(timeout) if monotonic() < self.deadline else [outcome_event(None, {}, OUT_OF_TIME)]
            if events and self._recorder:
                self._recorder.record(events)
        except QbfError as error:
            self.error, events = error, None
        self.timeline.extend(events or ())
        if events is None or self.timeline.result:
            self._close_feed()
        return bool(events)

    @property
    def is_checking(self) -> bool:
        return bool(self.check and self.check.is_running)

    def poll_check(self, timeout: float = 0) -> None:
        """Put the report on the recording into the timeline, if it arrives within `timeout` seconds."""
        if self.check:
            self.check.poll(timeout)
            self.timeline.report = self.check.report

    def work(self, seconds: float, wait: bool = False) -> None:
        """Go on towards the goal for about this long, and keep a screenful of events ahead."""
        deadline = monotonic() + seconds
        while True:
            if self._search and (found := next(self._search)) is not None:
                self.step, self._search = found, None
            hungry = len(self.timeline) < max(self._wanted, self.step + _LOOK_AHEAD) and not self.is_complete
            starved = hungry and not self.fetch(max(0, deadline - monotonic()) if wait else 0)
            if monotonic() > deadline or (starved and not self.is_complete) or not (self._search or hungry):
                return

    def finish_move(self) -> None:
        """Block until the cursor has reached the step that it is moving to."""
        while self.is_moving:
            self.work(1, wait=True)

    def stop(self) -> None:
        """Give up the move in progress, and stay at the current step."""
        self._search, self._wanted = None, 0

    def close(self) -> None:
        """End the processes that produce and check the events."""
        self._close_feed()
        if self.check:
            self.check.close()

    def _close_feed(self) -> None:
        self.is_complete = True
        self.feed.close()
        if self._recorder:
            self._recorder.close()

    def _start(self, search: Search) -> None:
        """Begin a move to the step that a search finds, in place of any move in progress."""
        self._search, self._wanted = search, 0
        self.work(0)

    def _until(self, find: Callable[[], int | None]) -> Search:
        """Fetch events until `find` has an answer, or else go to the end."""
        while (found := find()) is None and not self.is_complete:
            self._wanted = len(self.timeline) + 1
            yield None
        yield len(self.timeline) if found is None else found

    def _scan(self, wanted: Callable[[int], bool], backwards: bool = False, or_stay: bool = False) -> Search:
        """Search for the next or previous step that is `wanted`, fetching events as needed.

        If there is none, go to the end or the start, or with `or_stay` remain at the current step.
        """
        for step in range(self.step - 1, 0, -1) if backwards else count(self.step + 1):
            while step > len(self.timeline) and not self.is_complete:
                self._wanted = step
                yield None
            if step > len(self.timeline):
                break
            if wanted(step):
                yield step
            if step % _STEPS_A_SLICE == 0:
                yield None
        yield self.step if or_stay else 0 if backwards else len(self.timeline)

    def go_to(self, step: int) -> None:
        self._start(self._until(lambda: max(0, step) if step <= len(self.timeline) else None))

    def to_end(self) -> None:
        self._start(self._until(lambda: None))

    def over_propagation(self, backwards: bool = False) -> None:
        """Move to the next step that is no propagation."""
        self._start(self._scan(lambda step: self.timeline.event(step).kind not in PROPAGATIONS, backwards))

    def out_of_branch(self, backwards: bool = False) -> None:
        """Move to where the current decision is taken back, or backwards to where it was made."""
        tree = self.timeline.tree
        node = tree.node_at(self.step)
        if backwards:
            self.go_to(tree.opened[tree.parents[node] if tree.opened[node] == self.step else node])
        else:
            self._start(self._until(lambda: tree.closed[node] or None))

    def to_outcome(self, backwards: bool = False, kinds: Collection[str] = OUTCOMES) -> None:
        """Go to the next or the previous event of these kinds."""
        if backwards:
            self.go_to(self.timeline.previous_of(kinds, self.step))
        else:
            self._start(self._until(lambda: self.timeline.next_of(kinds, self.step)))

    def to_breakpoint(self, backwards: bool = False) -> None:
        """Move to the next step that hits a breakpoint, or else to the end."""
        if self.breakpoints:
            self._start(self._scan(lambda step: self.breakpoint_at(step) is not None, backwards))
        elif backwards:
            self.go_to(0)
        else:
            self.to_end()

    def to_unsound_step(self) -> None:
        """Go to the first unsound step of a proof or a checked recording. If there is none, stay."""
        if fault := self.timeline.fault:
            self.go_to(fault.step)
            return

        def find() -> int | None:
            is_settled = self.is_complete or self.feed.status.is_sound
            return self.timeline.next_of([EventKind.UNSOUND], 0) or (self.step if is_settled else None)

        self._start(self._until(find))

    def to_text(self, text: str) -> None:
        """Move to the next event whose sentence contains this text. If there is none, stay."""
        self._start(self._scan(lambda step: text.casefold() in sentence(self.timeline, step).casefold(), or_stay=True))

    def to_first(self, point: Breakpoint) -> None:
        """Move to the run's first event that hits a breakpoint."""
        self.step = 0
        self._start(self._scan(lambda step: point.hits(self.timeline, step)))

    def breakpoint_at(self, step: int) -> Breakpoint | None:
        """Return the first breakpoint that a step hits, or None."""
        return next((point for point in self.breakpoints if step and point.hits(self.timeline, step)), None)
