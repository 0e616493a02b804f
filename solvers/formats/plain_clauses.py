"""Runs of lines that each hold one whole clause. Nearly all of a large file is such, and is read in bulk."""

import re
from itertools import chain

lazy from pysat.formula import CNF

from solvers.formula import Clause

# The matcher keeps a record of every repetition, so it takes a hundred lines at a time, and no very long one.
_PLAIN_LINES = re.compile(r"(?:[ \t]*(?:-?[1-9][0-9]{0,8}[ \t]+){1,10000}0[ \t]*\n){1,100}")
_TIDY_LINES = re.compile(r"(?:(?:-?[1-9][0-9]{0,8} ){1,10000}0\n){1,100}")  # The usual case, matched faster.

_WORTH_IMPORTING_PYSAT = 50_000


def end_of_plain_clauses(text: str, start: int) -> int:
    """Return the offset at which the run of one-clause lines that begins at `start` ends."""
    while lines := _TIDY_LINES.match(text, start) or _PLAIN_LINES.match(text, start):
        start = lines.end()
    return start


def read_plain_clauses(text: str) -> tuple[list[Clause], int]:
    """Parse a run of one-clause lines. Return the clauses and their largest variable."""
    if len(text) < _WORTH_IMPORTING_PYSAT:
        clauses = [tuple(map(int, line.split()[:-1])) for line in text.splitlines()]
        return clauses, max(map(abs, chain(*clauses)))
    parsed = CNF(from_string=text)
    return [*map(tuple, parsed.clauses)], parsed.nv
