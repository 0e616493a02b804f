"""Keys that arrive in a burst, as over a slow line, are taken one at a time.

Textual sends each key to the focused widget at once. The rest of `g 300 Enter` would so be taken for commands, before
the first key had opened its question.
"""

import asyncio
from collections import deque
from contextlib import suppress

from textual import events
from textual.app import App
from textual.message import Message

_SECONDS_WITHIN_A_BURST = 0.015
_SECONDS_OF_PATIENCE = 0.2
_ROUNDS = 3
"""A key runs an action, that may post a message, and that may open or close a dialog."""


class _Marker(Message):
    """A message that follows a key from the focused widget to the app, to show that the key has been handled."""

    def __init__(self) -> None:
        super().__init__()
        self.arrived = asyncio.Event()


class TypeAheadApp(App[None]):
    def __init__(self) -> None:
        super().__init__()
        self._held: deque[events.Event] = deque()
        self._last_key_at = 0.0

    async def on_event(self, event: events.Event) -> None:
        if isinstance(event, events.Key) and not event.is_forwarded:
            is_in_a_burst = event.time - self._last_key_at < _SECONDS_WITHIN_A_BURST
            self._last_key_at = event.time
            if self._held or is_in_a_burst:
                self._hold(event)
                return
        await super().on_event(event)

    def _hold(self, key: events.Key) -> None:
        self._held.append(key)
        if len(self._held) == 1:
            self.run_worker(self._release_keys())

    async def _release_keys(self) -> None:
        while self._held:
            with suppress(TimeoutError):  # A marker is lost if its widget is removed.
                await asyncio.wait_for(self._settle(), _SECONDS_OF_PATIENCE)
            await super().on_event(self._held[0])
            self._held.popleft()

    async def _settle(self) -> None:
        for _ in range(_ROUNDS):
            marker = _Marker()
            (self.focused or self.screen).post_message(marker)
            await marker.arrived.wait()

    def on__marker(self, marker: _Marker) -> None:
        marker.arrived.set()
