"""A recording or a proof that can be read again and again, in any process, without being held in memory."""

import atexit
import codecs
import os
import re
import shutil
from io import BufferedReader, BytesIO
from tempfile import mkstemp
from typing import IO, NamedTuple

from solvers.files.encodings import decode
from solvers.files.input import MEBIBYTE
from solvers.files.output import write_errors
from solvers.formats.bqrp import is_binary_proof

START = 4096
"""How many bytes show what kind of file this is."""

_NOT_PLAIN = re.compile(rb"\0|\r[^\n]")
_MARKS = (codecs.BOM_UTF8, codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)


class StoredFile(NamedTuple):
    name: str
    content: bytes | str
    """The bytes of a small file, and the path of a large one."""
    size: int

    def open(self) -> IO[bytes]:
        return BytesIO(self.content) if isinstance(self.content, bytes) else open(self.content, "rb")


def in_plain_lines(file: IO[bytes]) -> IO[bytes]:
    """Return the file itself, or a copy in UTF-8 if an editor has given it another encoding or other line ends."""
    start = file.read(START)
    file.seek(0)
    if is_binary_proof(start) or not (start.startswith(_MARKS) or _NOT_PLAIN.search(start)):
        return file
    text = decode(file.read()).text
    file.seek(0)
    return BytesIO(text.encode(errors="replace"))


def store(file: IO[bytes], name: str) -> StoredFile:
    """Keep a file so that it can be read again. Piped or unpacked data is copied to a temporary file."""
    size = file.seek(0, os.SEEK_END)
    file.seek(0)
    if size <= MEBIBYTE:
        return StoredFile(name, file.read(), size)
    if isinstance(file, BufferedReader) and isinstance(file.name, str):
        return StoredFile(name, os.path.realpath(file.name), size)
    descriptor, path = mkstemp(prefix="qbftui-")
    atexit.register(os.remove, path)
    with write_errors(path), open(descriptor, "wb") as copy:
        shutil.copyfileobj(file, copy)
    return StoredFile(name, path, size)
