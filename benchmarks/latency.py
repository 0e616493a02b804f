"""How long a user waits: for `solve` on a tiny file, for the first screen, for a key, and in a very long trace."""

import os
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path
from random import Random
from statistics import median
from tempfile import TemporaryDirectory

from benchmarks.measuring import QBFTUI, milliseconds, print_table, run_timed
from benchmarks.workloads import pigeonhole, saved
from qbftui import load
from tools.terminal import Terminal

DOWN, RIGHT, LEFT = "\x1b[B", "\x1b[C", "\x1b[D"

_ROUNDS = 15
_EVENTS = 1_000_000
_EMPTY_APP = """
from textual.app import App
from textual.widgets import Static
class Empty(App):
    def compose(self):
        yield Static("ready")
Empty().run()
"""


def side_by_side(name: str, baseline: str, pairs: Sequence[tuple[float, float]]) -> list[str]:
    ours, theirs = map(median, zip(*pairs, strict=True))
    return [name, milliseconds(ours), baseline, milliseconds(theirs), f"{ours / theirs:.2f}"]


def first_screen(command: Sequence[str | Path], text: str) -> float:
    with Terminal(command) as terminal:
        return terminal.seconds_until(text)


def key_times(command: Sequence[str | Path], ready: str) -> list[float]:
    """Return the seconds from each of several key presses until the screen shows its effect."""
    with Terminal(command) as terminal:
        terminal.seconds_until(ready)
        terminal.press("c").seconds_until("satisfied")
        times = []
        for clause in range(2, 2 + 4 * _ROUNDS):
            terminal.read(0.1)
            times.append(terminal.press(DOWN).seconds_until(f"Clause {clause} "))
        return times


def starting(tiny: Path, hard: Path) -> None:
    """Print how long `solve` and the first screens take to start."""
    solve, rounds = [*QBFTUI, "solve", str(tiny)], range(_ROUNDS)
    imports = subprocess.run([sys.executable, "-X", "importtime", *solve[1:]], capture_output=True, text=True).stderr
    print(f"solve imports Textual: {'textual' in imports}\n")
    solving = [(run_timed(solve).seconds, run_timed([sys.executable, "-c", "import click"]).seconds) for _ in rounds]
    rows = [side_by_side("`solve` on a tiny file", "Python importing click", solving)]
    empty_app = [sys.executable, "-c", _EMPTY_APP]
    for name, arguments, text in (
        ("`play`", ["play", str(tiny)], "satisfied"),
        ("`trace`", ["trace", str(tiny)], "step 0 of"),
        ("the browser", [], "Tea or cake"),
    ):
        pairs = [(first_screen([*QBFTUI, *arguments], text), first_screen(empty_app, "ready")) for _ in rounds]
        rows.append(side_by_side(f"first screen of {name}", "an empty Textual app", pairs))
    thinking = key_times([*QBFTUI, "play", hard, "--as", "exists", "--think", "600"], "thinking 1 s")
    idle = key_times([*QBFTUI, "play", hard, "--as", "both", "--think", "0"], "not known")
    rows.append(side_by_side("a key while engines think", "with none at work", list(zip(thinking, idle, strict=True))))
    print_table(["median", "qbftui", "beside", "which takes", "ratio"], rows)
    print(f"The slowest key while engines think: {milliseconds(max(thinking))}\n")


def tracing(hard: Path, engine: str, events: int) -> list[str]:
    """Return a table row with the times to move about in a long trace."""
    with Terminal([*QBFTUI, "trace", hard, "--engine", engine]) as terminal:

        def seconds_to(step: int, keys: str) -> float:
            terminal.read(0.2)
            return terminal.press(keys).seconds_until(f"step {step:,} of", most=600)

        def jump(step: int) -> float:
            terminal.press("g").seconds_until("A number")
            terminal.press(str(step))
            return seconds_to(step, "\r")

        terminal.seconds_until("step 0 of")
        running, jumps, steps = jump(events), [], list[float]()
        for step in Random(0).sample(range(events - 1), _ROUNDS):
            jumps.append(jump(step))
            steps += (seconds_to(step + 1, RIGHT), seconds_to(step, LEFT))
        figures = [f"{milliseconds(median(times))}, {milliseconds(max(times))}" for times in (steps, jumps)]
        return [f"`{engine}`, {events:,} events", f"{running:.1f} s", *figures, f"{terminal.megabytes():.0f} MB"]


def main() -> None:
    with TemporaryDirectory() as folder:
        os.environ["QBFTUI_HOME"] = folder
        tiny, hard = saved(load("tutorial/look-ahead"), folder), saved(pigeonhole(), folder)
        starting(tiny, hard)
        print_table(
            ["trace", "running there", "a step (median, worst)", "a jump (median, worst)", "memory"],
            [tracing(hard, "qcdcl", 1_000), tracing(hard, "qdpll", _EVENTS), tracing(hard, "qcdcl", _EVENTS)],
        )


if __name__ == "__main__":
    main()
