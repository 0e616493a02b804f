"""Writing output files safely: only a regular file is replaced, and never one that was read as input."""

import errno
import os
import re
import stat
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from typing import BinaryIO

from solvers.errors import InputError, located
from solvers.text import printable

Target = str | os.PathLike[str]
"""A path, or `-` for standard output."""

_DESCRIPTOR = re.compile(rf"/(?:dev|proc/{os.getpid()}(?:/task/[0-9]+)?)/fd/([0-9]{{1,9}})")
_MOST_LINKS = 40

_inputs: set[str] | None = None


@contextmanager
def inputs_protected() -> Iterator[None]:
    """Within the block, which is one command, no file that has been read can be written."""
    global _inputs
    outer, _inputs = _inputs, set()
    try:
        yield
    finally:
        _inputs = outer


def note_input(source: str | os.PathLike[str]) -> None:
    """Record that a file has been read, so that `inputs_protected` refuses to overwrite it."""
    if _inputs is not None:
        _inputs.add("-" if source == "-" else os.path.abspath(source))


def check_outputs(*paths: Target | None, inputs: Iterable[str] = ()) -> None:
    """Refuse an output that is an input, or that would replace another of these. Call it before any long work."""
    replaced: set[str] = set()
    for path in filter(None, paths):
        if _is_among(path, [*inputs, *(_inputs or ())]):
            raise _error(path, "this is an input, and writing would overwrite it. Name another file.")
        if is_stream(path):
            continue
        if os.path.realpath(path) in replaced:
            raise _error(path, "two outputs have this name, and one would overwrite the other. Name another file.")
        replaced.add(os.path.realpath(path))


def is_stream(path: Target) -> bool:
    """Return whether a path is written by appending: a pipe, a device, or the file that our output is sent to."""
    return _descriptor(path) is not None or (os.path.exists(path) and not os.path.isfile(path))


def write_whole(path: Target, content: str | bytes, inputs: Iterable[str] = ()) -> None:
    """Write a file so that it is either complete or untouched, whenever the program stops. A stream is added to.

    `inputs` are paths to protect, besides those that the command has read.
    """
    check_outputs(path, inputs=inputs)
    data = content.encode(errors="replace") if isinstance(content, str) else content
    with write_errors(path):
        if is_stream(path):
            with _open_stream(path) as stream:
                stream.write(data)
        else:
            _replace(path, data)


def open_output(path: Target) -> BinaryIO:
    """Open a file for output that is written as it comes, with the same checks as `write_whole`."""
    check_outputs(path)
    with write_errors(path):
        return _open_stream(path) if is_stream(path) else open(path, "wb")


@contextmanager
def write_errors(path: Target) -> Iterator[None]:
    """Turn an `OSError` in the block into an `InputError` that names the file."""
    try:
        yield
    except OSError as error:
        if isinstance(error, BrokenPipeError) and _descriptor(path) == 1:
            raise  # Whoever reads our output has seen enough, which is no fault.
        raise _error(path, f"cannot be written: {error.strerror}.") from None


def _error(path: Target, message: str) -> InputError:
    return InputError(located("standard output" if path == "-" else printable(os.fspath(path)), None, message))


def _is_among(path: Target, inputs: Iterable[str]) -> bool:
    """Return whether a path is the same regular file as one of the inputs."""
    output = _regular_file(1 if path == "-" else path)
    return output is not None and any(output == _regular_file(0 if each == "-" else each) for each in inputs)


def _regular_file(file: Target | int) -> tuple[int, int] | None:
    """Return the device and inode that identify a regular file, or None for anything else."""
    with suppress(OSError, ValueError):
        status = os.stat(file)
        if stat.S_ISREG(status.st_mode):
            return status.st_dev, status.st_ino
    return None


def _descriptor(path: Target) -> int | None:
    """Return the open descriptor that a path stands for, such as `/dev/stdout` or `/dev/fd/3`, or None."""
    if path == "-":
        return 1
    link = os.fspath(path)
    for _ in range(_MOST_LINKS):
        folder, name = os.path.split(link)
        if match := _DESCRIPTOR.fullmatch(os.path.join(os.path.realpath(folder), name)):
            return int(match[1])
        if not os.path.islink(link):
            break
        link = os.path.join(folder, os.readlink(link))
    file = _regular_file(path)
    return next((descriptor for descriptor in (1, 2) if file and file == _regular_file(descriptor)), None)


def _open_stream(path: Target) -> BinaryIO:
    """Open a pipe, a device or an open descriptor for appending.

    A descriptor is duplicated, since opening it by its name would start a second position in the file.
    """
    if (descriptor := _descriptor(path)) is None:
        return open(path, "ab")
    for stream in filter(None, (sys.stdout, sys.stderr)):
        stream.flush()
    return open(os.dup(descriptor), "wb")


def _replace(path: Target, data: bytes) -> None:
    """Replace a file's content atomically. A link stays a link, and a file keeps its permissions."""
    if not os.path.basename(path):
        raise OSError(errno.EISDIR, "it is not the name of a file")
    target = os.path.realpath(path)
    exists = os.path.lexists(target)
    if exists and not os.access(target, os.W_OK):
        raise OSError(errno.EACCES, os.strerror(errno.EACCES))
    partial = os.path.join(os.path.dirname(target), f".qbftui-{os.urandom(6).hex()}.partial")
    try:
        with open(partial, "xb") as file:
            if exists:
                os.chmod(partial, stat.S_IMODE(os.stat(target).st_mode))
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        os.replace(partial, target)
    finally:
        with suppress(OSError):
            os.remove(partial)
