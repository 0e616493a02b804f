"""A program on a real pseudo-terminal, for the tests and benchmarks that must see what a user's terminal gets."""

import os
import pty
import re
import select
import subprocess
from collections.abc import Sequence
from pathlib import Path
from time import perf_counter
from typing import Self

import psutil

_ESCAPE_CODE = re.compile(rb"\x1b\[[0-9;?<>=$ ]*[A-Za-z]")


class Terminal:
    """Runs a command on a pseudo-terminal. With `piped`, standard input is instead a pipe that holds this text."""

    def __init__(self, command: Sequence[str | Path], piped: str | None = None) -> None:
        self._ours, self._theirs = pty.openpty()
        self._output = bytearray()
        self._since = perf_counter()
        self.process = subprocess.Popen(
            command,
            stdin=self._theirs if piped is None else subprocess.PIPE,
            stdout=self._theirs,
            stderr=self._theirs,
            env=os.environ | {"TERM": "xterm-256color", "COLUMNS": "120", "LINES": "36", "PYTHONUTF8": "1"},
        )
        if self.process.stdin:
            with self.process.stdin as pipe:
                pipe.write((piped or "").encode())

    def read(self, seconds: float) -> None:
        """Collect the program's output for this many seconds."""
        deadline = perf_counter() + seconds
        while (left := deadline - perf_counter()) > 0:
            self._read_once(left)

    def _read_once(self, timeout: float) -> None:
        if select.select([self._ours], [], [], timeout)[0]:
            self._output += os.read(self._ours, 1 << 20)

    def press(self, keys: str) -> Self:
        """Send keys to the program, and restart the clock."""
        self._output.clear()
        self._since = perf_counter()
        os.write(self._ours, keys.encode())
        return self

    def seconds_until(self, text: str, most: float = 120) -> float:
        """Wait until a text is drawn. Return the seconds since the last keys, or else since the start."""
        while text.encode() not in _ESCAPE_CODE.sub(b"", self._output):
            if perf_counter() > self._since + most:
                raise TimeoutError(
                    f"{text!r} is not in {_ESCAPE_CODE.sub(b'', self._output)[-4000:].decode(errors='replace')}"
                )
            del self._output[:-200_000]
            self._read_once(1)
        return perf_counter() - self._since

    def megabytes(self) -> float:
        """Return the resident memory of the program's main process."""
        return psutil.Process(self.process.pid).memory_info().rss / 1e6

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.process.kill()
        self.process.wait()
        os.close(self._ours)
        os.close(self._theirs)
