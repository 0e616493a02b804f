"""qbftui beside the solvers on PATH, one run at a time, on folders of formulas."""

import os
import shutil
from collections.abc import Sequence
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

import click
from matplotlib.axes import Axes

from benchmarks.measuring import QBFTUI, formulas_in, print_table, run_timed, with_progress
from benchmarks.plotting import panels
from qbftui import load
from solvers.formats.qdimacs import write_qdimacs

_PEERS = {
    "DepQBF": "depqbf",
    "DepQBF 6": "pyqbf_depqbf",
    "CAQE": "pyqbf_caqe",
    "RAReQS": "pyqbf_rareqs",
    "Qute": "pyqbf_qute",
}
_OURS = {"qbftui": [*QBFTUI, "solve"], "qbftui --jobs 1": [*QBFTUI, "solve", "--jobs", "1"]}


class Answer(NamedTuple):
    truth: bool | None
    seconds: float


Answers = dict[str, Answer]
"""For one file, by solver."""


def race(path: Path, solvers: dict[str, list[str]], limit: float) -> Answers:
    """qbftui reads the file as it is. Peers get it unpacked and as plain clauses, which costs them no time."""
    with TemporaryDirectory() as folder:
        plain = Path(folder, "formula.qdimacs")
        plain.write_text(write_qdimacs(load(path).renumbered()[0]))
        endings = {
            name: run_timed([*words, path if name in _OURS else plain], limit) for name, words in solvers.items()
        }
    return {
        name: Answer({10: True, 20: False}.get(status or 0), seconds) for name, (status, seconds) in endings.items()
    }


def disagree(answers: Answers) -> bool:
    return {True, False} <= {answer.truth for answer in answers.values()}


def solved_in(files: Sequence[Answers], solver: str) -> list[float]:
    return sorted(answers[solver].seconds for answers in files if answers[solver].truth is not None)


def par2(files: Sequence[Answers], solver: str, limit: float) -> float:
    """The mean time, where an unsolved file counts as twice the limit."""
    times = solved_in(files, solver)
    return (sum(times) + 2 * limit * (len(files) - len(times))) / len(files)


def draw_cactus(axes: Axes, title: str, files: Sequence[Answers]) -> None:
    for solver in files[0]:
        times = solved_in(files, solver)
        axes.plot(range(1, len(times) + 1), times, ".-", label=solver, linewidth=2.2 if solver in _OURS else 1)
    axes.set(title=title, xlabel=f"files solved, of {len(files)}", ylabel="seconds", yscale="log")
    axes.locator_params("x", integer=True)


def report(results: dict[Path, Answers], limit: float) -> None:
    files, solvers = list(results.values()), list(next(iter(results.values())))
    times = (
        [path.name, *("-" if a.truth is None else f"{a.seconds:.2f}" for a in row.values())]
        for path, row in results.items()
    )
    print_table(["seconds", *solvers], times)
    scores = {solver: par2(files, solver, limit) for solver in solvers}
    print_table(
        ["solver", f"solved, of {len(files)}", "PAR-2", "PAR-2 / qbftui's"],
        ([s, len(solved_in(files, s)), f"{scores[s]:.2f} s", f"{scores[s] / scores['qbftui']:.2f}"] for s in solvers),
    )


@click.command(help=__doc__)
@click.argument("folders", nargs=-1, required=True, type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.option("--timeout", "limit", default=5.0, show_default=True, help="Seconds of wall time for each run.")
@click.option("--peers", "peer_folder", default="", metavar="DIR", help="A folder to look for peers in, beside PATH.")
@click.option("--alone", is_flag=True, help="Run no peers.")
@click.option("--plot", type=Path, default="cactus.svg", show_default=True)
def main(folders: Sequence[Path], limit: float, peer_folder: str, alone: bool, plot: Path) -> None:
    places = os.pathsep.join(filter(None, [peer_folder, *os.get_exec_path()]))
    found = {name: [program] for name, command in _PEERS.items() if (program := shutil.which(command, path=places))}
    solvers = _OURS if alone else _OURS | found
    if empty := next((folder for folder in folders if not formulas_in(folder)), None):
        raise click.UsageError(f"there is no formula in {empty}.")
    disputed = []
    with panels(plot, len(folders)) as plots:
        for folder, axes in zip(folders, plots, strict=True):
            results = {path: race(path, solvers, limit) for path in with_progress(formulas_in(folder), folder.name)}
            report(results, limit)
            draw_cactus(axes, folder.name, list(results.values()))
            disputed += [f"{path}: {answers}" for path, answers in results.items() if disagree(answers)]
        plots[-1].legend(frameon=False, fontsize="small")
    if disputed:
        raise click.ClickException("the solvers disagree on\n" + "\n".join(disputed))


if __name__ == "__main__":
    main()
