"""A child process that starts in a millisecond with all that its parent holds, and that can be paused at any point.

It is used like a `Child`, and only on Linux: elsewhere a fork is unsafe or missing, and nothing would end a paused
process whose parent was killed.
"""

import ctypes
import gc
import os
import pickle
import select
import signal
import socket
import sys
import warnings
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from typing import Any, NoReturn

from solvers.errors import EngineFailure
from solvers.memory import collector_paused
from solvers.processes.child import Child

_PR_SET_PDEATHSIG = 1
_LENGTH_BYTES = 8
_CHUNK = 1 << 20


def can_fork() -> bool:
    return sys.platform == "linux" and hasattr(os, "fork") and hasattr(signal, "SIGSTOP")


class Channel:
    """One end of a socket that carries pickles. Half a message never blocks it, as the other end may be paused."""

    def __init__(self, end: socket.socket) -> None:
        self._socket = end
        self._socket.setblocking(False)
        self._poll = select.poll()
        self._bytes = bytearray()
        self._messages: deque[Any] = deque()

    def _wait(self, events: int, seconds: float | None) -> bool:
        self._poll.register(self._socket, events)
        return bool(self._poll.poll(None if seconds is None else 1000 * seconds))

    def _read(self) -> None:
        with suppress(BlockingIOError):
            if not (chunk := self._socket.recv(_CHUNK)):
                raise ConnectionResetError
            self._bytes += chunk
        while len(self._bytes) >= (end := _LENGTH_BYTES + int.from_bytes(self._bytes[:_LENGTH_BYTES])):
            with collector_paused():
                self._messages.append(pickle.loads(self._bytes[_LENGTH_BYTES:end]))
            del self._bytes[:end]

    def send(self, message: Any) -> None:
        data = pickle.dumps(message, pickle.HIGHEST_PROTOCOL)
        unsent = memoryview(len(data).to_bytes(_LENGTH_BYTES) + data)
        while unsent:
            try:
                unsent = unsent[self._socket.send(unsent, socket.MSG_NOSIGNAL) :]
            except BlockingIOError:  # The other end may be waiting to send, too.
                self._wait(select.POLLIN | select.POLLOUT, None)
                self._read()

    def receive(self, timeout: float | None = None) -> Any:
        """The next message, or None if there is none in time. Raises `ConnectionError` if the other end is gone."""
        while not self._messages and self._wait(select.POLLIN, timeout):
            self._read()
        return self._messages.popleft() if self._messages else None

    @property
    def has_message(self) -> bool:
        if not self._messages:
            self._read()
        return bool(self._messages)

    def close(self) -> None:
        self._socket.close()


class Fork:
    """Runs `function(line, *arguments)` in a copy of this process, which ends with the thread that made it."""

    def __init__(self, function: Callable[..., None], *arguments: Any) -> None:
        ours, theirs = socket.socketpair()
        self._parent = os.getpid()
        with theirs, warnings.catch_warnings():
            warnings.simplefilter("ignore", DeprecationWarning)  # Of other threads' locks. The copy takes none.
            self.pid = os.fork()
            if not self.pid:
                self._live(theirs, function, arguments)
        self._line = Channel(ours)
        self._is_closed = False
        Child.running.add(self.pid)

    def _live(self, end: socket.socket, function: Callable[..., None], arguments: tuple[Any, ...]) -> NoReturn:
        try:
            gc.freeze()  # The parent's objects are neither to be copied nor to be finalised here.
            os.setpgid(0, 0)  # Ctrl+C is for the parent.
            ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
            if os.getppid() == self._parent:
                function(Channel(_keep_only(end)), *arguments)
        finally:
            os._exit(1)

    def send(self, message: Any) -> None:
        with suppress(ConnectionError):  # A dead child is reported by `receive`.
            self._line.send(message)

    def receive(self, timeout: float | None = None) -> Any:
        try:
            return self._line.receive(timeout)
        except ConnectionError:
            raise EngineFailure("the engine's process has ended") from None

    def _signal(self, number: int) -> None:
        with suppress(ProcessLookupError):
            os.kill(self.pid, number)

    def pause(self) -> None:
        self._signal(signal.SIGSTOP)

    def resume(self) -> None:
        self._signal(signal.SIGCONT)

    def close(self) -> None:
        """Stop it at once. A sibling that has inherited this object leaves it alone."""
        if not self._is_closed and os.getpid() == self._parent:
            self._is_closed = True
            Child.running.discard(self.pid)
            self._signal(signal.SIGKILL)
            self._line.close()
            with suppress(ChildProcessError):
                os.waitpid(self.pid, 0)


def _keep_only(end: socket.socket) -> socket.socket:
    """Let go of the parent's files, its terminal among them. Others may be waiting for its pipes to close."""
    import fcntl

    kept = fcntl.fcntl(end.detach(), fcntl.F_DUPFD, 3)
    nowhere = os.open(os.devnull, os.O_RDWR)
    for standard in range(3):
        os.dup2(nowhere, standard)
    signal.set_wakeup_fd(-1)
    os.closerange(3, kept)
    os.closerange(kept + 1, os.sysconf("SC_OPEN_MAX"))
    return socket.socket(fileno=kept)
