"""Resolution traces in text: QRP as DepQBF writes it, and Qute's form of it. They are read a line at a time."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from solvers.errors import InputError, located
from solvers.files.encodings import decode
from solvers.formula import EXISTS, FORALL, Block, Clause, Player
from solvers.text import quoted

_HEADER = re.compile(r"p\s+b?qrp\s+([0-9]{1,18})\s+([0-9]{1,18})", re.IGNORECASE)
_HEADER_START = re.compile(rb"p\s+b?qrp\s", re.IGNORECASE)
_NUMBER = re.compile(r"-?[0-9]{1,18}")
_QUTE_GATE = re.compile(r"\S+\.[ae]")
_CLAIMS = {"sat": True, "unsat": False, "unknown": None, "s cnf 1": True, "s cnf 0": False, "s cnf -1": None}
_LARGEST_NUMBER = 10**18


class ProofStep(NamedTuple):
    """A clause or a cube. With no parents it is an input clause or an initial cube."""

    number: int
    literals: Clause
    parents: tuple[int, ...]
    line: int
    """0 in a binary proof."""
    is_cube: bool | None = None
    """Only Qute says which it is."""


def is_proof(lines: Iterable[bytes]) -> bool:
    """Return whether these lines start a QRP trace.

    Qute writes no header, so its traces are known by their first step, `1 0 … 0 0`. Read as clauses, that is a line
    that no person writes.
    """
    for line in lines:
        words = line.split()
        if words and words[0][:1] not in b"cC" and words[0] not in (b"a", b"e"):
            is_qutes = len(words) >= 4 and words[0] == b"1" and words[1] in (b"0", b"1") and words[-2:] == [b"0", b"0"]
            return bool(_HEADER_START.match(line.lstrip())) or (is_qutes and b"0" not in words[2:-2])
    return False


class QrpReader:
    """Reads the steps of a QRP trace, one at a time.

    `blocks` and `declared_clauses` are known once the first step is read, and `claim` after the last.
    """

    def __init__(self, lines: Iterable[bytes], source: str) -> None:
        self.source = source
        self.blocks: list[Block] = []
        self.declared_clauses: int | None = None
        """The header's count, which is only the formula's own word. Qute's traces have none."""
        self.claim: bool | None = None
        self._lines = lines
        self._line = 0
        self._quantified: set[int] = set()

    def steps(self) -> Iterator[ProofStep]:
        """Yield the proof's steps in the order of the file."""
        has_steps = False
        for self._line, line in enumerate(self._lines, 1):  # noqa: B020 - errors cite it
            try:
                numbers = [*map(int, line.split())]
            except ValueError:
                text = decode(line).text.strip()
                if self._is_last(text):
                    return
                numbers = self._take_statement(text, has_steps)
            if numbers:
                has_steps = True
                yield self._step(numbers)

    def _error(self, message: str) -> InputError:
        return InputError(located(self.source, self._line, message))

    def _step(self, numbers: list[int]) -> ProofStep:
        """Parse the numbers of one line as a proof step, or raise an error."""
        is_tagged = self.declared_clauses is None
        start = 2 if is_tagged else 1
        try:
            end = numbers.index(0, start)
        except ValueError:
            end = len(numbers)
        parents = tuple(numbers[end + 1 : -1])
        is_whole = end < len(numbers) - 1 and not numbers[-1] and 0 not in parents
        if not is_whole or not 0 < numbers[0] < _LARGEST_NUMBER or (is_tagged and numbers[1] not in (0, 1)):
            form = f"<number>{' <0 or 1>' * is_tagged} <literals> 0 <parents> 0"
            raise self._error(f"a step reads '{form}'. Is the file cut off?")
        is_cube = bool(numbers[1]) if is_tagged else None
        return ProofStep(numbers[0], tuple(numbers[start:end]), parents, self._line, is_cube)

    def _is_last(self, text: str) -> bool:
        """Return whether a line is the result line that ends the trace, and store its verdict in `claim`.

        That is `r SAT` or `r UNSAT`, or what a solver prints in their place when it is asked for a move.
        """
        words = text.lower().split()
        has_keyword = words[:1] == ["r"]
        verdict = words[1:] if has_keyword else words
        claim = " ".join(verdict[:3] if verdict[:1] == ["s"] else verdict)
        if has_keyword and claim not in _CLAIMS:
            raise self._error(f"{quoted(text)} should read 'r SAT' or 'r UNSAT'.")
        self.claim = _CLAIMS.get(claim)
        return claim in _CLAIMS

    def _take_statement(self, text: str, has_steps: bool) -> list[int]:
        """Read a line that is not plain numbers. If it is a step after all, return its numbers."""
        keyword, *words = text.lower().split() or ["c"]
        if keyword[0] == "c" or (keyword == "v" and has_steps):
            return []
        if keyword not in ("p", "a", "e"):
            return self._numbers([keyword, *words])
        if has_steps:
            raise self._error("the header and the quantifier lines come before the first step.")
        if keyword == "p":
            self._take_header(text)
        else:
            self._take_block(FORALL if keyword == "a" else EXISTS, self._numbers(words))
        return []

    def _take_header(self, text: str) -> None:
        if not (match := _HEADER.fullmatch(text)):
            raise self._error(f"{quoted(text)} should read 'p qrp <variables> <clauses>'.")
        self.declared_clauses = int(match[2])

    def _take_block(self, player: Player, numbers: list[int]) -> None:
        """Add a quantifier line's variables as a block, after checking that they are new and end with 0."""
        variables = tuple(numbers[:-1])
        are_new = self._quantified.isdisjoint(variables) and len(set(variables)) == len(variables)
        if numbers[-1:] != [0] or min(variables, default=1) < 1 or not are_new:
            raise self._error("a quantifier line lists new, positive variables and ends with 0.")
        self._quantified.update(variables)
        self.blocks.append(Block(player, variables))

    def _numbers(self, words: list[str]) -> list[int]:
        """Convert words to integers, or raise an error for the first that is not one."""
        bad = next((word for word in words if not _NUMBER.fullmatch(word)), None)
        if bad and _QUTE_GATE.fullmatch(bad):
            raise self._error("Qute made this trace from a circuit, which it leaves out. Trace the formula as QDIMACS.")
        if bad:
            raise self._error(f"{quoted(bad)} is not a number.")
        return [*map(int, words)]
