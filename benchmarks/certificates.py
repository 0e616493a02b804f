"""Of the formulas that are solved in time, how many also give a certificate that `qbftui check` accepts."""

from collections.abc import Sequence
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

import click

from benchmarks.measuring import QBFTUI, formulas_in, print_table, run_timed, with_progress

_REJECTED = 3


def seconds_to_certify(solve: list[str | Path], path: Path, limit: float) -> float | None:
    """Time solving, writing a certificate and checking it. Return None if that fails or exceeds the limit."""
    with TemporaryDirectory() as folder:
        certificate = Path(folder, "certificate.aig")
        writing = run_timed([*solve, "--certificate", certificate], limit)
        if not certificate.exists():
            return None
        checking = run_timed([*QBFTUI, "check", path, certificate], limit - writing.seconds)
    if checking.status == _REJECTED:
        raise click.ClickException(f"the certificate for {path} is rejected.")
    return writing.seconds + checking.seconds if checking.status == 0 else None


@click.command(help=__doc__)
@click.argument("folders", nargs=-1, required=True, type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.option("--engine", default="auto", show_default=True)
@click.option("--timeout", default=5.0, show_default=True, help="Seconds for a formula to count as solved.")
@click.option("--limit", default=30.0, show_default=True, help="Seconds for its checked certificate.")
def main(folders: Sequence[Path], engine: str, timeout: float, limit: float) -> None:
    rows = []
    for folder in folders:
        times = {}
        for path in with_progress(formulas_in(folder), folder.name):
            solve: list[str | Path] = [*QBFTUI, "solve", path, "--engine", engine]
            if run_timed(solve, timeout).status in (10, 20):
                times[path.name] = seconds_to_certify(solve, path, limit)
        done = [seconds for seconds in times.values() if seconds is not None]
        spread = f"{median(done):.1f} s, {max(done):.1f} s" if done else ""
        rows.append([folder.name, len(times), len(done), spread, ", ".join(n for n in times if times[n] is None)])
    print_table(["", "solved", "certified", "median, slowest", "not certified"], rows)


if __name__ == "__main__":
    main()
