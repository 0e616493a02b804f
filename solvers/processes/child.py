"""A function that runs in a child process, and a line to talk to it.

These are plain subprocesses, not `multiprocessing`: that one fails inside a running Textual app, hands the
screen's terminal to its children, and needs the caller's script to guard its main code.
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

from solvers.errors import EngineFailure, QbfError
from solvers.memory import collector_paused


class _Raised(NamedTuple):
    error: QbfError


class _End:
    """The last thing in a queue."""


def _import_path() -> list[str]:
    """Ours, with the current folder last, where a user's `solvers.py` or `random.py` can hide nothing."""
    try:
        here = os.getcwd()
    except OSError:  # It has been deleted.
        return [entry for entry in sys.path if os.path.isabs(entry)]
    folders = [os.path.abspath(entry) for entry in sys.path]
    if os.path.realpath(__file__).startswith(os.path.join(here, "solvers", "")):
        return folders
    return sorted(folders, key=lambda folder: os.path.realpath(folder) == here)


def _pump(stream: IO[bytes], deliver: Callable[[Any], None]) -> None:
    with suppress(EOFError, OSError, pickle.UnpicklingError), stream:
        while stream.peek(1):  # type: ignore[attr-defined]
            with collector_paused():
                message = pickle.load(stream)
            deliver(message)


class Child:
    """Runs `function(parent, *arguments)` in a new process, which ends with this one however this one ends.

    The function must be importable, and all messages must pickle. `news` is set whenever there is something to
    receive, so that one thread can wait for several children.
    """

    running: ClassVar[set[int]] = set()
    """The process ids of those that have not been closed."""

    def __init__(self, function: Callable[..., None], *arguments: Any, news: threading.Event | None = None) -> None:
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-m", "solvers.processes.child_main"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=os.environ | {"PYTHONPATH": os.pathsep.join(_import_path())},
            start_new_session=True,  # Ctrl+C is for the parent, and one kill takes the child's children too.
        )
        self.running.add(self.pid)
        self._news = news
        self._closed = threading.Event()
        self._inbox: SimpleQueue[Any] = SimpleQueue()
        self._outbox: SimpleQueue[Any] = SimpleQueue()
        self.send((function, arguments))
        threading.Thread(target=self._read, daemon=True).start()
        threading.Thread(target=self._write, daemon=True).start()

    @property
    def pid(self) -> int:
        return self._process.pid

    def _deliver(self, message: Any) -> None:
        self._inbox.put(message)
        if self._news:
            self._news.set()

    def _read(self) -> None:
        assert self._process.stdout
        try:
            _pump(self._process.stdout, self._deliver)
        finally:
            self._deliver(_End)

    def _write(self) -> None:
        assert self._process.stdin
        with suppress(OSError), self._process.stdin as stream:  # A dead child is reported by `receive`.
            while (message := self._outbox.get()) is not _End:
                pickle.dump(message, stream, pickle.HIGHEST_PROTOCOL)
                stream.flush()

    def send(self, message: Any) -> None:
        """Queue a message, without waiting."""
        self._outbox.put(message)

    def receive(self, timeout: float | None = None) -> Any:
        """The next message, or None if there is none in time. Raises what the child raised, or that it died."""
        try:
            message = self._inbox.get(timeout=timeout)
        except Empty:
            return None
        if isinstance(message, _Raised):
            raise message.error
        if message is _End:
            self._inbox.put(_End)
            code = self._process.wait()
            how = f"was killed by signal {-code}" if code < 0 else f"ended with status {code}"
            raise EngineFailure(f"the engine's process {how}")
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
    with suppress(OSError):
        if hasattr(os, "killpg"):
            os.killpg(leader, signal.SIGKILL)
        else:
            os.kill(leader, signal.SIGTERM)


class Parent:
    """The child's end of the line."""

    def __init__(self) -> None:
        # The pipes move off descriptors 0 and 1, where a stray print or a grandchild would disturb them.
        incoming, self._outgoing = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
        nowhere = os.open(os.devnull, os.O_RDWR)
        os.dup2(nowhere, 0)
        os.dup2(nowhere, 1)
        self._inbox: SimpleQueue[Any] = SimpleQueue()
        threading.Thread(target=self._listen, args=(incoming,), daemon=True).start()

    def _listen(self, incoming: IO[bytes]) -> None:
        try:
            _pump(incoming, self._inbox.put)
        finally:  # The pipe closes when the parent is gone, even if it was killed outright.
            kill_group(os.getpid())

    @property
    def has_message(self) -> bool:
        return not self._inbox.empty()

    def receive(self) -> Any:
        return self._inbox.get()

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
