"""The cases of ../shared/corpus/mistakes, read from its expected.tsv."""

import csv
from pathlib import Path
from typing import NamedTuple

FOLDER = Path(__file__).parents[3] / "shared" / "corpus" / "mistakes"
HELD_OUT = "qplanner"
"""The generator that shapes no code. Its figures are given apart."""


class FaultyEncoding(NamedTuple):
    """A file with a mistake, and the file that its generator writes without the mistake."""

    name: str
    """Such as `bule/p01-T`."""
    generator: str
    """The folder: `bule`, `qplanner`, `qsage` or `qsage-qdimacs`."""
    path: Path
    right_path: Path
    is_real: bool
    """Whether the mistake comes from the generator's history, and was not planted."""
    is_wrongly_true: bool
    mistake: str
    """A description, which begins with the kind of a planted mistake: `sign: stones persist`."""
    faulty_lines: frozenset[int]
    """The clauses or lowest gates that the right version lacks. A dropped rule or a wrong quantifier has none."""


def read_cases(with_held_out: bool = False, folder: Path = FOLDER) -> list[FaultyEncoding]:
    """Return the cases in the order of the table. Those of the held-out generator are left out unless asked for."""
    with (folder / "expected.tsv").open(encoding="utf-8") as table:
        cases = [_case(row, folder) for row in csv.DictReader(table, delimiter="\t")]
    return [case for case in cases if with_held_out or case.generator != HELD_OUT]


def _case(row: dict[str, str], folder: Path) -> FaultyEncoding:
    """Make the case for one row of the table."""
    return FaultyEncoding(
        name=row["file"].split(".")[0],
        generator=row["file"].split("/")[0],
        path=folder / row["file"],
        right_path=folder / row["right"],
        is_real=row["origin"] == "real",
        is_wrongly_true=row["verdict"] == "wrongly true",
        mistake=row["mistake"],
        faulty_lines=frozenset(int(line) for line in row["faulty_lines"].split(",") if line),
    )
