"""Files as people save them: compressed or not, in any common encoding, with any line ends."""

import os
import stat
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from importlib import import_module
from io import BufferedReader
from typing import IO
lazy from lzma import LZMAError
lazy from tempfile import SpooledTemporaryFile
lazy from zlib import error as ZlibError

from solvers.errors import InputError, located
from solvers.files.encodings import Decoded, decode
from solvers.files.output import note_input
from solvers.text import printable

Source = str | os.PathLike[str]
"""A path, or `-` for standard input."""

Progress = Callable[[float], None]
"""Is told what share of a file has been read."""

MEBIBYTE = 1 << 20
DEFAULT_SIZE_LIMIT = 512 * MEBIBYTE

_COMPRESSIONS = {b"\x1f\x8b": "gzip", b"\xfd7zXZ\x00": "lzma", b"BZh": "bz2"}
_ARCHIVES = {b"PK\x03\x04": "a zip archive", b"\x28\xb5\x2f\xfd": "packed with zstd"}


class FileTooLarge(InputError):
    """A file is over the size limit."""


def source_name(source: Source) -> str:
    """Return the name by which messages call a path, or `standard input` for `-`."""
    return "standard input" if source == "-" else printable(os.fspath(source))


def read_text(source: Source, size_limit: int = DEFAULT_SIZE_LIMIT) -> Decoded:
    return decode(read_bytes(source, size_limit))


def read_bytes(source: Source, size_limit: int = DEFAULT_SIZE_LIMIT) -> bytes:
    """Return a file's content, decompressed. Its size is checked first, so an oversized file costs no memory."""
    with ExitStack() as stack, _read_errors(source):
        return _open_measured(source, size_limit, stack).read()


@contextmanager
def unpacked(source: Source, size_limit: int = DEFAULT_SIZE_LIMIT) -> Iterator[IO[bytes]]:
    """Open a file for reading in any order. A compressed file is first decompressed to disk."""
    with ExitStack() as stack:
        with _read_errors(source):
            file = _open_measured(source, size_limit, stack)
            if not isinstance(file, BufferedReader):
                file = stack.enter_context(_copy(file, source_name(source), size_limit))
        yield file


@contextmanager
def _read_errors(source: Source) -> Iterator[None]:
    """Turn an `OSError` in the block into an `InputError` that names the file."""
    try:
        yield
    except OSError as error:
        raise InputError(located(source_name(source), None, f"cannot be read: {error.strerror or error}.")) from None


def _open_measured(source: Source, size_limit: int, stack: ExitStack) -> IO[bytes]:
    """Open a file as a seekable, decompressed stream, after checking that it is within the size limit."""
    name = source_name(source)
    note_input(source)
    if source == "-" and sys.stdin is None:
        raise OSError("it is closed")
    file: IO[bytes] = sys.stdin.buffer if source == "-" else stack.enter_context(open(source, "rb"))  # noqa: SIM115
    if source == "-" or not stat.S_ISREG(os.fstat(file.fileno()).st_mode):
        file = stack.enter_context(_copy(file, name, size_limit))
    start = file.read(8)
    file.seek(0)
    for magic, kind in _ARCHIVES.items():
        if start.startswith(magic):
            raise InputError(located(name, None, f"this is {kind}. Unpack it first."))
    if module := next((module for magic, module in _COMPRESSIONS.items() if start.startswith(magic)), None):
        file = stack.enter_context(import_module(module).open(file))
        _measure_packed(file, module, name, size_limit)
    else:
        _check_size(file.seek(0, os.SEEK_END), name, size_limit)
    file.seek(0)
    return file


@contextmanager
def _copy(stream: IO[bytes], name: str, size_limit: int) -> Iterator[IO[bytes]]:
    """Copy a stream to a temporary file, so that it can be read twice."""
    with SpooledTemporaryFile(16 * MEBIBYTE) as copy:
        while chunk := stream.read(MEBIBYTE):
            copy.write(chunk)
            _check_size(copy.tell(), name, size_limit)
        copy.seek(0)
        yield copy


def _measure_packed(stream: IO[bytes], module: str, name: str, size_limit: int) -> None:
    """Read a compressed stream to its end, and raise an error if it is too large or damaged."""
    try:
        while stream.read(MEBIBYTE):
            _check_size(stream.tell(), name, size_limit)
    except EOFError, OSError, LZMAError, ZlibError:
        kind = {"lzma": "xz", "bz2": "bzip2"}.get(module, module)
        message = f"the {kind} data is damaged or cut off. Fetch or pack the file again."
        raise InputError(located(name, None, message)) from None


def _check_size(size: int, name: str, size_limit: int) -> None:
    if size > size_limit:
        message = f"over the limit of {size_limit / MEBIBYTE:g} MiB unpacked. --max-size MIB raises it."
        raise FileTooLarge(located(name, None, message))


def split_lines(text: str, progress: Progress | None = None) -> Iterator[str]:
    for chunk in split_chunks(text, progress):
        yield from chunk.split("\n")


def split_chunks(text: str, progress: Progress | None = None) -> Iterator[str]:
    """Yield a text in pieces of about a mebibyte, cut at line ends, and report the progress."""
    start = 0
    while start < len(text):
        end = text.find("\n", start + MEBIBYTE)
        end = len(text) if end < 0 else end
        yield text[start:end]
        start = end + 1
        if progress:
            progress(min(1, start / len(text)))


def comment_lines(mark: str, text: str) -> list[str]:
    """Turn any text into comment lines that begin with `mark`."""
    return [f"{mark} {printable(line)}".rstrip() for line in text.splitlines()]
