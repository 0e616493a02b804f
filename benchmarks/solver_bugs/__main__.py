"""Run `shrink --against` without a formula on each planted bug, and on the solver without any."""

import shlex
import subprocess
import sys
from time import monotonic

import click

from benchmarks.measuring import QBFTUI, print_table
from benchmarks.solver_bugs import solver
from qbftui import loads


def hunt(bug: str, seed: int, seconds: float) -> list[str]:
    """Return the table's row for one bug: the time to find and shrink it, and what was found."""
    command = shlex.join([sys.executable, "-S", "-E", solver.__file__, bug])
    options = ["--against", command, "--seed", str(seed), "--search", str(seconds)]
    started = monotonic()
    done = subprocess.run([*QBFTUI, "shrink", *options], capture_output=True, encoding="utf-8", check=False)
    time = f"{monotonic() - started:.0f} s"
    if done.returncode:
        return [bug, time, "nothing found", done.stderr.splitlines()[0]]
    description = next(line for line in done.stdout.splitlines() if line.startswith("c the solver"))
    return [bug, time, f"{len(loads(done.stdout).clauses)} clauses", description.removeprefix("c ")]


@click.command(help=__doc__)
@click.argument("bugs", nargs=-1, type=click.Choice([*solver.BUGS, "none"]))
@click.option("--seed", default=0, help="The seed of each search.")
@click.option("--search", "seconds", default=60.0, help="The longest that each search may take.")
def main(bugs: tuple[str, ...], seed: int, seconds: float) -> None:
    rows = (hunt(bug, seed, seconds) for bug in bugs or (*solver.BUGS, "none"))
    print_table(["bug", "found and shrunk in", "to", "failure"], rows)


if __name__ == "__main__":
    main()
