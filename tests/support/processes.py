"""Waiting on other processes, and solvers with planted faults."""

import shlex
import subprocess
import sys
import time
from pathlib import Path

from tests.support.outside import ROOT


def eventually(condition, seconds=30):
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, "gave up waiting"
        time.sleep(0.02)
    return value


def _processes():
    table = subprocess.run(["ps", "-A", "-o", "pid=,ppid=,stat="], capture_output=True, text=True).stdout
    return {int(pid): int(parent) for pid, parent, state in map(str.split, table.splitlines()) if state[0] != "Z"}


def descendants(pid):
    parents, found = _processes(), [pid]
    for each in found:
        found += [child for child, parent in parents.items() if parent == each]
    return found[1:]


def are_gone(pids):
    return not set(pids) & set(_processes())


def scripted_solver(folder, body):
    """A command whose Python `body` has the file's `path`, and can import the project and its tests."""
    script = Path(folder, "solver.py")
    script.write_text(f"import sys\nsys.path.insert(0, {str(ROOT)!r})\npath = sys.argv[1]\n{body}\n")
    return f"{shlex.quote(sys.executable)} {shlex.quote(str(script))} {{}}"
