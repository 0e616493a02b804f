"""Where a timeline's events come from: a file that is read here, or a run in a child process."""

from collections.abc import Iterator, Mapping
from time import monotonic
from typing import Any

from qbftui.debugger.outcome import Message, Status, packed
from qbftui.debugger.runs import AnyRun
from solvers.errors import InputError
from solvers.processes.child import Child, Parent
from solvers.runs.events import Event, EventKind
from solvers.runs.run import Limits
from solvers.strategy.strategy import Strategy

_BATCH = 500
_LITERALS_A_BATCH = 20_000
_SECONDS_A_BATCH = 0.05


class Feed:
    """A source of a run's events, with its status and, at the end, the winner's strategy."""

    status = Status("")
    """The latest word on the work behind the events."""
    strategy: Strategy | None = None
    """The winner's, checked, once the run has ended with one."""

    def pull(self, timeout: float) -> list[Event] | None:
        """Return some more events: an empty list if none came in time, and None if there will be no more."""
        raise NotImplementedError

    def close(self) -> None:
        raise NotImplementedError

    def _take_note(self, message: Status | Strategy) -> None:
        """Store a message that is not an event: a status or the winner's strategy."""
        if isinstance(message, Status):
            self.status = message
        else:
            self.strategy = message


class FileFeed(Feed):
    """A feed that reads its events in this process."""

    def __init__(self, messages: Iterator[Message]) -> None:
        self._messages = messages
        self._error: InputError | None = None

    def pull(self, timeout: float) -> list[Event] | None:
        """Read the next batch of events. A damaged line raises `InputError` after the events before it are returned."""
        if self._error:
            raise self._error
        batch: list[Event] = []
        try:
            for message in self._messages:
                if not isinstance(message, Event):
                    self._take_note(message)
                    return batch
                batch.append(message)
                if len(batch) == _BATCH:
                    break
        except InputError as error:  # The events before a damaged line are still good, and go first.
            self._error = error
            return batch
        return batch or None

    def close(self) -> None:
        self._messages = iter(())


class LiveFeed(Feed):
    """A feed whose run takes place in a child process.

    The child stays one batch ahead of what has been pulled, so an endless run costs only what is looked at.
    """

    def __init__(self, run: AnyRun) -> None:
        self.child = Child(_serve, run)
        self.child.send(True)
        self._ended = False

    def pull(self, timeout: float) -> list[Event] | None:
        """Return the child's next batch of events if it comes in time, and ask for another."""
        if self._ended:
            return None
        while isinstance(message := self.child.receive(timeout), Status | Strategy):
            self._take_note(message)
            timeout = 0
        if message is None:
            return []
        self.child.send(True)
        self._ended = message[-1][0] == EventKind.RESULT
        return [Event(*fields) for fields in message]

    def close(self) -> None:
        self._ended = True
        self.child.close()


class _Batcher:
    """Collects a run's events in the child, and sends them in batches as the parent asks for them."""

    def __init__(self, parent: Parent) -> None:
        self.parent = parent
        self.batch: list[tuple[Any, ...]] = []
        self.literal_count = 0
        self.sent_at = monotonic()

    def add(self, message: Message) -> None:
        """Send a message to the parent. Events are sent in batches."""
        if not isinstance(message, Event):
            self.parent.send(message)
            return
        self.batch.append(packed(message))
        self.literal_count += len(message.literals)
        if len(self.batch) >= _BATCH or self.literal_count >= _LITERALS_A_BATCH or message.kind == EventKind.RESULT:
            self.send()

    def send_if_stale(self, counters: Mapping[str, int]) -> None:
        if monotonic() > self.sent_at + _SECONDS_A_BATCH:
            self.send()

    def send(self) -> None:
        """Wait until the parent asks for a batch, and send the collected events, if there are any."""
        if self.batch:
            self.parent.receive()
            self.parent.send(self.batch)
        self.batch, self.literal_count, self.sent_at = [], 0, monotonic()


def _serve(parent: Parent, run: AnyRun) -> None:
    """Carry out a run in the child process, and send its messages to the parent."""
    batcher = _Batcher(parent)
    try:
        run.tell(batcher.add, Limits(progress=batcher.send_if_stale))
    except InputError:
        batcher.send()
        raise
