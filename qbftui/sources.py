"""What a user can name as a formula: a path, `-`, or a bundled puzzle's id."""

from solvers.formats.files import DEFAULT_SIZE_LIMIT, Source
from solvers.formats.formulas import Progress, load_formula
from solvers.formula import Formula


def load(source: Source, *, size_limit: int = DEFAULT_SIZE_LIMIT, progress: Progress | None = None) -> Formula:
    """Read a formula from a path, from `-` (standard input) or by a bundled puzzle's id."""
    return load_formula(source, size_limit, progress)
