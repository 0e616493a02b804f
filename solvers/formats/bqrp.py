"""Binary QRP, which DepQBF writes with `--trace=bqrp`.

Every list ends with a zero byte. A number takes seven bits a byte, lowest first, and the top bit says that more
follow. A literal is twice its variable, plus one if it is negative. An empty list announces text: `a` or `e`
before a block's variables, or the result line.
"""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import IO

from solvers.errors import InputError, located
from solvers.files.input import MEBIBYTE
from solvers.formats.qrp import ProofStep, QrpReader
from solvers.formula import EXISTS, FORALL

_START = re.compile(rb"p bqrp [0-9]{1,18} [0-9]{1,18}\0")
_NUMBER = re.compile(rb"[\x80-\xff]{0,7}[\x01-\x7f]")


def is_binary_proof(start: bytes) -> bool:
    return bool(_START.match(start))


def _number(code: bytes) -> int:
    """Decode a variable-length number of seven bits a byte."""
    return sum((byte & 0x7F) << (7 * place) for place, byte in enumerate(code))


@lru_cache(maxsize=1 << 18)
def _literal(code: bytes) -> int:
    """Decode a variable-length number as a signed literal."""
    variable, is_negative = divmod(_number(code), 2)
    return -variable if is_negative else variable


class BinaryQrpReader(QrpReader):
    """Reads the steps of a binary QRP trace, one at a time."""

    def __init__(self, file: IO[bytes], source: str) -> None:
        super().__init__((), source)
        self._file = file
        self._rest = b""
        """What follows the last zero byte."""
        self._last_step = 0

    def steps(self) -> Iterator[ProofStep]:
        """Yield the proof's steps in the order of the file."""
        lists = self._lists()
        self._take_header(next(lists).decode())
        for first in lists:
            second = next(lists, None)
            if second is None:
                if first or not self._is_last(self._rest.partition(b"\n")[0].decode(errors="replace")):
                    raise self._cut_off()
                return
            if first:
                number, *literals = self._codes(first)
                self._last_step = _number(number)
                parents = tuple(map(_number, self._codes(second)))
                yield ProofStep(self._last_step, tuple(map(_literal, literals)), parents, 0)
            elif second[:1] in (b"a", b"e") and not self._last_step:
                variables = [*map(_number, self._codes(second[1:])), 0]
                self._take_block(FORALL if second[:1] == b"a" else EXISTS, variables)
            else:
                raise self._error("a step has no number.")
        if self._rest:
            raise self._cut_off()

    def _lists(self) -> Iterator[bytes]:
        """Yield each zero-terminated byte string of the file. What follows the last zero is left in `_rest`."""
        while chunk := self._file.read(MEBIBYTE):
            *whole, self._rest = (self._rest + chunk).split(b"\0")
            yield from whole

    def _codes(self, numbers: bytes) -> list[bytes]:
        """Split a list into the bytes of each number. Raise an error if one is malformed."""
        codes: list[bytes] = _NUMBER.findall(numbers)
        if sum(map(len, codes)) < len(numbers):
            raise self._error("a number is unfinished or too large.")
        return codes

    def _cut_off(self) -> InputError:
        return self._error("the proof stops in the middle of a step. Is the file cut off?")

    def _error(self, message: str) -> InputError:
        where = f"after step {self._last_step}" if self._last_step else "before the first step"
        return InputError(located(self.source, None, f"{where}, {message}"))
