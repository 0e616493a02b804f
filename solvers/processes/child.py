"""A function that runs in a new Python interpreter, and the pipes that carry messages to and from it.

These are plain subprocesses. `multiprocessing` fails inside a running Textual app, hands the screen's terminal to its
children, and needs the caller's script to guard its main code. Most code should use `WorkerProcess`, which adds
numbered requests, cancellation and progress reports.
"""

import os
import pickle
import signal
import subprocess
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from queue import Empty, SimpleQueue
from typing import IO, Any, ClassVar, NamedTuple, Self
lazy import ctypes

from solvers.errors import EngineFailure, QbfError
from solvers.memory import collector_paused

_PR_SET_PDEATHSIG = 1


class _Raised(NamedTuple):
    error: QbfError


class _End:
    """Marks the end of a queue."""


def _import_path() -> list[str]:
    """Return `sys.path` with the current folder last, so that a user's `random.py` cannot shadow a module."""
    try:
        here = os.getcwd()
    except OSError:  # It has been deleted.
        return [entry for entry in sys.path if os.path.isabs(entry)]
    folders = [os.path.abspath(entry) for entry in sys.path]
    if os.path.realpath(__file__).startswith(os.path.join(here, "solvers", "")):
        return folders
    return sorted(folders, key=lambda folder: os.path.realpath(folder) == here)


def _read_messages(stream: IO[bytes], deliver: Callable[[Any], None]) -> None:
    """Unpickle messages from a stream and pass each to `deliver`, until the stream ends."""
    with suppress(EOFError, OSError, pickle.UnpicklingError), stream:
        while stream.peek(1):  # type: ignore[attr-defined]
            with collector_paused():
                message = pickle.load(stream)
            deliver(message)


class Child:
    """Runs `function(parent, *arguments)` in a new process, which ends when this one does, even if this one is killed.

    The function must be importable, and all messages must pickle.
    """

    running: ClassVar[set[int]] = set()
    """The process ids of the children and forks that have not been closed."""

    def __init__(self, function: Callable[..., None], *arguments: Any) -> None:
        self._closed = threading.Event()
        self._inbox: SimpleQueue[Any] = SimpleQueue()
        self._outbox: SimpleQueue[Any] = SimpleQueue()
        threading.Thread(target=self._start_and_read, daemon=True).start()
        started: subprocess.Popen[bytes] | Exception = self._inbox.get()
        if isinstance(started, Exception):
            raise started
        self._process = started
        self.running.add(self.pid)
        self.send((function, arguments))
        threading.Thread(target=self._write, daemon=True).start()

    @property
    def pid(self) -> int:
        return self._process.pid

    def _start_and_read(self) -> None:
        """Start the process, and put it and then its messages in the inbox.

        Linux ends the child with the thread that started it, so this runs in a thread that outlasts the child.
        """
        try:
            process = subprocess.Popen(
                [sys.executable, "-P", "-m", "solvers.processes.child_main", str(os.getpid())],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
                env=os.environ | {"PYTHONPATH": os.pathsep.join(_import_path())},
                start_new_session=True,  # Ctrl+C is for the parent, and one kill takes the child's children too.
            )
        except Exception as error:
            self._inbox.put(error)
            return
        self._inbox.put(process)
        assert process.stdout
        try:
            _read_messages(process.stdout, self._inbox.put)
            with suppress(subprocess.TimeoutExpired):
                process.wait(1)  # Let it exit with its own status.
        finally:
            self._inbox.put(_End)

    def _write(self) -> None:
        """Pickle the outbox's messages to the child's standard input, until the child is closed."""
        assert self._process.stdin
        with suppress(OSError), self._process.stdin as stream:  # A dead child is reported by `receive`.
            while (message := self._outbox.get()) is not _End:
                pickle.dump(message, stream, pickle.HIGHEST_PROTOCOL)
                stream.flush()

    def send(self, message: Any) -> None:
        """Queue a message, without waiting."""
        self._outbox.put(message)

    def receive(self, timeout: float | None = None) -> Any:
        """Return the next message, or None on timeout. Raises the child's error, or `EngineFailure` if it died."""
        try:
            message = self._inbox.get(timeout=timeout)
        except Empty:
            return None
        if isinstance(message, _Raised):
            raise message.error
        if message is _End:
            self._inbox.put(_End)
            raise death_report(self._process.wait())
        return message

    def close(self) -> None:
        """Stop the child, and all that it started, at once."""
        if not self._closed.is_set():
            self._closed.set()
            self.running.discard(self.pid)
            self._outbox.put(_End)
            kill_group(self._process.pid)
            self._process.wait()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()


def kill_group(leader: int) -> None:
    """Kill a process and its process group, if they still exist."""
    with suppress(OSError):
        if hasattr(os, "killpg"):
            os.killpg(leader, signal.SIGKILL)
        else:
            os.kill(leader, signal.SIGTERM)


def death_report(exit_code: int) -> EngineFailure:
    """Return the error for a child that has ended. A negative code is the signal that killed it."""
    how = f"was killed by signal {-exit_code}" if exit_code < 0 else f"ended with status {exit_code}"
    return EngineFailure(f"the engine's process {how}")


def die_with_parent(parent_pid: int) -> None:
    """Have Linux kill this process when its parent ends, even while this one is stopped."""
    ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
    if os.getppid() != parent_pid:
        os._exit(1)


class Parent:
    """The child's end of the pipes.

    On Linux it needs no thread, so that the child can fork. Elsewhere a thread watches for the parent's end.
    """

    def __init__(self, parent_pid: int) -> None:
        # The pipes move off descriptors 0 and 1, where a stray print or a grandchild would disturb them.
        self._incoming, self._outgoing = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
        nowhere = os.open(os.devnull, os.O_RDWR)
        os.dup2(nowhere, 0)
        os.dup2(nowhere, 1)
        self._inbox: SimpleQueue[Any] | None = None
        if sys.platform == "linux" and os.getppid() == parent_pid:  # A launcher may stand between the two.
            die_with_parent(parent_pid)
        else:
            self._inbox = SimpleQueue()
            threading.Thread(target=self._listen, args=(self._inbox,), daemon=True).start()

    def _listen(self, inbox: SimpleQueue[Any]) -> None:
        """Put the parent's messages in the inbox, and kill this process group when the pipe closes."""
        try:
            _read_messages(self._incoming, inbox.put)
        finally:  # The pipe closes when the parent is gone, even if it was killed outright.
            kill_group(os.getpid())

    @property
    def has_message(self) -> bool:
        """Whether a message from the parent is waiting. This does not block."""
        if self._inbox:
            return not self._inbox.empty()
        os.set_blocking(self._incoming.fileno(), False)
        try:
            return bool(self._incoming.peek(1))
        finally:
            os.set_blocking(self._incoming.fileno(), True)

    def receive(self) -> Any:
        """Wait for the next message."""
        if self._inbox:
            return self._inbox.get()
        self._incoming.peek(1)
        with collector_paused():
            return pickle.load(self._incoming)

    def send(self, message: Any) -> None:
        pickle.dump(message, self._outgoing, pickle.HIGHEST_PROTOCOL)
        self._outgoing.flush()

    def serve(self) -> None:
        """Run the function that the parent names, and pass on any error."""
        function, arguments = self.receive()
        try:
            function(self, *arguments)
        except QbfError as error:
            self.send(_Raised(error))
        except Exception as error:
            self.send(_Raised(EngineFailure(f"the engine failed with {error!r}")))
