"""This source tree beside an earlier commit: how fast each starts, and how many files of some folders each solves."""

import os
import subprocess
import sys
from collections.abc import Callable, Sequence
from compileall import compile_dir
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

import click

from benchmarks.measuring import formulas_in, milliseconds, print_table, run_timed, with_progress
from benchmarks.peers import Answer, disagree, par2, solved_in
from tools.terminal import Terminal

Command = list[str]

_ROOT = Path(__file__).parents[1]
_PACKAGES = "qbftui", "puzzles", "solvers"
_ROUNDS = 15
_TINY = "p cnf 3 3\ne 1 0\na 2 0\ne 3 0\n1 2 3 0\n-2 -3 0\n2 3 0\n"


def checked_out(commit: str, folder: Path) -> Path:
    """Write the packages of a commit into a new folder."""
    folder.mkdir()
    archive = subprocess.check_output(["git", "-C", _ROOT, "archive", commit, *_PACKAGES])
    subprocess.run(["tar", "-x", "-C", folder], input=archive, check=True)
    return folder


def command_for(tree: Path, home: Path) -> Command:
    """Compile a source tree, and return the command that runs its qbftui."""
    for package in _PACKAGES:
        compile_dir(tree / package, quiet=1)
    return ["env", f"PYTHONPATH={tree}", f"QBFTUI_HOME={home}", sys.executable, "-P", "-m", "qbftui"]


def until_exit(command: Command) -> float:
    return run_timed(command).seconds


def until_first_screen(command: Command) -> float:
    with Terminal(command) as terminal:
        return terminal.seconds_until("quit")


def starting(versions: dict[str, Command], tiny: Path) -> None:
    """Print the median time that each version takes to start. The versions take turns."""
    cases: list[tuple[str, Callable[[Command], float], Command]] = [
        ("`solve` on a tiny file", until_exit, ["solve", str(tiny)]),
        ("the first screen of `play`", until_first_screen, ["play", str(tiny)]),
        ("the first screen of a board puzzle", until_first_screen, ["play", "boards/pincer"]),
        ("the first screen of `trace`", until_first_screen, ["trace", str(tiny)]),
        ("the first screen with no command", until_first_screen, []),
    ]
    rows = []
    for name, measure, arguments in cases:
        rounds = [[measure(command + arguments) for command in versions.values()] for _ in range(_ROUNDS)]
        now, before = map(median, zip(*rounds, strict=True))
        rows.append([name, milliseconds(now), milliseconds(before), f"{now / before:.2f}"])
    print_table(["median", *versions, "ratio"], rows)


def solving(versions: dict[str, Command], folder: Path, limit: float) -> list[str]:
    """Solve each file of a folder with each version in turn, and return a row of counts and PAR-2 scores."""

    def answer(command: Command, path: Path) -> Answer:
        status, seconds = run_timed([*command, "solve", path], limit)
        return Answer({10: True, 20: False}.get(status or 0), seconds)

    files = []
    for path in with_progress(formulas_in(folder), folder.name):
        files.append({name: answer(command, path) for name, command in versions.items()})
        if disagree(files[-1]):
            raise click.ClickException(f"the versions disagree on {path}.")
    now, before = (par2(files, name, limit) for name in versions)
    counts = (str(len(solved_in(files, name))) for name in versions)
    return [f"{folder.name}, of {len(files)}", *counts, f"{now / before:.2f}"]


@click.command(help=__doc__)
@click.argument("commit")
@click.argument("folders", nargs=-1, type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.option("--timeout", "limit", default=5.0, show_default=True, help="Seconds of wall time for each run.")
def main(commit: str, folders: Sequence[Path], limit: float) -> None:
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    with TemporaryDirectory() as name:
        scratch = Path(name)
        earlier = checked_out(commit, scratch / "earlier")
        versions = {"now": command_for(_ROOT, scratch / "home"), commit: command_for(earlier, scratch / "earlier-home")}
        tiny = scratch / "tiny.qdimacs"
        tiny.write_text(_TINY)
        starting(versions, tiny)
        print_table(["files solved", *versions, "PAR-2 ratio"], [solving(versions, each, limit) for each in folders])


if __name__ == "__main__":
    main()
