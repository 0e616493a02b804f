"""What the benchmarks share: clocks, fresh processes, progress and tables."""

import os
import signal
import subprocess
import sys
import threading
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ProcessPoolExecutor
from contextlib import suppress
from multiprocessing import get_context
from pathlib import Path
from time import perf_counter
from typing import Any, NamedTuple

from rich.console import Console
from rich.progress import track

from puzzles.manifest import FORMULA_SUFFIX

QBFTUI = [sys.executable, "-m", "qbftui"]


class Ending(NamedTuple):
    """How a timed process ended. `status` is None if the time limit stopped it."""

    status: int | None
    seconds: float


def seconds_for(work: Callable[[], object]) -> float:
    started = perf_counter()
    work()
    return perf_counter() - started


def run_timed(command: Sequence[str | Path], limit: float = 600) -> Ending:
    """Run a command, and measure the wall time from before it starts until it has ended."""
    started = perf_counter()
    quiet = subprocess.DEVNULL
    with subprocess.Popen(command, stdin=quiet, stdout=quiet, stderr=quiet, start_new_session=True) as process:

        def kill() -> None:
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)

        timer = threading.Timer(limit, kill)  # `wait` with a timeout polls, and would blur short times.
        timer.start()
        try:
            status, seconds = process.wait(), perf_counter() - started
        finally:
            timer.cancel()
            kill()
    return Ending(status if seconds < limit else None, seconds)


def in_fresh_process[T](function: Callable[..., T], *arguments: Any) -> T:
    """Call a function in a new process, so that one measurement's memory and caches do not affect the next."""
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        return pool.submit(function, *arguments).result()


def peak_megabytes() -> float:
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (1e6 if sys.platform == "darwin" else 1e6 / 1024)


def formulas_in(folder: Path) -> list[Path]:
    return sorted(path for path in folder.rglob("*") if FORMULA_SUFFIX.search(path.name))


def with_progress[T](items: Sequence[T], description: str) -> Iterable[T]:
    return track(items, description, console=Console(stderr=True), transient=True, refresh_per_second=1)


def print_table(head: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Print a table in Markdown, ready for the docs."""
    for row in (head, ["---"] * len(head), *rows):
        print(f"| {' | '.join(map(str, row))} |")
    print(flush=True)


def milliseconds(seconds: float) -> str:
    return f"{1000 * seconds:,.0f} ms" if seconds >= 0.01 else f"{1000 * seconds:.1f} ms"
