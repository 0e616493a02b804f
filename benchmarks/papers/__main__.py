"""Repeat the papers' experiments, plot them, and print each claim beside its measurement.

With no PAPERS all five are run, in about four minutes of one core.
"""

from pathlib import Path

import click

from benchmarks.measuring import print_table
from benchmarks.papers import aspvall_plass_tarjan, gent_rowley, rintanen, williams, yin

_PAPERS = {
    "aspvall-plass-tarjan": aspvall_plass_tarjan.claims,
    "gent-rowley": gent_rowley.claims,
    "rintanen": rintanen.claims,
    "williams": williams.claims,
    "yin": yin.claims,
}


@click.command(help=__doc__)
@click.argument("papers", nargs=-1, type=click.Choice(list(_PAPERS)))
@click.option("--plots", "folder", type=Path, default=".", show_default=True, help="The folder for the plots.")
def main(papers: tuple[str, ...], folder: Path) -> None:
    claims = [claim for paper in papers or _PAPERS for claim in _PAPERS[paper](folder)]
    print_table(["where", "the paper", "here"], claims)


if __name__ == "__main__":
    main()
