"""From bytes to text, whichever editor or system wrote them."""

import codecs
from collections.abc import Mapping
from typing import NamedTuple

from solvers.errors import InputError, located

_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_INVISIBLE = "\ufeff\u200b\u2060"
_DASHES = "\u2010\u2011\u2012\u2013\u2014\u2212"


class Decoded(NamedTuple):
    """A file's text. `guessed` holds, by number, the lines that were not Unicode and were read as Windows-1252."""

    text: str
    guessed: Mapping[int, str]

    def certain(self, source: str) -> str:
        """Return the text, or raise an error if a line was not Unicode. A cut-off last character is forgiven."""
        if line := next((number for number, text in self.guessed.items() if text.endswith(("\n", "\r"))), None):
            raise InputError(located(source, line, "this is not UTF-8. Save the file as UTF-8."))
        return self.text


def decode(data: bytes) -> Decoded:
    """Turn a file's bytes into text with plain line ends and minus signs, and without editors' invisible marks."""
    text, guessed = _characters(data)
    text = text.rstrip("\x1a\x00")
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if not text.isascii():
        for char in _INVISIBLE + _DASHES:
            text = text.replace(char, "-" if char in _DASHES else "")
    return Decoded(text, guessed)


def _characters(data: bytes) -> Decoded:
    """Decode bytes as UTF-16, UTF-32 or UTF-8, and fall back on Windows-1252 line by line."""
    if encoding := _wide_encoding(data):
        return Decoded(data.decode(encoding, "replace"), {})
    try:
        return Decoded(data.decode("utf-8"), {})
    except UnicodeDecodeError:
        return _line_by_line(data)


def _wide_encoding(data: bytes) -> str | None:
    """Return the name of the encoding if the data looks like UTF-16 or UTF-32, and else None."""
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if data.startswith(mark):
            return encoding
    even, odd = data[:64:2], data[1:64:2]
    for encoding, high, low in (("utf-16-le", odd, even), ("utf-16-be", even, odd)):
        if 2 * high.count(0) > len(high) and 0 not in low:
            return encoding
    return None


def _line_by_line(data: bytes) -> Decoded:
    """Decode each line as UTF-8 or else as Windows-1252, so that one old comment spoils no other line."""
    lines, guessed = [], {}
    for number, line in enumerate(data.splitlines(keepends=True), 1):
        try:
            lines.append(line.decode("utf-8"))
        except UnicodeDecodeError:
            guessed[number] = line.decode("cp1252", "replace")
            lines.append(guessed[number])
    return Decoded("".join(lines), guessed)
