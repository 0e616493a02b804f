"""The checked steps of a proof. They lie in a temporary file, and memory holds only an index and the latest."""

import marshal
import os
from array import array
from bisect import bisect_left
from collections.abc import Iterator
from tempfile import SpooledTemporaryFile
from typing import NamedTuple

from solvers.checking.proofs.calculus import Literals
from solvers.files.input import MEBIBYTE
from solvers.formats.qrp import ProofStep
from solvers.formula import Clause

INPUT, CUBE, LONG_DISTANCE, ASSUMED = 1, 2, 4, 8
"""A step's traits. It inherits all but the first from its parents."""

_LITERALS_AT_HAND = 150_000


class Stored(NamedTuple):
    """A checked step. Its `parents` are places: a step's place is the number of steps before it."""

    number: int
    literals: Clause
    parents: list[int]
    pivots: tuple[int, ...]


class StepStore:
    """The checked steps of a proof, by their places."""

    def __init__(self) -> None:
        self.traits = bytearray()
        self._file = SpooledTemporaryFile(MEBIBYTE)  # noqa: SIM115 - see `close`
        self._offsets = array("q", [0])
        self._unwritten: list[bytes] = []
        self._numbers = array("q")
        """By place, the largest step number so far."""
        self._out_of_order: dict[int, int] = {}
        self._recent: dict[int, Literals] = {}
        self._older: dict[int, Literals] = {}
        self._recent_size = 0

    def __len__(self) -> int:
        return len(self.traits)

    def close(self) -> None:
        self._file.close()

    def add(self, step: ProofStep, literals: Literals, parents: list[int], pivots: tuple[int, ...], traits: int) -> int:
        """Store a step, and return its place."""
        place, numbers = len(self.traits), self._numbers
        if numbers and step.number < numbers[-1]:
            self._out_of_order[step.number] = place
            numbers.append(numbers[-1])
        else:
            numbers.append(step.number)
        record = marshal.dumps((step.number, step.literals, parents, pivots), 2)
        self._unwritten.append(record)
        self._offsets.append(self._offsets[-1] + len(record))
        self.traits.append(traits)
        self._cache(place, literals)
        return place

    def place_of(self, number: int) -> int | None:
        """Return the place of the step with this number, or None if there is none."""
        numbers = self._numbers
        if not numbers or number > numbers[-1]:
            return None
        place = bisect_left(numbers, number)
        return place if numbers[place] == number else self._out_of_order.get(number)

    def __getitem__(self, place: int) -> Stored:
        written = len(self) - len(self._unwritten)
        if place >= written:
            return Stored(*marshal.loads(self._unwritten[place - written]))
        start = self._offsets[place]
        self._file.seek(start)
        return Stored(*marshal.loads(self._file.read(self._offsets[place + 1] - start)))

    def literals(self, place: int) -> Literals:
        """Return the literals of the step at this place, from the cache if it was used recently."""
        if (literals := self._recent.get(place)) is None:
            literals = self._older.get(place) or frozenset(self[place].literals)
            self._cache(place, literals)
        return literals

    def _cache(self, place: int, literals: Literals) -> None:
        """Cache a step's literals. When the cache is full, drop its older half and write pending steps to the file."""
        self._recent[place] = literals
        self._recent_size += len(literals) + 4
        if self._recent_size > _LITERALS_AT_HAND:
            self._older, self._recent, self._recent_size = self._recent, {}, 0
            self._file.seek(0, os.SEEK_END)
            self._file.write(b"".join(self._unwritten))
            self._unwritten.clear()

    def needed_by(self, roots: list[int]) -> array[int]:
        """Return the places of these steps and of all that they rest on, in order."""
        is_needed = bytearray(len(self))
        for root in roots:
            is_needed[root] = True

        def backwards() -> Iterator[int]:
            """Yield the needed places from the last to the first, marking the parents of each as needed."""
            place = len(is_needed)
            while (place := is_needed.rfind(True, 0, place)) >= 0:
                yield place
                for parent in self[place].parents:
                    is_needed[parent] = True

        return array("q", backwards())[::-1]
