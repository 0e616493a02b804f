"""Ways to write one formula as QDIMACS, all of which occur in real files."""

from collections.abc import Iterable
from enum import Enum

from solvers.formats.qdimacs import write_qdimacs
from solvers.formula import EXISTS, Formula

_LONG_COMMENT = "p cnf 1 1 e 1 0 " * 300


class FileLayout(Enum):
    """A way of writing a formula as QDIMACS."""

    PLAIN = "plain"
    FREE_VARIABLES = "free variables"
    SPLIT_BLOCKS = "blocks split over lines"
    EXTRA_SPACES = "extra spaces"
    COMMENTS = "long and empty comments"

    def write(self, formula: Formula, comments: Iterable[str] = ()) -> str:
        """Return the formula as QDIMACS in this layout."""
        lines = write_qdimacs(formula, comments).splitlines()
        first_clause = len(lines) - len(formula.clauses)
        first_block = first_clause - len(formula.prefix.blocks)
        head, blocks, clauses = lines[:first_block], lines[first_block:first_clause], lines[first_clause:]
        if self is FileLayout.FREE_VARIABLES and formula.prefix.first_player is EXISTS:
            blocks = blocks[1:]
        elif self is FileLayout.SPLIT_BLOCKS:
            blocks = [f"{line[0]} {variable} 0" for line in blocks for variable in line.split()[1:-1]]
        elif self is FileLayout.EXTRA_SPACES:
            blocks, clauses = ([line.replace(" ", "  ") + " " for line in part] for part in (blocks, clauses))
        elif self is FileLayout.COMMENTS:
            head = ["c", f"c {_LONG_COMMENT}", *head]
        return "".join(f"{line}\n" for line in (*head, *blocks, *clauses))
