"""How fast proofs are checked, and what profiling costs an engine. The proofs are made with `depqbf`."""

import subprocess
from pathlib import Path
from tempfile import TemporaryDirectory
from time import process_time

import click

from benchmarks.measuring import QBFTUI, in_fresh_process, milliseconds, peak_megabytes, print_table
from qbftui import load
from qbftui.debugger.inputs import formula_subject, open_subject
from qbftui.debugger.outcome import Status
from qbftui.debugger.profile.measurement import Measurement
from qbftui.debugger.runs import DEPQBF_FLAGS, ProofRun
from solvers.engines.outside import depqbf_flags, require_program
from solvers.engines.registry import find_engine

_GAME = "tic-tac-toe --position .../.../... --first X --turns 9"
_PROOFS = (("kbkf --size 15", "qrp"), ("kbkf --size 15", "bqrp"), (_GAME, "qrp"), (_GAME, "bqrp"))
_RUNS = (("equality --size 14", "qdpll"), (_GAME, "cegar"), ("tic-tac-toe --position .../.X./... --turns 7", "qcdcl"))


def generated(recipe: str, folder: str) -> Path:
    path = Path(folder, "formula.qdimacs")
    subprocess.run([*QBFTUI, "generate", *recipe.split(), "-o", path], check=True)
    return path


def check(path: Path) -> list[str]:
    """Processor time, up to the point where the verdict and the needed steps are known."""
    started = process_time()
    run = open_subject(str(path), 1 << 32).run()
    opened = process_time()
    assert isinstance(run, ProofRun)
    verdict = next(message for message in run.messages() if isinstance(message, Status) and message.is_sound)
    seconds, megabytes = process_time() - opened, path.stat().st_size / 1e6
    figures = [f"{megabytes:.0f} MB", milliseconds(opened - started), f"{megabytes / seconds:.1f} MB/s"]
    return [*figures, f"{peak_megabytes():.0f} MB", verdict.text.removeprefix("checked: ")]


def profiling_cost(path: Path, engine: str) -> list[str]:
    subject = formula_subject(load(path))
    measurement = Measurement(subject.run(engine), subject.formula, subject.outline)
    started = process_time()
    find_engine(engine).solve(subject.formula)
    alone = process_time() - started
    measurement.take(None, lambda profile: None)
    profiled = process_time() - started - alone
    return [f"{measurement.profile.total.steps:,}", milliseconds(alone), f"{profiled / alone:.1f}×"]


@click.command(help=__doc__)
def main() -> None:
    program = require_program("depqbf")
    flags = [*DEPQBF_FLAGS, *depqbf_flags(program, for_proof=True)]
    with TemporaryDirectory() as folder:
        rows, proof = [], Path(folder, "proof")
        for recipe, form in _PROOFS:
            with proof.open("wb") as file:
                subprocess.run(
                    [program, *flags, f"--trace={form}", generated(recipe, folder)], stdout=file, check=False
                )
            rows.append([f"`{recipe}`, {form}", *in_fresh_process(check, proof)])
        print_table(["proof", "size", "opens in", "checked at", "memory", "result"], rows)
        click.echo()
        costs = [
            [f"`{engine}` on `{recipe}`", *profiling_cost(generated(recipe, folder), engine)]
            for recipe, engine in _RUNS
        ]
        print_table(["run", "steps", "unwatched", "profiled"], costs)


if __name__ == "__main__":
    main()
