"""Files of real size: loading, playing, time limits, and refusing what is too large."""

import gzip
import os
from collections.abc import Callable
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from pysat.formula import CNF

from benchmarks.measuring import (
    QBFTUI,
    in_fresh_process,
    milliseconds,
    peak_megabytes,
    print_table,
    run_timed,
    seconds_for,
    with_progress,
)
from benchmarks.workloads import large, pigeonhole, saved
from qbftui import QbfError, load, solve
from solvers.engines.registry import ENGINE_NAMES, find_engine
from solvers.explaining.explanation import explain
from solvers.files.input import MEBIBYTE
from solvers.runs.run import Limits
from tools.terminal import Terminal

PAGE_DOWN = "\x1b[6~"

_SIZES = (100_000, 1_000_000)
_ROUNDS = 10


def load_with_pysat(path: Path) -> object:
    return CNF(from_file=str(path), comment_lead=["c", "a", "e"])


def refuse(path: Path) -> None:
    try:
        load(path)
    except QbfError:
        return
    raise AssertionError("it was not refused")


def cost(read: Callable[[Path], object], path: Path) -> tuple[float, float]:
    return seconds_for(lambda: read(path)), peak_megabytes()


def make_large(clauses: int, folder: str) -> Path:
    return saved(large(clauses), folder)


def figures(path: Path) -> dict[str, float]:
    """Measure loading and playing one file, in seconds, or in megabytes where the name says so."""
    rounds = [[in_fresh_process(cost, read, path) for read in (load, load_with_pysat)] for _ in range(3)]
    (ours, our_memory), (theirs, their_memory) = map(min, zip(*rounds, strict=True))
    found = {"load": ours, "PySAT's load": theirs, "load, MB": our_memory, "PySAT's load, MB": their_memory}
    with Terminal([*QBFTUI, "play", path, "--as", "both"]) as terminal:
        found["first screen"] = terminal.seconds_until("satisfied")
        found["its rules"] = terminal.seconds_until("c for clauses")

        def key_time(keys: str, text: str) -> float:
            terminal.read(0.3)
            return terminal.press(keys).seconds_until(text)

        turns = [(key_time("t", "played by you"), key_time("u", "No move has been made")) for _ in range(_ROUNDS)]
        times = {"move": [move for move, _ in turns], "undo": [undo for _, undo in turns]}
        key_time("c", "satisfied")
        times["scroll a page of clauses"] = [key_time(PAGE_DOWN, "Clause ") for _ in range(_ROUNDS)]
        found |= {name: median(each) for name, each in times.items()}
        found |= {"slowest of those keys": max(map(max, times.values())), "the screen, MB": terminal.megabytes()}
    return found


def overruns(paths: list[Path], seconds: int) -> str:
    """Name the engine that ends longest after its time limit, start-up and exit included."""
    engines = [name for name in ENGINE_NAMES if find_engine(name).accepts.startswith("any")]
    runs = [(name, path) for name in engines for path in paths]
    late = {}
    for name, path in with_progress(runs, "time limits"):
        ending = run_timed([*QBFTUI, "solve", path, "--engine", name, "--timeout", str(seconds)])
        late[f"{name} on {path.stem} clauses"] = ending.seconds - seconds
    worst = max(late, key=late.__getitem__)
    usual, most = milliseconds(median(late.values())), milliseconds(late[worst])
    return f"--timeout {seconds} ends {usual} late at the median, and {most} at worst ({worst})."


def seconds_late(name: str, path: Path, seconds: int) -> float:
    """Measure how long after its limit a call from Python returns. `name` is an engine, or `explain`."""
    formula = load(path)
    if name == "explain":
        return seconds_for(lambda: explain(formula, Limits(seconds))) - seconds
    return seconds_for(lambda: solve(formula, name, seconds)) - seconds


def overruns_from_python(path: Path, seconds: int) -> str:
    names = ("auto", "bdd", "circuit", "qcdcl", "explain")
    late = {name: in_fresh_process(seconds_late, name, path, seconds) for name in with_progress(names, "from Python")}
    shown = ", ".join(f"{name} {milliseconds(max(each, 0))}" for name, each in late.items())
    return f"From Python, timeout={seconds} on {path.stem} clauses ends late by: {shown}."


def main() -> None:
    with TemporaryDirectory() as folder:
        os.environ["QBFTUI_HOME"] = folder
        paths = [in_fresh_process(make_large, clauses, folder) for clauses in _SIZES]
        small, big = map(figures, paths)

        def shown(name: str, value: float) -> str:
            return f"{value:.0f}" if name.endswith("MB") else milliseconds(value)

        print_table(
            ["", *(f"{size:,} clauses" for size in _SIZES), "ratio"],
            (
                [name, shown(name, small[name]), shown(name, big[name]), f"{big[name] / small[name]:.1f}"]
                for name in big
            ),
        )
        print(overruns([saved(pigeonhole(), folder), paths[-1]], seconds=4))
        print(overruns_from_python(paths[-1], seconds=4))
        bomb = Path(folder, "bomb.gz")
        bomb.write_bytes(gzip.compress(b"1 2 3 0\n" * (MEBIBYTE // 8)) * 10_000)
        seconds, memory = in_fresh_process(cost, refuse, bomb)
        print(f"A gzip file of 10 GB unpacked is refused in {milliseconds(seconds)} and {memory:.0f} MB.")


if __name__ == "__main__":
    main()
