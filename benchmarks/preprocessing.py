"""The preprocessor beside Bloqqer: what each decides, what it leaves of the rest, and in what processor time."""

import os
import shutil
import subprocess
from collections.abc import Sequence
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from time import process_time
from typing import NamedTuple

import click

from benchmarks.measuring import formulas_in, print_table, with_progress
from qbftui import load
from solvers.formats.qdimacs import write_qdimacs
from solvers.formula import FORALL, Formula
from solvers.memory import collector_paused
from solvers.preprocessing.simplify import simplify
from solvers.runs.run import Run


class Outcome(NamedTuple):
    """The formula that a preprocessor leaves, and the CPU time that it took."""

    rest: Formula
    seconds: float

    @property
    def truth(self) -> bool | None:
        return False if () in self.rest.clauses else None if self.rest.clauses else True

    def __str__(self) -> str:
        universals = len(self.rest.prefix.variables_of(FORALL))
        left = f"{len(self.rest.clauses):,} clauses, {universals} ∀" if self.truth is None else str(self.truth).lower()
        return f"{left}, {self.seconds:.2f} s"


def by_qbftui(formula: Formula) -> Outcome:
    started = process_time()
    with collector_paused():
        rest = simplify(formula, Run()).formula
    return Outcome(rest, process_time() - started)


def by_bloqqer(formula: Formula, program: str) -> Outcome:
    """Preprocess a formula with Bloqqer."""
    with TemporaryDirectory() as folder:
        given, left = Path(folder, "given.qdimacs"), Path(folder, "left.qdimacs")
        given.write_text(write_qdimacs(formula.renumbered()[0]))
        started = os.times().children_user
        subprocess.run([program, given, left], capture_output=True, check=False)
        return Outcome(load(left), os.times().children_user - started)


def summary(outcomes: Sequence[Outcome]) -> list[object]:
    decided = sum(outcome.truth is not None for outcome in outcomes)
    no_universals = sum(not outcome.rest.prefix.universals for outcome in outcomes)
    seconds = [outcome.seconds for outcome in outcomes]
    return [decided, no_universals - decided, f"{median(seconds):.2f} s", f"{max(seconds):.2f} s"]


@click.command(help=__doc__)
@click.argument("folders", nargs=-1, required=True, type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.option("--bloqqer", default="bloqqer", show_default=True, help="The program.")
def main(folders: Sequence[Path], bloqqer: str) -> None:
    if not shutil.which(bloqqer):
        raise click.UsageError(f"there is no program {bloqqer}.")
    if not (paths := [path for folder in folders for path in formulas_in(folder)]):
        raise click.UsageError("there is no formula in these folders.")
    ours, theirs = [], []
    for path in with_progress(paths, "preprocessing"):
        formula = load(path)
        ours.append(by_qbftui(formula))
        theirs.append(by_bloqqer(formula, bloqqer))
        if {ours[-1].truth, theirs[-1].truth} == {True, False}:
            raise click.ClickException(f"the two disagree on {path}.")
    print_table(["", "qbftui", "Bloqqer"], zip([path.name for path in paths], ours, theirs, strict=True))
    head = [f"of {len(paths)}", "decided", "left as SAT", "median", "slowest"]
    print_table(head, [["qbftui", *summary(ours)], ["Bloqqer", *summary(theirs)]])


if __name__ == "__main__":
    main()
