"""qbftui beside the solvers on PATH, on folders of formulas.

Solvers that use one core run side by side, one on each core. qbftui, which uses all, runs alone.
"""

import os
import shutil
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

import click
from matplotlib.axes import Axes

from benchmarks.measuring import QBFTUI, formulas_in, print_table, run_timed, with_progress
from benchmarks.plotting import panels
from qbftui import load
from solvers.formats.qdimacs import write_qdimacs
from solvers.processes.portfolio import usable_cores

_PEERS = {
    "DepQBF": ["depqbf"],
    "DepQBF 6": ["pyqbf_depqbf"],
    "CAQE": ["pyqbf_caqe"],
    "RAReQS": ["pyqbf_rareqs"],
    "Qute": ["pyqbf_qute"],
    "Bloqqer + DepQBF 6": ["bloqqer", "pyqbf_depqbf"],
    "Bloqqer + CAQE": ["bloqqer", "pyqbf_caqe"],
}
"""By name, the programs that each needs."""
_ON_ALL_CORES = "qbftui"
_OURS = {_ON_ALL_CORES: [*QBFTUI, "solve"], "qbftui --jobs 1": [*QBFTUI, "solve", "--jobs", "1"]}
_PIPELINE = '"$1" "$3" "$3.$$"; status=$?; [ $status -eq 0 ] || exit $status; exec "$2" "$3.$$"'
"""Bloqqer exits with 10 or 20 where it decides the formula by itself."""


class Answer(NamedTuple):
    truth: bool | None
    seconds: float


Answers = dict[str, Answer]
"""For one file, by solver."""


def find_solvers(wanted: Sequence[str], folders: Sequence[str]) -> dict[str, list[str]]:
    """Return the command of each wanted solver, or of all that are installed. A command takes the file last."""
    places = os.pathsep.join([*folders, *os.get_exec_path()])
    solvers = dict(_OURS)
    for name, programs in _PEERS.items():
        found = [path for program in programs if (path := shutil.which(program, path=places))]
        if len(found) == len(programs):
            solvers[name] = found if len(found) == 1 else ["sh", "-c", _PIPELINE, "pipeline", *found]
        elif name in wanted:
            raise click.UsageError(f"{name} needs {' and '.join(programs)} on PATH, or in a folder of --peers.")
    return {name: words for name, words in solvers.items() if not wanted or name in wanted}


def run_all(paths: Sequence[Path], solvers: dict[str, list[str]], limit: float) -> dict[Path, Answers]:
    """Run each solver on each file. Peers get it unpacked and as plain clauses, and are not timed for that."""
    with TemporaryDirectory() as folder:
        plain = {path: Path(folder, f"{number}.qdimacs") for number, path in enumerate(paths)}
        for path in paths if solvers.keys() - _OURS.keys() else ():
            plain[path].write_text(write_qdimacs(load(path).renumbered()[0]))

        def answer(path: Path, name: str) -> Answer:
            status, seconds = run_timed([*solvers[name], path if name in _OURS else plain[path]], limit)
            return Answer({10: True, 20: False}.get(status or 0), seconds)

        runs = [(path, name) for path in paths for name in solvers]
        alone = [run for run in runs if run[1] == _ON_ALL_CORES]
        answers = {run: answer(*run) for run in with_progress(alone, "on all cores")}
        with ThreadPoolExecutor(usable_cores()) as pool:
            started = [(run, pool.submit(answer, *run)) for run in runs if run not in answers]
            answers |= {run: future.result() for run, future in with_progress(started, "side by side")}
    return {path: {name: answers[path, name] for name in solvers} for path in paths}


def disagree(answers: Answers) -> bool:
    return {True, False} <= {answer.truth for answer in answers.values()}


def solved_in(files: Sequence[Answers], solver: str) -> list[float]:
    return sorted(answers[solver].seconds for answers in files if answers[solver].truth is not None)


def par2(files: Sequence[Answers], solver: str, limit: float) -> float:
    """Return the PAR-2 score: the mean time, where an unsolved file counts as twice the limit."""
    times = solved_in(files, solver)
    return (sum(times) + 2 * limit * (len(files) - len(times))) / len(files)


def draw_cactus(axes: Axes, title: str, files: Sequence[Answers]) -> None:
    for solver in files[0]:
        times = solved_in(files, solver)
        axes.plot(range(1, len(times) + 1), times, ".-", label=solver, linewidth=2.2 if solver in _OURS else 1)
    axes.set(title=title, xlabel=f"files solved, of {len(files)}", ylabel="seconds", yscale="log")
    axes.locator_params("x", integer=True)


def report(results: dict[Path, Answers], limit: float) -> None:
    """Print each solver's time on each file, and how many files it solved."""
    files, solvers = list(results.values()), list(next(iter(results.values())))
    times = (
        [path.name, *("-" if a.truth is None else f"{a.seconds:.2f}" for a in row.values())]
        for path, row in results.items()
    )
    print_table(["seconds", *solvers], times)
    scores = {solver: par2(files, solver, limit) for solver in solvers}
    print_table(
        ["solver", f"solved, of {len(files)}", "PAR-2", f"PAR-2 / that of {solvers[0]}"],
        ([s, len(solved_in(files, s)), f"{scores[s]:.2f} s", f"{scores[s] / scores[solvers[0]]:.2f}"] for s in solvers),
    )


@click.command(help=__doc__)
@click.argument("folders", nargs=-1, required=True, type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.option("--timeout", "limit", default=5.0, show_default=True, help="Seconds of wall time for each run.")
@click.option("--peers", "peer_folders", multiple=True, metavar="DIR", help="Look for peers here too. Repeatable.")
@click.option("--solver", "wanted", multiple=True, type=click.Choice([*_OURS, *_PEERS]), help="Run only these.")
@click.option("--alone", is_flag=True, help="Run no peers.")
@click.option("--plot", type=Path, default="cactus.svg", show_default=True)
def main(
    folders: Sequence[Path], limit: float, peer_folders: Sequence[str], wanted: Sequence[str], alone: bool, plot: Path
) -> None:
    solvers = find_solvers([*_OURS] if alone else wanted, peer_folders)
    if empty := next((folder for folder in folders if not formulas_in(folder)), None):
        raise click.UsageError(f"there is no formula in {empty}.")
    disputed = []
    with panels(plot, len(folders)) as plots:
        for folder, axes in zip(folders, plots, strict=True):
            results = run_all(formulas_in(folder), solvers, limit)
            report(results, limit)
            draw_cactus(axes, folder.name, list(results.values()))
            disputed += [f"{path}: {answers}" for path, answers in results.items() if disagree(answers)]
        plots[-1].legend(frameon=False, fontsize="small")
    if disputed:
        raise click.ClickException("the solvers disagree on\n" + "\n".join(disputed))


if __name__ == "__main__":
    main()
