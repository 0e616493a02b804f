"""A forked child process: it starts in a millisecond with all its parent's data, and can be paused at any point.

It is used like a `Child`, and only on Linux. Elsewhere a fork is unsafe or missing, and nothing would end a paused
process whose parent was killed.
"""

import gc
import os
import pickle
import select
import signal
import socket
import sys
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from typing import Any, NoReturn
lazy import fcntl

from solvers.memory import collector_paused
from solvers.processes.child import Child, death_report, die_with_parent

_LENGTH_BYTES = 8
_CHUNK = 1 << 20


def has_fork() -> bool:
    """Return whether this platform supports `Fork`."""
    return sys.platform == "linux" and hasattr(os, "fork") and hasattr(signal, "SIGSTOP")


def can_fork() -> bool:
    """Return whether it is safe to fork now, which it is only in a process with a single thread.

    A fork copies the locks that other threads hold, but not the threads that would release them. The system is asked
    because `threading` does not know the threads of native libraries.
    """
    try:
        return has_fork() and len(os.listdir("/proc/self/task")) == 1
    except OSError:
        return False


class Channel:
    """One end of a socket that carries pickles. It never blocks on half a message, as the other end may be paused."""

    def __init__(self, end: socket.socket) -> None:
        self._socket = end
        self._socket.setblocking(False)
        self._poll = select.poll()
        self._bytes = bytearray()
        self._messages: deque[Any] = deque()

    def _wait(self, events: int, seconds: float | None) -> bool:
        """Wait for these poll events on the socket, and return whether one came in time."""
        self._poll.register(self._socket, events)
        return bool(self._poll.poll(None if seconds is None else 1000 * seconds))

    def _read(self) -> None:
        """Read the bytes that have arrived, without blocking, and queue each message that is now complete."""
        with suppress(BlockingIOError):
            if not (chunk := self._socket.recv(_CHUNK)):
                raise ConnectionResetError
            self._bytes += chunk
        while len(self._bytes) >= (end := _LENGTH_BYTES + int.from_bytes(self._bytes[:_LENGTH_BYTES])):
            with collector_paused():
                self._messages.append(pickle.loads(self._bytes[_LENGTH_BYTES:end]))
            del self._bytes[:end]

    def send(self, message: Any) -> None:
        """Send a message, and wait until all of it is written."""
        data = pickle.dumps(message, pickle.HIGHEST_PROTOCOL)
        unsent = memoryview(len(data).to_bytes(_LENGTH_BYTES) + data)
        while unsent:
            try:
                unsent = unsent[self._socket.send(unsent, socket.MSG_NOSIGNAL) :]
            except BlockingIOError:  # The other end may be waiting to send, too.
                self._wait(select.POLLIN | select.POLLOUT, None)
                self._read()

    def receive(self, timeout: float | None = None) -> Any:
        """Return the next message, or None on timeout. Raises `ConnectionError` if the other end is gone."""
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
    """Runs `function(channel, *arguments)` in a copy of this process, which ends with it. Check `can_fork` first."""

    def __init__(self, function: Callable[..., None], *arguments: Any) -> None:
        ours, theirs = socket.socketpair()
        self._parent = os.getpid()
        with theirs:
            self.pid = os.fork()
            if not self.pid:
                self._run_child(theirs, function, arguments)
        self._channel = Channel(ours)
        self._exit_code: int | None = None
        Child.running.add(self.pid)

    def _run_child(self, end: socket.socket, function: Callable[..., None], arguments: tuple[Any, ...]) -> NoReturn:
        """Detach the forked process from its parent's files and process group, run the function, and exit."""
        try:
            gc.freeze()  # The parent's objects are neither to be copied nor to be finalised here.
            os.setpgid(0, 0)  # Ctrl+C is for the parent.
            die_with_parent(self._parent)
            function(Channel(_keep_only(end)), *arguments)
        finally:
            os._exit(1)

    def send(self, message: Any) -> None:
        with suppress(ConnectionError):  # A dead child is reported by `receive`.
            self._channel.send(message)

    def receive(self, timeout: float | None = None) -> Any:
        """Return the next message, or None on timeout. Raise `EngineFailure` if the process has died."""
        try:
            return self._channel.receive(timeout)
        except ConnectionError:
            self.close()
            raise death_report(self._exit_code or 0) from None

    def _signal(self, number: int) -> None:
        with suppress(ProcessLookupError):
            os.kill(self.pid, number)

    def pause(self) -> None:
        self._signal(signal.SIGSTOP)

    def resume(self) -> None:
        self._signal(signal.SIGCONT)

    def close(self) -> None:
        """Kill the process. In a sibling fork that has inherited this object, do nothing."""
        if self._exit_code is None and os.getpid() == self._parent:
            self._exit_code = -signal.SIGKILL
            Child.running.discard(self.pid)
            self._signal(signal.SIGKILL)
            self._channel.close()
            with suppress(ChildProcessError):
                self._exit_code = os.waitstatus_to_exitcode(os.waitpid(self.pid, 0)[1])


def _keep_only(end: socket.socket) -> socket.socket:
    """Close every inherited file but this socket, since others may be waiting for the parent's pipes to close."""
    kept = fcntl.fcntl(end.detach(), fcntl.F_DUPFD, 3)
    nowhere = os.open(os.devnull, os.O_RDWR)
    for standard in range(3):
        os.dup2(nowhere, standard)
    signal.set_wakeup_fd(-1)
    os.closerange(3, kept)
    os.closerange(kept + 1, os.sysconf("SC_OPEN_MAX"))
    return socket.socket(fileno=kept)
