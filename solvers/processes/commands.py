"""Running an external solver on a formula, with limits on its time and output, and without leaving it behind."""

import os
import re
import shlex
import shutil
import subprocess
import tempfile
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import IO, NamedTuple

from solvers.errors import EngineFailure
from solvers.files.input import MEBIBYTE
from solvers.text import quoted

_MOST_OUTPUT = 64 * MEBIBYTE
_MOVE_LINE = re.compile(r"^[Vv]\s(.*)", re.MULTILINE)
_LITERAL = re.compile(r"(?<!\S)[-+]?[0-9]{1,18}(?!\S)")
_SHELL = "/bin/sh"
WATCHDOG = 'read _; kill -9 "-$1"; rm -rf "$2"'
"""A shell script that kills the solver and removes its folder when its input closes, as it does if we are killed."""


class Outcome(NamedTuple):
    """How a program ended, and what it printed. A negative `status` is the signal that killed it."""

    status: int
    output: str

    @property
    def truth(self) -> bool | None:
        """The solver's verdict, from exit status 10 or 20, or from an `s cnf` line if the status is 0."""
        if self.status:
            return {10: True, 20: False}.get(self.status)
        for words in map(str.split, self.output.splitlines()):
            if words[:2] == ["s", "cnf"] and words[2:3] in (["0"], ["1"]):
                return words[2] == "1"
        return None

    @property
    def move(self) -> list[int]:
        """The numbers on the lines that start with `V`, where solvers print their first move."""
        return [int(word) for line in _MOVE_LINE.findall(self.output) for word in _LITERAL.findall(line)]

    def describe(self) -> str:
        """Say how the program ended and what it printed last, as the predicate of a sentence."""
        how = f"was killed by signal {-self.status}" if self.status < 0 else f"exited with status {self.status}"
        last_line = self.output.strip().rpartition("\n")[2]
        return f"{how}, saying {quoted(last_line, 60)}" if last_line else how


def split_command(command: str) -> list[str]:
    """Split a command into words by the shell's quoting rules. No shell runs it."""
    try:
        words = shlex.split(command.replace("\\", "\\\\") if os.name == "nt" else command)  # There, paths hold them.
    except ValueError as error:
        raise EngineFailure(f"the command {quoted(command, 60)} cannot be read: {error}.") from None
    if not words:
        raise EngineFailure("the command is empty.")
    return words


@contextmanager
def started(words: Sequence[str], qdimacs: str, output: IO[bytes] | int) -> Iterator[subprocess.Popen[bytes]]:
    """Start a program on a temporary file with this text. The file's name replaces `{}`, or else comes last."""
    folder = tempfile.mkdtemp(prefix="qbftui-")
    path = os.path.join(folder, "formula.qdimacs")
    arguments = [word.replace("{}", path) for word in words] if any("{}" in word for word in words) else [*words, path]
    try:
        with open(path, "w", encoding="utf-8") as file:
            file.write(qdimacs)
        process = subprocess.Popen(
            arguments, stdin=subprocess.DEVNULL, stdout=output, stderr=subprocess.STDOUT, start_new_session=True
        )
    except OSError as error:
        shutil.rmtree(folder)
        raise EngineFailure(f"{quoted(words[0], 60)} cannot be run: {error.strerror}.") from None
    with process, _stopped_afterwards(process, folder):
        yield process


@contextmanager
def _stopped_afterwards(process: subprocess.Popen[bytes], folder: str) -> Iterator[None]:
    """Kill the program and remove its folder after the block. With a POSIX shell, even if we are killed."""
    if os.path.exists(_SHELL):
        watchdog = [_SHELL, "-c", WATCHDOG, "watchdog", str(process.pid), folder]
        with subprocess.Popen(watchdog, stdin=subprocess.PIPE, stderr=subprocess.DEVNULL, start_new_session=True):
            yield
        return
    try:
        yield
    finally:
        process.kill()
        process.wait()
        shutil.rmtree(folder, ignore_errors=True)


def run_command(words: Sequence[str], qdimacs: str, tick: Callable[[], None]) -> Outcome:
    """Run a program to its end. `tick` is called regularly, and stops it by raising."""
    with tempfile.TemporaryFile() as output:
        with started(words, qdimacs, output) as process:
            while process.poll() is None:
                tick()
                if os.fstat(output.fileno()).st_size > _MOST_OUTPUT:
                    flood = f"printed over {_MOST_OUTPUT // MEBIBYTE} MiB"
                    raise EngineFailure(f"{quoted(words[0], 60)} {flood} and was stopped.")
                with suppress(subprocess.TimeoutExpired):
                    process.wait(0.02)
        output.seek(0)
        return Outcome(process.returncode, output.read(_MOST_OUTPUT).decode(errors="replace"))
