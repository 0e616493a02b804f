"""Telling whether a file with no `p cnf` header is a formula. Proofs and tables look much the same.

Such a file must have the usual layout, and one that might as well be something else is refused.
"""

import os
from collections.abc import Sequence
from itertools import chain

from solvers.formula import Clause

_NO_FORMULA = {".qrp", ".qrat", ".drat", ".drup", ".rup", ".lrat", ".frat", ".proof", ".trace", ".csv", ".tsv"}


def doubt_about(source: str, has_prefix: bool, clauses: Sequence[Clause]) -> str | None:
    """Return a reason why clauses from a file without a header may not be a formula, or None."""
    if not clauses:
        return "it has no clauses"
    if has_prefix:
        return None
    if (suffix := os.path.splitext(source)[1].lower()) in _NO_FORMULA:
        return f"its name ends in {suffix}"
    if not all(clauses):
        return "it has an empty clause, as a proof has"
    literals = set(chain.from_iterable(clauses))
    if not any(-literal in literals for literal in literals):
        return "no number occurs with both signs, so it may be a table or a solver's answer"
    return None
