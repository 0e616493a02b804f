"""Loading a formula in whichever format its content shows."""

from collections.abc import Callable

from solvers.formats.files import DEFAULT_SIZE_LIMIT, Source, read_text, source_name, split_lines
from solvers.formats.qdimacs import read_qdimacs
from solvers.formula import Formula
from solvers.memory import collector_paused

Progress = Callable[[float], None]


def load_formula(source: Source, size_limit: int = DEFAULT_SIZE_LIMIT, progress: Progress | None = None) -> Formula:
    return parse_formula(read_text(source, size_limit), source_name(source), progress)


def parse_formula(text: str, source: str = "formula", progress: Progress | None = None) -> Formula:
    with collector_paused():
        return read_qdimacs(split_lines(text, progress), source)
