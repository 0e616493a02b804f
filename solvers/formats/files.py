"""Files as people save them: compressed or not, in any common encoding, with any line ends."""

import os
import stat
import sys
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from importlib import import_module
from typing import IO

from solvers.errors import InputError, located
from solvers.formats.encodings import Decoded, decode
from solvers.text import printable

Source = str | os.PathLike[str]
"""A path, or `-` for standard input."""

Progress = Callable[[float], None]
"""Is told what share of a file has been read."""

MEBIBYTE = 1 << 20
DEFAULT_SIZE_LIMIT = 512 * MEBIBYTE

_COMPRESSIONS = {b"\x1f\x8b": "gzip", b"\xfd7zXZ\x00": "lzma", b"BZh": "bz2"}
_ARCHIVES = {b"PK\x03\x04": "a zip archive", b"\x28\xb5\x2f\xfd": "packed with zstd"}


def source_name(source: Source) -> str:
    """What messages call a source."""
    return "standard input" if source == "-" else printable(os.fspath(source))


def read_text(source: Source, size_limit: int = DEFAULT_SIZE_LIMIT) -> Decoded:
    return decode(read_bytes(source, size_limit))


def read_bytes(source: Source, size_limit: int = DEFAULT_SIZE_LIMIT) -> bytes:
    """A file's content, unpacked. It is measured before it is kept, so an oversized one costs no memory."""
    name = source_name(source)
    try:
        with _seekable(source, size_limit) as file:
            start = file.read(8)
            for magic, kind in _ARCHIVES.items():
                if start.startswith(magic):
                    raise InputError(located(name, None, f"this is {kind}. Unpack it first."))
            for magic, module in _COMPRESSIONS.items():
                if start.startswith(magic):
                    return _unpack(file, module, name, size_limit)
            _check_size(file.seek(0, os.SEEK_END), name, size_limit)
            file.seek(0)
            return file.read()
    except OSError as error:
        raise InputError(located(name, None, f"cannot be read: {error.strerror or error}.")) from None


@contextmanager
def _seekable(source: Source, size_limit: int) -> Iterator[IO[bytes]]:
    """The source as a file that can be read twice: a pipe is copied to disk first, unless it is short."""
    with nullcontext(sys.stdin.buffer) if source == "-" else open(source, "rb") as stream:
        if source != "-" and stat.S_ISREG(os.fstat(stream.fileno()).st_mode):
            yield stream
            return
        from tempfile import SpooledTemporaryFile

        with SpooledTemporaryFile(16 * MEBIBYTE) as copy:
            while chunk := stream.read(MEBIBYTE):
                copy.write(chunk)
                _check_size(copy.tell(), source_name(source), size_limit)
            copy.seek(0)
            yield copy


def _unpack(file: IO[bytes], module: str, name: str, size_limit: int) -> bytes:
    from lzma import LZMAError
    from zlib import error as ZlibError

    unpacked: Callable[[IO[bytes]], AbstractContextManager[IO[bytes]]] = import_module(module).open
    try:
        file.seek(0)
        with unpacked(file) as stream:
            size = 0
            while chunk := stream.read(MEBIBYTE):
                size += len(chunk)
                _check_size(size, name, size_limit)
            stream.seek(0)
            return stream.read()
    except (EOFError, OSError, LZMAError, ZlibError):
        kind = {"lzma": "xz", "bz2": "bzip2"}.get(module, module)
        message = f"the {kind} data is damaged or cut off. Fetch or pack the file again."
        raise InputError(located(name, None, message)) from None


def _check_size(size: int, name: str, size_limit: int) -> None:
    if size > size_limit:
        message = f"over the limit of {size_limit / MEBIBYTE:g} MiB unpacked. --max-size MIB raises it."
        raise InputError(located(name, None, message))


def split_lines(text: str, progress: Progress | None = None) -> Iterator[str]:
    for chunk in split_chunks(text, progress):
        yield from chunk.split("\n")


def split_chunks(text: str, progress: Progress | None = None) -> Iterator[str]:
    """A text cut at line ends, about a mebibyte apart."""
    start = 0
    while start < len(text):
        end = text.find("\n", start + MEBIBYTE)
        end = len(text) if end < 0 else end
        yield text[start:end]
        start = end + 1
        if progress:
            progress(min(1, start / len(text)))


def comment_lines(mark: str, text: str) -> list[str]:
    """Any text as comments, out of which nothing in it can break."""
    return [f"{mark} {printable(line)}".rstrip() for line in text.splitlines()]


def write_whole(path: Source, content: str | bytes) -> None:
    """Write a file so that it is either complete or untouched, whenever the program stops."""
    data = content.encode() if isinstance(content, str) else content
    target = os.path.realpath(path)
    partial = f"{target}.{os.getpid()}.partial"
    try:
        if os.path.exists(path) and not os.path.isfile(path):  # A device or a pipe cannot be replaced.
            with open(path, "wb") as device:
                device.write(data)
            return
        with open(partial, "wb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        os.replace(partial, target)
    except OSError as error:
        raise InputError(located(source_name(path), None, f"cannot be written: {error.strerror}.")) from None
    finally:
        if os.path.exists(partial):
            os.remove(partial)
